//! The `parsegen` command.

fn main() -> std::process::ExitCode {
    parsegen_cli::main()
}
