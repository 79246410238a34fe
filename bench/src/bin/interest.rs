//! `interest.cbl` as a Rust programmer would write it: plain integers of cents, with no checks.

use cobol2rs_bench::{read_count, rounded, signed_money};

fn main() -> std::io::Result<()> {
    let (mut seed, mut interest, mut left, mut paid_off) = (20_260_101_i64, 0, 0, 0);
    for _ in 0..read_count()? {
        seed = seed * 48_271 % 2_147_483_647;
        let mut balance = 2_000_000 + seed / 50;
        let rate = 2000 + seed / 300_000;
        let payment = rounded(balance, 90);
        for _ in 0..120 {
            if balance <= 0 {
                break;
            }
            let month = (balance * rate + 600_000) / 1_200_000;
            interest += month;
            balance += month - payment;
        }
        if balance > 0 {
            left += balance
        } else {
            paid_off += 1
        }
    }
    println!("INTEREST {}", signed_money(interest).escape_ascii());
    println!("LEFT     {}", signed_money(left).escape_ascii());
    println!("PAID OFF {paid_off:09}");
    Ok(())
}
