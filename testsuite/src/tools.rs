//! Builds the tools and finds them.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// The top of the checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the test suite is a folder of the checkout")
}

/// The folder of the executables: `WAM_TOOLS`, or else a fresh build in the profile of the running test.
pub fn directory() -> &'static Path {
    static DIRECTORY: LazyLock<PathBuf> = LazyLock::new(|| match env::var_os("WAM_TOOLS") {
        Some(directory) => std::path::absolute(directory).expect("WAM_TOOLS names a folder"),
        None => build(),
    });
    &DIRECTORY
}

/// One of the tools, such as `wam-as`.
pub fn command(tool: &str) -> Command {
    Command::new(directory().join(tool))
}

/// `PATH` with the tools in front.
pub fn search_path() -> OsString {
    let inherited = env::var_os("PATH").unwrap_or_default();
    env::join_paths([directory().to_owned()].into_iter().chain(env::split_paths(&inherited))).expect("a valid PATH")
}

/// Cargo builds a package's executables only for that package's own tests, so this asks for them.
fn build() -> PathBuf {
    let test = env::current_exe().expect("the path of the running test");
    let directory = test.ancestors().nth(2).expect("tests run from TARGET/PROFILE/deps");
    let profile = directory.file_name().filter(|name| *name != "debug").unwrap_or("dev".as_ref());
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--workspace", "--bins", "--profile"]).arg(profile).current_dir(root());
    if profile == "dev" {
        // Naming a test brings in the features of the test build, whose libraries then need no second compilation.
        cargo.args(["--test", "cases"]);
    }
    cargo.arg("--target-dir").arg(directory.parent().expect("a profile's folder has a parent"));
    assert!(cargo.status().expect("cargo starts").success(), "the tools do not build");
    directory.to_owned()
}
