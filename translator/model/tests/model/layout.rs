//! Sizes and initial bytes, dialect by dialect.

use cobol2rs_model::{Dialect, Options, SourceMap, lower_copybook};
use cobol2rs_syntax::{NoCopybooks, parse_copybook};

use crate::{lowered, program};

fn first_record(dialect: Dialect, data: &str) -> Vec<u8> {
    let (lowered, _) = lowered(dialect, &program(data, ""));
    assert_eq!(lowered.diagnostics, []);
    lowered
        .program
        .initial_bytes(lowered.program.modules[0].records[0])
}

#[test]
fn each_dialect_stores_a_computational_item_its_own_way() {
    let data = "\n01 R. 05 PIC S9(2) COMP VALUE -2. 05 PIC 9(5) COMP VALUE 258.";
    assert_eq!(first_record(Dialect::Gnu, data), [0xFE, 0, 0, 1, 2]);
    assert_eq!(first_record(Dialect::Ibm, data), [0xFF, 0xFE, 0, 0, 1, 2]);
    assert_eq!(first_record(Dialect::Mf, data), [0xFE, 0, 1, 2]);
    assert_eq!(first_record(Dialect::Vsi, data), [0xFE, 0xFF, 2, 1, 0, 0]);
    assert_eq!(
        first_record(Dialect::M6800, data),
        [0xF0, 0x02, 0, 0x02, 0x58]
    );
}

#[test]
fn initial_bytes_cover_tables_slack_and_editing() {
    let data = "
01 R.
   05 ROW OCCURS 2.
      10 PIC X VALUE 'a'.
      10 PIC 9(4) COMP SYNC VALUE 1.
   05 SHOWN PIC -Z9.9 VALUE -1.5.
   05 REDEFINES SHOWN PIC 9(5).
   05 VALUE ALL 'xy'.
      10 PIC 9(3).";
    assert_eq!(
        first_record(Dialect::Gnu, data),
        b"a\0\0\x01a\0\0\x01- 1.5xyx"
    );
}

#[test]
fn a_copybook_that_starts_below_level_01_gets_a_record() {
    let mut sources = SourceMap::new();
    let text = b"       78 WIDTH VALUE 3.\n       05 A PIC X(WIDTH).\n       05 B PIC 99.\n";
    let parsed = parse_copybook(
        &mut sources,
        "part.cpy",
        text,
        &Default::default(),
        &mut NoCopybooks,
    );
    let lowered = lower_copybook(&parsed.entries, &sources, &Options::default());
    assert_eq!(lowered.diagnostics, []);
    let [record] = lowered.program.modules[0].records[..] else {
        panic!("one record was expected")
    };
    assert_eq!(lowered.program.initial_bytes(record), b"   00");
}
