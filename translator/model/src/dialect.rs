//! A dialect as one struct of switches, chosen once for each source file.

use cobol2rs_syntax::ast::Setting;

use crate::{Diagnostic, Dialect, Options};

/// Everything that the rest of the crate may ask about the dialect.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Switches {
    pub binary_sizes: BinarySizes,
    /// A BINARY item holds no more digits than its picture has.
    pub binary_truncates: bool,
    /// The byte order of BINARY.
    pub little_endian: bool,
    /// The byte order of COMP-5, which is the machine's own.
    pub big_endian_machine: bool,
    pub signs: Signs,
    /// SYNCHRONIZED adds slack bytes.
    pub synchronizes: bool,
    /// The bytes of a POINTER that are aligned on, when it is SYNCHRONIZED.
    pub pointer_alignment: u32,
    /// IBM's limit on the digits of an intermediate result.
    pub intermediate_digits: Option<i32>,
    pub ebcdic_collating: bool,
    pub quote: u8,
    /// What a record area holds before the first READ.
    pub record_area_fill: u8,
    /// RECORD CONTAINS with one size makes the records fixed, whatever their descriptions.
    pub contains_means_fixed: bool,
    /// Items after an OCCURS DEPENDING ON table move with its length.
    pub tables_slide: bool,
    /// A redefinition may be larger than the original, or name another redefinition, unremarked.
    pub free_redefines: bool,
    /// A number with decimal places may be moved to an alphanumeric item.
    pub moves_fractions_to_text: bool,
    /// The name after ASSIGN TO is a DD name, even if a data item has it too.
    pub assigns_dd_names: bool,
    /// Variable records of a sequential file have IBM's descriptor words.
    pub descriptor_words: bool,
    /// A COMP or COMP-3 record key is ordered by value.
    pub numeric_keys: bool,
    /// Report pages are as long as GnuCOBOL makes them, which is not always PAGE LIMIT.
    pub short_report_pages: bool,
    /// READY TRACE shows the name of each paragraph.
    pub ready_trace: bool,
    /// Motorola's storage, MOVE, console, forms, printer and registers.
    pub motorola: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum BinarySizes {
    /// 1, 2, 4 or 8 bytes.
    FromOneByte,
    /// 2, 4 or 8 bytes.
    FromTwoBytes,
    /// The fewest bytes that hold the picture's digits.
    Fewest,
}

/// How a DISPLAY number holds a sign that is not SEPARATE.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Signs {
    /// A negative digit is `p` to `y`.
    Ascii,
    /// `{` and `A` to `I`; `}` and `J` to `R`.
    Overpunched,
    /// Bit 7 of the first digit.
    Motorola,
}

impl Switches {
    const GNU: Self = Self {
        binary_sizes: BinarySizes::FromOneByte,
        binary_truncates: true,
        little_endian: false,
        big_endian_machine: false,
        signs: Signs::Ascii,
        synchronizes: true,
        pointer_alignment: 8,
        intermediate_digits: None,
        ebcdic_collating: false,
        quote: b'"',
        record_area_fill: 0,
        contains_means_fixed: false,
        tables_slide: false,
        free_redefines: false,
        moves_fractions_to_text: false,
        assigns_dd_names: false,
        descriptor_words: false,
        numeric_keys: false,
        short_report_pages: true,
        ready_trace: false,
        motorola: false,
    };

    /// The switches of the chosen dialect, changed by the source's own option lines.
    pub fn new(options: &Options, settings: &[Setting], diagnostics: &mut Vec<Diagnostic>) -> Self {
        let vendor = Self {
            record_area_fill: b' ',
            contains_means_fixed: true,
            short_report_pages: false,
            ..Self::GNU
        };
        let mut switches = match options.dialect {
            Dialect::Gnu => Self::GNU,
            Dialect::Ibm => Self {
                binary_sizes: BinarySizes::FromTwoBytes,
                signs: Signs::Overpunched,
                intermediate_digits: Some(30),
                big_endian_machine: true,
                tables_slide: true,
                free_redefines: true,
                assigns_dd_names: true,
                descriptor_words: true,
                ready_trace: true,
                ..vendor
            },
            Dialect::Mf => Self {
                binary_sizes: BinarySizes::Fewest,
                synchronizes: false,
                free_redefines: true,
                moves_fractions_to_text: true,
                ready_trace: true,
                ..vendor
            },
            Dialect::Vsi => Self {
                binary_sizes: BinarySizes::FromTwoBytes,
                little_endian: true,
                signs: Signs::Overpunched,
                pointer_alignment: 4,
                numeric_keys: true,
                ..vendor
            },
            Dialect::M6800 => Self {
                signs: Signs::Motorola,
                synchronizes: false,
                quote: b'\'',
                motorola: true,
                ..vendor
            },
        };
        switches.ebcdic_collating = options.ebcdic_collating;
        for setting in settings {
            if !switches.apply(setting, options.dialect) {
                let value = setting.value.as_deref().unwrap_or_default();
                let message = format!("`{value}` is not a value of the option {}", setting.name);
                diagnostics.push(
                    Diagnostic::warning(setting.name.span, message)
                        .with_hint("the option is ignored"),
                );
            }
        }
        switches
    }

    /// False for a value that makes no sense. Options for listings and the like change nothing.
    fn apply(&mut self, setting: &Setting, dialect: Dialect) -> bool {
        let value = setting
            .value
            .as_deref()
            .unwrap_or_default()
            .to_ascii_uppercase();
        match (setting.name.text.as_str(), value.as_str()) {
            ("IBMCOMP" | "IBM-COMP", _) => {
                (self.binary_sizes, self.synchronizes) = (BinarySizes::FromTwoBytes, true)
            }
            ("NOIBMCOMP" | "NOIBM-COMP", _) => {
                (self.binary_sizes, self.synchronizes) = (BinarySizes::Fewest, false)
            }
            ("TRUNC", "" | "STD" | "ANSI") => self.binary_truncates = true,
            ("TRUNC", "BIN" | "OPT") | ("NOTRUNC", _) => self.binary_truncates = false,
            ("ARITH" | "AR", "EXTEND" | "E") if dialect == Dialect::Ibm => {
                self.intermediate_digits = Some(31)
            }
            ("ARITH" | "AR", "COMPAT" | "C") if dialect == Dialect::Ibm => {
                self.intermediate_digits = Some(30)
            }
            ("ARITH" | "AR", "EXTEND" | "E" | "COMPAT" | "C") => {}
            ("SIGN", "EBCDIC") => self.signs = Signs::Overpunched,
            ("SIGN", "ASCII") => self.signs = Signs::Ascii,
            ("NATIVE", "EBCDIC" | "ASCII") => self.ebcdic_collating = value == "EBCDIC",
            ("ASSIGN", "EXTERNAL" | "DYNAMIC") => self.assigns_dd_names = value == "EXTERNAL",
            ("APOST", _) => self.quote = b'\'',
            ("QUOTE" | "Q", _) => self.quote = b'"',
            ("ODOSLIDE", _) => self.tables_slide = true,
            ("NOODOSLIDE", _) => self.tables_slide = false,
            ("TRUNC" | "ARITH" | "AR" | "SIGN" | "NATIVE" | "ASSIGN", _) => return false,
            _ => {}
        }
        true
    }
}
