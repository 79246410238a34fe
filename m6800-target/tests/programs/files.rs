//! Files on the emulated diskette: the index, the format, and a full disk.

use cobol2rs_m6800::Board;

use crate::support::{Bench, Compiled, compile, program};

fn with_file(clauses: &str, procedures: &str) -> Compiled {
    let declarations = format!(
        "ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL.
         SELECT F ASSIGN 'parts.dat' {clauses} FILE STATUS FS.
         DATA DIVISION. FILE SECTION. FD F. 01 R. 05 K PIC 9(4). 05 REST PIC X(46).
         WORKING-STORAGE SECTION. 77 FS PIC XX. 77 N PIC 9(4) VALUE 0."
    );
    compile(&program(&declarations, procedures), Board::Exorciser)
}

const INDEXED: &str = "INDEXED ACCESS DYNAMIC RECORD KEY K";

fn record(key: usize) -> Vec<u8> {
    format!("{key:04}{:46}", "").into_bytes()
}

#[test]
fn a_key_is_found_without_a_scan() {
    let cycles_to_read = |count: usize| {
        let mut bench = Bench::default();
        let load = format!(
            "OPEN OUTPUT F. PERFORM VARYING K FROM 1 BY 1 UNTIL K > {count} WRITE R END-PERFORM."
        );
        bench.output(&with_file(INDEXED, &load));
        let step = count / 16;
        let read = format!(
            "OPEN INPUT F. PERFORM 16 TIMES ADD {step} TO N MOVE N TO K READ F INVALID DISPLAY K END-READ END-PERFORM."
        );
        let run = bench.run(&with_file(INDEXED, &read));
        assert!(run.ending.is_ok() && bench.shown.is_empty());
        run.cycles
    };
    let (small, large) = (cycles_to_read(32), cycles_to_read(1024));
    assert!(
        large < 3 * small,
        "32 times the records: {small} cycles, then {large}"
    );
}

#[test]
fn a_full_diskette_is_a_status_and_keeps_what_was_accepted() {
    for (clauses, status) in [("", "34"), (INDEXED, "24")] {
        let fill = "OPEN OUTPUT F. MOVE SPACES TO R.
            PERFORM UNTIL FS NOT = '00' MOVE N TO K WRITE R ADD 1 TO N END-PERFORM.
            DISPLAY FS N. CLOSE F. DISPLAY FS.";
        let (compiled, mut bench) = (with_file(clauses, fill), Bench::default());
        bench
            .disk
            .insert("BALLAST.DF".to_owned(), vec![0; 3950 * 128]);
        let shown = bench.output(&compiled);
        let accepted = shown[2..6].parse::<usize>().unwrap() - 1;
        assert!(
            shown.starts_with(status) && shown.ends_with("\n00\n") && accepted > 20,
            "{shown}"
        );
        let kept = compiled.image.files()[0]
            .decode(&bench.disk["PARTS.DA"])
            .unwrap();
        assert_eq!(
            kept.concat(),
            (0..accepted).flat_map(record).collect::<Vec<_>>()
        );
    }
}

const LIST: &str = "OPEN INPUT F. DISPLAY FS. PERFORM UNTIL FS NOT = '00' READ F NEXT NOT AT END DISPLAY K END-READ END-PERFORM.";

/// The fixtures have records 3, 1 and 2, written in that order by version 1.
#[test]
fn version_1_files_are_read_and_others_refused() {
    for (clauses, bytes, expected) in [
        (
            "",
            &include_bytes!("../fixtures/sequential-1.df")[..],
            "00\n0003\n0001\n0002\n",
        ),
        (
            INDEXED,
            &include_bytes!("../fixtures/indexed-1.df")[..],
            "00\n0001\n0002\n0003\n",
        ),
    ] {
        let (compiled, mut bench) = (with_file(clauses, LIST), Bench::default());
        bench.disk.insert("PARTS.DA".to_owned(), bytes.to_vec());
        assert_eq!(bench.output(&compiled), expected);
        bench.disk.get_mut("PARTS.DA").unwrap()[3] = 2;
        assert_eq!(bench.output(&compiled), "39\n");
        assert_eq!(
            compiled.image.files()[0].decode(&bench.disk["PARTS.DA"]),
            None
        );
    }
}
