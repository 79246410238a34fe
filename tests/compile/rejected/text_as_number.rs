use cobol_rt::prelude::*;

fn main() {
    let mut total = SignedPacked::<7, 2>::default();
    total.set(Text::<10>::default());
}
