//! Indexed files: their order, their statuses and their stored format.
#![cfg(feature = "indexed")]

mod durability;
mod locks;

use std::path::Path;

use cobol_rt::System;
use cobol_rt::file::{By, Completion, File, IoResult, Key, OpenMode, Start};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const GROUP: By = By::AlternateKey(1);

/// Records of a two-byte prime key, a one-byte alternate key with duplicates and a byte of data.
fn keyed(system: &System, path: &Path) -> File {
    File::indexed(system, "F", "")
        .at_path(path)
        .record_size(4)
        .key(Key::text(0, 2))
        .key(Key::text(2, 1).with_duplicates())
}

fn code(result: IoResult) -> u8 {
    result.unwrap_or_else(|error| error.status()) as u8
}

fn load(file: &File, records: &[&str]) -> Vec<u8> {
    file.open(OpenMode::Output).unwrap();
    let codes = records
        .iter()
        .map(|&record| code(file.write(record)))
        .collect();
    file.close().unwrap();
    codes
}

fn rest(file: &File) -> Vec<[u8; 4]> {
    let mut area = [0; 4];
    std::iter::from_fn(|| (!file.read(&mut area).at_end().unwrap()).then_some(area)).collect()
}

fn text(records: Vec<[u8; 4]>) -> String {
    records
        .iter()
        .map(|record| String::from_utf8_lossy(record))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn statuses_and_positioning() {
    let folder = tempfile::tempdir().unwrap();
    let file = keyed(&System::in_memory(""), &folder.path().join("f"));
    assert_eq!(
        load(&file, &["11b.", "21a.", "12a.", "22b.", "22c."]),
        [0, 0, 21, 2, 22]
    );
    let mut area = [0; 4];
    file.open(OpenMode::InputOutput).unwrap();
    assert_eq!(
        [
            file.delete(),
            file.read(&mut area),
            file.rewrite("12b."),
            file.write("99z.")
        ]
        .map(code),
        [43, 0, 21, 48]
    );
    assert_eq!(
        [
            file.start_key(By::PrimeKey, Start::Equal, "3"),
            file.read(&mut area)
        ]
        .map(code),
        [23, 46]
    );
    file.start_key(By::PrimeKey, Start::Greater, "1").unwrap();
    assert_eq!(text(rest(&file)), "21a. 22b.");
    assert_eq!((code(file.read_previous(&mut area)), &area), (0, b"22b."));
    file.start_key(By::PrimeKey, Start::NotGreater, "2")
        .unwrap();
    assert_eq!((code(file.read_previous(&mut area)), &area), (0, b"22b."));
    assert_eq!((code(file.read_key(GROUP, &mut area)), &area), (2, b"11b."));
    assert_eq!((code(file.read(&mut area)), &area), (0, b"22b."));
}

#[test]
fn a_segmented_descending_prime_key_with_duplicates() {
    let folder = tempfile::tempdir().unwrap();
    let key = Key::text(3, 1).and(0, 1).descending().with_duplicates();
    let file = File::indexed(&System::in_memory(""), "F", "")
        .at_path(folder.path().join("f"))
        .record_size(4)
        .random_access()
        .key(key);
    assert_eq!(load(&file, &["7boA", "2nuB", "9riA", "7scA"]), [0, 0, 0, 2]);
    file.open(OpenMode::InputOutput).unwrap();
    let mut area = *b"7..A";
    file.start_key(
        By::PrimeKey,
        Start::Equal,
        &file.key_value(By::PrimeKey, &area)[..],
    )
    .unwrap();
    assert_eq!(
        [
            file.read(&mut area),
            file.read(&mut area),
            file.rewrite("7SCA"),
            file.start(Start::First)
        ]
        .map(code),
        [2, 0, 0, 0]
    );
    assert_eq!(text(rest(&file)), "2nuB 9riA 7boA 7SCA");
}

#[test]
fn mismatches_and_other_users_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f");
    let system = System::in_memory("");
    let file = keyed(&system, &path).random_access();
    assert_eq!(code(file.open(OpenMode::Input)), 35);
    load(&file, &["11a."]);
    for other in [
        keyed(&system, &path).record_size(5),
        keyed(&system, &path).key(Key::text(3, 1)),
    ] {
        assert_eq!(code(other.open(OpenMode::Input)), 39);
    }
    let (twin, stranger) = (keyed(&system, &path), keyed(&System::in_memory(""), &path));
    assert_eq!(
        [
            twin.open(OpenMode::Input),
            file.open(OpenMode::InputOutput),
            file.write("22a.")
        ]
        .map(code),
        [0, 0, 2]
    );
    assert_eq!(
        [OpenMode::Input, OpenMode::InputOutput, OpenMode::Output]
            .map(|mode| code(stranger.open(mode))),
        [61; 3]
    );
    assert_eq!(text(rest(&twin)), "11a. 22a.");
    drop((file, twin));

    let whole = std::fs::read(&path).unwrap();
    for foreign in [
        &b""[..],
        b"not an indexed file",
        &[b'x'; 9000],
        &whole[..whole.len() / 2],
    ] {
        std::fs::write(&path, foreign).unwrap();
        assert_eq!(
            [OpenMode::Input, OpenMode::InputOutput].map(|mode| code(stranger.open(mode))),
            [39; 2]
        );
        assert!(std::fs::read(&path).unwrap() == foreign);
    }
}

#[test]
fn a_file_of_format_1_is_read_with_or_without_its_keys() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f");
    std::fs::write(&path, include_bytes!("../fixtures/indexed-format-1.redb")).unwrap();
    let file = keyed(&System::in_memory(""), &path).random_access();
    file.open(OpenMode::InputOutput).unwrap();
    file.write("00b4").unwrap();
    file.start_key(GROUP, Start::First, "").unwrap();
    assert_eq!(text(rest(&file)), "20a2 30b1 10b3 00b4");
    file.close().unwrap();
    let file = File::indexed(&System::in_memory(""), "F", "")
        .at_path(&path)
        .record_size(4);
    file.open(OpenMode::Input).unwrap();
    assert_eq!(text(rest(&file)), "00b4 10b3 20a2 30b1");
}

/// The format that a file which nobody has open says it has.
fn format_of(path: &Path) -> String {
    use redb::ReadableDatabase;
    let database = redb::Database::open(path).unwrap();
    let about = redb::TableDefinition::<&str, &str>::new("cobol2rs");
    let about = database.begin_read().unwrap().open_table(about).unwrap();
    about.get("format").unwrap().unwrap().value().to_owned()
}

/// The fixture's blocks hold records 0 to 199 in group `a`. Its journal deletes each tenth, and moves
/// the one after that to group `b`.
#[test]
fn a_file_of_format_2_is_read_as_it_is_and_closed_by_a_writer_as_format_1() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f");
    let fixture = include_bytes!("../fixtures/indexed-format-2.redb");
    std::fs::write(&path, fixture).unwrap();
    let file = keyed(&System::in_memory(""), &path).record_size(400);
    let kept = (0..200).filter(|number| number % 10 != 0);
    let record = |number| [0, number, if number % 10 == 1 { b'b' } else { b'a' }, b'.'];
    let mut records = Vec::from_iter(kept.map(record));
    records.sort_by_key(|record| record[2]);
    let check = |mode| {
        file.open(mode).unwrap();
        file.start_key(GROUP, Start::First, "").unwrap();
        assert_eq!(rest(&file), records);
        file.close().unwrap();
    };
    check(OpenMode::Input);
    assert!(std::fs::read(&path).unwrap() == fixture);
    assert_eq!(format_of(&path), "2");
    check(OpenMode::InputOutput);
    assert_eq!(format_of(&path), "1");
    check(OpenMode::Input);
}

proptest! {
    #![proptest_config(Config { cases: 12, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    /// The model lists the records in the order in which each last took its alternate key.
    #[test]
    fn changes_agree_with_a_list(steps in prop::collection::vec((0..40u8, 250..=255u8, 0..5u8, 253..=255u8, any::<u8>()), 400)) {
        let folder = tempfile::tempdir().unwrap();
        let file = keyed(&System::in_memory(""), &folder.path().join("f")).random_access().optional();
        file.open(OpenMode::InputOutput).unwrap();
        let mut model: Vec<[u8; 4]> = Vec::new();
        for (action, high, low, group, data) in steps {
            let record = [high, low, group, data];
            let place = model.iter().position(|other| other[..2] == record[..2]);
            let shared = if model.iter().any(|other| other[2] == group) { 2 } else { 0 };
            match (action, place) {
                (0, _) => prop_assert_eq!(code(file.unlock()), 0),
                (1..12, Some(_)) => prop_assert_eq!(code(file.write(&record)), 22),
                (1..12, None) => {
                    prop_assert_eq!(code(file.write(&record)), shared);
                    model.push(record);
                }
                (12..30, None) => prop_assert_eq!([file.rewrite(&record), file.delete_key(&record)].map(code), [23; 2]),
                (12..22, Some(place)) if model[place][2] == group => {
                    prop_assert_eq!(code(file.rewrite(&record)), 0);
                    model[place] = record;
                }
                (12..22, Some(place)) => {
                    prop_assert_eq!(code(file.rewrite(&record)), shared);
                    model.remove(place);
                    model.push(record);
                }
                (22..30, Some(place)) => {
                    prop_assert_eq!(code(file.delete_key(&record)), 0);
                    model.remove(place);
                }
                _ => {
                    let mut sorted = model.clone();
                    sorted.sort_by_key(|record| record[2]);
                    let (before, after) = sorted.split_at(sorted.partition_point(|record| record[2] < group));
                    let found = if file.start_key(GROUP, Start::NotLess, &[group]).is_ok() { rest(&file) } else { Vec::new() };
                    prop_assert_eq!(found, after);
                    let mut area = [0; 4];
                    let found = file.start_key(GROUP, Start::Less, &[group]).and_then(|_| file.read_previous(&mut area));
                    prop_assert_eq!(found.ok().map(|_| &area), before.last());
                }
            }
        }
    }
}

#[test]
fn a_file_much_larger_than_its_cache_grows_and_shrinks() {
    let folder = tempfile::tempdir().unwrap();
    let system = System::in_memory("");
    system.set_variable("COB_INDEX_MEMORY", "200K");
    // The prime keys agree in more bytes than a block's index holds.
    let file = File::indexed(&system, "F", "")
        .at_path(folder.path().join("f"))
        .record_varying(24, 5000)
        .random_access();
    let file = file
        .key(Key::text(0, 20))
        .key(Key::text(20, 4).with_duplicates());
    let record = |number: usize| {
        format!(
            "{number:20}{:4}{}",
            number % 7,
            "x".repeat(if number.is_multiple_of(500) {
                4900
            } else {
                number % 90
            })
        )
    };
    let scattered = || (0..4000).map(|step| step * 1009 % 4000);
    let check = |kept: &dyn Fn(&usize) -> bool| {
        let mut area = [0; 5000];
        file.start(Start::Last).unwrap();
        for number in (0..4000).filter(kept).rev() {
            file.read_previous(&mut area).unwrap();
            assert_eq!(
                &area[..file.record_length() as usize],
                record(number).as_bytes()
            );
        }
        assert!(file.read_previous(&mut area).at_end().unwrap());
        file.start_key(GROUP, Start::First, "").unwrap();
        for number in (0..7)
            .flat_map(|group| scattered().filter(move |number| number % 7 == group))
            .filter(kept)
        {
            file.read(&mut area).unwrap();
            assert_eq!(&area[..24], &record(number).as_bytes()[..24]);
        }
        assert!(file.read(&mut area).at_end().unwrap());
    };
    file.open(OpenMode::Output).unwrap();
    scattered().for_each(|number| assert!(file.write(&*record(number)).is_ok()));
    file.close().unwrap();
    file.open(OpenMode::InputOutput).unwrap();
    check(&|_| true);
    let kept = |number: &usize| number % 1000 > 950 && number % 7 != 3;
    scattered()
        .filter(|number| !kept(number))
        .for_each(|number| assert!(file.delete_key(&*record(number)).is_ok()));
    check(&kept);
    file.close().unwrap();
    file.open(OpenMode::Input).unwrap();
    check(&kept);
}
