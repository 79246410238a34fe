//! The `cobol2rs` command again, since Cargo builds only a package's own binaries for its tests.

fn main() -> std::process::ExitCode {
    cobol2rs::main()
}
