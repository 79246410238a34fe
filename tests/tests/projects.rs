//! Generated projects, built by Cargo as their owners would.

use std::fs;

use cobol2rs_tests::{Sandbox, difference, example, repository, updating};

#[track_caller]
fn keep_current(path: &str, actual: &[u8]) {
    let file = repository().join(path);
    if updating() {
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(&file, actual).unwrap();
    }
    if let Some(difference) = difference(&fs::read(file).unwrap_or_default(), actual) {
        panic!("{path} is out of date; UPDATE=1 refreshes it\n{difference}");
    }
}

#[test]
fn the_checked_in_translation_is_current() {
    let sandbox = example("payroll");
    sandbox
        .cobol2rs("translate payroll.cbl -o fresh")
        .succeeds();
    let fresh = sandbox.tree("fresh/src");
    for (name, text) in &fresh {
        keep_current(&format!("examples/payroll/translation/{name}"), text);
    }
    assert!(
        sandbox
            .tree("translation")
            .keys()
            .all(|name| fresh.contains_key(name))
    );
}

#[test]
fn the_readme_shows_the_checked_in_translation() {
    let read = |path| {
        fs::read_to_string(repository().join(path))
            .unwrap()
            .replace('\r', "")
    };
    let readme = read("README.md");
    let sample = readme.split_once("```rust\n").unwrap().1;
    let sample = sample.split_once("```").unwrap().0;
    assert!(read("examples/payroll/translation/payroll.rs").contains(sample));
}

#[test]
fn the_lock_file_needs_no_change() {
    let sandbox = example("payroll");
    sandbox.cobol2rs("translate payroll.cbl -o out").succeeds();
    let written = sandbox.read("out/Cargo.lock");
    sandbox.cargo("out", "tree").succeeds();
    let lock = sandbox.text("out/Cargo.lock");
    let entries = lock
        .split("\n[[package]]\n")
        .filter(|it| !it.starts_with("name = \"payroll\""));
    let entries = entries.collect::<Vec<_>>().join("\n[[package]]\n");
    keep_current(
        "translator/cli/src/project/runtime.lock",
        entries.as_bytes(),
    );
    assert!(updating() || lock.as_bytes() == written);
}

#[test]
fn the_examples_build_after_a_move_and_satisfy_clippy() {
    let sandbox = Sandbox::new();
    for name in ["payroll", "mortgage", "sales", "bank", "build-script"] {
        sandbox.copy(&repository().join("examples").join(name), name);
    }
    sandbox.copy(&repository().join("examples/bookings"), "bookings");
    let folders = "payroll mortgage sales bank bookings build-script";
    sandbox
        .cobol2rs(&format!("translate {folders} --name shop -o first"))
        .succeeds();
    fs::rename(sandbox.path("first"), sandbox.path("payroll/moved")).unwrap();
    let output = sandbox.cargo(
        "payroll",
        "run --manifest-path moved/Cargo.toml --bin payroll",
    );
    assert_eq!(output.succeeds(), sandbox.text("payroll/expected"));
    sandbox
        .cargo("payroll/moved", "clippy -- -D warnings")
        .succeeds();
}

#[test]
fn the_workloads_and_the_motorola_example_satisfy_clippy() {
    for (folder, flags) in [
        ("bench/workloads", ""),
        ("examples/stockroom", "--dialect m6800"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.copy(&repository().join(folder), "cobol");
        sandbox
            .cobol2rs(&format!("translate cobol {flags} -o batch"))
            .succeeds();
        sandbox.cargo("batch", "clippy -- -D warnings").succeeds();
    }
}

#[test]
fn each_example_and_workload_is_short_safe_and_structured() {
    let sandbox = Sandbox::copy_of(&repository().join("examples"));
    sandbox.copy(&repository().join("bench/workloads"), "workloads");
    let lines = |text: &[u8]| text.iter().filter(|&&byte| byte == b'\n').count();
    let workloads = sandbox.tree("workloads").into_iter();
    let workloads = workloads.map(|(name, text)| (format!("workloads/{name}"), lines(&text)));
    let examples = [
        "bank",
        "bookings",
        "mortgage",
        "payroll",
        "sales",
        "stockroom",
    ]
    .map(|name| {
        let is_cobol = |file: &str| file.ends_with(".cbl") || file.ends_with(".cpy");
        let sources = sandbox.tree(name).into_iter().filter(|it| is_cobol(&it.0));
        (name.to_owned(), sources.map(|it| lines(&it.1)).sum())
    });
    for (number, (source, cobol)) in workloads.chain(examples).enumerate() {
        let flags = fs::read_to_string(sandbox.path(&source).join("flags")).unwrap_or_default();
        sandbox
            .cobol2rs(&format!("translate {source} {flags} -o out{number}"))
            .succeeds();
        let files = sandbox.tree(&format!("out{number}/src")).into_iter();
        let rust: Vec<u8> = files
            .filter(|it| it.0.ends_with(".rs"))
            .flat_map(|it| it.1)
            .collect();
        let (count, text) = (lines(&rust), String::from_utf8_lossy(&rust));
        assert!(
            count * 2 <= cobol * 5,
            "{source}: {count} lines for {cobol}"
        );
        assert!(
            !text.contains("unsafe") && !text.contains("mut next"),
            "{source}"
        );
    }
}

#[test]
fn copybook_types_go_through_serde() {
    let sandbox = Sandbox::new();
    let copybook = "\
05 ORDER-NO PIC 9(4).
05 CUSTOMER PIC X(6).
   88 WALK-IN VALUE SPACES.
05 FILLER PIC X.
05 TOTAL PIC S9(4) COMP SYNCHRONIZED.
05 SHOWN PIC ZZ9.
05 RATIO COMP-2.
05 ORDER-LINE OCCURS 2. 10 PRICE PIC S9(3)V99 COMP-3.
";
    let user = r##"
use cobol_rt::prelude::*;
use types::copybooks::orders::Orders;

fn main() {
    let mut order = Orders::default();
    order.order_no.set(42);
    order.customer.set("ACME");
    order.shown.set(7);
    order.ratio.set(num!(0.25));
    order.order_line[2].price.set(num!(-1.5));
    assert!(!order.is_walk_in());
    let json = serde_json::to_string(&order).unwrap();
    println!("{json}");
    let read = |json: &str| serde_json::from_str::<Orders>(json);
    assert_eq!(read(&json).unwrap().as_bytes(), order.as_bytes());
    assert_eq!(read(&json.replace("\"-1.50\"", "-1.5")).unwrap().as_bytes(), order.as_bytes());
    for (old, new) in [("-1.50", "1.234"), ("\"42\"", "-1"), ("\"42\"", "12345"), ("ACME", "TOO LONG")] {
        assert!(read(&json.replace(old, new)).is_err(), "{new}");
    }
}
"##;
    sandbox.write("ORDERS.cpy", copybook);
    sandbox
        .cobol2rs("copybook ORDERS.cpy --serde -o types")
        .succeeds();
    sandbox.write("types/src/main.rs", user);
    let manifest = sandbox.text("types/Cargo.toml");
    sandbox.write(
        "types/Cargo.toml",
        manifest.replace("[dependencies]\n", "[dependencies]\nserde_json = \"1\"\n"),
    );
    insta::assert_snapshot!(sandbox.cargo("types", "run").succeeds());
}
