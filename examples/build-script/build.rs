//! Translates the COBOL whenever it or its copybook changes.

fn main() -> Result<(), cobol2rs::Error> {
    cobol2rs::Build::new()
        .file("cobol/premium.cbl")
        .compile("cobol")
}
