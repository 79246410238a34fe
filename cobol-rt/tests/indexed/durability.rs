//! What survives a kill or a full disk.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use cobol_rt::System;
use cobol_rt::file::{By, Completion, File, IoError, Key, OpenMode, Start};

use super::{GROUP, code, format_of, keyed, rest};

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
                "durability::a_killed_update_keeps_everything_that_was_closed",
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
        "durability::a_full_disk_is_a_status_and_spares_what_was_committed",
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
    run_on_a_small_disk(
        "durability::a_journal_that_fills_the_disk_keeps_its_commits",
        &path,
    );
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
