//! CALL and CANCEL. The caller stores each argument's address in the word of its parameter.

use cobol2rs_model::program::{
    Argument, Call, CallTarget, Callee, Condition, Expr, Kind, ModuleId, Number, Parameter,
    Relation, Text,
};

use super::Lowering;
use super::number::{Mode, usage};
use super::operand::{Address, Operand, Place, Shape};

impl<'a> Lowering<'a> {
    pub(super) fn call_program(&mut self, call: &Call) {
        let [called, end] = [(); 2].map(|()| self.code.fresh());
        let missing = match &call.target {
            CallTarget::Static(callee) => {
                self.enter(*callee, call);
                return self.optional_block(&call.exception.not_on);
            }
            CallTarget::Dynamic { name, candidates } => {
                for &callee in candidates {
                    let next = self.unless_named(
                        name,
                        &self.program[callee.module].entries[callee.entry].name,
                    );
                    self.enter(callee, call);
                    self.code.jump(&called);
                    self.code.land(&next);
                }
                "no program of that name was compiled with this one".to_owned()
            }
            CallTarget::Missing(name) => {
                format!("no program named {name} was compiled with this one")
            }
            CallTarget::Pointer { .. } => return self.refuse("a pointer"),
            CallTarget::Library(name) => return self.refuse(format!("the library routine {name}")),
        };
        match &call.exception.on {
            Some(block) => self.block(block),
            None => self.fault(&missing),
        }
        self.code.jump(&end);
        self.code.land(&called);
        self.optional_block(&call.exception.not_on);
        self.code.land(&end);
    }

    /// Branches to the label that it gives, unless `name` holds `wanted`.
    fn unless_named(&mut self, name: &Text, wanted: &str) -> String {
        let label = self.code.fresh();
        self.branch(
            &Condition::Texts(
                name.clone(),
                Relation::Equal,
                Text::Literal(wanted.into()),
                None,
            ),
            false,
            &label,
        );
        label
    }

    pub(super) fn cancel(&mut self, name: &Text, candidates: &[ModuleId]) {
        for &module in candidates {
            let next = match name {
                Text::Literal(_) => self.code.fresh(),
                _ => self.unless_named(name, &self.program[module].name),
            };
            let cancel = self.procedures.of(module, "cancel");
            self.procedures.cancelled.insert(module);
            self.require_idle(module);
            emit!(self, "JSR {cancel}");
            self.code.land(&next);
        }
    }

    fn require_idle(&mut self, module: ModuleId) {
        let (stack, idle) = (self.procedures.of(module, "stack"), self.code.fresh());
        emit!(self, "LDAA {stack}");
        self.code.branch("BEQ", &idle);
        self.fault(&format!(
            "program {} is still active",
            self.program[module].name
        ));
        self.code.land(&idle);
    }

    fn enter(&mut self, callee: Callee, call: &Call) {
        let module = &self.program[callee.module];
        self.require_idle(callee.module);
        for (place, &parameter) in module.entries[callee.entry].parameters.iter().enumerate() {
            self.taken = Default::default();
            match self.argument(
                parameter,
                call.arguments.get(place).unwrap_or(&Argument::Omitted),
            ) {
                Place::Fixed(address) => emit!(self, "LDX #{address}"),
                Place::Slot(slot) => emit!(self, "LDX {slot}"),
            }
            let pointer = self.pointer(parameter.item);
            emit!(self, "STX {pointer}");
        }
        let entry = self.procedures.entry(callee);
        emit!(self, "JSR {entry}");

        let own_code = self.program[self.module()]
            .return_code
            .map(|item| self.whole(item));
        if module.returning.is_some() {
            self.refuse("PROCEDURE DIVISION RETURNING");
        } else if let Some(to) = call.returning.clone().or(own_code) {
            let code = module
                .return_code
                .map_or(Expr::Literal(Number::integer(0)), |item| {
                    Expr::Item(self.whole(item))
                });
            self.move_number(&code, &to);
        }
    }

    /// Where an argument lies. A copy gets storage of its own, as the callee uses the temporaries.
    fn argument(&mut self, parameter: Parameter, argument: &Argument) -> Place {
        let receiver = self.whole(parameter.item);
        let (shape, size) = (
            self.shape(&receiver),
            self.program[parameter.item]
                .size
                .min(super::storage::LARGEST),
        );
        let is_number =
            matches!(shape, Shape::Number(_)) && self.program[parameter.item].kind != Kind::Pointer;
        let copy = |this: &mut Self, shape| {
            Operand::fixed(
                Address::of(this.pool.variable("argument", "", size)),
                size,
                shape,
            )
        };
        let text = match argument {
            Argument::Omitted => return Place::Fixed(Address::of("0")),
            Argument::Reference(item) if !parameter.by_value => {
                return self.locate_bytes(item).place;
            }
            Argument::Reference(item) | Argument::Content(item)
                if parameter.by_value && is_number && self.format_of(item).is_some() =>
            {
                return self.argument(parameter, &Argument::Number(Expr::Item(item.clone())));
            }
            Argument::Number(value) if is_number => {
                let copy = copy(self, shape);
                self.evaluate(value, None);
                self.fit(&format!("Store{}", usage(shape)), &copy, Mode::default());
                return copy.place;
            }
            Argument::Reference(item) | Argument::Content(item) => self.locate_bytes(item),
            Argument::Text(text) => self.text(text, size),
            Argument::Number(_) => {
                self.refused_operand("a number as the argument for a parameter that is not numeric")
            }
            Argument::Address(_) => self.refused_operand("a pointer"),
        };
        let copy = copy(self, Shape::Text);
        self.move_bytes(&text, &copy);
        copy.place
    }
}
