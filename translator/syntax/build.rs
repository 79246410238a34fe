//! Generates the keyword enum from `grammar/keywords.txt`, and a parser from each grammar.
//!
//! LALRPOP has no imports, so each grammar is completed here with `common.lalrpop` and with the
//! declarations of the keywords that it uses.

use std::collections::BTreeSet;
use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

const GRAMMARS: [&str; 5] = [
    "environment",
    "data",
    "expression",
    "statement",
    "input_output",
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=grammar");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(
        out.join("keyword.rs"),
        keywords(&fs::read_to_string("grammar/keywords.txt")?)?,
    )?;

    let common = fs::read_to_string("grammar/common.lalrpop")?;
    for name in GRAMMARS {
        let rules = fs::read_to_string(format!("grammar/{name}.lalrpop"))?;
        let grammar = rules + &common;
        let mut terminals = String::new();
        let quoted: BTreeSet<&str> = grammar.split('"').filter(|text| is_keyword(text)).collect();
        for word in quoted {
            writeln!(
                terminals,
                "\"{word}\" => Terminal::Keyword(Keyword::{}),",
                variant(word)
            )?;
        }
        let path = out.join(format!("{name}.lalrpop"));
        fs::write(
            &path,
            grammar.replace("// Keywords are added here.", &terminals),
        )?;
        // LALRPOP skips a grammar whose hash is that of the last run.
        lalrpop::Configuration::new()
            .set_out_dir(&out)
            .process_file(&path)?;
    }
    Ok(())
}

fn is_keyword(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_uppercase())
        && text
            .chars()
            .all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || c == '-')
}

/// `END-IF` as `EndIf`.
fn variant(word: &str) -> String {
    word.split('-')
        .map(|part| part[..1].to_owned() + &part[1..].to_lowercase())
        .collect()
}

fn keywords(list: &str) -> Result<String, std::fmt::Error> {
    let (mut variants, mut table, mut lookup) = (String::new(), String::new(), String::new());
    let mut class = "";
    for line in list.lines().filter(|line| !line.starts_with('#')) {
        if let Some(header) = line.strip_prefix('[') {
            class = header.trim_end_matches(']');
            continue;
        }
        for synonyms in line.split_whitespace() {
            let first = synonyms.split('/').next().unwrap_or(synonyms);
            let name = variant(first);
            writeln!(variants, "{name},")?;
            writeln!(table, "(\"{first}\", Class::{class}),")?;
            for word in synonyms.split('/') {
                writeln!(lookup, "b\"{word}\" => Keyword::{name},")?;
            }
        }
    }
    Ok(format!(
        "#[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Keyword {{ {variants} }}
        const KEYWORDS: &[(&str, Class)] = &[ {table} ];
        fn lookup(word: &[u8]) -> Option<Keyword> {{ Some(match word {{ {lookup} _ => return None }}) }}"
    ))
}
