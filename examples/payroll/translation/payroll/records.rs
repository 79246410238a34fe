//! The records of `PAYROLL`.

use cobol_rt::prelude::*;

/// `01 TIME-CARD`, 34 bytes.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub struct TimeCard {
    pub employee_no: Zoned<5>,
    pub employee_name: Text<20>,
    pub pay_class: Text<1>,
    /// `PIC 99V9`
    pub hours: Zoned<3, 1>,
    /// `PIC 999V99`
    pub rate: Zoned<5, 2>,
}
const _: () = assert!(size_of::<TimeCard>() == 34);

impl Default for TimeCard {
    fn default() -> Self {
        Self::from_text(LOW_VALUES)
    }
}

impl TimeCard {
    /// `88 HOURLY`
    pub fn is_hourly(&self) -> bool {
        self.pay_class == "H"
    }
}

/// `01 PAY-LINE`, 58 bytes.
#[derive(Clone, Copy, Default, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub struct PayLine {
    pub line_no: picture!("9(5)BB"),
    pub line_name: Text<20>,
    pub line_gross: picture!("ZZZ,ZZ9.99"),
    pub line_tax: picture!("ZZZ,ZZ9.99", blank_when_zero),
    pub line_net: picture!("$$$$,$$9.99"),
}
const _: () = assert!(size_of::<PayLine>() == 58);

/// `01 TOTAL-LINE`, 58 bytes.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub struct TotalLine {
    pub filler: Text<45>,
    pub line_total: picture!("$$,$$$,$$9.99"),
}
const _: () = assert!(size_of::<TotalLine>() == 58);

impl Default for TotalLine {
    fn default() -> Self {
        Self {
            filler: Text::new("TOTAL NET PAY"),
            line_total: Default::default(),
        }
    }
}
