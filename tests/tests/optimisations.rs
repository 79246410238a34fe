//! Seeded random programs print the same with the optimisations on, with them off, and under cobc.
//!
//! `SEEDS=0..500` chooses the programs; without it a quick sample runs.

use cobol2rs_tests::random::{self, Reach};
use cobol2rs_tests::{Sandbox, difference, run, tool};

/// Programs that share one build.
const BATCH: u64 = 5;

/// Another way to run `random.cbl`: its name, and what gives its output.
type Way<'a> = (&'a str, &'a dyn Fn(&Sandbox) -> Vec<u8>);

const UNOPTIMISED: Way = ("unoptimised", &|sandbox| {
    let command = "run random.cbl -q --format free --no-optimise";
    sandbox.cobol2rs(command).exits(0).stdout
});

fn compare(reach: Reach, others: &[Way]) {
    let (mut failures, seeds) = (Vec::new(), random::seeds(0..10));
    for first in seeds.clone().step_by(BATCH as usize) {
        let (batch, sandbox) = (first..seeds.end.min(first + BATCH), Sandbox::new());
        sandbox.write("random.cbl", random::driver(batch.clone(), reach));
        let optimised = sandbox
            .cobol2rs("run random.cbl -q --format free")
            .exits(0)
            .stdout;
        assert!(optimised.split(|&byte| byte == b'\n').count() > 5 * batch.clone().count());
        for (name, other) in others {
            failures.extend(
                difference(&other(&sandbox), &optimised)
                    .map(|lines| format!("seeds {batch:?}, {name} then optimised:\n{lines}")),
            );
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn optimisations_change_nothing() {
    compare(Reach::Everything, &[UNOPTIMISED]);
}

#[test]
fn gnucobol_prints_the_same() {
    let Some(cobc) = tool("cobc") else { return };
    let gnucobol = |sandbox: &Sandbox| {
        run(
            sandbox
                .command(&cobc)
                .args(["-x", "-free", "-w", "random.cbl", "-o", "oracle"]),
            b"",
        )
        .exits(0);
        run(&mut sandbox.command(sandbox.path("oracle")), b"")
            .exits(0)
            .stdout
    };
    compare(Reach::Standard, &[UNOPTIMISED, ("GnuCOBOL", &gnucobol)]);
}
