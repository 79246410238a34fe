//! The readers of data files, JSON Lines and CSV. Whatever dumps must load back unchanged.
#![no_main]

use std::sync::LazyLock;

use cobol2rs_syntax::{NoCopybooks, SourceMap};
use data::{
    BadFields, Converter, Encoding, Layout, Organization, Reader, Shape, TextFormat, Writer,
};

// The command line's private module, of which only part is used here.
#[allow(dead_code, unused_imports)]
#[path = "../../translator/cli/src/data/mod.rs"]
mod data;

const COPYBOOK: &str = "\
01 R.
   05 K PIC X.
   05 A PIC XX JUSTIFIED.
   05 B PIC S9V9.
   05 FILLER PIC X.
   05 P. 10 C PIC S99PP COMP-3. 10 D PIC S9(9) COMP. 10 E COMP-1. 10 F PIC S9 LEADING SEPARATE.
   05 Q REDEFINES P. 10 G COMP-2. 10 H PIC 9(3) COMP-6. 10 I PIC X.
   05 N PIC 9.
   05 T OCCURS 0 TO 2 DEPENDING ON N PIC S9(36)V99 COMP-3.
";

static LAYOUT: LazyLock<Layout> = LazyLock::new(|| {
    let (mut sources, options) = (SourceMap::new(), Default::default());
    let text = COPYBOOK.as_bytes();
    let parsed =
        cobol2rs_syntax::parse_copybook(&mut sources, "R", text, &options, &mut NoCopybooks);
    let program =
        cobol2rs_model::lower_copybook(&parsed.entries, &sources, &Default::default()).program;
    Layout::of(
        &program,
        &program.modules[0].records,
        &["Q:K=Q".parse().unwrap()],
    )
    .unwrap()
});

fn lenient() -> BadFields {
    BadFields {
        lenient: true,
        ..BadFields::default()
    }
}

fn dump(shape: &Shape, format: TextFormat, file: &[u8]) -> anyhow::Result<Vec<u8>> {
    let mut text = Vec::new();
    data::dump(
        &LAYOUT,
        &mut Reader::of_stream(shape, file),
        format,
        &mut lenient(),
        &mut text,
    )?;
    Ok(text)
}

fn load(shape: &Shape, mut text: &[u8]) -> anyhow::Result<Vec<u8>> {
    let mut file = Vec::new();
    data::load(
        &LAYOUT,
        &mut text,
        None,
        &[],
        &mut Writer::of_stream(shape, &mut file),
    )?;
    Ok(file)
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, input)) = input.split_first() else {
        return;
    };
    let bits = |shift: u8| usize::from(choice >> shift & 3);
    let organization = [
        Organization::Fixed,
        Organization::Line,
        Organization::Variable,
        Organization::Rdw,
    ][bits(0)];
    let encodings = [
        Encoding::Ascii,
        Encoding::Utf8,
        Encoding::Ebcdic037,
        Encoding::Ebcdic1047,
    ];
    let [shape, other] =
        [2, 4].map(|shift| Shape::new(organization, encodings[bits(shift)], LAYOUT.size));
    let format = [TextFormat::Jsonl, TextFormat::Csv][bits(6) & 1];

    let file = if choice < 0x80 {
        input.to_vec()
    } else {
        load(&shape, input).unwrap_or_default()
    };
    if let Ok(text) = dump(&shape, format, &file) {
        let again = load(&shape, &text);
        // Lines lose their padding and their ends.
        if !organization.is_lines() {
            assert_eq!(again.unwrap(), file);
        }
    }
    let mut converted = Vec::new();
    let (mut reader, mut writer) = (
        Reader::of_stream(&shape, &file[..]),
        Writer::of_stream(&other, &mut converted),
    );
    let _ = Converter::new(&LAYOUT, &shape, &other).run(&mut reader, &mut writer, &mut lenient());
});
