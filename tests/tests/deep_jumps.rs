//! Control flow that would nest deeper than rustc can follow.

use cobol2rs_tests::{Sandbox, program};

#[test]
fn a_ladder_of_a_thousand_jumps_builds_and_runs() {
    let rung = |n: u32| format!("P{n}. ADD 1 TO X IF X > 100 GO TO P{}.\n", n + 2);
    let code = (0..1000).map(rung).collect::<String>() + "P1000. ADD 1 TO X.\nP1001. DISPLAY X.";
    let sandbox = Sandbox::new();
    sandbox.write("ladder.cbl", program("LADDER", "01 X PIC 9(4).", &code));
    // P0 to P100, then every second one up to P1000.
    assert_eq!(sandbox.cobol2rs("run ladder.cbl").succeeds(), "0551\n");
}
