//! The `wam-as` executable.

fn main() -> std::process::ExitCode {
    wam_tools::main::<wam_tools::commands::assemble::Assemble>("wam-as")
}
