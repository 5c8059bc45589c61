//! The checks of the readers of text.

use wam_asm::{Notation, Options};
use wam_object::{Module, elf, verify};
use wam_syntax::{Diagnostic, MemoryFiles, Ops, ReadOptions, Reader, Reported, Source, Terms, WriteOptions, display};

use crate::manifest::Manifest;
use crate::module;

pub fn assembly(source: &Source, notation: Notation) -> bool {
    let options = Options { notation: Some(notation), ..Options::default() };
    let files = &mut MemoryFiles::default().with("i", "proceed").with("self", ".include \"self\"");
    Notation::of(source);
    let Some(module) = accepted(wam_asm::assemble(source, &options, files)) else { return false };
    let faults = verify::check(&module);
    if !faults.is_empty() {
        let located = wam_asm::locate_faults(source, &options, files, verify::check);
        located.iter().for_each(assert_located);
        assert_eq!(errors(&located), errors(&faults));
    }
    module::survives_writing(&module);
    let is_sound = errors(&faults) == 0;
    assert!(is_sound || notation != Notation::Lam, "LAM text assembles, but does not verify: {}", faults[0]);
    if is_sound {
        module::survives_assembly(&module);
    }
    is_sound
}

pub fn prolog(source: &Source) -> bool {
    terms_read_back(source);
    let files = &mut MemoryFiles::default().with("i.pl", "i(1).").with("self.pl", ":- include(self).");
    let modules = [wam_compile::compile(source, &Default::default(), files), wam_compile::gcla::compile(source, files)];
    let modules: Vec<Module> = modules.into_iter().filter_map(accepted).collect();
    for module in &modules {
        let errors: Vec<_> = verify::check(module).into_iter().filter(Diagnostic::is_error).collect();
        assert!(errors.is_empty(), "the compiler's code does not verify: {}", errors[0]);
        module::survives_writing(module);
        module::survives_assembly(module);
    }
    !modules.is_empty()
}

fn terms_read_back(source: &Source) {
    let (ops, options) = (Ops::new(), ReadOptions::default());
    let (mut reader, mut terms, mut others) = (Reader::new(&source.text), Terms::new(), Terms::new());
    while let Some(outcome) = reader.read(&mut terms, &ops, &options).transpose() {
        let Ok(clause) = outcome else { continue };
        for style in [WriteOptions { numbervars: false, ..WriteOptions::WRITEQ }, WriteOptions::CANONICAL] {
            let written = format!("{} .", display(&terms, clause.term, &ops, style));
            let again = Reader::at(&written, 0).read(&mut others, &ops, &options).expect(&written).expect(&written);
            assert!(terms.identical(clause.term, &others, again.term), "{written} reads back as another term");
        }
    }
}

pub fn yaml(source: &Source) -> bool {
    let (manifest, file) = (Manifest::parse(source), wam_objdump::from_yaml(source));
    for fault in manifest.as_ref().err().into_iter().chain(file.as_ref().err()) {
        assert_located(fault);
        assert!(!fault.message.starts_with("unknown anchor"), "an alias has reached the parser");
    }
    if let Ok(Ok(module)) = file.as_ref().map(|file| elf::read("main.wo", file)) {
        verify::check(&module);
    }
    manifest.is_ok() || file.is_ok()
}

/// Text is either accepted, or refused with an error that says where.
fn accepted(reported: Reported<Module>) -> Option<Module> {
    reported.diagnostics.iter().for_each(assert_located);
    assert_eq!(reported.value.is_none(), reported.diagnostics.iter().any(Diagnostic::is_error));
    reported.value
}

fn errors(diagnostics: &[Diagnostic]) -> usize {
    diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count()
}

fn assert_located(diagnostic: &Diagnostic) {
    assert!(diagnostic.location.is_some(), "a diagnostic has no place: {diagnostic}");
}
