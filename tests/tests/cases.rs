//! One test for each runner of each folder in `tests/cases` and `examples`.

use cobol2rs_tests::case::Case;
use cobol2rs_tests::repository;
use libtest_mimic::{Arguments, Trial};

fn main() {
    let mut trials = Vec::new();
    for parent in ["tests/cases", "examples"] {
        for case in Case::all_in(&repository().join(parent)) {
            for runner in case.runners() {
                let name = format!("{runner:?}::{}", case.name()).to_lowercase();
                let case = case.clone();
                trials.push(Trial::test(name, move || Ok(case.check(runner)?)));
            }
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
