//! OpenVMS's WITH CONVERSION: numbers are shown and read as people write them.

use cobol2rs_syntax::ast::{self, DisplayItem, ScreenAttribute, ScreenPhrases, Usage};

use crate::lower::Lowerer;
use crate::lower::constant::integer;
use crate::lower::operand::Operand;
use crate::program::*;

/// The longest line that is converted to a number.
const LINE: u32 = 80;

/// Whether the phrases leave the statement an ordinary line, with or without conversion.
pub(super) fn is_ordinary(phrases: &ScreenPhrases) -> bool {
    let ScreenPhrases {
        at: None,
        line: None,
        column: None,
        attributes,
    } = phrases
    else {
        return false;
    };
    attributes
        .iter()
        .all(|attribute| *attribute == ScreenAttribute::Conversion)
}

impl Lowerer<'_> {
    /// A numeric item, edited with its sign and point and without leading zeros, if that is asked for.
    pub(super) fn converted(&mut self, value: Value, phrases: &ScreenPhrases) -> Value {
        let Value::Number(Expr::Item(item)) = &value else {
            return value;
        };
        let format = match self.program[item.item].kind {
            Kind::Numeric(format)
                if !format.is_float()
                    && phrases.attributes.contains(&ScreenAttribute::Conversion) =>
            {
                format
            }
            _ => return value,
        };
        let whole = (i32::from(format.digits) - i32::from(format.scale)).max(0) as usize;
        let mut picture = match (format.signed, whole) {
            (signed, 0) => "-".repeat(signed.into()),
            (true, _) => "-".repeat(whole) + "9",
            (false, _) => "Z".repeat(whole - 1) + "9",
        };
        if format.scale > 0 {
            let point = if self.scope().special_names.decimal_comma {
                ','
            } else {
                '.'
            };
            picture += &format!("{point}9({})", format.scale);
        }
        let edited = self.register(
            &format!("{}-SHOWN", self.name_of(item.item)),
            &picture,
            Usage::Display,
        );
        self.emit_move(
            Operand::Computed(Expr::Item(item.clone())),
            self.whole(edited),
        );
        Value::Text(Text::Item(self.whole(edited).reference))
    }

    /// An ordinary line, in which some numbers are converted.
    pub(super) fn display_converted(&mut self, display: &ast::Display) -> Option<()> {
        let items = display
            .groups
            .iter()
            .flat_map(|group| group.items.iter().map(move |item| (item, group)));
        let values = self.each(items, |this, (item, group)| match item {
            DisplayItem::Value(value) => this
                .shown(value)
                .map(|value| this.converted(value, &group.screen)),
            DisplayItem::Cursor { .. } => None,
        })?;
        let device = self
            .optional(&display.upon, Self::output_device)?
            .unwrap_or(Device::Output);
        self.emit(StatementKind::Display(Display {
            values,
            device,
            advancing: !display.no_advancing,
        }));
        Some(())
    }

    /// An ordinary line. One that is no number leaves a numeric item as it is, and is an exception.
    pub(super) fn accept_converted(
        &mut self,
        target: &ast::Reference,
        exception: Handlers,
    ) -> Option<()> {
        let to = self.receiver(target)?;
        if !super::positioned::is_number(&to) {
            self.emit_accept(AcceptSource::Console, to.reference);
            self.emit_block(exception.not_on.unwrap_or_default());
            return Some(());
        }
        let line = self.shared_register("TYPED-NUMBER", &format!("X({LINE})"), Usage::Display);
        let line = self.whole(line).reference;
        self.emit_accept(AcceptSource::Console, line.clone());
        let of_line = |name| {
            let arguments = vec![FunctionArgument::One(Value::Text(Text::Item(line.clone())))];
            Expr::Function(Box::new(FunctionCall {
                name,
                arguments,
                slice: None,
                span: target.span,
            }))
        };
        let is_blank = Condition::Texts(
            Text::Item(line.clone()),
            Relation::Equal,
            Text::Fill(vec![b' ']),
            None,
        );
        let is_number = Condition::Numbers(of_line("TEST-NUMVAL"), Relation::Equal, integer(0));
        let mut stored =
            self.nested(|this| this.emit_move(Operand::Computed(of_line("NUMVAL")), to));
        stored.extend(exception.not_on.unwrap_or_default());
        self.emit(StatementKind::If {
            arms: vec![(Condition::Or(vec![is_blank, is_number]), stored)],
            otherwise: exception.on.unwrap_or_default(),
        });
        Some(())
    }
}
