//! `data`: dumping, loading and converting files by their record descriptions.

use cobol2rs_tests::{Sandbox, example, run};

const ITEM: &str = "\
01 ITEM.
   05 PART-NO   PIC 9(4).
   05 TITLE-TEXT PIC X(6).
   05 PRICE     PIC S9(3)V99 COMP-3.
   05 CHANGE    PIC S99.
   05 STOCK     PIC S9(4) COMP-5.
";
const ASCII_ITEM: &[u8] = b"0042Nut[\xe9]\x12\x34\x5d1r\x40\x01";
const ITEM_JSON: &str =
    "{\"PART-NO\":42,\"TITLE-TEXT\":\"Nut[é]\",\"PRICE\":-123.45,\"CHANGE\":-12,\"STOCK\":320}\n";

fn with_copybook(copybook: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("R.cpy", copybook);
    sandbox
}

/// Runs `data ARGUMENTS` from standard input to standard output.
#[track_caller]
fn pipe(sandbox: &Sandbox, arguments: &str, input: impl AsRef<[u8]>) -> Vec<u8> {
    let mut command = sandbox.translator(&format!("data {arguments} - -c R.cpy"));
    run(&mut command, input.as_ref()).exits(0).stdout
}

#[track_caller]
fn text(sandbox: &Sandbox, arguments: &str, input: impl AsRef<[u8]>) -> String {
    String::from_utf8(pipe(sandbox, arguments, input)).unwrap()
}

#[track_caller]
fn refuses(sandbox: &Sandbox, arguments: &str, input: impl AsRef<[u8]>, message: &str) {
    let mut command = sandbox.translator(&format!("data {arguments} - -c R.cpy -o out"));
    run(&mut command, input.as_ref()).fails_with(message);
    assert_eq!(sandbox.tree("").len(), 1, "nothing is half written");
}

#[test]
fn each_code_page_converts_field_by_field() {
    let sandbox = with_copybook(ITEM);
    assert_eq!(text(&sandbox, "dump", ASCII_ITEM), ITEM_JSON);
    for (page, [open, close]) in [
        ("037", [0xBA, 0xBB]),
        ("500", [0x4A, 0x5A]),
        ("1047", [0xAD, 0xBD]),
    ] {
        let ebcdic = [
            &b"\xf0\xf0\xf4\xf2\xd5\xa4\xa3"[..],
            &[open, 0x51, close],
            b"\x12\x34\x5d\xf1\xd2\x01\x40",
        ]
        .concat();
        assert_eq!(
            text(&sandbox, &format!("dump --encoding {page}"), &ebcdic),
            ITEM_JSON
        );
        assert_eq!(
            pipe(&sandbox, &format!("load --encoding {page}"), ITEM_JSON),
            ebcdic
        );
        assert_eq!(
            pipe(&sandbox, &format!("convert --encoding {page}"), &ebcdic),
            ASCII_ITEM
        );
        assert_eq!(
            pipe(
                &sandbox,
                &format!("convert --to-encoding {page}"),
                ASCII_ITEM
            ),
            ebcdic
        );
    }
}

#[test]
fn a_mainframe_float_is_hexadecimal() {
    let sandbox = with_copybook("01 R. 05 A COMP-1. 05 B COMP-2.\n");
    let ebcdic = b"\xc2\x76\xa0\x00\x41\x10\0\0\0\0\0\0";
    assert_eq!(
        text(&sandbox, "dump --encoding 037", ebcdic),
        "{\"A\":-118.625,\"B\":1.0}\n"
    );
    let ascii = [&(-118.625f32).to_le_bytes()[..], &1f64.to_le_bytes()].concat();
    assert_eq!(pipe(&sandbox, "convert --encoding 037", ebcdic), ascii);
    assert_eq!(pipe(&sandbox, "convert --to-encoding 037", ascii), ebcdic);
}

const EVERYTHING: &str = "\
01 R.
   05 KIND PIC X.
   05 A PIC X(5).
   05 B PIC X(4) JUSTIFIED.
   05 C PIC S9(3)V9 SIGN LEADING SEPARATE.
   05 FILLER PIC X(2).
   05 D PIC S9(4) COMP-3.
   05 E PIC 9(3)PP COMP-3.
   05 F PIC S9(7)V99 COMP SYNCHRONIZED.
   05 G PIC SVPP99.
   05 H PIC S9(30)V9(8) COMP-3.
   05 I COMP-1.
   05 J COMP-2.
   05 K PIC $$9.99.
   05 PERSON. 10 A PIC X(6).
   05 FIRM REDEFINES PERSON. 10 A PIC 9(3). 10 FILLER PIC 9 COMP-3.
   05 N PIC 9.
   05 T OCCURS 0 TO 4 DEPENDING ON N. 10 U PIC S99. 10 V PIC X OCCURS 2.
";

/// Noise, in which valid fields and the characters that matter to CSV and JSON are common.
fn noise(random: &mut fastrand::Rng, length: usize) -> Vec<u8> {
    let alphabets: [&[u8]; 6] = [
        b"0123456789",
        b"\xf0\xf1\xf2\xf3\xc1\xd0",
        b"\x00\x12\x99\x0c\x1d\x3f",
        b" ",
        b"@",
        b"F=+-'\",;\\\r\n\t ",
    ];
    let mut bytes = Vec::new();
    while bytes.len() < length {
        let alphabet = alphabets.get(random.usize(..7));
        for _ in 0..random.choice([1, 3, 8, 30, 200]).unwrap() {
            bytes.push(alphabet.map_or(random.u8(..), |it| it[random.usize(..it.len())]));
        }
    }
    bytes.truncate(length);
    bytes
}

#[test]
fn random_records_come_back_byte_for_byte() {
    let sandbox = with_copybook(EVERYTHING);
    let mut random = fastrand::Rng::with_seed(1);
    for (organization, own) in [("fixed", None), ("variable", Some(0)), ("rdw", Some(4))] {
        let mut file = Vec::new();
        for _ in 0..600 {
            let length = own.map_or(100, |_| random.usize(..=100));
            file.extend(own.iter().flat_map(|own| [0, (length + own) as u8, 0, 0]));
            file.extend(noise(&mut random, length));
        }
        for encoding in ["ascii", "utf8", "037"] {
            let common = format!(
                "--organization {organization} --encoding {encoding} --record-size 100 --choose FIRM:KIND=F"
            );
            for format in ["jsonl", "csv"] {
                let dumped = pipe(
                    &sandbox,
                    &format!("dump --lenient --to {format} {common}"),
                    &file,
                );
                let loaded = pipe(&sandbox, &format!("load {common}"), dumped);
                let wrong = loaded.iter().zip(&file).position(|(new, old)| new != old);
                assert!(loaded == file, "byte {wrong:?} with {format} {common}");
            }
        }
    }
}

#[test]
fn a_bad_field_is_named_with_its_record() {
    let sandbox = with_copybook(ITEM);
    let file = [ASCII_ITEM, b"0043Bolt  \x12\xab\x5c00\0\0"].concat();
    let message = "record 2, field PRICE (PIC S9(3)V99 COMP-3): X'12AB5C'";
    refuses(&sandbox, "dump", &file, message);
    refuses(&sandbox, "convert --to-encoding 037", &file, message);
    let outcome = run(
        &mut sandbox.translator("data dump - -c R.cpy --lenient"),
        &file,
    )
    .exits(0);
    assert!(outcome.stderr.contains(message));
    assert!(
        outcome
            .text()
            .ends_with("\"PRICE\":null,\"CHANGE\":0,\"STOCK\":0,\"_raw\":\"11:12AB5C\"}\n")
    );
    refuses(
        &sandbox,
        "dump",
        &file[..20],
        "record 2: the file ends after 3 of its 17 bytes",
    );
}

#[test]
fn an_unusual_sign_is_kept_until_the_value_is_edited() {
    let sandbox = with_copybook("01 R. 05 A PIC S999 COMP-3.\n");
    let dumped = text(&sandbox, "dump", b"\x12\x3f");
    assert_eq!(dumped, "{\"A\":123,\"_raw\":\"1:123F\"}\n");
    assert_eq!(pipe(&sandbox, "load", &dumped), b"\x12\x3f");
    assert_eq!(
        pipe(&sandbox, "load", dumped.replace(":123,", ":124,")),
        b"\x12\x4c"
    );
}

#[test]
fn load_cuts_off_nothing() {
    let sandbox = with_copybook(ITEM);
    for (old, new, message) in [
        (
            ":42",
            ":12345",
            "field PART-NO (PIC 9(4)): \"12345\" does not fit",
        ),
        (":42", ":-1", "does not fit"),
        ("123.45", "1.234", "more decimal places"),
        ("-123.45", "\"1,5\"", "not a plain number"),
        (
            "-123.45",
            "null",
            "field PRICE (PIC S9(3)V99 COMP-3) needs a number",
        ),
        ("Nut", "Washer", "takes 9 bytes"),
        ("é", "€", "--encoding utf8"),
        ("STOCK", "STOKC", "no field \"STOKC\""),
        (",\"STOCK\":320", "", "field STOCK is missing"),
        ("STOCK", "PRICE", "given twice"),
        ("}", ",\"_raw\":\"99:00\"}", "_raw is damaged"),
        ("}", "", "line 2: each line must be one JSON object"),
    ] {
        refuses(
            &sandbox,
            "load",
            ITEM_JSON.to_owned() + &ITEM_JSON.replace(old, new),
            message,
        );
    }
}

#[test]
fn csv_holds_no_formula_and_loads_as_spreadsheets_save_it() {
    let sandbox = with_copybook("01 R. 05 NOTE-TEXT PIC X(6). 05 N PIC S9.\n");
    let file = b"=1+1  q'=1   1'tis  2 @a,\" 3";
    let csv = "NOTE-TEXT,N,_raw\n'=1+1,-1,\n''=1,1,\n'tis,2,\n\"' @a,\"\"\",3,\n";
    assert_eq!(text(&sandbox, "dump --to csv", file), csv);
    assert_eq!(pipe(&sandbox, "load", csv), file);

    assert_eq!(
        pipe(
            &sandbox,
            "load --ignore Remarks",
            "N,Remarks,NOTE-TEXT\n1,no,a"
        ),
        b"a     1"
    );
    let utf16 = "\u{feff}N\tNOTE-TEXT\r\n1\té\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes);
    for saved in [
        "\u{feff}NOTE-TEXT,N\r\né,1\r\n,\r\n\r\n".into(),
        "sep=;\n note_text ;\"n\";\né; 1.0 ;".into(),
        "N, NOTE-TEXT\n1, e\u{301}\n".into(),
        utf16.collect::<Vec<u8>>(),
    ] {
        assert_eq!(pipe(&sandbox, "load", saved), b"\xe9     1");
    }
    refuses(
        &sandbox,
        "load",
        b"NOTE-TEXT,N\n\xe9,1\n",
        "line 2: the text is not UTF-8",
    );
    refuses(
        &sandbox,
        "load",
        "NOTE-TEXT,N\na,1E+00\n",
        "a spreadsheet may have rounded it",
    );
    refuses(
        &sandbox,
        "load",
        "NOTE-TEXT,N\na,1,2\n",
        "cell 3 has no heading",
    );
}

#[test]
fn lines_may_be_short_or_end_in_crlf() {
    let sandbox = with_copybook("05 A PIC X(3).\n05 B PIC 99.\n");
    let dumped = text(
        &sandbox,
        "dump",
        "\u{feff}abc12\r\nd\r\n\r\nefg34    \n\x1a",
    );
    let rows = [
        "\"abc\",\"B\":12",
        "\"d\",\"B\":null",
        "\"\",\"B\":null",
        "\"efg\",\"B\":34",
    ];
    assert_eq!(dumped, rows.map(|it| format!("{{\"A\":{it}}}\n")).concat());
    assert_eq!(
        text(&sandbox, "load --organization crlf", &dumped),
        "abc12\r\nd\r\n\r\nefg34\r\n"
    );
    refuses(
        &sandbox,
        "dump",
        "abc12\nabc123\n",
        "record 2 is longer than the 5 bytes",
    );
    refuses(
        &sandbox,
        "load --organization line",
        "{\"A\":\"a\\nb\",\"B\":1}",
        "line end",
    );
}

#[test]
fn other_text_files_are_explained() {
    let sandbox = with_copybook("01 R PIC X(3).\n");
    refuses(&sandbox, "dump", "abc\rdef\r", "not in CR alone");
    refuses(&sandbox, "dump", b"\xff\xfea\0b\0c\0\n\0", "UTF-16");
}

#[test]
fn the_user_chooses_among_redefinitions() {
    let sandbox = with_copybook(
        "01 HEAD. 05 KIND PIC X. 05 LABEL-TEXT PIC XX.\n\
         01 SALE. 05 SALE-KIND PIC X. 05 AMOUNT PIC S999 COMP-3.\n\
         05 CODES REDEFINES AMOUNT PIC X OCCURS 2.\n",
    );
    assert_eq!(
        text(&sandbox, "dump", "Hab"),
        "{\"KIND\":\"H\",\"LABEL-TEXT\":\"ab\"}\n"
    );
    let codes = "{\"SALE-KIND\":\"S\",\"CODES(1)\":\"a\",\"CODES(2)\":\"b\"}\n";
    assert_eq!(text(&sandbox, "dump --choose codes", "Sab"), codes);

    let (choice, file) = (
        "--choose SALE:KIND=S --choose SALE:KIND=R",
        b"\xc8\x81\x82\xe2\x12\x3c\xd9\x00\x1d",
    );
    let csv = "SALE-KIND,AMOUNT,KIND,LABEL-TEXT,_raw\n,,H,ab,\nS,123,,,\nR,-1,,,\n";
    assert_eq!(
        text(
            &sandbox,
            &format!("dump --to csv --encoding 037 {choice}"),
            file
        ),
        csv
    );
    assert_eq!(
        pipe(&sandbox, &format!("load --encoding 037 {choice}"), csv),
        file
    );
    assert_eq!(
        pipe(&sandbox, &format!("convert --encoding 037 {choice}"), file),
        b"HabS\x12\x3cR\x00\x1d"
    );
    refuses(&sandbox, "dump --choose NOTHING", "", "no item `NOTHING`");
}

#[test]
fn an_indexed_file_loads_by_its_keys_and_unloads_in_order() {
    let sandbox = example("bank");
    let data = |arguments: &str| sandbox.cobol2rs(&format!("data {arguments} -c copy/ACCOUNT.cpy"));
    data("convert data/ACCOUNTS.EBC --encoding 037 -o flat").succeeds();
    let rows = data("dump flat").succeeds();
    sandbox.write("rows", rows.split_inclusive('\n').rev().collect::<String>());
    let load = "load rows --key ACCOUNT-NO --key HOLDER:duplicates -o ACCOUNTS";
    data(load).succeeds();
    data("convert ACCOUNTS -o unloaded").succeeds();
    assert_eq!(sandbox.read("unloaded"), sandbox.read("flat"));

    data(load).fails_with("ACCOUNTS exists; --force");
    sandbox.write("rows", rows.repeat(2));
    data(&format!("{load} --force"))
        .fails_with("line 7: record 7")
        .fails_with("22");
    assert_eq!(data("dump ACCOUNTS").succeeds(), rows);

    sandbox.copy(&sandbox.path("data/POSTINGS"), "POSTINGS");
    assert!(
        sandbox
            .cobol2rs("run src/DAILY.cbl")
            .succeeds()
            .ends_with("00004 POSTED\n")
    );
}

#[test]
fn a_relative_file_keeps_its_numbers() {
    let sandbox = with_copybook("01 R. 05 A PIC XX.\n");
    let rows = "{\"_number\":2,\"A\":\"ab\"}\n{\"_number\":5,\"A\":\"cd\"}\n";
    sandbox.write("rows", rows);
    let data = |arguments: &str| {
        sandbox.cobol2rs(&format!(
            "data {arguments} -c R.cpy --organization relative"
        ))
    };
    data("load rows -o file").succeeds();
    assert_eq!(sandbox.read("file").len(), 5 * (8 + 2));
    assert_eq!(data("dump file").succeeds(), rows);
    data("convert file").fails_with("no record 1");
    assert_eq!(data("convert file --lenient").succeeds(), "abcd");
}
