//! Our assembler's bytes against dasm's, and its S-records as srecord reads them.

use std::fmt::Write;
use std::fs;

use cobol2rs_m6800::assembler::{Fields, Object, assemble};
use cobol2rs_m6800::opcodes::{self, Mode};

use crate::{mame::flat, run, tool};

/// The same program in dasm's words for the data directives.
fn for_dasm(source: &str) -> String {
    let mut text = " processor 6803\n".to_owned();
    for line in source.lines() {
        let Fields {
            label,
            mnemonic,
            operand,
        } = Fields::of(line);
        let statement = match mnemonic {
            "NAM" | "END" => String::new(),
            "FCB" => format!("dc.b {operand}"),
            "FDB" => format!("dc.w {operand}"),
            "RMB" => format!("ds.b {operand}"),
            "ORG" if operand == "$0020" => format!(
                "seg.u zero
 ORG {operand}"
            ),
            "ORG" => format!(
                "seg code
 ORG {operand}"
            ),
            "FCC" => {
                let codes = operand[1..operand.len() - 1]
                    .bytes()
                    .map(|byte| byte.to_string());
                format!("dc.b {}", codes.collect::<Vec<_>>().join(","))
            }
            _ => format!("{mnemonic} {operand}"),
        };
        writeln!(text, "{label} {statement}").unwrap();
    }
    text
}

pub fn check_against_dasm(object: &Object) {
    let Some(dasm) = tool("dasm") else { return };
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in.asm"), for_dasm(object.source())).unwrap();
    run(&dasm, folder.path(), &["in.asm", "-f3", "-oout.bin"]);
    let theirs = fs::read(folder.path().join("out.bin")).unwrap();
    let segments = object.segments();
    for (address, bytes) in &segments {
        let offset = usize::from(address - segments[0].0);
        let differs = bytes
            .iter()
            .zip(&theirs[offset..])
            .position(|(a, b)| a != b);
        assert_eq!(differs.map(|at| at + usize::from(*address)), None);
    }
    // dasm also writes zeros for the RAM that follows.
    assert!(
        theirs[flat(object, segments[0].0).len()..]
            .iter()
            .all(|&byte| byte == 0)
    );
}

pub fn check_against_srecord(object: &Object) {
    let Some(srec_cat) = tool("srec_cat") else {
        return;
    };
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in.s19"), object.s_records()).unwrap();
    run(
        &srec_cat,
        folder.path(),
        &["in.s19", "-o", "out.bin", "-binary"],
    );
    assert!(fs::read(folder.path().join("out.bin")).unwrap() == flat(object, 0));
    run(&srec_cat, folder.path(), &["in.s19", "-o", "out.s19"]);
    let rewritten = fs::read_to_string(folder.path().join("out.s19")).unwrap();
    assert!(
        rewritten
            .lines()
            .last()
            .unwrap()
            .starts_with(&format!("S903{:04X}", object.entry()))
    );
}

#[test]
fn every_opcode_assembles_as_in_dasm() {
    let mut source = " NAM ALL\nLOW EQU $42\n ORG $2000\nSTART\n".to_owned();
    for opcode in opcodes::all() {
        let operand = match opcode.mode {
            Mode::Inherent => "",
            Mode::Immediate => "#%1010",
            Mode::ImmediateWord => "#TABLE+1",
            Mode::Direct => "LOW",
            Mode::Indexed => "LOW+3,X",
            Mode::Extended => "TABLE",
            Mode::Relative => "*-5",
        };
        writeln!(source, " {} {operand}", opcode.mnemonic).unwrap();
    }
    source.push_str("TABLE FCB 1,255,-1\n FDB TABLE,-2\n FCC /A; B/\n END START\n");
    let object = assemble(&source).unwrap();
    assert_eq!(opcodes::all().len(), 197);
    check_against_dasm(&object);
    check_against_srecord(&object);
}
