//! Snapshots of generated Rust, each beside its COBOL. Read them as the code's future owner would.
//!
//! Each program in `tests/translations` also runs, and its snapshot ends with what it prints.

use cobol2rs_tests::{Sandbox, repository};

#[test]
fn translations() {
    let folder = repository().join("tests/translations");
    insta::glob!(&folder, "*.cbl", |path| {
        let sandbox = Sandbox::copy_of(&folder);
        let source = path.file_name().unwrap().to_str().unwrap();
        let mut snapshot = format!("==== {source}\n{}", sandbox.text(source));
        sandbox
            .cobol2rs(&format!("translate {source} -o out"))
            .succeeds();
        for (name, text) in sandbox.tree("out/src") {
            if name.ends_with(".rs") && name != "lib.rs" && name != "main.rs" {
                snapshot += &format!("\n==== {name}\n{}", String::from_utf8_lossy(&text));
            }
        }
        let output = sandbox.cobol2rs(&format!("run {source}")).succeeds();
        insta::assert_snapshot!(snapshot + "\n==== output\n" + &output);
    });
}
