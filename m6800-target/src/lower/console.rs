//! DISPLAY and ACCEPT, and what a loader may set: the clock and the switches.

use cobol_rt::format::{Encoding, Format, Sign};
use cobol2rs_model::program::{Accept, AcceptSource, Device, Display, Expr, Kind, Text, Value};

use super::Lowering;
use super::number::capacity;
use super::operand::{Operand, Shape};
use super::pool::{self, directives, labelled};
use crate::{Clock, Setting};

/// Room for the spaces, sign and point that may be typed with a number.
const TYPED_NUMBER: u32 = 80;

impl<'a> Lowering<'a> {
    /// The label of a setting's bytes in the image.
    pub(super) fn setting(&mut self, setting: Setting, size: usize) -> String {
        if self.settings.insert(setting) {
            self.pool.constants += &labelled(&setting.label(), &directives(&vec![0; size]));
        }
        setting.label()
    }

    pub(super) fn switch(&mut self, number: u8) -> String {
        self.setting(Setting::Switch(number), 1);
        self.pool.shared(format!("switch{number}"), 0, 1)
    }

    pub(super) fn display(&mut self, display: &Display) {
        match display.device {
            Device::Output => {}
            Device::Error => emit!(self, "LDAA #ToErrors", "STAA Channel"),
            Device::Printer => {
                self.need_mdos("printer");
                emit!(self, "LDX #PutPrinter", "STX Output");
            }
            _ => return self.refuse("the environment or the command line"),
        }
        // Every operand is found first, so that a bad subscript leaves no part of a line.
        let operands: Vec<_> = display
            .values
            .iter()
            .map(|value| self.shown(value))
            .collect();
        for (operand, format) in operands {
            match format {
                Some(format) => self.display_number(&operand, format),
                None if operand.size == 0 => {}
                None => self.call("Display", &operand),
            }
        }
        if display.device == Device::Printer {
            emit!(
                self,
                "LDAA #LineFeed",
                "JSR PutPrinter",
                "LDX #PutConsole",
                "STX Output"
            );
        } else if display.advancing {
            emit!(self, "JSR NewLine");
        }
        if display.device == Device::Error {
            emit!(self, "CLR Channel");
        }
    }

    /// A DISPLAY operand, with its format unless it is shown just as it is stored.
    fn shown(&mut self, value: &Value) -> (Operand<'a>, Option<Format>) {
        match value {
            Value::Text(text) => (self.text(text, 0), None),
            Value::Number(Expr::Item(item)) => match self.format_of(item) {
                Some(Format {
                    signed: false,
                    scale: 0,
                    encoding: Encoding::Zoned(_),
                    ..
                })
                | None => (self.locate_bytes(item), None),
                format => (self.locate(item), format),
            },
            Value::Number(Expr::Literal(number)) if number.scale == 0 => (
                self.text(&Text::Literal({ number.units }.to_string().into()), 0),
                None,
            ),
            Value::Number(Expr::Function(call)) => (
                self.refused_operand(format!("FUNCTION {}", call.name)),
                None,
            ),
            Value::Number(_) => (self.refused_operand("DISPLAY of an expression"), None),
            Value::Address(_) => (self.refused_operand("a pointer"), None),
        }
    }

    fn display_number(&mut self, number: &Operand, format: Format) {
        let (digits, scale) = (i32::from(format.digits), i32::from(format.scale));
        let (digits, scale, whole) = match format.encoding {
            // COMP-5 shows all that its size can hold, and no point.
            Encoding::Binary {
                truncate: false,
                little_endian: true,
                ..
            } => (capacity(format) as i32, scale, 255),
            _ if scale <= 0 => (digits - scale, 0, 255),
            _ => (digits.max(scale), scale, (digits - scale).max(0)),
        };
        let sign = match format.encoding {
            _ if !format.signed => 0,
            Encoding::Zoned(Sign::TrailingSeparate) => 255,
            _ => 1,
        };
        let point = if self.program.rules.decimal_comma {
            b','
        } else {
            b'.'
        };
        let form = self.pool.constant(
            "form",
            "",
            pool::bytes(&format!("{digits},{scale},{whole},{point},{sign}")),
        );
        self.get_shown(number);
        emit!(self, "LDX #{form}", "JSR DisplayNumber");
    }

    pub(super) fn accept(&mut self, accept: &Accept) {
        let (clock, question) = match accept.from {
            AcceptSource::Date => (Clock::Date, "DATE (YYMMDD)? "),
            AcceptSource::DateYyyymmdd => (Clock::DateYyyymmdd, "DATE (YYYYMMDD)? "),
            AcceptSource::Day => (Clock::Day, "DAY (YYDDD)? "),
            AcceptSource::DayYyyyddd => (Clock::DayYyyyddd, "DAY (YYYYDDD)? "),
            AcceptSource::DayOfWeek => (Clock::DayOfWeek, "DAY OF THE WEEK, MONDAY BEING 1 (D)? "),
            AcceptSource::Time => (Clock::Time, "TIME (HHMMSSCC)? "),
            AcceptSource::Console => return self.accept_typed(accept),
            AcceptSource::BreakKey => {
                let key = self.temporary(1, Shape::Text);
                if let Some(address) = key.address() {
                    emit!(self, "JSR BreakKey", "STAA {address}");
                }
                return self.store_reply(&key, accept);
            }
            _ => return self.refuse("the environment or the command line"),
        };
        let size = question.split(['(', ')']).nth(1).map_or(0, str::len);
        let given = self.setting(Setting::Clock(clock), size);
        let block = pool::words(&format!("{given},{size}"))
            + &directives(format!("{question}\0").as_bytes());
        let block = self.pool.constant("ask", "", block);
        emit!(self, "LDX #{block}", "JSR AskClock");
        self.store_reply(&Operand::described_by("Reply", self.line_size), accept);
    }

    fn accept_typed(&mut self, accept: &Accept) {
        let size = self.program[accept.to.item]
            .size
            .min(super::storage::LARGEST);
        let is_plain = matches!(self.shape(&accept.to), Shape::Text)
            && self.program[accept.to.item].kind != Kind::Text { justified: true };
        self.line_size = self
            .line_size
            .max(if is_plain { size } else { size + TYPED_NUMBER });
        if self.program.rules.motorola_console {
            let replied = self.code.fresh();
            emit!(self, "JSR AcceptForm");
            self.code.branch("BCC", &replied);
            self.stop_run();
            self.code.land(&replied);
        } else {
            emit!(self, "JSR Accept");
            // A DISPLAY number takes no more characters than it has.
            if self
                .format_of(&accept.to)
                .is_some_and(|format| matches!(format.encoding, Encoding::Zoned(_)))
            {
                emit!(self, "LDX #{size}", "JSR CutReply");
            }
        }
        self.store_reply(&Operand::described_by("Reply", self.line_size), accept);
    }

    fn store_reply(&mut self, reply: &Operand, accept: &Accept) {
        self.store_text(reply, &accept.to);
        self.optional_block(&accept.exception.not_on);
    }
}
