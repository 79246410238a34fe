//! Entry points, CALL and CANCEL.

use cobol2rs_syntax::ast::{self, ExprKind, PassingMode, RepositoryEntry};

use super::survey;
use crate::Diagnostic;
use crate::lower::Lowerer;
use crate::lower::constant::MAX_LITERAL;
use crate::lower::operand::Operand;
use crate::lower::reference::Category;
use crate::lower::scope::Symbol;
use crate::program::*;

/// The services of other systems, by how their names start.
const FOREIGN_SERVICES: [(&str, &str); 11] = [
    ("CBLTDLI", "IMS services"),
    ("AIBTDLI", "IMS services"),
    ("CEETDLI", "IMS services"),
    ("SYS$", "OpenVMS services"),
    ("LIB$", "OpenVMS services"),
    ("STR$", "OpenVMS services"),
    ("OTS$", "OpenVMS services"),
    ("SMG$", "OpenVMS services"),
    ("FORMS$", "OpenVMS services"),
    ("DSNTIA", "Db2 services"),
    ("DFHEI", "CICS services"),
];

impl Lowerer<'_> {
    /// Declares the Procedure Division's header and its ENTRY statements. Their paragraphs come later.
    pub(in crate::lower) fn declare_entries(&mut self, tree: &ast::Program) {
        let division = tree.procedure.as_ref();
        let using = division
            .filter(|it| !it.is_chaining)
            .map_or(&[][..], |it| &it.using);
        self.declare_entry(tree.external_name.clone(), using);
        let sentences = survey::sections(tree).flat_map(survey::sentences);
        for statement in sentences.flat_map(|sentence| &sentence.statements) {
            if let ast::StatementKind::Entry { name, using } = &statement.kind {
                let name = self.constant_text(name).unwrap_or_default();
                self.declare_entry(String::from_utf8_lossy(&name).trim_end().to_owned(), using);
            }
        }
        match division.and_then(|it| it.returning.as_ref()) {
            Some(name) => self.program[self.module].returning = self.record_named(name),
            None if tree.is_function => self.error(
                tree.name.span,
                "a function needs PROCEDURE DIVISION RETURNING",
            ),
            None => {}
        }
    }

    fn declare_entry(&mut self, name: String, using: &[ast::Parameter]) {
        let mut parameters: Vec<Parameter> = Vec::new();
        for ast::Parameter { name, mode, .. } in using {
            let Some(item) = self
                .record_named(name)
                .map(|record| self.program.area_of(record))
            else {
                continue;
            };
            if self.program[item].storage != Storage::Linkage {
                self.fail_with::<()>(
                    name.span,
                    format!("`{name}` cannot be a parameter"),
                    "describe it in the Linkage Section, and not as BASED",
                );
            } else if parameters.iter().any(|earlier| earlier.item == item) {
                self.error(name.span, format!("`{name}` is already a parameter"));
            }
            parameters.push(Parameter {
                item,
                by_value: *mode == PassingMode::Value,
            });
        }
        let holders = self.entry_holders.entry(name.to_ascii_uppercase());
        holders.or_default().push(self.module);
        self.program[self.module].entries.push(Entry {
            name,
            start: ParagraphId(0),
            parameters,
        });
    }

    fn record_named(&mut self, name: &ast::Name) -> Option<ItemId> {
        let is_record =
            |it: &Symbol| matches!(it, Symbol::Item(item) if self.program[*item].parent.is_none());
        match self.find_where(name, &[], is_record) {
            Some(Symbol::Item(record)) => Some(record),
            _ => self
                .item(name, &[])
                .and_then(|_| self.fail(name.span, format!("`{name}` must be at level 01 or 77"))),
        }
    }

    pub(in crate::lower) fn is_main(&self, module: ModuleId) -> bool {
        self.program.modules.iter().position(|it| !it.is_function) == Some(module.index())
    }

    /// The entry points of these modules that the current one can call, nearest first.
    fn callable(
        &self,
        among: impl Iterator<Item = ModuleId> + Clone,
    ) -> impl Iterator<Item = Callee> {
        let all = among.filter(|&it| !self.program[it].is_function);
        let outermost = all.clone().filter(|&it| self.program[it].parent.is_none());
        let contained = self.enclosing_modules().flat_map(move |outer| {
            let is_visible = move |it: ModuleId| {
                outer == self.module
                    || self.scopes[it.index()].is_common
                    || (it == self.module && self.program[it].recursive)
            };
            all.clone()
                .filter(move |&it| self.program[it].parent == Some(outer) && is_visible(it))
        });
        let modules = contained.chain(outermost);
        modules.flat_map(|module| {
            (0..self.program[module].entries.len()).map(move |entry| Callee { module, entry })
        })
    }

    fn callee_named(&self, name: &str) -> Option<Callee> {
        let name_of = |callee: &Callee| &self.program[callee.module].entries[callee.entry].name;
        let holders = self.entry_holders.get(&name.to_ascii_uppercase())?;
        let callable = || self.callable(holders.iter().copied());
        let exact = callable().find(|callee| name_of(callee) == name);
        exact.or_else(|| callable().find(|callee| name_of(callee).eq_ignore_ascii_case(name)))
    }

    /// The entry points that a name might stand for when the program runs.
    pub(in crate::lower) fn candidates(&self, name: &Text) -> Vec<Callee> {
        if let Text::Literal(name) = name {
            return self
                .callee_named(String::from_utf8_lossy(name).trim_end())
                .into_iter()
                .collect();
        }
        self.callable((0..self.program.modules.len() as u32).map(ModuleId))
            .filter(|callee| !self.is_active(callee.module))
            .collect()
    }

    /// Whether the module is running whenever the current one is, and so cannot be called.
    fn is_active(&self, module: ModuleId) -> bool {
        !self.program[module].recursive
            && (self.is_main(module) || self.enclosing_modules().any(|it| it == module))
    }

    /// A program's name: a literal, an item, or a name from the REPOSITORY.
    fn program_name(&mut self, expr: &ast::Expr) -> Option<Operand> {
        if let ExprKind::Reference(written) = &expr.kind {
            let listed =
                self.scope()
                    .special_names
                    .repository
                    .iter()
                    .find_map(|entry| match entry {
                        RepositoryEntry::Program {
                            name,
                            external_name,
                        } if name.text == written.name.text => {
                            Some(external_name.as_ref().unwrap_or(&name.text))
                        }
                        _ => None,
                    });
            if let Some(name) = listed {
                return Some(Operand::literal(name.as_str()));
            }
        }
        self.operand(expr)
    }

    pub(super) fn call(&mut self, call: &ast::Call, statement: &ast::Statement) -> Option<()> {
        let is_guarded = statement.handlers.iter().any(|handler| !handler.negated);
        let target = self.call_target(&call.program, is_guarded);
        let parameters = match &target {
            Some(CallTarget::Static(callee)) => self.program[callee.module].entries[callee.entry]
                .parameters
                .clone(),
            _ => Vec::new(),
        };
        let arguments = self.each(call.using.iter().enumerate(), |this, (place, argument)| {
            this.argument(
                &argument.value,
                argument.mode,
                parameters.get(place).map(|it| it.item),
            )
        });
        let returning = self.optional(&call.returning, Self::call_result);
        let [mut exception, overflow] = [ast::Event::Exception, ast::Event::Overflow]
            .map(|event| self.handlers(statement, event));
        exception = Handlers {
            on: exception.on.or(overflow.on),
            not_on: exception.not_on.or(overflow.not_on),
        };
        let (target, returning) = (target?, returning?);
        let mut arguments = arguments;
        if let (CallTarget::Library(name), Some(arguments)) = (&target, &mut arguments) {
            self.check_routine_arguments(routine(name)?, arguments)?;
            if *name == PARAMETER_SIZE {
                let parameters = self.program[self.module]
                    .entries
                    .iter()
                    .take(1)
                    .flat_map(|entry| &entry.parameters);
                let addresses = parameters
                    .map(|it| Argument::Address(Address::Of(self.whole(it.item).reference)));
                arguments.splice(1.., addresses);
            }
        }
        match &target {
            CallTarget::Static(callee) => self.calls.push((self.module, callee.module)),
            CallTarget::Dynamic { candidates, .. } | CallTarget::Pointer { candidates, .. } => {
                self.calls
                    .extend(candidates.iter().map(|callee| (self.module, callee.module)));
            }
            CallTarget::Library(_) if returning.is_none() => {
                self.return_code();
            }
            CallTarget::Library(_) | CallTarget::Missing(_) => {}
        }
        if let (
            Some(ast::Expr {
                kind: ExprKind::AddressOf(_),
                ..
            }),
            Some(target),
            Some(pointer),
        ) = (&call.returning, &call.returning, &returning)
        {
            let address = Some(Operand::Address(Address::Item(pointer.clone())));
            let placing = self
                .nested_with(|this| this.set_to(target, address, target.span))
                .0;
            exception
                .not_on
                .get_or_insert_default()
                .splice(0..0, placing);
        }
        self.emit_call(Call {
            target,
            arguments: arguments?,
            returning,
            exception,
        })
    }

    /// An item whose VALUE names a library routine calls that routine while it holds the name.
    fn emit_call(&mut self, call: Call) -> Option<()> {
        let CallTarget::Dynamic {
            name: name @ Text::Item(item),
            ..
        } = &call.target
        else {
            self.emit(StatementKind::Call(Box::new(call)));
            return Some(());
        };
        let value = match &self.program[item.item].initial {
            Some(Initial::Text(value)) => value.clone(),
            _ => Vec::new(),
        };
        let first = String::from_utf8_lossy(value.trim_ascii_end()).into_owned();
        let library = library_routine(&first)
            .filter(|&it| it != PARAMETER_SIZE && self.callee_named(&first).is_none());
        let mut arms = Vec::new();
        if let Some(library) = library {
            self.check_routine_arguments(routine(library)?, &call.arguments)?;
            if call.returning.is_none() {
                self.return_code();
            }
            let test = Condition::Texts(name.clone(), Relation::Equal, Text::Literal(value), None);
            let direct = Call {
                target: CallTarget::Library(library),
                ..call.clone()
            };
            arms.push((
                test,
                self.nested(|this| this.emit(StatementKind::Call(Box::new(direct)))),
            ));
        }
        let otherwise = self.nested(|this| this.emit(StatementKind::Call(Box::new(call))));
        if arms.is_empty() {
            self.emit_block(otherwise)
        } else {
            self.emit(StatementKind::If { arms, otherwise })
        }
        Some(())
    }

    fn check_routine_arguments(&mut self, routine: &Routine, arguments: &[Argument]) -> Option<()> {
        let Routine { name, required, .. } = *routine;
        if arguments.len() < required || arguments[..required].contains(&Argument::Omitted) {
            return self.fail(
                self.body.span,
                format!("`{name}` needs {required} arguments"),
            );
        }
        Some(())
    }

    fn call_result(&mut self, result: &ast::Expr) -> Option<Reference> {
        let register = match &result.kind {
            ExprKind::Reference(written) => {
                return self.receiver(written).map(|field| field.reference);
            }
            ExprKind::AddressOf(_) => {
                self.shared_register("RETURNED-ADDRESS", "", ast::Usage::Pointer)
            }
            _ => self.shared_register("IGNORED-RESULT", "S9(9)", ast::Usage::Comp5),
        };
        Some(self.whole(register).reference)
    }

    fn call_target(&mut self, program: &ast::Expr, is_guarded: bool) -> Option<CallTarget> {
        let name = match self.program_name(program)? {
            Operand::Field(field) if field.category == Category::Pointer => {
                let candidates = self.candidates(&Text::Item(field.reference.clone()));
                return Some(CallTarget::Pointer {
                    pointer: field.reference,
                    candidates,
                });
            }
            Operand::Text(Text::Literal(name)) => {
                String::from_utf8_lossy(&name).trim_end().to_owned()
            }
            other if other.is_numeric() => {
                return self.fail(program.span, "a program's name is needed here");
            }
            other => {
                let name = self.single_text(other, program.span)?;
                return Some(CallTarget::Dynamic {
                    candidates: self.candidates(&name),
                    name,
                });
            }
        };
        if let Some(callee) = self.callee_named(&name) {
            if self.enclosing_modules().any(|it| it == callee.module)
                && !self.program[callee.module].recursive
            {
                self.warn(
                    program.span,
                    format!("`{name}` calls itself, but is not RECURSIVE"),
                    "it is taken to be",
                );
                self.program[callee.module].recursive = true;
            }
            return Some(CallTarget::Static(callee));
        }
        if let Some(routine) = library_routine(&name) {
            return Some(CallTarget::Library(routine));
        }
        if let Some((_, service)) = FOREIGN_SERVICES
            .iter()
            .find(|(prefix, _)| name.to_ascii_uppercase().starts_with(prefix))
        {
            let mut error = Diagnostic::unsupported(program.span, *service);
            error.message = format!("`{name}` is one of the {service}, which are not supported");
            self.report(error.with_hint("a COBOL program of that name can take its place"));
            return None;
        }
        if !is_guarded {
            let warning = Diagnostic::warning(program.span, format!("there is no source for the program `{name}`"))
                .with_hint("the CALL fails when it is reached; name its COBOL source too (calls to C are not supported)");
            let names = self
                .program
                .modules
                .iter()
                .map(|module| module.name.as_str());
            self.report(self.suggest(
                warning,
                &ast::Name {
                    text: name.clone(),
                    span: program.span,
                },
                names,
            ));
        }
        Some(CallTarget::Missing(name))
    }

    /// `parameter` is what the callee calls it, where the callee is known.
    pub(in crate::lower) fn argument(
        &mut self,
        value: &ast::Expr,
        mode: PassingMode,
        parameter: Option<ItemId>,
    ) -> Option<Argument> {
        if value.kind == ExprKind::Omitted {
            return Some(Argument::Omitted);
        }
        let by_reference = matches!(mode, PassingMode::Reference | PassingMode::Descriptor);
        let wants_text = parameter
            .is_some_and(|it| matches!(self.program[it].kind, Kind::Text { .. } | Kind::AnyLength));
        Some(match self.operand(value)? {
            Operand::Field(mut field) => {
                if field.category == Category::Group
                    && !parameter.is_some_and(|it| self.program[it].kind == Kind::AnyLength)
                {
                    field.reference.slice = None;
                }
                let is_number = |category| matches!(category, Category::Numeric | Category::Index);
                let is_converted = mode == PassingMode::Value
                    && is_number(field.category)
                    && parameter.is_some_and(|it| is_number(self.category(it)));
                match () {
                    () if by_reference => Argument::Reference(field.reference),
                    () if is_converted => Argument::Number(Expr::Item(field.reference)),
                    () => Argument::Content(field.reference),
                }
            }
            Operand::Address(Address::Null) if by_reference => Argument::Omitted,
            Operand::Address(address) => Argument::Address(address),
            Operand::Text(Text::Fill(bytes)) => {
                let size = parameter
                    .map_or(1, |it| self.program[it].size as usize)
                    .min(MAX_LITERAL)
                    .max(bytes.len());
                Argument::Text(Text::Literal(
                    bytes.into_iter().cycle().take(size).collect(),
                ))
            }
            number
                if number.is_numeric() && !(wants_text && matches!(number, Operand::Number(_))) =>
            {
                Argument::Number(self.as_number(number, value.span)?)
            }
            other => Argument::Text(self.single_text(other, value.span)?),
        })
    }

    pub(super) fn cancel(&mut self, program: &ast::Expr) -> Option<()> {
        let name = self.program_name(program)?;
        let name = self.single_text(name, program.span)?;
        let callees = self
            .candidates(&name)
            .into_iter()
            .filter(|callee| callee.entry == 0 && !self.is_active(callee.module));
        let candidates: Vec<_> = callees.map(|callee| callee.module).collect();
        let name = match (name, &candidates[..]) {
            (_, []) => return Some(()),
            (Text::Literal(_), [only]) => {
                Text::Literal(self.program[*only].name.clone().into_bytes())
            }
            (name, _) => name,
        };
        self.emit(StatementKind::Cancel { name, candidates });
        Some(())
    }
}
