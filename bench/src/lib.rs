//! What the hand-written versions of the workloads share.

/// `dividend / divisor`, with halves rounded away from zero.
pub fn rounded(dividend: i64, divisor: i64) -> i64 {
    (dividend + dividend.signum() * (divisor / 2)) / divisor
}

/// The number on the first line of standard input.
pub fn read_count() -> std::io::Result<i64> {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line)?;
    line.trim().parse().map_err(std::io::Error::other)
}

/// Writes `cents` at the right of `out` as `1,234.56`, and returns where it starts.
pub fn put_money(out: &mut [u8], cents: u64) -> usize {
    let mut at = out.len() - 3;
    out[at..].copy_from_slice(&[
        b'.',
        b'0' + (cents / 10 % 10) as u8,
        b'0' + (cents % 10) as u8,
    ]);
    let (mut rest, mut digits) = (cents / 100, 0);
    loop {
        at -= 1;
        out[at] = b'0' + (rest % 10) as u8;
        (rest, digits) = (rest / 10, digits + 1);
        if rest == 0 {
            return at;
        }
        if digits % 3 == 0 {
            at -= 1;
            out[at] = b',';
        }
    }
}

/// `PIC ---,---,---,---,--9.99`.
pub fn signed_money(cents: i64) -> [u8; 22] {
    let mut out = [b' '; 22];
    let start = put_money(&mut out, cents.unsigned_abs());
    if cents < 0 {
        out[start - 1] = b'-';
    }
    out
}
