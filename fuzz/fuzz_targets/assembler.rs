//! The 6800 assembler: any text gets an error with its line, or an object that prints.
#![no_main]

use cobol2rs_m6800::assembler::assemble;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let source = String::from_utf8_lossy(input);
    let object = match assemble(&source) {
        Ok(object) => object,
        Err(error) => return assert!((1..=source.lines().count()).contains(&error.line)),
    };
    let size: usize = object.segments().iter().map(|(_, bytes)| bytes.len()).sum();
    let records = object.s_records();
    let data = records.lines().filter(|record| record.starts_with("S1"));
    assert_eq!(
        data.map(|record| (record.len() - 10) / 2).sum::<usize>(),
        size
    );
    assert!(object.listing().lines().count() >= source.lines().count());
    object.symbol_table();
});
