//! STRING, UNSTRING and INSPECT.

use cobol_rt::format::Encoding;
use cobol2rs_model::program::{
    Expr, Inspect, InspectAction, InspectBounds, InspectPattern, Number, Reference,
    StringStatement, Text, Unstring,
};

use super::number::{Mode, zoned};
use super::operand::{Operand, Shape};
use super::{Lowering, pool};

impl Lowering<'_> {
    /// Starts a STRING or UNSTRING in `text`, going to `outside` if the pointer is.
    fn start_at(&mut self, text: &Operand, pointer: &Option<Reference>, outside: &str) {
        self.integer(
            &pointer
                .clone()
                .map_or(Expr::Literal(Number::integer(1)), Expr::Item),
        );
        self.call("StartAt", text);
        self.code.branch("BCS", outside);
    }

    fn store_pointer(&mut self, pointer: &Option<Reference>) {
        if let Some(pointer) = pointer {
            let pointer = self.locate(pointer);
            emit!(self, "JSR GetPointer");
            self.put(&pointer, Mode::default());
        }
    }

    pub(super) fn string(&mut self, string: &StringStatement) {
        let (into, outside) = (self.locate_bytes(&string.into), self.code.fresh());
        self.start_at(&into, &string.pointer, &outside);
        for (source, delimiter) in &string.sources {
            self.taken = Default::default();
            let source = self.text(source, 0);
            let delimiter = delimiter.as_ref().map(|delimiter| self.text(delimiter, 0));
            self.call("Examine", &source);
            match delimiter {
                Some(delimiter) => self.call("StringUntil", &delimiter),
                None => emit!(self, "JSR StringAll"),
            }
        }
        self.store_pointer(&string.pointer);
        self.code.land(&outside);
        self.handle("Overflow", &string.overflow);
    }

    pub(super) fn unstring(&mut self, unstring: &Unstring) {
        let [used_up, outside] = [(); 2].map(|()| self.code.fresh());
        let source = self.text(&unstring.source, 0);
        let mut list = String::new();
        for delimiter in &unstring.delimiters {
            list += &pool::words(&self.text_descriptor(Some(&delimiter.text)));
            list += &pool::bytes(if delimiter.all { "1" } else { "0" });
        }
        let list = (!list.is_empty()).then(|| {
            self.pool
                .constant("delimiters", "", list + &pool::words("0"))
        });
        let filled = self.pool.shared("filled".to_owned(), 0, 2);
        self.start_at(&source, &unstring.pointer, &outside);
        if unstring.tallying.is_some() {
            emit!(self, "LDX #0", "STX {filled}");
        }
        let taken = self.taken;
        for receiver in &unstring.receivers {
            self.taken = taken;
            emit!(self, "JSR NewField");
            self.code.branch("BEQ", &used_up);
            match (&list, self.format_of(&receiver.to)) {
                (Some(list), _) => emit!(self, "LDX #{list}", "JSR TakeField"),
                (None, Some(format)) => {
                    let digits = format.digits;
                    emit!(self, "LDX #{digits}", "JSR TakeSized");
                }
                (None, None) => {
                    let to = self.text_descriptor(Some(&Text::Item(receiver.to.clone())));
                    emit!(self, "LDX {to}+2", "JSR TakeSized");
                }
            }
            self.store_text(&Operand::described_by("Field", source.size), &receiver.to);
            if let Some(to) = &receiver.delimiter {
                self.store_text(&Operand::described_by("Delimiter", source.size), to);
            }
            if let Some(to) = &receiver.count {
                self.store_count(to, |this| this.load_word("Field+2"));
            }
            if unstring.tallying.is_some() {
                emit!(self, "LDX {filled}", "INX", "STX {filled}");
            }
        }
        emit!(self, "JSR EndUnstring");
        self.code.land(&used_up);
        self.store_pointer(&unstring.pointer);
        if let Some(tally) = &unstring.tallying {
            self.add_word(tally, &filled);
        }
        self.code.land(&outside);
        self.handle("Overflow", &unstring.overflow);
    }

    /// Finds a text and gives its descriptor, or 0 for none.
    fn text_descriptor(&mut self, text: Option<&Text>) -> String {
        let text = text.map(|text| self.text(text, 0));
        text.map_or("0".to_owned(), |text| self.descriptor(&text))
    }

    pub(super) fn inspect(&mut self, Inspect { subject, action }: &Inspect) {
        // A signed item is inspected as a copy of its digits, and then gets its sign back.
        let signed = match subject {
            Text::Item(item) => self
                .format_of(item)
                .filter(|format| format.signed && matches!(format.encoding, Encoding::Zoned(_)))
                .map(|format| (item, format)),
            _ => None,
        };
        let Some((item, format)) = signed else {
            let subject = self.text(subject, 0);
            return self.scan(&subject, action);
        };
        let item = self.locate(item);
        let copy = self.temporary(
            format.digits.into(),
            Shape::Number(zoned(format.digits.into(), format.scale.into(), false)),
        );
        self.get(&item);
        self.fit("ToRaw", &copy, Mode::default());
        self.scan(&copy, action);
        if !matches!(action, InspectAction::Tally(_)) {
            self.get(&item);
            emit!(self, "LDAA Sign", "PSHA");
            self.get(&copy);
            emit!(self, "PULA", "STAA Sign");
            self.fit(
                "ToRaw",
                &item,
                Mode {
                    keep_sign: true,
                    ..Mode::default()
                },
            );
        }
    }

    fn scan(&mut self, subject: &Operand, action: &InspectAction) {
        let mut block = pool::words(&self.descriptor(subject));
        match action {
            InspectAction::Tally(phrases) => {
                for (number, (phrase, _)) in phrases.iter().enumerate() {
                    let (kind, pattern) = self.kind(&phrase.pattern);
                    block += &self.phrase(number, kind, [pattern, None], &phrase.bounds);
                }
            }
            InspectAction::Replace(phrases) => {
                for (number, (phrase, by)) in phrases.iter().enumerate() {
                    let (kind, pattern) = self.kind(&phrase.pattern);
                    block += &self.phrase(number, kind, [pattern, Some(by)], &phrase.bounds);
                }
            }
            InspectAction::Convert { from, to, bounds } => {
                let to = match to {
                    Text::Fill(pattern) => {
                        let size = self.text(from, 0).size as usize;
                        &Text::Literal(pattern.iter().copied().cycle().take(size).collect())
                    }
                    _ => to,
                };
                block += &self.phrase(0, "Converting", [Some(from), Some(to)], bounds);
            }
        }
        let block = self.pool.constant("phrases", "", block + &pool::bytes("0"));
        emit!(self, "LDX #{block}", "JSR Inspect");
        if let InspectAction::Tally(phrases) = action {
            for (number, (_, counter)) in phrases.iter().enumerate() {
                self.add_word(counter, &format!("phrase{number}+4"));
            }
        }
    }

    fn kind<'t>(&mut self, pattern: &'t InspectPattern) -> (&'static str, Option<&'t Text>) {
        match pattern {
            InspectPattern::Characters => ("Characters", None),
            InspectPattern::All(text) => ("All", Some(text)),
            InspectPattern::Leading(text) => ("LeadingOnes", Some(text)),
            InspectPattern::First(text) => ("FirstOne", Some(text)),
            InspectPattern::Trailing(text) => {
                self.refuse("INSPECT TRAILING");
                ("All", Some(text))
            }
        }
    }

    /// A phrase as `runtime/strings.asm` lays it out.
    fn phrase(
        &mut self,
        number: usize,
        kind: &str,
        [pattern, by]: [Option<&Text>; 2],
        bounds: &InspectBounds,
    ) -> String {
        let state = self.pool.shared(format!("phrase{number}"), 0, 6);
        let texts = [pattern, by, bounds.before.as_ref(), bounds.after.as_ref()]
            .map(|text| self.text_descriptor(text));
        pool::bytes(kind) + &pool::words(&format!("{state},{}", texts.join(",")))
    }
}
