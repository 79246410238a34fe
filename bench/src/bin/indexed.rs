//! `indexed.cbl` on two of the standard library's B-trees, with no file at all. It is no match for
//! an indexed file, but shows how the searches alone grow on this machine.

use std::collections::BTreeMap;

use cobol2rs_bench::read_count;

/// As large as the workload's record, less its key.
struct Account {
    _holder: [u8; 64],
    cents: i64,
}

fn main() -> std::io::Result<()> {
    let count = read_count()?;
    let number = |place: i64| place * 1_299_709 % 9_999_991;
    let (mut accounts, mut by_branch) = (BTreeMap::new(), BTreeMap::new());
    for place in 1..=count {
        let account = Account {
            _holder: [b' '; 64],
            cents: place,
        };
        accounts.insert(number(place), account);
        by_branch.insert((place / 8, place), number(place));
    }
    for place in 1..=count {
        let account = accounts.get_mut(&number(place * 7919 % count + 1));
        account.expect("it was loaded").cents += 125;
    }
    let total: i64 = by_branch.values().map(|key| accounts[key].cents).sum();
    let (seen, whole, cents) = (by_branch.len(), total / 100, total % 100);
    println!("SEEN {seen:09} TOTAL {whole:16}.{cents:02}");
    Ok(())
}
