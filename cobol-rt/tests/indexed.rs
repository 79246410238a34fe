//! Indexed files: their order, their statuses, their stored format and what survives a kill.
#![cfg(feature = "indexed")]

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use cobol_rt::System;
use cobol_rt::file::{By, Completion, File, IoError, IoResult, Key, OpenMode, Start};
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
    std::fs::write(&path, include_bytes!("fixtures/indexed-format-1.redb")).unwrap();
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
    let fixture = include_bytes!("fixtures/indexed-format-2.redb");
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

/// A copy of an open file is what a kill at that moment would leave.
#[cfg(unix)]
#[test]
fn every_commit_of_scattered_changes_survives_whatever_the_cache() {
    let folder = tempfile::tempdir().unwrap();
    let (path, copy) = (folder.path().join("f"), folder.path().join("copy"));
    for (memory, key_size) in [("100K", 4), ("150K", 20), ("400K", 4), ("8M", 20)] {
        let open = |path: &Path, mode, memory| {
            let system = System::in_memory("");
            system.set_variable("COB_INDEX_MEMORY", memory);
            let file = File::indexed(&system, "F", "").at_path(path).optional();
            let file = file.record_varying(24, 400).random_access();
            let file = file
                .key(Key::text(0, key_size))
                .key(Key::text(20, 4).with_duplicates());
            file.open(mode).unwrap();
            file
        };
        let contents = |file: &File, key| {
            let (mut area, mut records) = ([0; 400], Vec::new());
            file.start_key(key, Start::First, "").unwrap();
            while !file.read(&mut area).at_end().unwrap() {
                records.push(area[..file.record_length() as usize].to_vec());
            }
            records
        };
        let check = |file: &File, model: &BTreeMap<usize, Vec<u8>>| {
            assert!(contents(file, By::PrimeKey).iter().eq(model.values()));
            let mut by_group = contents(file, GROUP);
            assert!(by_group.is_sorted_by_key(|record| &record[20..24]));
            by_group.sort();
            assert!(by_group.iter().eq(model.values()));
        };
        let mut state = 1usize;
        let mut random = |limit: usize| {
            state = state * 48271 % 0x7FFF_FFFF;
            state % limit
        };
        let (mut model, mut journals) = (BTreeMap::new(), 0);
        let _ = std::fs::remove_file(&path);
        let mut file = open(&path, OpenMode::InputOutput, memory);
        for round in 0..12 {
            let record = |number: usize, group: usize, size: usize| {
                format!(
                    "{:20}{group:4}{}",
                    format!("{number:key_size$}"),
                    "x".repeat(size)
                )
                .into_bytes()
            };
            for _ in 0..if round % 7 == 0 { 1200 } else { 60 } {
                let (number, size) = (random(1500), random(4) * 120);
                let record = record(number, random(9), size);
                let done = match (model.insert(number, record.clone()), random(3)) {
                    (None, _) => file.write(&record[..]),
                    (Some(_), 0) => {
                        model.remove(&number);
                        file.delete_key(&record[..])
                    }
                    (Some(_), _) => file.rewrite(&record[..]),
                };
                done.unwrap();
            }
            // Deleting a run of records empties whole blocks.
            let first = random(1500);
            for record in (first..first + 70).filter_map(|number| model.remove(&number)) {
                file.delete_key(&record[..]).unwrap();
            }
            file.unlock().unwrap();
            std::fs::copy(&path, &copy).unwrap();
            check(&open(&copy, OpenMode::Input, "20K"), &model);
            journals += usize::from(format_of(&copy) == "2");
            if round % 5 == 4 {
                check(&file, &model);
                drop(file);
                assert_eq!(format_of(&path), "1");
                std::fs::copy(&copy, &path).unwrap();
                file = open(&path, OpenMode::InputOutput, memory);
            }
        }
        assert!(journals > 0, "no commit went to the journal with {memory}");
    }
}

const VICTIM: &str = "COBOL_RT_TEST_VICTIM";
const RECORDS: u16 = 600;

/// Large enough that the commits within a round go to the journal.
const RECORD_SIZE: usize = 300;

/// Raises the data byte of every record in each round, moving it to another group.
fn update_until_killed(file: &File) -> Result<(), IoError> {
    for round in 1..=u8::MAX {
        file.open(OpenMode::InputOutput)?;
        for number in (0..RECORDS).map(|step| step * 7 % RECORDS) {
            let [high, low] = number.to_be_bytes();
            file.rewrite(&[high, low, low.wrapping_mul(round), round])?;
            if number % 150 == 0 {
                file.unlock()?;
            }
        }
        file.close()?;
        println!("closed {round}");
    }
    Ok(())
}

#[test]
fn a_killed_update_keeps_everything_that_was_closed() {
    let read_back = |file: &File, key| {
        file.open(OpenMode::Input).unwrap();
        file.start_key(key, Start::First, "").unwrap();
        let records = rest(file);
        file.close().unwrap();
        records
    };
    if let Some(path) = std::env::var_os(VICTIM) {
        let file = keyed(&System::in_memory(""), path.as_ref())
            .record_size(RECORD_SIZE)
            .random_access();
        return update_until_killed(&file).unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f");
    let file = keyed(&System::in_memory(""), &path).record_size(RECORD_SIZE);
    for kill in 0..20u32 {
        file.open(OpenMode::Output).unwrap();
        (0..RECORDS)
            .map(u16::to_be_bytes)
            .for_each(|[high, low]| assert!(file.write(&[high, low, 0, 0]).is_ok()));
        file.close().unwrap();
        let mut victim = Command::new(std::env::current_exe().unwrap())
            .args([
                "--exact",
                "a_killed_update_keeps_everything_that_was_closed",
                "--nocapture",
            ])
            .env(VICTIM, &path)
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let lines = BufReader::new(victim.stdout.take().unwrap()).lines();
        let mut rounds =
            lines.filter_map(|line| line.ok()?.split_once("closed ")?.1.parse::<u8>().ok());
        let first = rounds.next().expect("the victim finishes a round");
        std::thread::sleep(Duration::from_micros(u64::from(kill * 7919 % 30_000)));
        victim.kill().unwrap();
        victim.wait().unwrap();
        let closed = rounds.last().unwrap_or(first);

        let by_prime = read_back(&file, By::PrimeKey);
        let mut by_group = read_back(&file, GROUP);
        assert_eq!(by_prime.len(), usize::from(RECORDS));
        assert!(by_prime.iter().all(|record| record[3] >= closed));
        assert!(by_group.is_sorted_by_key(|record| record[2]));
        by_group.sort_unstable();
        assert!(by_group == by_prime);
    }
}

#[cfg(unix)]
fn open_with_records_of(size: usize, path: &Path, mode: OpenMode) -> File {
    let file = keyed(&System::in_memory(""), path)
        .record_size(size)
        .random_access();
    file.open(mode).unwrap();
    file
}

/// Runs a test as the victim. A limit on the size of its files stands in for a full disk.
#[cfg(unix)]
fn run_on_a_small_disk(test: &str, path: &Path) {
    let victim = Command::new("sh")
        .args([
            "-c",
            "trap '' XFSZ; ulimit -f 8000; exec \"$0\" --exact \"$1\"",
        ])
        .arg(std::env::current_exe().unwrap())
        .arg(test)
        .env(VICTIM, path)
        .output()
        .unwrap();
    assert!(
        victim.status.success(),
        "{}",
        String::from_utf8_lossy(&victim.stdout)
    );
}

#[cfg(unix)]
#[test]
fn a_full_disk_is_a_status_and_spares_what_was_committed() {
    let open = |path: &Path, mode| open_with_records_of(3000, path, mode);
    if let Some(path) = std::env::var_os(VICTIM) {
        let file = open(path.as_ref(), OpenMode::Output);
        assert_eq!([file.write("  a."), file.unlock()].map(code), [0, 0]);
        let refused = (0..6000u16)
            .map(|number| code(file.write(&number.to_be_bytes())))
            .find(|&status| status > 2);
        assert!(matches!(refused, None | Some(24)));
        return assert_eq!(code(file.close()), 34);
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f");
    run_on_a_small_disk(
        "a_full_disk_is_a_status_and_spares_what_was_committed",
        &path,
    );
    assert_eq!(rest(&open(&path, OpenMode::Input)).last(), Some(b"  a."));
}

#[cfg(unix)]
#[test]
fn a_journal_that_fills_the_disk_keeps_its_commits() {
    let open = |path: &Path, mode| open_with_records_of(900, path, mode);
    // Each round rewrites a record in every block.
    let record = |number: u16, round: u8| {
        let [high, low] = number.to_be_bytes();
        [
            high,
            low,
            b'a',
            if number.is_multiple_of(4) { round } else { 0 },
        ]
    };
    if let Some(path) = std::env::var_os(VICTIM) {
        let file = open(path.as_ref(), OpenMode::InputOutput);
        for round in 1..=u8::MAX {
            let rewritten = (0..1200)
                .step_by(4)
                .map(|number| file.rewrite(&record(number, round)));
            let refused = rewritten.map(code).any(|status| status != 0);
            if refused || file.unlock().is_err() {
                assert_eq!([file.unlock(), file.close()].map(code), [34, 34]);
                let committed = Path::new(&path).with_extension("round");
                return std::fs::write(committed, [round - 1]).unwrap();
            }
        }
        panic!("the disk never filled");
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f");
    let file = open(&path, OpenMode::Output);
    (0..1200).for_each(|number| assert!(file.write(&record(number, 0)).is_ok()));
    file.close().unwrap();
    run_on_a_small_disk("a_journal_that_fills_the_disk_keeps_its_commits", &path);
    let committed = std::fs::read(path.with_extension("round")).unwrap()[0];
    assert_eq!(format_of(&path), "2");
    let records = rest(&open(&path, OpenMode::Input));
    assert_eq!(records.len(), 1200);
    assert!(
        committed > 0
            && records
                .iter()
                .step_by(4)
                .all(|record| record[3] >= committed)
    );
}

/// A process that another thread is starting holds a copy of each descriptor for a moment, and with
/// it any lock that was not given up in so many words.
#[cfg(unix)]
#[test]
fn a_closed_file_is_free_while_another_thread_starts_processes() {
    let folder = tempfile::tempdir().unwrap();
    let (path, foreign) = (folder.path().join("f"), folder.path().join("foreign"));
    std::fs::write(&foreign, [b'x'; 9000]).unwrap();
    std::thread::scope(|scope| {
        let opener = scope.spawn(|| {
            let system = System::in_memory("");
            let (file, stranger) = (keyed(&system, &path), keyed(&system, &foreign));
            for _ in 0..150 {
                for mode in [OpenMode::Output, OpenMode::Input, OpenMode::InputOutput] {
                    assert_eq!([file.open(mode), file.close()].map(code), [0, 0]);
                }
                for mode in [OpenMode::Input, OpenMode::InputOutput] {
                    assert_eq!(code(stranger.open(mode)), 39);
                }
            }
        });
        while !opener.is_finished() {
            assert!(Command::new("true").status().unwrap().success());
        }
    });
}

#[test]
fn readers_never_shut_each_other_out() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f");
    let open_and_close = |mode, times| {
        let file = keyed(&System::in_memory(""), &path);
        for _ in 0..times {
            assert_eq!([file.open(mode), file.close()].map(code), [0, 0]);
        }
    };
    open_and_close(OpenMode::Output, 1);
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| open_and_close(OpenMode::Input, 300));
        }
    });
}
