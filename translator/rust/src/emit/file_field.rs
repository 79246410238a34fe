//! A file's field: its type, and the constructor that states its SELECT and FD entries.

use cobol2rs_model::program::{
    Access, Assign, Expr, FileId, ItemId, Key, Linage, OpenMode, Operation, Organization, Program,
    Sharing, StatementKind, Text, each_statement,
};

use super::Emitter;
use crate::literal;
use crate::names::ident;
use crate::tokens::{Tokens, quote};

pub(super) fn size(value: u32) -> Tokens {
    literal::integer(value.into())
}

pub(super) fn sharing(sharing: Sharing) -> Tokens {
    match sharing {
        Sharing::ReadOnly => quote!(Sharing::ReadOnly),
        Sharing::AllOther => quote!(Sharing::AllOther),
        Sharing::NoOther => quote!(Sharing::NoOther),
    }
}

/// Whether the page's shape is known without looking at any data item.
pub(super) fn is_constant(linage: &Linage) -> bool {
    let sizes = [&linage.footing, &linage.top, &linage.bottom]
        .into_iter()
        .flatten();
    sizes
        .chain([&linage.lines])
        .all(|size| matches!(size, Expr::Literal(_)))
}

/// The modes that each file's OPEN statements name. Any program may open an EXTERNAL file.
pub fn open_modes(program: &Program) -> Vec<Vec<OpenMode>> {
    let all = [
        OpenMode::Input,
        OpenMode::Output,
        OpenMode::InputOutput,
        OpenMode::Extend,
    ];
    let mut modes: Vec<_> = program
        .files
        .iter()
        .map(|file| {
            if file.external {
                all.to_vec()
            } else {
                Vec::new()
            }
        })
        .collect();
    for paragraph in &program.paragraphs {
        each_statement(&paragraph.body, &mut |statement| {
            if let StatementKind::File(statement) = &statement.kind
                && let Operation::Open(mode) = statement.operation
                && !modes[statement.file.index()].contains(&mode)
            {
                modes[statement.file.index()].push(mode);
            }
        });
    }
    modes
}

impl Emitter<'_> {
    pub fn file_type(&mut self, file: FileId) -> Tokens {
        if self.program[file].organization == Organization::Sort {
            quote!(SortFile)
        } else {
            quote!(File)
        }
    }

    /// The value of the file's field, where `system` is a `&System`.
    pub fn file_constructor(&mut self, id: FileId) -> Tokens {
        let file = &self.program[id];
        let name = &file.name;
        let path = match &file.assign {
            Assign::Name(Text::Literal(path)) => Some(literal::text(path)),
            // Each OPEN gives the name.
            Assign::Name(_) => Some(quote!("")),
            Assign::Keyboard | Assign::Display => None,
        };
        let mut value = match (file.organization, path) {
            (Organization::Sort, _) => quote!(SortFile::new(system, #name)),
            (_, None) => quote!(File::console(system, #name)),
            (Organization::Sequential, Some(path)) => {
                quote!(File::sequential(system, #name, #path))
            }
            (Organization::LineSequential, Some(path)) => {
                quote!(File::line_sequential(system, #name, #path))
            }
            (Organization::Relative, Some(path)) => quote!(File::relative(system, #name, #path)),
            (Organization::Indexed, Some(path)) => {
                self.needs.features.insert("indexed");
                quote!(File::indexed(system, #name, #path))
            }
        };
        let (min, max) = (size(file.min_record_size), size(file.max_record_size));
        value.append(if file.variable {
            quote!(.record_varying(#min, #max))
        } else {
            quote!(.record_size(#max))
        });
        if file.organization == Organization::Sort {
            return value;
        }
        let clauses = [
            (file.access != Access::Sequential, "random_access"),
            (file.optional, "optional"),
            (self.program.rules.motorola_console, "motorola"),
        ];
        for method in clauses
            .into_iter()
            .filter(|&(has, _)| has)
            .map(|(_, method)| ident(method))
        {
            value.append(quote!(.#method()));
        }
        if file.variable && file.descriptor_words && file.organization == Organization::Sequential {
            value.append(quote!(.length_prefix(LengthPrefix::DescriptorWord)));
        }
        if file.sharing != Sharing::ReadOnly {
            let sharing = sharing(file.sharing);
            value.append(quote!(.sharing(#sharing)));
        }
        if let Some(page) = file.linage.as_ref().filter(|page| is_constant(page)) {
            let page = self.linage(page);
            value.append(quote!(.linage(#page)));
        }
        if let Some(key) = &file.relative_key
            && let cobol2rs_model::program::Kind::Numeric(format) = self.program[key.item].kind
            && format.truncates()
        {
            let digits = size(format.digits.into());
            value.append(quote!(.relative_key_digits(#digits)));
        }
        for key in &file.keys {
            let key = self.record_key(key);
            value.append(quote!(.key(#key)));
        }
        value
    }

    pub(super) fn linage(&mut self, page: &Linage) -> Tokens {
        let lines = self.number(&page.lines).tokens;
        let mut value = quote!(Linage::lines(#lines));
        for (method, lines) in [
            ("footing", &page.footing),
            ("top", &page.top),
            ("bottom", &page.bottom),
        ] {
            if let Some(lines) = lines {
                let (method, lines) = (ident(method), self.number(lines).tokens);
                value.append(quote!(.#method(#lines)));
            }
        }
        value
    }

    fn record_key(&mut self, key: &Key) -> Tokens {
        let mut value = self.key_at(key.parts[0], 0, key.format.is_some());
        for &part in &key.parts[1..] {
            let (offset, length) = (
                size(self.program[part].offset),
                size(self.program[part].size),
            );
            value.append(quote!(.and(#offset, #length)));
        }
        value.append(key.descending.then(|| quote!(.descending())));
        value.append(key.duplicates.then(|| quote!(.with_duplicates())));
        value
    }

    /// An ascending `Key` on an item of a record or table element that begins at `base`.
    pub(super) fn key_at(&mut self, item: ItemId, base: u32, by_value: bool) -> Tokens {
        let (offset, length) = (
            size(self.program[item].offset - base),
            size(self.program[item].size),
        );
        if by_value {
            let ty = self.facts.element_type(&mut self.site, item);
            quote!(Key::number::<#ty>(#offset))
        } else {
            quote!(Key::text(#offset, #length))
        }
    }
}
