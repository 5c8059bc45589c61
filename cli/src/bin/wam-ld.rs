//! The `wam-ld` executable.

fn main() -> std::process::ExitCode {
    wam_tools::main::<wam_tools::commands::ld::Ld>("wam-ld")
}
