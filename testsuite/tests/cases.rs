//! Runs every YAML case and the examples of every `wam explain` page.

fn main() -> std::process::ExitCode {
    let arguments = libtest_mimic::Arguments::from_args();
    if !arguments.list {
        wam_testsuite::tools::directory();
    }
    libtest_mimic::run(&arguments, wam_testsuite::cases::trials()).exit_code()
}
