//! The project's benchmarks: `cargo run --release -p cobol2rs-bench -- --help`.

mod measure;
mod shapes;
mod translator;
mod workloads;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
struct Arguments {
    #[command(subcommand)]
    benchmark: Option<Benchmark>,
}

#[derive(Subcommand)]
enum Benchmark {
    /// Each workload against `cobc -O2` and hand-written Rust, checking that the outputs agree (the default)
    Speed { workloads: Vec<String> },
    /// Each workload's time and peak memory at its usual size and at ten times that
    Growth { workloads: Vec<String> },
    /// Lines translated a second, and the time to build a large program
    Translator,
    /// How translation time grows, on programs that each have a great many of one thing
    Shapes,
}

fn run(benchmark: Benchmark) -> Result<()> {
    let tools = measure::Tools::build()?;
    match benchmark {
        Benchmark::Speed { workloads } => workloads::speed(&tools, &workloads),
        Benchmark::Growth { workloads } => workloads::growth(&tools, &workloads),
        Benchmark::Translator => translator::run(&tools),
        Benchmark::Shapes => shapes::run(&tools),
    }
}

fn main() -> ExitCode {
    match run(Arguments::parse().benchmark.unwrap_or(Benchmark::Speed {
        workloads: Vec::new(),
    })) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
