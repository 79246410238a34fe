//! Data items and their storage layout.

use cobol_rt::format::{Encoding, Format};
use cobol_rt::picture::Picture;

use super::{ConditionNameId, Expr, FileId, ItemId, ModuleId, Move, Program, Span, Text};

#[derive(Debug, Clone)]
pub struct Item {
    /// As written; `None` for FILLER.
    pub name: Option<String>,
    /// 1 for indexes and registers.
    pub level: u8,
    pub span: Span,
    pub comments: Vec<String>,
    /// The name of the copybook that holds this entry.
    pub copybook: Option<String>,
    pub module: ModuleId,
    /// The same for a record and everything in it.
    pub storage: Storage,
    pub parent: Option<ItemId>,
    /// In source order, redefinitions included and a record's level 66 entries last. Gaps between
    /// them, and after the last, are slack bytes.
    pub children: Vec<ItemId>,
    pub kind: Kind,
    /// The PICTURE and USAGE for a reader, such as `PIC S9(5)V99 COMP-3`; empty for a group.
    pub description: String,
    /// From the start of the record, with every subscript at 1.
    pub offset: u32,
    /// Of one occurrence, with any table inside at its largest.
    pub size: u32,
    pub occurs: Option<Occurs>,
    /// The item that first defined this storage, which never redefines anything itself. All the
    /// records of a file, or of files with the SAME RECORD AREA, but the first have one too.
    pub redefines: Option<ItemId>,
    /// What the item holds when the program starts. Every elementary item that owns storage has
    /// one, VALUE clause or not, unless a group above it has one. Redefinitions have none.
    pub initial: Option<Initial>,
    pub condition_names: Vec<ConditionNameId>,
}

impl Item {
    /// How many times it occurs at the most.
    pub fn occurrences(&self) -> u32 {
        self.occurs.as_ref().map_or(1, |table| table.max)
    }

    /// The bytes of all its occurrences.
    pub fn extent(&self) -> u32 {
        self.size.saturating_mul(self.occurrences())
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Working,
    /// Starts afresh at each call.
    Local,
    /// The record area of this file.
    File(FileId),
    /// LINKAGE SECTION: a parameter, or placed by SET ADDRESS OF.
    Linkage,
    /// Placed by ALLOCATE or SET ADDRESS OF.
    Based,
    /// Shared by name with every module that declares it. An EXTERNAL file's records are
    /// `File`, and shared by the file's name.
    External,
    /// An index name, or a special register: RETURN-CODE, LINAGE-COUNTER, DEBUG-ITEM and so on.
    Register,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Kind {
    /// Also a level 66 entry with THRU, or one that renames a group; neither has children.
    Group,
    /// Alphabetic or alphanumeric.
    Text {
        justified: bool,
    },
    /// A LINKAGE item that takes its argument's length.
    AnyLength,
    Numeric(Format),
    /// An index name or index data item: an occurrence number, stored as [`Format::INDEX`].
    Index,
    /// Eight bytes; all zero is NULL. Program pointers too.
    Pointer,
    /// Also a numeric DISPLAY item with BLANK WHEN ZERO.
    NumericEdited(Editing),
    TextEdited(Editing),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Editing {
    /// The character-string as written, and how to read it.
    pub string: String,
    pub currency: u8,
    pub decimal_comma: bool,
    pub blank_when_zero: bool,
    pub picture: Box<Picture>,
}

#[derive(Debug, Clone)]
pub struct Occurs {
    pub min: u32,
    pub max: u32,
    pub depending_on: Option<ItemId>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Initial {
    /// For a numeric, index or numeric-edited item, as a MOVE stores it.
    Number(Number),
    /// These bytes, cut or padded with spaces on the right; neither edited nor justified.
    Text(Vec<u8>),
    /// These bytes, repeated.
    Fill(Vec<u8>),
    /// A pointer to this item (VALUE REFERENCE).
    AddressOf(ItemId),
}

/// The exact value `units` × 10^-`scale`.
///
/// With the alignment of an `i128`, it would make every expression and statement a quarter larger.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[repr(Rust, packed(8))]
pub struct Number {
    pub units: i128,
    pub scale: u8,
}

impl Number {
    pub const fn integer(value: i128) -> Self {
        Self {
            units: value,
            scale: 0,
        }
    }
}

/// A level 88 entry.
#[derive(Debug, Clone)]
pub struct ConditionName {
    pub name: String,
    pub span: Span,
    pub comments: Vec<String>,
    pub variable: ItemId,
    pub values: ConditionValues,
    /// What SET TO TRUE and SET TO FALSE do. The receiver has no subscripts here.
    pub set_true: Move,
    pub set_false: Option<Move>,
}

/// Constants, each with the end of its THRU range.
#[derive(Debug, Clone)]
pub enum ConditionValues {
    Numbers(Vec<(Expr, Option<Expr>)>),
    /// Compared with `subject`: the variable's bytes or digits, without subscripts.
    Texts {
        subject: Text,
        values: Vec<(Text, Option<Text>)>,
        alphabet: Option<super::AlphabetId>,
    },
}

impl Program {
    /// The item, then each group above it, up to its record.
    pub fn ancestors(&self, item: ItemId) -> impl Iterator<Item = ItemId> + '_ {
        std::iter::successors(Some(item), |&id| self[id].parent)
    }

    /// The level 01 or 77 entry that the item belongs to.
    pub fn record_of(&self, item: ItemId) -> ItemId {
        self.ancestors(item).last().unwrap_or(item)
    }

    /// The record that first defined the storage where the item lies.
    pub fn area_of(&self, item: ItemId) -> ItemId {
        let record = self.record_of(item);
        self[record].redefines.unwrap_or(record)
    }

    /// The item that each redefinition redefines.
    pub fn redefined(&self) -> impl Iterator<Item = ItemId> + '_ {
        self.items.iter().filter_map(|item| item.redefines)
    }

    /// The tables that the item's subscripts select from, outermost first.
    pub fn dimensions(&self, item: ItemId) -> Vec<ItemId> {
        let mut tables: Vec<_> = self
            .ancestors(item)
            .filter(|&id| self[id].occurs.is_some())
            .collect();
        tables.reverse();
        tables
    }

    /// Whether named, unsigned DISPLAY numbers fill the item. For such a group, MOVE ZEROS and
    /// INITIALIZE do the same.
    pub fn is_all_digits(&self, id: ItemId) -> bool {
        let item = &self[id];
        let owners = item
            .children
            .iter()
            .filter(|&&it| self[it].redefines.is_none() && self[it].level != 66);
        match item.kind {
            Kind::Group => {
                owners.clone().all(|&it| self.is_all_digits(it))
                    && owners.map(|&it| self[it].extent()).sum::<u32>() == item.size
            }
            Kind::Numeric(format) => {
                item.name.is_some()
                    && !format.signed
                    && matches!(format.encoding, Encoding::Zoned(_))
            }
            _ => false,
        }
    }

    /// The last table inside this group, if its length varies and so the group's does.
    pub fn varying_table(&self, group: ItemId) -> Option<ItemId> {
        let last = self[group]
            .children
            .iter()
            .rev()
            .find(|&&id| self[id].redefines.is_none() && self[id].level != 66)?;
        match &self[*last].occurs {
            Some(occurs) => occurs.depending_on.map(|_| *last),
            None => self.varying_table(*last),
        }
    }
}
