//! Seeded random COBOL programs, for comparing two ways of running them.
//!
//! A program moves, computes, edits, compares and loops over items of random pictures and usages,
//! and DISPLAYs each result after the number of the statement. It ends with GOBACK, so that several
//! can share one build under a [`driver`]. The source is in free format.

mod data;
mod gnucobol;
mod records;
mod statements;

use fastrand::Rng;

use data::Field;

/// How much of the language a program may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// What the standard defines, less the few forms that GnuCOBOL gets wrong: no arithmetic result
    /// is lost without ON SIZE ERROR, and no bytes of a packed or binary item are shown.
    Standard,
    /// Also what only our own targets must agree on: overflow, the sign of a zero, stored bytes.
    Everything,
    /// The same, within the fifteen digits and the usages of `--dialect m6800`.
    Motorola,
}

struct Generator {
    random: Rng,
    reach: Reach,
    numbers: Vec<Field>,
    edited: Vec<Field>,
    texts: Vec<Field>,
    /// The operands that show each record.
    records: Vec<String>,
    /// Statements so far, which also number the lines of output.
    count: usize,
}

impl Generator {
    fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    fn one_of<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.random.usize(..choices.len())]
    }
}

/// The seeds that the variable `SEEDS` gives as `FIRST..END`, or else `sample`.
pub fn seeds(sample: std::ops::Range<u64>) -> std::ops::Range<u64> {
    let Ok(chosen) = std::env::var("SEEDS") else {
        return sample;
    };
    let (first, end) = chosen.split_once("..").expect("SEEDS is FIRST..END");
    first.parse().expect("a number")..end.parse().expect("a number")
}

/// The name of the program for `seed`.
pub fn name(seed: u64) -> String {
    format!("RANDOM{seed}")
}

/// The program for `seed`, which is the same on every machine.
pub fn program(seed: u64, reach: Reach) -> String {
    let random = Rng::with_seed(seed);
    let mut generator = Generator {
        random,
        reach,
        numbers: Vec::new(),
        edited: Vec::new(),
        texts: Vec::new(),
        records: Vec::new(),
        count: 0,
    };
    let (name, data) = (name(seed), generator.data() + &generator.records());
    let procedures = generator.procedures() + &generator.tallies();
    format!(
        "IDENTIFICATION DIVISION.\nPROGRAM-ID. {name}.\nDATA DIVISION.\nWORKING-STORAGE SECTION.\n{data}\
         PROCEDURE DIVISION.\nSTART-UP.\n    DISPLAY \"{name}\".\n{procedures}END PROGRAM {name}.\n"
    )
}

/// One source with the programs of all these seeds, and a main program that calls each in turn.
pub fn driver(seeds: impl Iterator<Item = u64> + Clone, reach: Reach) -> String {
    let calls: String = seeds
        .clone()
        .map(|seed| format!("    CALL \"{}\"\n", name(seed)))
        .collect();
    let programs: String = seeds.map(|seed| program(seed, reach)).collect();
    format!(
        "IDENTIFICATION DIVISION.\nPROGRAM-ID. DRIVER.\nPROCEDURE DIVISION.\n{calls}    STOP RUN.\nEND PROGRAM DRIVER.\n{programs}"
    )
}
