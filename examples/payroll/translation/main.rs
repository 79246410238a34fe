fn main() -> std::process::ExitCode {
    payroll::main()
}
