//! `billing.cbl` as a Rust programmer would write it: the same files, from plain integers.

use std::fs::File;
use std::io::{BufReader, BufWriter, ErrorKind, Read, Result, Write};

use cobol2rs_bench::{put_money, read_count, rounded, signed_money};

const BUFFER: usize = 1 << 16;

fn put_digits(out: &mut [u8], mut value: u64) {
    for digit in out.iter_mut().rev() {
        *digit = b'0' + (value % 10) as u8;
        value /= 10;
    }
}

/// Writes `value` at the right of `out` without leading zeros, and returns where it starts.
fn put_integer(out: &mut [u8], value: u64) -> usize {
    let start = out.len() - value.max(1).ilog10() as usize - 1;
    put_digits(&mut out[start..], value);
    start
}

fn digits(text: &[u8]) -> i64 {
    text.iter()
        .fold(0, |value, digit| value * 10 + i64::from(digit & 15))
}

fn write_orders(count: u64) -> Result<()> {
    let mut file = BufWriter::with_capacity(BUFFER, File::create("orders.dat")?);
    let (mut seed, mut order) = (7, [b' '; 57]);
    order[14..34].copy_from_slice(b"ACME TRADING COMPANY");
    for number in 1..=count {
        seed = seed * 48_271 % 2_147_483_647;
        put_digits(&mut order[..5], number / 500);
        put_digits(&mut order[5..14], number);
        order[38] = match seed {
            ..500_000_000 => b'W',
            500_000_000..700_000_000 => b'E',
            _ => b'R',
        };
        let (quantity, sign) = (
            (seed % 900_u64).abs_diff(50),
            if seed % 900 < 50 { 13 } else { 12 },
        );
        order[39..42].copy_from_slice(&[
            0,
            (quantity / 100 * 16 + quantity / 10 % 10) as u8,
            (quantity % 10 * 16 + sign) as u8,
        ]);
        put_digits(&mut order[42..49], seed % 99_991);
        put_digits(&mut order[49..], 20_260_101 + seed % 28);
        file.write_all(&order)?;
    }
    file.flush()
}

/// Writes the order's line, and returns its amount with tax.
fn price(order: &[u8; 57], report: &mut impl Write) -> Result<i64> {
    let magnitude = digits(&[
        order[39] >> 4,
        order[39],
        order[40] >> 4,
        order[40],
        order[41] >> 4,
    ]);
    let quantity = if order[41] & 15 == 13 {
        -magnitude
    } else {
        magnitude
    };
    let unit_price = digits(&order[42..49]);
    let amount = if order[38] == b'W' {
        rounded(quantity * unit_price * 875, 1000)
    } else {
        quantity * unit_price
    };
    let tax = if order[38] == b'E' {
        0
    } else {
        rounded(amount * 825, 10_000)
    };

    let mut line = [b' '; 92];
    let zeros = order[5..13]
        .iter()
        .take_while(|&&digit| digit == b'0')
        .count();
    line[zeros..9].copy_from_slice(&order[5 + zeros..14]);
    line[10..34].copy_from_slice(&order[14..38]);
    line[34..44].copy_from_slice(&[
        order[49], order[50], order[51], order[52], b'/', order[53], order[54], b'/', order[55],
        order[56],
    ]);
    let start = put_integer(&mut line[..51], magnitude as u64);
    if quantity < 0 {
        line[start - 1] = b'-';
    }
    put_money(&mut line[..61], unit_price as u64);
    let start = put_money(&mut line[..76], amount.unsigned_abs());
    line[start - 1] = b'$';
    if amount < 0 {
        line[76..78].copy_from_slice(b"CR");
    }
    line[78..91].fill(b'*');
    put_money(&mut line[..91], tax.unsigned_abs());
    line[91] = b'-';
    report.write_all(&line[..if tax < 0 { 92 } else { 91 }])?;
    report.write_all(b"\n")?;
    Ok(amount + tax)
}

fn main() -> Result<()> {
    write_orders(read_count()? as u64)?;
    let mut orders = BufReader::with_capacity(BUFFER, File::open("orders.dat")?);
    let mut report = BufWriter::with_capacity(BUFFER, File::create("billing.txt")?);
    let (mut order, mut region, mut region_total, mut grand_total) = ([0; 57], *b"00000", 0, 0);
    loop {
        let at_end = match orders.read_exact(&mut order) {
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => true,
            result => result.map(|()| false)?,
        };
        if at_end || order[..5] != region {
            report.write_all(
                &[b"REGION ", &region[..], &signed_money(region_total), b"\n"].concat(),
            )?;
            grand_total += std::mem::take(&mut region_total);
            region.copy_from_slice(&order[..5]);
        }
        if at_end {
            break;
        }
        region_total += price(&order, &mut report)?;
    }
    println!("TOTAL {}", signed_money(grand_total).escape_ascii());
    report.flush()
}
