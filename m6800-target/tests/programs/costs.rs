//! The bounds on cycles that the documentation promises. Cycles are counted, not timed.

use crate::measure::measure;

#[test]
fn a_move_costs_at_most_25_cycles_a_byte_and_50() {
    for size in (1..=9).chain([80, 255, 256, 257, 1000]) {
        let senders = [
            size,
            size + 3,
            1,
            (size - 1).max(1),
            (size - 2).max(1),
            (size - 3).max(1),
        ]
        .map(|size: i64| format!("X({size})"));
        for sender in senders {
            let (cycles, _) = measure(
                &format!("77 A PIC {sender}. 77 B PIC X({size})."),
                "MOVE A TO B",
            );
            assert!(
                cycles <= 25 * size as u64 + 50,
                "{sender} to {size}: {cycles}"
            );
        }
        for literal in ["SPACES", "'A'", "'ABCD'", "ALL 'AB'"] {
            let (cycles, _) = measure(
                &format!("77 B PIC X({size})."),
                &format!("MOVE {literal} TO B"),
            );
            assert!(
                cycles <= 25 * size as u64 + 50,
                "{literal} to {size}: {cycles}"
            );
        }
    }
}

#[test]
fn adding_like_packed_items_costs_at_most_60_cycles_a_byte_and_100() {
    for digits in 1..=18 {
        let nines = "9".repeat(digits);
        for (first, second) in [
            ("1", &*nines),
            (&nines, "-1"),
            ("-1", "1"),
            ("-1", "-1"),
            ("-1", &nines),
        ] {
            let data = format!(
                "77 A PIC S9({digits}) COMP-3 VALUE {first}. 77 B PIC S9({digits}) COMP-3 VALUE {second}."
            );
            for statement in ["ADD A TO B", "SUBTRACT A FROM B"] {
                let (cycles, _) = measure(&data, statement);
                assert!(
                    cycles <= 60 * (digits as u64 / 2 + 1) + 100,
                    "{data} {statement}: {cycles}"
                );
            }
        }
    }
}
