//! The `wam-objdump` executable.

fn main() -> std::process::ExitCode {
    wam_tools::main::<wam_tools::commands::Objdump>()
}
