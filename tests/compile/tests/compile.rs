//! Translations compile; bad pictures and wrongly typed moves do not.

#[test]
fn rustc_holds_code_to_the_pictures() {
    let cases = trybuild::TestCases::new();
    cases.pass("accepted/*.rs");
    cases.compile_fail("rejected/*.rs");
}
