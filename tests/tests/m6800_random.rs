//! Seeded random programs print the same natively and on the 6800.
//!
//! `SEEDS=0..500` chooses the programs; without it a quick sample runs. Every fifth batch is in
//! Motorola's dialect.

use cobol2rs_tests::random::{self, Reach};
use cobol2rs_tests::{Sandbox, difference};

/// Programs that share one native build.
const BATCH: u64 = 5;

#[test]
fn random_programs_agree() {
    let (mut failures, seeds) = (Vec::new(), random::seeds(15..25));
    for first in seeds.clone().step_by(BATCH as usize) {
        let batch = first..seeds.end.min(first + BATCH);
        let (reach, dialect) = if first / BATCH % 5 == 4 {
            (Reach::Motorola, "m6800")
        } else {
            (Reach::Everything, "gnu")
        };
        let sandbox = Sandbox::new();
        let run = |source: String, target: &str| {
            sandbox.write("random.cbl", source);
            let command =
                format!("run random.cbl -q --format free --dialect {dialect} --target {target}");
            sandbox.cobol2rs(&command).exits(0).stdout
        };
        let native = run(random::driver(batch.clone(), reach), "native");
        let emulated: Vec<u8> = batch
            .clone()
            .flat_map(|seed| run(random::program(seed, reach), "m6800"))
            .collect();
        assert!(native.split(|&byte| byte == b'\n').count() > 5 * batch.clone().count());
        failures.extend(
            difference(&native, &emulated)
                .map(|lines| format!("seeds {batch:?}, native then 6800:\n{lines}")),
        );
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
