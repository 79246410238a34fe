//! The typed program: every name resolved, every offset known, every language rule applied.
//!
//! Back ends read this and nothing earlier. Entities live in run-unit-wide lists and refer to
//! each other by typed ids, which index a [`Program`].

mod data;
mod expression;
mod file;
mod function;
mod initial;
mod library;
mod screen;
mod statement;
mod verbs;
mod visit;

pub use cobol2rs_syntax::Span;
pub use data::*;
pub use expression::*;
pub use file::*;
pub use function::*;
pub use library::{
    EXIT_PROCEDURE, PARAMETER_SIZE, Parameter as RoutineParameter, ROUTINES, Routine,
    library_routine, routine,
};
pub use screen::*;
pub use statement::*;
pub use verbs::*;
pub use visit::*;

use std::ops::{Index, IndexMut};

/// One run unit: the main program and everything compiled with it.
#[derive(Debug, Clone, Default)]
pub struct Program {
    pub rules: Rules,
    /// In source order. The first one that is no function is the main program.
    pub modules: Vec<Module>,
    pub items: Vec<Item>,
    pub condition_names: Vec<ConditionName>,
    pub files: Vec<File>,
    /// A module's paragraphs are adjacent and in source order: control falls from id `n` to `n + 1`.
    pub paragraphs: Vec<Paragraph>,
    pub alphabets: Vec<Alphabet>,
    pub classes: Vec<Class>,
}

impl Program {
    /// The modules inside this one, however deep.
    pub fn contained(&self, outer: ModuleId) -> impl Iterator<Item = ModuleId> + '_ {
        // They follow it, and none has a parent that comes before it.
        let later = (outer.0 + 1..self.modules.len() as u32).map(ModuleId);
        later.take_while(move |&inner| self[inner].parent >= Some(outer))
    }
}

/// The dialect's switches that still matter at run time.
#[derive(Debug, Clone, Copy, Default)]
pub struct Rules {
    /// Motorola's DISPLAY, ACCEPT and EXORterm console.
    pub motorola_console: bool,
    /// The main program has DECIMAL-POINT IS COMMA, which DISPLAY and MOVE from text follow.
    pub decimal_comma: bool,
}

macro_rules! ids {
    ($($id:ident => $list:ident: $entity:ty),* $(,)?) => {$(
        #[doc = concat!("The place of one [`", stringify!($entity), "`] in a [`Program`].")]
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $id(pub u32);

        impl $id {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Index<$id> for Program {
            type Output = $entity;
            #[inline]
            fn index(&self, id: $id) -> &$entity {
                &self.$list[id.index()]
            }
        }

        impl IndexMut<$id> for Program {
            fn index_mut(&mut self, id: $id) -> &mut $entity {
                &mut self.$list[id.index()]
            }
        }
    )*};
}

ids! {
    ModuleId => modules: Module,
    ItemId => items: Item,
    ConditionNameId => condition_names: ConditionName,
    FileId => files: File,
    ParagraphId => paragraphs: Paragraph,
    AlphabetId => alphabets: Alphabet,
    ClassId => classes: Class,
}

/// One COBOL program or user-defined function.
#[derive(Debug, Clone)]
pub struct Module {
    /// The name that CALL uses, as written.
    pub name: String,
    pub span: Span,
    /// Comment lines from the top of the program to its Data Division, without their marks.
    pub comments: Vec<String>,
    pub parent: Option<ModuleId>,
    pub is_function: bool,
    pub initial: bool,
    pub recursive: bool,
    /// The PROGRAM COLLATING SEQUENCE and the CURRENCY SIGN, which some functions follow.
    pub collation: Option<AlphabetId>,
    pub currency: u8,
    /// Every level 01 and 77 item, index and register that the module declares, in source order.
    pub records: Vec<ItemId>,
    pub files: Vec<FileId>,
    /// Declaratives first. Control leaves the module when it falls off the last one.
    pub paragraphs: Vec<ParagraphId>,
    pub sections: Vec<Section>,
    /// The Procedure Division's header, then each ENTRY statement (which starts a paragraph).
    pub entries: Vec<Entry>,
    /// Present where the module names RETURN-CODE or may call, however indirectly, one that does.
    pub return_code: Option<ItemId>,
    /// The result of a function, or PROCEDURE DIVISION RETURNING.
    pub returning: Option<ItemId>,
}

/// A place where a CALL can enter a module.
#[derive(Debug, Clone)]
pub struct Entry {
    pub name: String,
    /// An empty Procedure Division has one empty paragraph.
    pub start: ParagraphId,
    pub parameters: Vec<Parameter>,
}

#[derive(Debug, Clone, Copy)]
pub struct Parameter {
    pub item: ItemId,
    pub by_value: bool,
}

/// A section holds at least one paragraph.
#[derive(Debug, Clone)]
pub struct Section {
    pub name: String,
    pub span: Span,
    pub comments: Vec<String>,
    pub range: Range,
}

#[derive(Debug, Clone)]
pub struct Paragraph {
    /// `None` for the sentences straight after a division or section header.
    pub name: Option<String>,
    pub module: ModuleId,
    pub span: Span,
    pub comments: Vec<String>,
    pub body: Block,
}

/// What PERFORM runs: from the start of `first` until control passes the end of `last`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Range {
    pub first: ParagraphId,
    pub last: ParagraphId,
}

/// A collating sequence other than the native one.
#[derive(Debug, Clone)]
pub struct Alphabet {
    pub name: String,
    pub module: ModuleId,
    /// Each byte's place in the order.
    pub weights: Box<[u8; 256]>,
}

/// A CLASS of SPECIAL-NAMES.
#[derive(Debug, Clone)]
pub struct Class {
    pub name: String,
    pub module: ModuleId,
    /// Inclusive ranges of bytes.
    pub ranges: Vec<(u8, u8)>,
}
