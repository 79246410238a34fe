//! Runs the commands of `docs/migrating.md`, and checks that they print what it shows.
#![cfg(unix)]

use std::{env, fs};

use cobol2rs_tests::{difference, example, repository, run, tool, translator};

#[test]
fn the_guide_is_true() {
    let sandbox = example("bank");
    let builds = sandbox.share_builds();
    fs::create_dir(sandbox.path("bank")).unwrap();
    std::os::unix::fs::symlink(builds, sandbox.path("bank/target")).unwrap();
    fs::create_dir(sandbox.path(".bin")).unwrap();
    std::os::unix::fs::symlink(translator(), sandbox.path(".bin/cobol2rs")).unwrap();
    let path = format!(
        "{}:{}",
        sandbox.path(".bin").display(),
        env::var("PATH").unwrap()
    );

    let guide = fs::read_to_string(repository().join("docs/migrating.md")).unwrap();
    let blocks = guide
        .split("```console")
        .skip(1)
        .map(|it| it.split("```").next().unwrap());
    let steps: Vec<_> = blocks
        .flat_map(|block| block.trim_end().split("\n$ ").skip(1))
        .collect();
    assert!(steps.len() >= 10);
    for step in steps {
        let step = step.replace("\\\n", "") + "\n";
        let (line, shown) = step.split_once('\n').unwrap();
        if line.contains("--with cobc") && tool("cobc").is_none() {
            continue;
        }
        let mut shell = sandbox.command("sh");
        let printed = run(shell.args(["-c", line]).env("PATH", &path), b"").succeeds();
        let printed: String = printed
            .lines()
            .map(|it| it.trim_end().to_owned() + "\n")
            .collect();
        if let Some(difference) = difference(shown.as_bytes(), printed.as_bytes()) {
            panic!("$ {line}\n{difference}");
        }
    }
}
