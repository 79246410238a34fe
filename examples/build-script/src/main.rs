//! Prices a motor policy by calling a COBOL subprogram.

include!(concat!(env!("OUT_DIR"), "/cobol.rs"));

use cobol::copybooks::policy::Policy;
use cobol::premium::Premium;
use cobol_rt::prelude::*;

/// The yearly price, and whatever the COBOL displayed.
fn quote(age: i64, claim_free_years: i64, car_value: i64) -> Result<(String, String), Fault> {
    let mut policy = Policy::default();
    policy.driver_age.set(age);
    policy.claim_free_years.set(claim_free_years);
    policy.car_value.set(car_value);

    let system = System::in_memory("");
    system.run(|| Premium::new(&system).run(&mut policy))?;
    let remarks = String::from_utf8_lossy(&system.output()).into_owned();
    Ok((policy.yearly_price.to_string(), remarks))
}

fn main() -> Result<(), Fault> {
    let (price, remarks) = quote(23, 2, 14_500)?;
    println!("{remarks}The yearly price is {price}");
    Ok(())
}

#[test]
fn young_drivers_pay_more() {
    assert_eq!(
        quote(40, 2, 14_500).unwrap(),
        ("436.05".into(), String::new())
    );
    let surcharged = ("697.68".into(), "A surcharge applies at age 23\n".into());
    assert_eq!(quote(23, 2, 14_500).unwrap(), surcharged);
}
