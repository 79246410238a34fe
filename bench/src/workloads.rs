//! The batch workloads' speed and growth.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::Result;
use crate::measure::{Cost, Tools, median, timed, workload};

/// Each workload, and the size that it reads from standard input.
const WORKLOADS: [(&str, u64); 8] = [
    ("interest", 50_000),
    ("billing", 500_000),
    ("text", 1_000_000),
    ("tables", 2_000_000),
    ("sorting", 500_000),
    ("indexed", 100_000),
    ("pricing", 1_000_000),
    ("matrix", 30),
];
const HAND_WRITTEN: [&str; 3] = ["interest", "billing", "indexed"];
const ROUNDS: usize = 5;

fn chosen(names: &[String]) -> Result<Vec<(&'static str, u64)>> {
    if let Some(unknown) = names
        .iter()
        .find(|name| WORKLOADS.iter().all(|known| known.0 != *name))
    {
        return Err(format!("there is no workload named {unknown}").into());
    }
    Ok(WORKLOADS
        .into_iter()
        .filter(|known| names.is_empty() || names.iter().any(|name| name == known.0))
        .collect())
}

fn source(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("workloads/{name}.cbl"))
}

fn translated(tools: &Tools, name: &str, folder: &Path) -> Result<PathBuf> {
    let program = folder.join(name);
    timed(
        tools
            .cobol2rs()
            .arg("build")
            .arg(source(name))
            .arg("--release")
            .arg("-o")
            .arg(&program),
    )?;
    Ok(program)
}

pub fn speed(tools: &Tools, names: &[String]) -> Result<()> {
    println!(
        "{:9} {:>9} {:>9} {:>9} {:>9} {:>9}",
        "workload", "GnuCOBOL", "cobol2rs", "speed-up", "by hand", "slower by"
    );
    for (name, size) in chosen(names)? {
        let folder = tempfile::tempdir()?;
        let mut programs = vec![
            folder.path().join("gnucobol"),
            translated(tools, name, folder.path())?,
        ];
        timed(
            Command::new("cobc")
                .args(["-x", "-O2", "-fstatic-call", "-o"])
                .arg(&programs[0])
                .arg(source(name))
                .stderr(Stdio::null()),
        )?;
        programs.extend(HAND_WRITTEN.contains(&name).then(|| tools.binary(name)));
        let mut rounds = Vec::new();
        for _ in 0..ROUNDS {
            let runs = programs
                .iter()
                .map(|program| workload(program, size))
                .collect::<Result<Vec<_>>>()?;
            if runs.iter().any(|run| run.1 != runs[0].1) {
                return Err(format!("{name}: the outputs differ").into());
            }
            rounds.push(Vec::from_iter(runs.iter().map(|run| run.0.seconds)));
        }
        let seconds = |program: usize| median(rounds.iter().map(|round| round[program]));
        let ratio =
            |slow: usize, fast: usize| median(rounds.iter().map(|round| round[slow] / round[fast]));
        let by_hand = if programs.len() > 2 {
            format!(" {:7.3} s {:8.2}x", seconds(2), ratio(1, 2))
        } else {
            String::new()
        };
        println!(
            "{name:9} {:7.3} s {:7.3} s {:8.1}x{by_hand}",
            seconds(0),
            seconds(1),
            ratio(0, 1)
        );
    }
    Ok(())
}

/// The medians of one figure at the usual size and at ten times that, and of their ratio.
fn medians(rounds: &[(Vec<Cost>, Cost)], of: fn(&Cost) -> f64) -> (f64, f64, f64) {
    let mean = |runs: &[Cost]| runs.iter().map(of).sum::<f64>() / runs.len() as f64;
    let pairs = rounds.iter().map(|(small, large)| (mean(small), of(large)));
    (
        median(pairs.clone().map(|pair| pair.0)),
        median(pairs.clone().map(|pair| pair.1)),
        median(pairs.map(|(small, large)| large / small)),
    )
}

/// Small runs on both sides of a large one see the machine at the speed that it does.
fn growth_round(program: &Path, size: u64) -> Result<(Vec<Cost>, Cost)> {
    let run = |size| workload(program, size).map(|run| run.0);
    let before = [run(size)?, run(size)?];
    let large = run(10 * size)?;
    Ok(([before, [run(size)?, run(size)?]].concat(), large))
}

pub fn growth(tools: &Tools, names: &[String]) -> Result<()> {
    println!(
        "{:9} {:>9} {:>9} {:>7} {:>7} {:>9} {:>9} {:>7}",
        "workload", "time", "at 10x", "growth", "of own", "memory", "at 10x", "by hand"
    );
    for (name, size) in chosen(names)? {
        let folder = tempfile::tempdir()?;
        let program = translated(tools, name, folder.path())?;
        let (mut rounds, mut by_hand) = (Vec::new(), Vec::new());
        for _ in 0..ROUNDS {
            rounds.push(growth_round(&program, size)?);
            if HAND_WRITTEN.contains(&name) {
                by_hand.push(growth_round(&tools.binary(name), size)?);
            }
        }
        let (time, time_at_10x, growth) = medians(&rounds, |cost| cost.seconds);
        let (.., own_growth) = medians(&rounds, |cost| cost.own_seconds);
        let (memory, memory_at_10x, _) = medians(&rounds, |cost| cost.peak_megabytes);
        let by_hand = match &by_hand[..] {
            [] => String::new(),
            rounds => format!(" {:6.1}x", medians(rounds, |cost| cost.seconds).2),
        };
        println!(
            "{name:9} {time:7.3} s {time_at_10x:7.3} s {growth:6.1}x {own_growth:6.1}x \
             {memory:6.1} MB {memory_at_10x:6.1} MB{by_hand}"
        );
    }
    Ok(())
}
