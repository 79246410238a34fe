//! What stands between a code base and its translation.
//!
//! Each source is read by itself, on as many threads as there are cores, so that a bad one
//! stops nothing. Calls are then matched across sources by name.

mod call_graph;
mod discover;
mod examine;
pub mod html;
mod report;
pub mod text;

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use anyhow::{Result, ensure};
use indicatif::{ProgressBar, ProgressStyle};

pub use discover::is_foreign;
pub use report::Report;

use crate::copybooks::SearchPath;
use crate::front_end::{Compilation, Settings, large_stack};
use examine::examine;
use report::Source;

/// A report, and the search path under which it holds.
pub struct Assessment {
    pub report: Report,
    pub search: SearchPath,
}

/// Assesses sources, and the sources in folders.
pub fn assess(paths: &[PathBuf], include: &[PathBuf], settings: &Settings) -> Result<Assessment> {
    let found = discover::code_base(paths)?;
    let search = SearchPath::new(include).followed_by(found.copybook_folders);
    let mut sources = in_parallel(&found.sources, |path| examine(path, &[], settings, &search))?;

    // A copybook can have the extension of a program.
    let copied = sources.iter().flat_map(|it| &it.copybooks);
    let copied: HashSet<_> = copied.flat_map(std::fs::canonicalize).collect();
    let is_copied = |it: &Source| it.path.canonicalize().is_ok_and(|it| copied.contains(&it));
    sources.retain(|source| discover::has_program_id(&source.path) || !is_copied(source));
    ensure!(!sources.is_empty(), "found no COBOL program");

    // Unlike a subprogram, a function must be at hand when its user is checked.
    let functions = sources
        .iter()
        .filter(|it| it.translatable && it.holds_function());
    let functions: Vec<_> = functions.map(|it| it.path.clone()).collect();
    if !functions.is_empty() {
        let blocked = sources.iter_mut().filter(|it| !it.translatable);
        let blocked: Vec<_> = blocked.collect();
        let again = |source: &&mut Source| examine(&source.path, &functions, settings, &search);
        let second = in_parallel(&blocked, again)?;
        for (source, second) in blocked.into_iter().zip(second) {
            if second.translatable {
                *source = second;
            }
        }
    }
    sources.extend(
        found
            .unreadable
            .into_iter()
            .map(|(path, why)| Source::failed(path, why)),
    );
    let report = Report::of(sources);
    Ok(Assessment { report, search })
}

/// A code base as one run unit, if all of it is fit to translate. Then it needs no assessment.
pub fn compile_whole(
    paths: &[PathBuf],
    include: &[PathBuf],
    settings: &Settings,
) -> Option<Compilation> {
    let found = discover::code_base(paths).ok()?;
    let are_programs = !found.sources.is_empty()
        && found.unreadable.is_empty()
        && found
            .sources
            .iter()
            .all(|path| discover::has_program_id(path));
    let search = SearchPath::new(include).followed_by(found.copybook_folders);
    let unit = are_programs.then(|| Compilation::of(&found.sources, settings, &search))?;
    unit.ok().filter(|unit| unit.error_count() == 0)
}

/// Maps `inputs` in order, with a progress bar if standard error is a terminal.
fn in_parallel<T: Sync>(inputs: &[T], work: impl Fn(&T) -> Source + Sync) -> Result<Vec<Source>> {
    let style = ProgressStyle::with_template("checking {wide_bar} {pos}/{len}")?;
    let bar = ProgressBar::new(inputs.len() as u64).with_style(style);
    let next = AtomicUsize::new(0);
    let worker = || {
        let places = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let done = places.map_while(|place| Some((place, work(inputs.get(place)?))));
        done.inspect(|_| bar.inc(1)).collect::<Vec<_>>()
    };
    let mut done = thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        // This thread works too, so it does not matter if others cannot start.
        let others = (1..cores).flat_map(|_| large_stack().spawn_scoped(scope, worker));
        let others: Vec<_> = others.collect();
        let mut done = worker();
        for thread in others {
            done.extend(
                thread
                    .join()
                    .unwrap_or_else(|it| std::panic::resume_unwind(it)),
            );
        }
        done
    });
    bar.finish_and_clear();
    done.sort_by_key(|(place, _)| *place);
    Ok(done.into_iter().map(|(_, source)| source).collect())
}
