//! The `wam-cc` executable.

fn main() -> std::process::ExitCode {
    wam_tools::main::<wam_tools::commands::compile::Compile>("wam-cc")
}
