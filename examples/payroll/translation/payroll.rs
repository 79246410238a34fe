//! The program `PAYROLL`, from `payroll.cbl`.

// Prints the weekly pay register from the time cards.

use cobol_rt::prelude::*;

/// `01 TIME-CARD`, 34 bytes.
#[derive(Clone, Copy, Default, FromBytes, IntoBytes, Immutable)]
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

impl TimeCard {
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
#[derive(Clone, Copy, Default, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub struct TotalLine {
    pub filler: Text<45>,
    pub line_total: picture!("$$,$$$,$$9.99"),
}
const _: () = assert!(size_of::<TotalLine>() == 58);

/// The files and working storage of `PAYROLL`.
pub struct Payroll {
    system: System,
    pub time_cards: File,
    pub time_card: TimeCard,
    pub cards_flag: Text<1>,
    pub gross_pay: Signed<7, 2>,
    pub tax: Signed<7, 2>,
    pub total_net: Signed<9, 2>,
    pub pay_line: PayLine,
    pub total_line: TotalLine,
}

impl Program for Payroll {
    fn new(system: &System) -> Self {
        Self {
            system: system.clone(),
            time_cards: File::line_sequential(system, "TIME-CARDS", "timecards.dat")
                .record_size(34),
            time_card: TimeCard::from_text(LOW_VALUES),
            cards_flag: Text::new("N"),
            gross_pay: Signed::default(),
            tax: Signed::default(),
            total_net: Signed::default(),
            pay_line: PayLine::default(),
            total_line: TotalLine { filler: Text::new("TOTAL NET PAY"), ..Default::default() },
        }
    }
}

impl Payroll {
    /// Runs the Procedure Division.
    pub fn run(&mut self) -> Result<()> {
        self.print_register()
    }

    /// `PRINT-REGISTER`, payroll.cbl:35
    fn print_register(&mut self) -> Result<()> {
        self.system.display(("NO     NAME                     GROSS       TAX", "        NET"));
        self.time_cards.open(OpenMode::Input)?;
        while !self.no_more_cards() {
            if self.time_cards.read(&mut self.time_card).at_end()? {
                self.set_no_more_cards();
            } else {
                self.pay_employee();
            }
        }
        self.time_cards.close()?;
        self.total_line.line_total.set(self.total_net);
        self.system.display(&self.total_line);
        Ok(())
    }

    /// `PAY-EMPLOYEE`, payroll.cbl:50
    fn pay_employee(&mut self) {
        self.compute_gross();
        self.compute_tax();
        self.pay_line.line_no.set(self.time_card.employee_no);
        self.pay_line.line_name = self.time_card.employee_name;
        self.pay_line.line_gross.set(self.gross_pay);
        self.pay_line.line_tax.set(self.tax);
        self.pay_line.line_net.set(self.gross_pay - self.tax);
        self.total_net.set(self.total_net + self.gross_pay - self.tax);
        self.system.display(&self.pay_line);
    }

    /// `COMPUTE-GROSS`, payroll.cbl:61
    fn compute_gross(&mut self) {
        // Overtime is paid at time and a half.
        if self.time_card.is_hourly() && self.time_card.hours > 40 {
            self.gross_pay
                .set_rounded(self.time_card.rate * (40 + (self.time_card.hours - 40) * num!(1.5)));
        } else {
            self.gross_pay.set_rounded(self.time_card.rate * self.time_card.hours);
        }
    }

    /// `COMPUTE-TAX`, payroll.cbl:70
    fn compute_tax(&mut self) {
        if self.gross_pay > 1200 {
            self.tax.set_rounded(135 + (self.gross_pay - 1200) * num!(0.28));
        } else if self.gross_pay > 300 {
            self.tax.set_rounded((self.gross_pay - 300) * num!(0.15));
        } else {
            self.tax.set(0);
        }
    }

    pub fn no_more_cards(&self) -> bool {
        self.cards_flag == "Y"
    }

    pub fn set_no_more_cards(&mut self) {
        self.cards_flag.set("Y");
    }
}
