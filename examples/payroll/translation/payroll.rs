//! The program `PAYROLL`, from `payroll.cbl`.

// Prints the weekly pay register from the time cards.

mod records;

use cobol_rt::prelude::*;
pub use records::*;

/// The files and working storage of `PAYROLL`.
pub struct Payroll {
    system: System,
    pub time_cards: File,
    pub time_card: TimeCard,
    pub cards_flag: Text<1>,
    /// `PIC S9(5)V99 COMP-3`
    pub gross_pay: Signed<7, 2>,
    /// `PIC S9(5)V99 COMP-3`
    pub tax: Signed<7, 2>,
    /// `PIC S9(7)V99 COMP-3`
    pub total_net: Signed<9, 2>,
    pub pay_line: PayLine,
    pub total_line: TotalLine,
}

impl Program for Payroll {
    const NAME: &'static str = "PAYROLL";

    fn new(system: &System) -> Self {
        Self {
            system: system.clone(),
            time_cards: File::line_sequential(system, "TIME-CARDS", "timecards.dat")
                .record_size(34),
            time_card: TimeCard::default(),
            cards_flag: Text::new("N"),
            gross_pay: Signed::default(),
            tax: Signed::default(),
            total_net: Signed::default(),
            pay_line: PayLine::default(),
            total_line: TotalLine::default(),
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
            self.gross_pay.set_rounded(
                self.time_card.rate * (40 + (self.time_card.hours - 40) * num!(1.5)),
            );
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

    /// `88 NO-MORE-CARDS`
    pub fn no_more_cards(&self) -> bool {
        self.cards_flag == "Y"
    }

    pub fn set_no_more_cards(&mut self) {
        self.cards_flag.set("Y");
    }
}
