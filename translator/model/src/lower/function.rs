//! Calls of intrinsic and user-defined functions.

use cobol2rs_syntax::ast::{self, ExprKind, Name, RepositoryEntry};

use super::Lowerer;
use super::constant::integer;
use super::operand::Operand;
use super::reference::{Category, Extent, Field};
use crate::Diagnostic;
use crate::program::*;

impl Lowerer<'_> {
    /// Whether the REPOSITORY lets this name be used without the word FUNCTION.
    pub(super) fn is_repository_function(&self, name: &Name) -> bool {
        self.scope()
            .special_names
            .repository
            .iter()
            .any(|entry| match entry {
                RepositoryEntry::AllIntrinsic => signature(&name.text).is_some() || is_length(name),
                RepositoryEntry::Intrinsic(it) | RepositoryEntry::Function { name: it, .. } => {
                    it.text == name.text
                }
                RepositoryEntry::Program { .. } => false,
            })
    }

    pub(super) fn function(
        &mut self,
        name: &Name,
        arguments: &[ast::Expr],
        modifier: &Option<Box<ast::Modifier>>,
        span: Span,
    ) -> Option<Operand> {
        if let Some(function) = self.user_function(name) {
            if modifier.is_some() {
                self.report(Diagnostic::unsupported(
                    span,
                    "reference modification of a user-defined function",
                ));
            }
            return self.user_call(function, arguments, span);
        }
        if let ([argument], None, true) = (arguments, modifier, is_length(name)) {
            return self.length_of(argument);
        }
        if let ("MODULE-ID" | "MODULE-SOURCE", [], None) = (name.text.as_str(), arguments, modifier)
        {
            let module = &self.program[self.module];
            let text = if name.text == "MODULE-ID" {
                &module.name
            } else {
                self.sources.locate(module.span).file
            };
            return Some(Operand::literal(text));
        }
        if let ("HIGHEST-ALGEBRAIC" | "LOWEST-ALGEBRAIC", [item], None) =
            (name.text.as_str(), arguments, modifier)
        {
            return self.algebraic_limit(item, name.text.starts_with('H'));
        }
        let Some(signature) = signature(&name.text) else {
            return self.unknown_function(name);
        };
        self.body.is_volatile |= matches!(signature.name, "RANDOM" | "CURRENT-DATE");
        let lowered = self.each(arguments.iter().enumerate(), |this, (place, argument)| {
            let class = signature
                .parameters
                .get(place)
                .or(signature.parameters.last());
            this.function_argument(
                argument,
                *class.unwrap_or(&ArgumentClass::Either),
                signature,
            )
        });
        self.check_argument_count(signature, arguments.len(), span)?;
        let (arguments, numeric): (Vec<_>, Vec<_>) = lowered?.into_iter().unzip();
        if matches!(signature.parameters, [ArgumentClass::Either])
            && numeric.iter().any(|&it| it != numeric[0])
        {
            return self.fail(
                span,
                format!("the arguments of `{name}` must be all numeric or all alphanumeric"),
            );
        }
        let slice = self.optional(modifier, |this, modifier| this.slice(modifier, None))?;
        let is_text = match signature.result {
            ResultClass::Text => true,
            ResultClass::LikeArguments => numeric.first() == Some(&false),
            ResultClass::Integer | ResultClass::Number => false,
        };
        if slice.is_some() && !is_text {
            return self.fail(
                span,
                format!("`{name}` gives a number, which cannot be reference-modified"),
            );
        }
        let call = Box::new(FunctionCall {
            name: signature.name,
            arguments,
            slice,
            span,
        });
        Some(if is_text {
            Operand::Text(Text::Function(call))
        } else {
            Operand::Computed(Expr::Function(call))
        })
    }

    /// The greatest or the least value that an item can hold.
    fn algebraic_limit(&mut self, item: &ast::Expr, highest: bool) -> Option<Operand> {
        let kind = match self.operand(item)? {
            Operand::Field(field) if field.reference.slice.is_none() => {
                &self.program[field.reference.item].kind
            }
            _ => &Kind::Group,
        };
        let ((low, high), scale) = match kind {
            Kind::Numeric(format) if !format.is_float() => (format.range(), format.scale.into()),
            Kind::NumericEdited(Editing { picture, .. }) => {
                let high = 10i128.pow(picture.digits()) - 1;
                (
                    (if picture.is_signed() { -high } else { 0 }, high),
                    picture.scale(),
                )
            }
            _ => {
                return self.fail(
                    item.span,
                    "this function takes a fixed-point or numeric-edited item",
                );
            }
        };
        let units =
            if highest { high } else { low }.saturating_mul(10i128.pow((-scale).max(0) as u32));
        Some(Operand::Number(
            Number {
                units,
                scale: scale.max(0) as u8,
            }
            .into(),
        ))
    }

    fn unknown_function(&mut self, name: &Name) -> Option<Operand> {
        let error = if matches!(
            name.text.as_str(),
            "DISPLAY-OF" | "NATIONAL-OF" | "CHAR-NATIONAL"
        ) {
            Diagnostic::unsupported(name.span, "NATIONAL")
        } else if is_length(name) {
            Diagnostic::error(
                name.span,
                format!("`{name}` takes 1 argument and gives a number"),
            )
        } else if self.is_repository_function(name) {
            Diagnostic::error(
                name.span,
                format!("there is no source for the function `{name}`"),
            )
            .with_hint("name its source file after the program's")
        } else {
            let error = Diagnostic::error(name.span, format!("there is no function `{name}`"));
            self.suggest(
                error,
                name,
                SIGNATURES.iter().map(|signature| signature.name),
            )
        };
        self.report(error);
        None
    }

    fn check_argument_count(
        &mut self,
        signature: &Signature,
        given: usize,
        span: Span,
    ) -> Option<()> {
        let Signature { name, min, max, .. } = *signature;
        if name.starts_with("SUBSTITUTE") && given > min && given.is_multiple_of(2) {
            return self.fail(
                span,
                format!("`{name}` takes a text, then pairs of what to find and its replacement"),
            );
        }
        let wanted = match max {
            _ if (min..=max).contains(&given) => return Some(()),
            usize::MAX => format!("at least {min}"),
            _ if min == max => min.to_string(),
            _ => format!("{min} to {max}"),
        };
        let plural = if wanted.ends_with(" 1") || wanted == "1" {
            ""
        } else {
            "s"
        };
        self.fail(
            span,
            format!("`{name}` takes {wanted} argument{plural}, but has {given}"),
        )
    }

    /// The argument, and whether it is a number.
    fn function_argument(
        &mut self,
        argument: &ast::Expr,
        class: ArgumentClass,
        signature: &Signature,
    ) -> Option<(FunctionArgument, bool)> {
        let span = argument.span;
        let operand = match &argument.kind {
            ExprKind::Leading if signature.name == "TRIM" => Operand::Computed(integer(1)),
            ExprKind::Trailing if signature.name == "TRIM" => Operand::Computed(integer(2)),
            ExprKind::Reference(table)
                if table.subscripts.iter().any(|it| it.kind == ExprKind::All) =>
            {
                return self.all_elements(table, class, signature);
            }
            _ => self.operand(argument)?,
        };
        let value = match class {
            ArgumentClass::Number
                if matches!(&operand, Operand::Field(_))
                    && !operand.is_numeric()
                    && !operand.is_address() =>
            {
                self.warn(
                    span,
                    format!("`{}` needs a number here", signature.name),
                    "the text is read as FUNCTION NUMVAL reads it",
                );
                let arguments = vec![FunctionArgument::One(Value::Text(
                    self.as_text(operand, span)?,
                ))];
                Value::Number(Expr::Function(Box::new(FunctionCall {
                    name: "NUMVAL",
                    arguments,
                    slice: None,
                    span,
                })))
            }
            ArgumentClass::Number => Value::Number(self.as_number(operand, span)?),
            ArgumentClass::Pointer => Value::Address(self.as_address(operand, span)?),
            ArgumentClass::Either if operand.is_numeric() => {
                Value::Number(self.as_number(operand, span)?)
            }
            ArgumentClass::Either | ArgumentClass::Text => {
                Value::Text(self.single_text(operand, span)?)
            }
        };
        let is_number = matches!(value, Value::Number(_));
        Some((FunctionArgument::One(value), is_number))
    }

    fn all_elements(
        &mut self,
        table: &ast::Reference,
        class: ArgumentClass,
        signature: &Signature,
    ) -> Option<(FunctionArgument, bool)> {
        let item = self.item(&table.name, &table.qualifiers)?;
        let mut places = Some(Vec::new());
        let subscripts = self.subscripts(item, table, &mut places);
        let field = self.modified(item, subscripts, table, Extent::Current)?;
        if signature.max != usize::MAX {
            return self.fail(
                table.span,
                format!("`{}` cannot take a whole table", signature.name),
            );
        }
        let is_number =
            field.category == Category::Numeric && !matches!(class, ArgumentClass::Text);
        if matches!(class, ArgumentClass::Number) && !is_number {
            return self.wrong_category(&field, "numeric", None);
        }
        Some((
            FunctionArgument::All {
                element: field.reference,
                places: places?,
            },
            is_number,
        ))
    }

    /// An operand's bytes, where a figurative constant has no partner to give it a length.
    pub(super) fn single_text(&mut self, operand: Operand, span: Span) -> Option<Text> {
        if let Operand::Number(numeral) = operand {
            let mut text = numeral.shown(b'.');
            text.retain(|&byte| byte != b'.');
            return Some(Text::Literal(text));
        }
        Some(match self.as_text(operand, span)? {
            Text::Fill(bytes) => Text::Literal(bytes),
            text => text,
        })
    }

    fn user_function(&self, name: &Name) -> Option<ModuleId> {
        let external = self
            .scope()
            .special_names
            .repository
            .iter()
            .find_map(|entry| match entry {
                RepositoryEntry::Function {
                    name: it,
                    external_name,
                } if it.text == name.text => Some(external_name.as_deref().unwrap_or(&it.text)),
                _ => None,
            });
        let wanted = external.or(signature(&name.text).is_none().then_some(&name.text))?;
        let found = self
            .program
            .modules
            .iter()
            .position(|it| it.is_function && it.name.eq_ignore_ascii_case(wanted));
        found.map(|index| ModuleId(index as u32))
    }

    fn user_call(
        &mut self,
        function: ModuleId,
        written: &[ast::Expr],
        span: Span,
    ) -> Option<Operand> {
        self.body.is_volatile = true;
        let parameters = self.program[function].entries.first()?.parameters.clone();
        if written.len() > parameters.len() {
            let (name, count) = (&self.program[function].name, parameters.len());
            return self.fail(
                span,
                format!(
                    "`{name}` is given {} arguments, but has parameters for {count}",
                    written.len()
                ),
            );
        }
        let arguments = self.each(
            written.iter().zip(parameters),
            |this, (argument, parameter)| {
                let mode = if parameter.by_value {
                    ast::PassingMode::Value
                } else {
                    ast::PassingMode::Reference
                };
                this.argument(argument, mode, Some(parameter.item))
            },
        )?;
        let result = self.program[function].returning?;
        let call = Box::new(UserCall {
            function,
            arguments,
        });
        match self.whole(result) {
            Field {
                category: Category::Numeric | Category::Index,
                ..
            } => Some(Operand::Computed(Expr::User(call))),
            _ => Some(Operand::Text(Text::User(call))),
        }
    }
}

fn is_length(name: &Name) -> bool {
    matches!(name.text.as_str(), "LENGTH" | "BYTE-LENGTH" | "LENGTH-AN")
}
