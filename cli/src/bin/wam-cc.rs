//! The `wam-cc` executable.

#[global_allocator]
static ALLOCATOR: wam_tools::Allocator = wam_tools::Allocator;

fn main() -> std::process::ExitCode {
    wam_tools::main::<wam_tools::commands::Compile>()
}
