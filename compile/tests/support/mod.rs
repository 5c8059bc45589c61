//! Compiles text for the tests, and holds every result to the verifier.

use wam_compile::{Compiled, Options, compile_sources};
use wam_object::Module;
use wam_object::verify::{check, is_for_hand_written_code};
use wam_syntax::{MemoryFiles, Reported, Source};

pub fn compile_in(module: &str, text: &str, mut files: MemoryFiles) -> Reported<Compiled> {
    let options = Options { module: Some(module.into()) };
    let reported = compile_sources(&[Source::new("main.pl", text)], &options, &mut files);
    let mut faults: Vec<_> = reported.value.iter().flat_map(|compiled| check(&compiled.module)).collect();
    faults.retain(|fault| !is_for_hand_written_code(fault));
    assert_eq!(faults.first(), None);
    reported
}

pub fn module(text: &str) -> Module {
    let Reported { value, diagnostics } = compile_in("user", text, MemoryFiles::default());
    assert_eq!(diagnostics, []);
    value.unwrap().module
}
