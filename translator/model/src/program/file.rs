//! Files and the statements that use them.

use cobol_rt::format::Format;

use super::{
    AlphabetId, Block, Expr, FileId, Handlers, ItemId, ModuleId, Reference, Relation, Span, Text,
};

#[derive(Debug, Clone)]
pub struct File {
    pub name: String,
    pub module: ModuleId,
    pub span: Span,
    pub comments: Vec<String>,
    pub assign: Assign,
    pub organization: Organization,
    pub access: Access,
    pub optional: bool,
    pub external: bool,
    pub sharing: Sharing,
    /// Never empty: a file without record descriptions gets a FILLER of its record size.
    pub records: Vec<ItemId>,
    pub min_record_size: u32,
    pub max_record_size: u32,
    /// Each record is stored with its length.
    pub variable: bool,
    /// In a sequential file, that length is IBM's record descriptor word.
    pub descriptor_words: bool,
    pub record_length: Option<Reference>,
    pub status: Option<Reference>,
    pub relative_key: Option<Reference>,
    /// The prime key, then the alternates.
    pub keys: Vec<Key>,
    pub linage: Option<Linage>,
}

#[derive(Debug, Clone)]
pub enum Assign {
    /// A path or DD name: a literal, or an item that is read at each OPEN.
    Name(Text),
    Keyboard,
    Display,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Organization {
    Sequential,
    LineSequential,
    Relative,
    Indexed,
    /// An SD entry.
    Sort,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Sequential,
    Random,
    Dynamic,
}

/// Which other processes may have a file open at the same time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    /// Readers, for as long as it is only read.
    ReadOnly,
    AllOther,
    NoOther,
}

#[derive(Debug, Clone)]
pub struct Key {
    pub name: String,
    /// One item, or the segments of a split key.
    pub parts: Vec<ItemId>,
    /// Present if the key is one number that is ordered by value, not as bytes.
    pub format: Option<Format>,
    pub duplicates: bool,
    pub descending: bool,
}

#[derive(Debug, Clone)]
pub struct Linage {
    pub lines: Expr,
    pub footing: Option<Expr>,
    pub top: Option<Expr>,
    pub bottom: Option<Expr>,
    /// LINAGE-COUNTER, where the program names it. OPEN and WRITE update it.
    pub counter: Option<ItemId>,
}

/// One operation on one file. A FROM phrase is a MOVE before it.
#[derive(Debug, Clone)]
pub struct FileStatement {
    pub file: FileId,
    pub operation: Operation,
    /// An OPEN's SHARING phrase, and its NO REWIND.
    pub sharing: Option<Sharing>,
    pub no_rewind: bool,
    /// Runs first on success: the MOVE of an INTO phrase.
    pub into: Block,
    /// AT END, INVALID KEY or END-OF-PAGE, whichever the operation can raise.
    pub handlers: Handlers,
    /// What runs after a failure that `handlers.on` does not take. If nothing does and the file
    /// has no FILE STATUS, the failure is a fault.
    pub declaratives: Declaratives,
}

/// The USE procedures in scope, after the rules of precedence.
#[derive(Debug, Clone)]
pub enum Declaratives {
    None,
    Always(Block),
    /// By the mode that the file is, or was being, opened in.
    ByMode(Vec<(OpenMode, Block)>),
}

#[derive(Debug, Clone)]
pub enum Operation {
    Open(OpenMode),
    Close(CloseMode),
    /// READ in sequence, and RETURN.
    ReadNext,
    ReadPrevious,
    /// A random READ, by this place in [`File::keys`]; 0 for a relative file.
    ReadKey(usize),
    /// WRITE and RELEASE. The reference has a slice if the record's length varies.
    Write {
        record: Reference,
        advancing: Option<Advancing>,
    },
    Rewrite {
        record: Reference,
    },
    Delete,
    /// Compares the first `length` bytes of this key. For a relative file both are 0.
    Start {
        key: usize,
        length: u32,
        relation: Relation,
    },
    StartFirst,
    StartLast,
    Unlock,
    /// DELETE FILE.
    Remove,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OpenMode {
    Input,
    Output,
    InputOutput,
    Extend,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CloseMode {
    Normal,
    Lock,
    NoRewind,
    Reel,
    Delete,
}

#[derive(Debug, Clone)]
pub struct Advancing {
    pub before: bool,
    /// `None` is PAGE.
    pub lines: Option<Expr>,
}

/// SORT and MERGE.
#[derive(Debug, Clone)]
pub struct Sort {
    pub file: FileId,
    pub merge: bool,
    pub keys: Vec<SortKey>,
    pub alphabet: Option<AlphabetId>,
    pub input: SortEnd,
    pub output: SortEnd,
}

#[derive(Debug, Clone, Copy)]
pub struct SortKey {
    pub item: ItemId,
    pub descending: bool,
}

#[derive(Debug, Clone)]
pub enum SortEnd {
    Files(Vec<(FileId, Declaratives)>),
    /// The PERFORM of the procedure.
    Procedure(Block),
}

#[derive(Debug, Clone)]
pub struct TableSort {
    /// The table, with the subscripts of the tables above it only.
    pub table: Reference,
    pub length: Expr,
    pub keys: Vec<SortKey>,
    pub alphabet: Option<AlphabetId>,
}
