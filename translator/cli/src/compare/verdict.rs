//! Everything in which the results of two runs differ.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use anyhow::{Context, Result};
use cobol2rs_model::program;

use super::difference::{Side, compare_files};
use crate::command::{Description, counted};
use crate::data::Shape;

/// A file that the program names with a literal.
pub struct Known<'a> {
    pub file: &'a program::File,
    pub description: Description,
    pub shape: Shape,
}

pub type KnownFiles<'a> = BTreeMap<PathBuf, Known<'a>>;

/// What one side did.
pub struct Results {
    pub label: &'static str,
    pub files: PathBuf,
    pub names: BTreeSet<PathBuf>,
    pub stdout: Option<PathBuf>,
    pub status: Option<String>,
    /// The files that are not in the form that a translation gives them.
    pub shapes: BTreeMap<PathBuf, Shape>,
    pub complaints: String,
    pub remark: String,
    /// Whether these are all the files, byte for byte.
    pub exact: bool,
}

/// The report, and whether the two sides agree.
pub fn judge(known: &KnownFiles<'_>, results: [&Results; 2]) -> Result<(String, bool)> {
    let [ours, theirs] = results;
    let (mut differences, mut agreed) = (Vec::new(), Vec::new());
    if let (Some(one), Some(other)) = (&ours.stdout, &theirs.stdout) {
        let sides = [(ours, one), (theirs, other)].map(|(it, path)| Side {
            label: it.label,
            path,
            shape: None,
        });
        match compare_files(None, &sides, theirs.exact)? {
            Some(difference) => differences.push(format!("standard output: {difference}")),
            None => agreed.push("standard output".to_owned()),
        }
    }
    if let (Some(one), Some(other)) = (&ours.status, &theirs.status) {
        if one == other {
            agreed.push(format!("exit status {one}"));
        } else {
            differences.push(format!(
                "exit status: {} {one}, {} {other}",
                ours.label, theirs.label
            ));
        }
    }
    let names: BTreeSet<_> = theirs
        .names
        .iter()
        .chain(ours.names.iter().filter(|_| theirs.exact))
        .collect();
    for name in &names {
        let (known, paths) = (known.get(*name), results.map(|it| it.files.join(name)));
        let sides = [0, 1].map(|side| Side {
            label: results[side].label,
            path: &paths[side],
            shape: known.map(|it| results[side].shapes.get(*name).unwrap_or(&it.shape).clone()),
        });
        let difference = match results.iter().find(|it| !it.names.contains(*name)) {
            Some(lacking) => Some(format!("the {} run left no such file", lacking.label)),
            None => compare_files(known.map(|it| &it.description.layout), &sides, theirs.exact)
                .with_context(|| name.display().to_string())?,
        };
        differences.extend(difference.map(|it| format!("{}: {it}", name.display())));
    }
    agreed.extend((!names.is_empty()).then(|| counted(names.len(), "file")));

    let mut report: String = differences.iter().map(|it| format!("{it}\n")).collect();
    if differences.is_empty() {
        report += &format!(
            "No difference between native and {}: {}.\n",
            theirs.label,
            agreed.join(", ")
        );
    } else {
        report += &format!(
            "{} between native and {}.\n",
            counted(differences.len(), "difference"),
            theirs.label
        );
    }
    for side in results.iter().filter(|it| {
        !it.complaints.is_empty()
            && (!differences.is_empty() || ours.status.as_deref() != Some("0"))
    }) {
        report += &format!(
            "Standard error of the {} run:\n{}",
            side.label, side.complaints
        );
    }
    Ok((report + &theirs.remark, differences.is_empty()))
}
