//! The verifier has nothing to say about the compiler's code, for random programs and for GNU Prolog's classic ones.

use libtest_mimic::{Arguments, Failed, Trial};
use wam_object::verify::{check, is_for_hand_written_code};
use wam_syntax::{DiskFiles, Source};
use wam_testsuite::peers::{self, EXAMPLES_PL};
use wam_testsuite::random::clauses::{self, CutsInConditions};

fn verify(source: &Source) -> Result<(), Failed> {
    let compiled = wam_compile::compile(source, &Default::default(), &mut DiskFiles::default());
    let module = compiled.value.ok_or_else(|| format!("{:?}", compiled.diagnostics))?;
    let Some(fault) = check(&module).into_iter().find(|fault| !is_for_hand_written_code(fault)) else { return Ok(()) };
    let line = fault.location.as_ref().and_then(|location| source.text.lines().nth(location.line as usize - 1));
    Err(format!("{fault}\n{}", line.unwrap_or_default()).into())
}

fn random_programs() -> Result<(), Failed> {
    let program = |seed| Source::new(format!("seed{seed}.pl"), clauses::program(seed, CutsInConditions::Allowed).0);
    (0..500).try_for_each(|seed| verify(&program(seed)))
}

fn classic_programs() -> Result<(), Failed> {
    let folder = peers::find(EXAMPLES_PL).ok_or("no programs")?;
    let mut paths = std::fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "pl"));
    assert!(paths.len() >= 20);
    paths.iter().try_for_each(|path| verify(&DiskFiles::default().open(path)?))
}

fn main() {
    let trials = vec![
        Trial::test("random programs verify", random_programs),
        peers::trial("classic programs verify", &[EXAMPLES_PL], classic_programs),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
