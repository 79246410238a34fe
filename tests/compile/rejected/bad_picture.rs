use cobol_rt::prelude::*;

pub struct Line {
    pub two_points: picture!("ZZ9.99.9"),
}

fn main() {}
