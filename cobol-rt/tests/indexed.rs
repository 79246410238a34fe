//! Indexed files: their order, their statuses, their stored format and what survives a kill.
#![cfg(feature = "indexed")]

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

const VICTIM: &str = "COBOL_RT_TEST_VICTIM";
const RECORDS: u16 = 600;

/// Raises the data byte of every record in each round, moving it to another group.
fn update_until_killed(file: &File) -> Result<(), IoError> {
    for round in 1..=u8::MAX {
        file.open(OpenMode::InputOutput)?;
        for number in 0..RECORDS {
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
        let file = keyed(&System::in_memory(""), path.as_ref()).random_access();
        return update_until_killed(&file).unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f");
    let file = keyed(&System::in_memory(""), &path);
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

/// A limit on the size of a child's files stands in for a full disk.
#[cfg(unix)]
#[test]
fn a_full_disk_is_a_status_and_spares_what_was_committed() {
    let open = |path: &Path, mode| {
        let file = keyed(&System::in_memory(""), path)
            .record_size(3000)
            .random_access();
        file.open(mode).unwrap();
        file
    };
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
    let victim = Command::new("sh")
        .args([
            "-c",
            "trap '' XFSZ; ulimit -f 8000; exec \"$0\" --exact \"$1\"",
        ])
        .arg(std::env::current_exe().unwrap())
        .arg("a_full_disk_is_a_status_and_spares_what_was_committed")
        .env(VICTIM, &path)
        .output()
        .unwrap();
    assert!(
        victim.status.success(),
        "{}",
        String::from_utf8_lossy(&victim.stdout)
    );
    assert_eq!(rest(&open(&path, OpenMode::Input)).last(), Some(b"  a."));
}
