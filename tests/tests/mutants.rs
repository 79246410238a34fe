//! Whatever `check` accepts must compile, and whatever it rejects must get a diagnostic.
//!
//! Each seed damages one of the examples a little. `MUTANTS=0..2000` tries those seeds on all of
//! `tests/cases` instead, where a new case changes what a seed means.

use cobol2rs_tests::case::Case;
use cobol2rs_tests::{Sandbox, repository};
use fastrand::Rng;

fn is_name(word: &str) -> bool {
    word.contains('-')
        && word.starts_with(|c: char| c.is_ascii_alphabetic())
        && !word.starts_with("END-")
}

/// Changes one thing, in ways that often leave a valid program.
fn mutate(lines: &mut Vec<String>, random: &mut Rng) {
    let (here, there) = (random.usize(..lines.len()), random.usize(..lines.len()));
    let text = lines.join(" ");
    let all: Vec<_> = text
        .split([' ', '(', ')', '.'])
        .filter(|it| !it.is_empty())
        .collect();
    let line = lines[here].clone();
    let words: Vec<_> = line
        .split([' ', '(', ')', '.'])
        .filter(|it| !it.is_empty())
        .collect();
    let mut replace = |is_alike: fn(&str) -> bool, more: &[&str], random: &mut Rng| {
        let pick = |words: Vec<&str>, random: &mut Rng| random.choice(words).map(str::to_owned);
        let old = pick(
            words.iter().copied().filter(|it| is_alike(it)).collect(),
            random,
        );
        let pool = if random.bool() {
            all.iter().copied().filter(|it| is_alike(it)).collect()
        } else {
            more.to_vec()
        };
        if let (Some(old), Some(new)) = (old, pick(pool, random)) {
            lines[here] = line.replacen(&old, &new, 1);
        }
    };
    let usages = [
        "COMP",
        "COMP-3",
        "COMP-5",
        "SYNC",
        "JUSTIFIED",
        "OCCURS 2",
        "EXTERNAL",
        "BASED",
    ];
    match random.u8(..9) {
        0..=2 => replace(
            is_name,
            &["ZERO", "SPACES", "1.5", "'A'", "RETURN-CODE"],
            random,
        ),
        3 => replace(
            |it| it.parse::<u64>().is_ok(),
            &["0", "1", "18", "31", "-1", "99999"],
            random,
        ),
        4 if line.contains("PIC") => {
            let line = line.trim_end().trim_end_matches('.');
            lines[here] = format!(
                "{line}\n            {}.",
                usages[random.usize(..usages.len())]
            );
        }
        4 => {
            lines[here] += if random.bool() {
                "."
            } else {
                "\n            GOBACK"
            }
        }
        5 => drop(lines.remove(here)),
        6 => lines.insert(there, line),
        7 => lines.swap(here, there),
        _ => lines[here] = line.replace("PERFORM", "GO TO").replace("PIC X", "PIC 9"),
    }
}

#[test]
fn accepted_mutants_compile() {
    let (seeds, folder) = std::env::var("MUTANTS")
        .map_or(("0..20".to_owned(), "examples"), |seeds| {
            (seeds, "tests/cases")
        });
    let (first, last) = seeds.split_once("..").expect("a range of seeds");
    let cases = Case::all_in(&repository().join(folder));
    let (mut accepted, mut failures) = (0, Vec::new());
    for seed in first.parse().unwrap()..last.parse().unwrap() {
        let mut random = Rng::with_seed(seed);
        let case = &cases[random.usize(..cases.len())];
        let (sandbox, main) = (Sandbox::copy_of(case.folder()), case.sources().remove(0));
        let command =
            |verb| cobol2rs_tests::run(sandbox.translator(verb).args(case.arguments()), b"");
        // Keep each change that `check` accepts, so that one build tries many.
        let mut lines: Vec<_> = sandbox.text(&main).lines().map(str::to_owned).collect();
        let mut fault = None;
        for _ in 0..16 {
            let mut mutant = lines.clone();
            mutate(&mut mutant, &mut random);
            sandbox.write(&main, mutant.join("\n") + "\n");
            let outcome = command("check");
            match outcome.status {
                Some(0) => (accepted, lines) = (accepted + usize::from(mutant != lines), mutant),
                Some(1) => assert!(outcome.stderr.contains("error")),
                _ => {
                    (fault, lines) = (Some(outcome), mutant);
                    break;
                }
            }
        }
        sandbox.write(&main, lines.join("\n") + "\n");
        let built = || Some(command("build -o mutant")).filter(|it| it.status != Some(0));
        let is_unchanged =
            || sandbox.read(&main) == std::fs::read(case.folder().join(&main)).unwrap();
        if let Some(outcome) =
            fault.or_else(|| (!is_unchanged() && command("check").status == Some(0)).then(built)?)
        {
            let kept = format!("{}/mutant-{seed}.cbl", env!("CARGO_TARGET_TMPDIR"));
            std::fs::write(&kept, sandbox.read(&main)).unwrap();
            let errors = outcome
                .stderr
                .split_inclusive('\n')
                .skip_while(|it| !it.contains("error") && !it.contains("panicked"));
            failures.push(format!(
                "{kept}, from {}:\n{}",
                case.name(),
                errors.take(24).collect::<String>()
            ));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(accepted > 0);
    println!("{accepted} accepted changes compile");
}
