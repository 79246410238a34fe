//! The names that a module declares, and how a qualified name finds its one meaning.

use std::rc::Rc;

use cobol2rs_syntax::ast::{self, Name, QualifiedName};
use foldhash::HashMap;

use super::Lowerer;
use super::environment::{SpecialNames, SystemName};
use super::operand::Operand;
use super::procedure::UseProcedure;
use crate::Diagnostic;
use crate::dialect::Switches;
use crate::program::*;

/// The most misspelt names of one run that get a suggestion: each costs a search of all names.
const MAX_SUGGESTIONS: usize = 200;

/// The most declarations of one name that are searched one by one.
const FEW_DECLARATIONS: usize = 16;

/// What a user-defined word stands for, procedure-names apart.
#[derive(Debug, Clone)]
pub(super) enum Symbol {
    Item(ItemId),
    Condition(ConditionNameId),
    /// A level 88 name of a pointer, with the addresses that make it true.
    PointerCondition(ItemId, Rc<[Address]>),
    File(FileId),
    /// A level 78 or CONSTANT entry, or a symbolic character.
    Constant(Rc<Operand>),
    Mnemonic(SystemName),
    /// A switch, and whether the name means ON.
    SwitchStatus(u8, bool),
    /// `None` is the native order.
    Alphabet(Option<AlphabetId>),
    Class(ClassId),
    /// A TYPEDEF entry and those below it.
    Type(Rc<[ast::DataEntry]>),
    /// Something whose declaration was in error.
    Damaged,
}

impl Symbol {
    pub fn description(&self) -> &'static str {
        match self {
            Self::Item(_) => "a data item",
            Self::Condition(_) | Self::PointerCondition(..) | Self::SwitchStatus(..) => {
                "a condition-name"
            }
            Self::File(_) => "a file",
            Self::Constant(_) => "a constant",
            Self::Mnemonic(_) => "a mnemonic name",
            Self::Alphabet(_) => "an alphabet",
            Self::Class(_) => "a class",
            Self::Type(_) => "a TYPEDEF",
            Self::Damaged => "in error",
        }
    }
}

struct Declaration {
    symbol: Symbol,
    span: Span,
    global: bool,
}

/// What is known about one module beyond its [`Module`].
pub(super) struct Scope {
    names: HashMap<String, Vec<Declaration>>,
    /// For a name that is declared many times: how many, and which of those each qualifier can pick.
    by_qualifier: HashMap<String, (usize, HashMap<String, Vec<usize>>)>,
    pub switches: Switches,
    pub special_names: SpecialNames,
    pub is_common: bool,
    pub names_may_be_missing: bool,
    /// The hidden items that are made once, by name.
    pub registers: HashMap<&'static str, ItemId>,
    /// The undeclared words after ASSIGN TO, each with its spelling.
    pub assigned_words: Vec<(Name, String)>,
    /// Where each Motorola CRT form starts.
    pub forms: Vec<Span>,
    pub use_procedures: Vec<UseProcedure>,
    pub before_reporting: Vec<(QualifiedName, Range)>,
}

impl Scope {
    pub fn new(switches: Switches, special_names: SpecialNames, is_common: bool) -> Self {
        Self {
            names: HashMap::default(),
            by_qualifier: HashMap::default(),
            switches,
            special_names,
            is_common,
            names_may_be_missing: false,
            registers: HashMap::default(),
            assigned_words: Vec::new(),
            forms: Vec::new(),
            use_procedures: Vec::new(),
            before_reporting: Vec::new(),
        }
    }

    /// Takes back the names of the items from this one on.
    pub fn forget_items_from(&mut self, first: ItemId) {
        for declarations in self.names.values_mut() {
            declarations.retain(|it| !matches!(it.symbol, Symbol::Item(item) if item >= first));
        }
    }
}

impl Lowerer<'_> {
    pub(super) fn scope(&self) -> &Scope {
        &self.scopes[self.module.index()]
    }

    pub(super) fn scope_mut(&mut self) -> &mut Scope {
        &mut self.scopes[self.module.index()]
    }

    /// The current module, then each that contains it.
    pub(super) fn enclosing_modules(&self) -> impl Iterator<Item = ModuleId> + '_ {
        std::iter::successors(Some(self.module), |&module| self.program[module].parent)
    }

    /// A name may be declared many times; only a use that fits more than one is an error.
    pub(super) fn declare(&mut self, name: &Name, symbol: Symbol, global: bool) {
        let declaration = Declaration {
            symbol,
            span: name.span,
            global,
        };
        self.scope_mut()
            .names
            .entry(name.text.clone())
            .or_insert_with(|| Vec::with_capacity(1))
            .push(declaration);
    }

    /// The declarations of one module that the name fits and the current module can see.
    fn matches<'s>(
        &'s self,
        module: ModuleId,
        name: &Name,
        qualifiers: &'s [Name],
    ) -> impl Iterator<Item = &'s Declaration> + use<'s> {
        let this: &'s Lowerer<'s> = self;
        let scope = &this.scopes[module.index()];
        let all = scope.names.get(&name.text).map_or(&[][..], Vec::as_slice);
        let picked = qualifiers.first().and_then(|qualifier| {
            let (_, index) = scope
                .by_qualifier
                .get(&name.text)
                .filter(|it| it.0 == all.len())?;
            Some(index.get(&qualifier.text).map_or(&[][..], Vec::as_slice))
        });
        let places = 0..picked.map_or(all.len(), <[usize]>::len);
        let declared = places.map(move |place| &all[picked.map_or(place, |it| it[place])]);
        declared.filter(move |it| {
            (it.global || module == this.module) && this.is_qualified(&it.symbol, qualifiers)
        })
    }

    /// Spares each use of a much-declared name a search of all its declarations.
    pub(super) fn index_qualifiers(&mut self) {
        let index = |declarations: &[Declaration]| {
            let mut index: HashMap<String, Vec<usize>> = HashMap::default();
            for (place, declaration) in declarations.iter().enumerate() {
                for qualifier in self.qualifiers_of(&declaration.symbol)? {
                    let places = index.entry(qualifier.to_owned()).or_default();
                    places.extend((places.last() != Some(&place)).then_some(place));
                }
            }
            Some((declarations.len(), index))
        };
        let many = self
            .scope()
            .names
            .iter()
            .filter(|it| it.1.len() > FEW_DECLARATIONS);
        let indexes = many
            .filter_map(|(name, all)| Some((name.clone(), index(all)?)))
            .collect();
        self.scope_mut().by_qualifier = indexes;
    }

    fn is_qualified(&self, symbol: &Symbol, qualifiers: &[Name]) -> bool {
        qualifiers.is_empty()
            || matches!(symbol, Symbol::Damaged)
            || self.qualifiers_of(symbol).is_some_and(|mut above| {
                qualifiers
                    .iter()
                    .all(|qualifier| above.any(|name| name == qualifier.text))
            })
    }

    /// The names that can qualify a symbol, innermost first, if it is of a kind that has any.
    fn qualifiers_of(&self, symbol: &Symbol) -> Option<impl Iterator<Item = &str>> {
        let (item, skipped) = match symbol {
            Symbol::Item(item) => (*item, 1),
            Symbol::Condition(name) => (self.program[*name].variable, 0),
            Symbol::PointerCondition(variable, _) => (*variable, 0),
            _ => return None,
        };
        // An index is qualified as if it were part of its table.
        let (item, skipped) = self.details[item.index()]
            .indexed_table
            .map_or((item, skipped), |table| (table, 0));
        let owner = self.details[self.program.record_of(item).index()]
            .qualifier
            .as_deref();
        let groups = self
            .program
            .ancestors(item)
            .skip(skipped)
            .filter_map(|id| self.program[id].name.as_deref());
        Some(
            groups
                .chain(self.details[item.index()].report_group.as_deref())
                .chain(owner),
        )
    }

    /// The first meaning of a name, if it has any. Reports nothing.
    pub(super) fn find(&self, name: &Name, qualifiers: &[Name]) -> Option<Symbol> {
        self.find_where(name, qualifiers, |_| true)
    }

    /// The same among the meanings that suit the name's place.
    pub(super) fn find_where(
        &self,
        name: &Name,
        qualifiers: &[Name],
        suits: impl Fn(&Symbol) -> bool,
    ) -> Option<Symbol> {
        let declarations = self
            .enclosing_modules()
            .flat_map(|module| self.matches(module, name, qualifiers));
        declarations
            .map(|declaration| &declaration.symbol)
            .find(|symbol| suits(symbol))
            .cloned()
    }

    /// The one meaning of a name. A special register is declared when it is first named.
    pub(super) fn lookup(&mut self, name: &Name, qualifiers: &[Name]) -> Option<Symbol> {
        let found = self.enclosing_modules().find_map(|module| {
            let mut matches = self.matches(module, name, qualifiers);
            matches.next().map(|first| (first, matches.next()))
        });
        match found {
            Some((
                Declaration {
                    symbol: Symbol::Damaged,
                    ..
                },
                _,
            )) => None,
            Some((only, None)) => Some(only.symbol.clone()),
            Some((first, Some(second))) => {
                let error = Diagnostic::error(name.span, format!("`{name}` is ambiguous"))
                    .with_related(first.span, "it could be this")
                    .with_related(second.span, "or this")
                    .with_hint(self.qualification_hint(name, &first.symbol, &second.symbol));
                self.report(error);
                None
            }
            None => self.special_register(name, qualifiers).or_else(|| {
                self.report_undefined(name, qualifiers);
                None
            }),
        }
    }

    fn qualification_hint(&self, name: &Name, first: &Symbol, second: &Symbol) -> String {
        let groups = |symbol: &Symbol| -> Vec<&str> {
            let start = match symbol {
                Symbol::Item(item) => self.program[*item].parent,
                Symbol::Condition(condition) => Some(self.program[*condition].variable),
                _ => None,
            };
            let groups = start
                .into_iter()
                .flat_map(|item| self.program.ancestors(item));
            groups
                .filter_map(|group| self.program[group].name.as_deref())
                .collect()
        };
        let others = groups(second);
        match groups(first)
            .into_iter()
            .find(|group| !others.contains(group))
        {
            Some(group) => format!("qualify it, as in `{name} OF {group}`"),
            None => "rename one of them".to_owned(),
        }
    }

    fn report_undefined(&mut self, name: &Name, qualifiers: &[Name]) {
        if self.names_may_be_missing {
            return;
        }
        let declared =
            |module: ModuleId| self.scopes[module.index()].names.get(&name.text)?.first();
        let nearest = self
            .enclosing_modules()
            .find_map(|module| Some((module, declared(module)?)));
        let error = match nearest {
            Some((module, declaration)) if module != self.module && !declaration.global => {
                Diagnostic::error(
                    name.span,
                    format!("`{name}` is not defined in this program"),
                )
                .with_related(declaration.span, "a containing program defines it here")
                .with_hint("make its record GLOBAL, or pass it as an argument")
            }
            Some((_, declaration)) => {
                let path: Vec<_> = qualifiers
                    .iter()
                    .map(|qualifier| qualifier.text.as_str())
                    .collect();
                let span = qualifiers
                    .last()
                    .map_or(name.span, |last| name.span.to(last.span));
                Diagnostic::error(
                    span,
                    format!("there is no `{name}` in `{}`", path.join(" OF ")),
                )
                .with_related(declaration.span, format!("`{name}` is defined here"))
            }
            None => {
                let error = Diagnostic::error(name.span, format!("`{name}` is not defined"));
                let names = self
                    .enclosing_modules()
                    .flat_map(|module| self.scopes[module.index()].names.keys());
                match self.hint_for_undefined(name) {
                    Some(hint) => error.with_hint(hint),
                    None => self.suggest(error, name, names.map(String::as_str)),
                }
            }
        };
        self.report(error);
    }

    fn hint_for_undefined(&self, name: &Name) -> Option<String> {
        if name.text == "BREAK-KEY" {
            Some("it is a register of Motorola's COBOL: use `--dialect m6800`".to_owned())
        } else {
            signature(&name.text)
                .map(|_| format!("for the intrinsic function, write `FUNCTION {name}`"))
        }
    }

    /// Adds the nearest of the candidates to the error about a name.
    pub(super) fn suggest<'n>(
        &self,
        error: Diagnostic,
        name: &Name,
        candidates: impl IntoIterator<Item = &'n str>,
    ) -> Diagnostic {
        let errors = self
            .diagnostics
            .iter()
            .rev()
            .take(10 * MAX_SUGGESTIONS)
            .filter(|it| it.is_error());
        if errors.count() < MAX_SUGGESTIONS {
            error.suggesting(&name.text, candidates)
        } else {
            error
        }
    }

    /// Reports a name that means the wrong kind of thing.
    pub(super) fn wrong_symbol<T>(
        &mut self,
        name: &Name,
        found: &Symbol,
        wanted: &str,
    ) -> Option<T> {
        self.fail(
            name.span,
            format!("`{name}` is {}, not {wanted}", found.description()),
        )
    }

    pub(super) fn item_named(&mut self, name: &QualifiedName) -> Option<ItemId> {
        self.item(&name.name, &name.qualifiers)
    }

    pub(super) fn item(&mut self, name: &Name, qualifiers: &[Name]) -> Option<ItemId> {
        match self.lookup(name, qualifiers)? {
            Symbol::Item(item) => Some(item).filter(|item| !self.details[item.index()].damaged),
            other => self.wrong_symbol(name, &other, "a data item"),
        }
    }

    pub(super) fn file_named(&mut self, name: &Name) -> Option<FileId> {
        // A data item may share a file's name: only a file can stand here.
        let file = self.find_where(name, &[], |symbol| matches!(symbol, Symbol::File(_)));
        match file.or_else(|| self.lookup(name, &[]))? {
            Symbol::File(file) => Some(file),
            other => self.wrong_symbol(name, &other, "a file"),
        }
    }

    /// The item's name for a message.
    pub(super) fn name_of(&self, item: ItemId) -> &str {
        self.program[item].name.as_deref().unwrap_or("FILLER")
    }
}
