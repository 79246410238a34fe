//! Sorting of files and tables, against the standard library's stable sort.

use std::cmp::Reverse;

use cobol_rt::file::{Completion, File, Key, OpenMode};
use cobol_rt::sort::{SortFile, sort_table};
use cobol_rt::{Collation, Float32, SignedZoned, System};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn returned(work: &SortFile) -> Vec<Vec<u8>> {
    let mut area = [0; 32];
    std::iter::from_fn(|| {
        (!work.read(&mut area).at_end().unwrap())
            .then(|| area[..work.record_length() as usize].to_vec())
    })
    .collect()
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn stable_in_memory_and_on_disk(
        mut records in prop::collection::vec(prop::collection::vec(prop_oneof![12 => Just(b'a'), 1 => Just(b'b')], 20..=32), 0..300),
        key in 1..18usize,
        budget in prop_oneof![1..3000usize, Just(1 << 20)],
    ) {
        let work = SortFile::new(&System::in_memory(""), "WORK").record_varying(20, 32).memory_budget(budget);
        work.begin([Key::text(2, key), Key::text(0, 1).descending()]);
        records.iter().for_each(|record| assert!(work.release(&record[..]).is_ok()));
        records.sort_by_key(|record| (record[2..2 + key].to_vec(), Reverse(record[0])));
        prop_assert_eq!(returned(&work), records);
    }
}

#[test]
fn tables_sort_by_value_and_by_collating_sequence() {
    let mut table = *b"10a1qb0pc00d09e";
    sort_table(&mut table, 3, [Key::number::<SignedZoned<2>>(0)], None);
    assert_eq!(&table, b"1qb0pc00d09e10a");
    sort_table(
        &mut table,
        3,
        [Key::text(2, 1)],
        Some(&Collation::new(&std::array::from_fn(|byte| !(byte as u8)))),
    );
    assert_eq!(&table, b"09e00d0pc1qb10a");

    let mut floats: Vec<u8> = [2.5f32, -0.5, 0.0, -3e30, 1e-9]
        .into_iter()
        .flat_map(f32::to_le_bytes)
        .collect();
    sort_table(&mut floats[..], 4, [Key::number::<Float32>(0)], None);
    assert!(
        floats.into_iter().eq([-3e30f32, -0.5, 0.0, 1e-9, 2.5]
            .into_iter()
            .flat_map(f32::to_le_bytes))
    );
}

#[test]
fn using_and_giving_fit_each_record_to_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let system = System::in_memory("");
    let path = |name| folder.path().join(name);
    std::fs::write(path("in"), "pear\nfig\napple\n").unwrap();
    let input = File::line_sequential(&system, "IN", "")
        .at_path(path("in"))
        .record_size(9);
    let wide = File::sequential(&system, "WIDE", "")
        .at_path(path("wide"))
        .record_size(6);
    let narrow = File::relative(&system, "NARROW", "")
        .at_path(path("narrow"))
        .record_size(2)
        .random_access();
    let work = SortFile::new(&system, "WORK").record_size(4);
    work.begin([Key::text(0, 4)]);
    work.using(&input).unwrap();
    work.giving(&[&wide, &narrow]).unwrap();
    assert_eq!(
        std::fs::read_to_string(path("wide")).unwrap(),
        "appl  fig   pear  "
    );
    let mut area = [0; 2];
    narrow.open(OpenMode::Input).unwrap();
    narrow.at(3).read_random(&mut area).unwrap();
    assert_eq!(&area, b"pe");
}
