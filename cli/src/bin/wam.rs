//! The `wam` executable.

fn main() -> std::process::ExitCode {
    wam_tools::main::<wam_tools::commands::Wam>()
}
