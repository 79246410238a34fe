//! A large sort keeps to its budget. It is alone here because it measures the whole process.
#![cfg(target_os = "linux")]

use cobol_rt::System;
use cobol_rt::file::{Completion, Key};
use cobol_rt::sort::SortFile;

fn peak_memory() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))
        .unwrap();
    line.trim()
        .trim_end_matches(" kB")
        .parse::<usize>()
        .unwrap()
        * 1024
}

#[test]
fn ten_times_the_budget_is_sorted_within_it() {
    const BUDGET: usize = 8 << 20;
    const RECORDS: usize = 10 * BUDGET / 400;
    let before = peak_memory();
    let work = SortFile::new(&System::in_memory(""), "WORK")
        .record_size(400)
        .memory_budget(BUDGET);
    work.begin([Key::text(0, 4)]);
    let mut record = [b'.'; 400];
    for number in 0..RECORDS as u32 {
        record[..4].copy_from_slice(&number.wrapping_mul(0x9E37_79B1).to_be_bytes());
        work.release(&record).unwrap();
    }
    let (mut count, mut last) = (0, [0; 400]);
    while !work.read(&mut record).at_end().unwrap() {
        assert!(last < record);
        (count, last) = (count + 1, record);
    }
    assert_eq!(count, RECORDS);
    let growth = peak_memory() - before;
    assert!(growth < BUDGET * 5 / 4, "memory grew by {growth} bytes");
}
