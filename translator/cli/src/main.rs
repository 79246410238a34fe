//! The `cobol2rs` command.

/// Translation makes millions of small allocations, which this serves about twice as fast.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    cobol2rs::main()
}
