//! RANDOM. Its sequence is that of the GNU C library's `rand`, so seeded runs can be compared.

use std::cell::RefCell;
use std::rc::Rc;

use crate::{Float64, Numeric, Operand, System, Wide};

const MODULUS: i64 = i32::MAX as i64;

/// An additive generator: each word is the sum of those 3 and 31 places before it.
struct Generator {
    words: [u32; 31],
    next: usize,
}

impl Generator {
    fn new(seed: i64) -> Self {
        let mut word = i64::from(seed as i32).max(1);
        let words = std::array::from_fn(|_| {
            let next = word * 16_807 % MODULUS;
            std::mem::replace(&mut word, next) as u32
        });
        let mut generator = Self { words, next: 3 };
        for _ in 0..310 {
            generator.step();
        }
        generator
    }

    fn step(&mut self) -> u32 {
        let at = self.next;
        self.words[at] = self.words[at].wrapping_add(self.words[(at + 28) % 31]);
        self.next = (at + 1) % 31;
        self.words[at] >> 1
    }
}

impl System {
    fn generator(&self) -> Rc<RefCell<Generator>> {
        self.external("FUNCTION RANDOM", || {
            Rc::new(RefCell::new(Generator::new(1)))
        })
    }

    /// RANDOM: the next number of the run unit's sequence, from 0 up to but not including 1.
    pub fn random(&self) -> Float64 {
        let word = i64::from(self.generator().borrow_mut().step()).min(MODULUS - 1);
        Float64::new(Wide::from_f64(word as f64 / MODULUS as f64))
    }

    /// RANDOM with an argument: the first number of the sequence that `seed` starts.
    pub fn random_from(&self, seed: impl Operand) -> Float64 {
        self.generator().replace(Generator::new(seed.to_i64()));
        self.random()
    }
}
