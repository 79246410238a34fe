//! A month's interest: earned on savings, charged on overdrafts.
//!
//! Written by hand, with the same signature as the translation of `INTEREST.cbl`.

use cobol_rt::prelude::*;

use super::copybooks::account::Account;

pub struct Interest;

impl Program for Interest {
    const NAME: &'static str = "INTEREST";

    fn new(_system: &System) -> Self {
        Self
    }
}

impl Interest {
    pub fn run(&mut self, account: &mut Account, amount: &mut SignedPacked<9, 2>) -> Result<()> {
        amount.set_rounded(account.balance * yearly_rate(account) / 12);
        Ok(())
    }
}

fn yearly_rate(account: &Account) -> Num {
    match account.is_savings() {
        _ if account.balance < 0 => num!(0.1490),
        true if account.balance >= 50_000 => num!(0.0325),
        true => num!(0.0210),
        false => num!(0),
    }
}
