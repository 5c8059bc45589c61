//! Finds the other programs that some tests compare with or depend on.

use std::env;
use std::path::PathBuf;

use libtest_mimic::{Completion, Failed, Trial};

/// The name by which a test asks for GNU Prolog's folder of classic programs.
pub const EXAMPLES_PL: &str = "ExamplesPl";

/// An executable on `PATH`, or the [`EXAMPLES_PL`] folder.
pub fn find(peer: &str) -> Option<PathBuf> {
    if peer == EXAMPLES_PL {
        let folder = env::var_os("EXAMPLES_PL").unwrap_or("/usr/share/doc/gprolog-doc/examples/ExamplesPl".into());
        return Some(PathBuf::from(folder)).filter(|folder| folder.join("PROGS").is_file());
    }
    env::split_paths(&env::var_os("PATH")?).map(|directory| directory.join(peer)).find(|path| path.is_file())
}

/// A test that is ignored, with the reason, where a peer is missing. With `CI=true` it fails there.
pub fn trial(
    name: impl Into<String>,
    needs: &[impl AsRef<str>],
    test: impl FnOnce() -> Result<(), Failed> + Send + 'static,
) -> Trial {
    let missing: Vec<_> = needs.iter().map(AsRef::as_ref).filter(|peer| find(peer).is_none()).collect();
    let reason = (!missing.is_empty()).then(|| format!("not installed: {}", missing.join(", ")));
    Trial::ignorable_test(name, move || match reason {
        None => test().map(|()| Completion::Completed),
        Some(reason) if env::var_os("CI").is_some_and(|value| value == "true") => Err(reason.into()),
        Some(reason) => Ok(Completion::ignored_with(reason)),
    })
}
