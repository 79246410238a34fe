//! The parser: the input as a whole source, and as the text of each division.
#![no_main]

use cobol2rs_syntax::NoCopybooks;

const STARTS: [&[u8]; 4] = [
    b"",
    b"PROGRAM-ID. P.\nSPECIAL-NAMES.\n",
    b"PROGRAM-ID. P.\nSCREEN SECTION.\n",
    b"PROGRAM-ID. P.\nPROCEDURE DIVISION.\n",
];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    for start in STARTS {
        cobol2rs_fuzz::parse_and_render(&[start, input].concat(), &mut NoCopybooks);
    }
});
