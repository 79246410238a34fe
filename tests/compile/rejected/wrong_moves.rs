use cobol_rt::prelude::*;

fn main() {
    let name = Text::<10>::default();
    let mut code = Text::<4>::default();
    let mut total = SignedPacked::<7, 2>::default();

    // Assignment copies bytes, so it needs the same picture on both sides.
    code = name;
    total = Zoned::<7, 2>::default();
}
