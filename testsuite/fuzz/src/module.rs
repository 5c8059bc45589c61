//! The checks of a module, whichever reader made it.

use wam_link::{Input, Options};
use wam_object::{Diagnostic, Module, elf, verify};
use wam_syntax::{MemoryFiles, Source};

use crate::meaning::Meaning;

pub fn survives_writing(module: &Module) {
    assert!(elf::read("main.wo", &elf::write(module)).as_ref() == Ok(module), "the file reads back as another module");
}

/// Printing a well-formed module as assembly and assembling that text loses nothing.
pub fn survives_assembly(module: &Module) {
    let text = wam_objdump::assembly(module);
    let again = wam_asm::assemble(&Source::new("a.wam", &text), &Default::default(), &mut MemoryFiles::default());
    let Some(again) = again.value else { panic!("the listing is refused: {}\n{text}", again.diagnostics[0]) };
    let (before, after) = (Meaning(module).lines(), Meaning(&again).lines());
    let difference = before.iter().zip(&after).find(|(before, after)| before != after);
    assert!(before == after, "the listing means something else: {difference:?}\n{text}");
}

/// Linking ends in a module or an error, and makes nothing unsound of sound inputs.
pub(crate) fn links(inputs: &[Input]) {
    let is_sound = |module| !verify::check(module).iter().any(Diagnostic::is_error);
    let are_sound = inputs.iter().all(|input| is_sound(&input.module));
    let unverified = Options { verify: false, map: true, ..Options::default() };
    let system = vec![("write", 1, true), ("nl", 0, true), ("append", 3, false)];
    for options in [
        Options { relocatable: true, ..unverified.clone() },
        Options { prune: true, allow_undefined: true, ..unverified.clone() },
        unverified,
    ] {
        let linked = wam_link::link(inputs.to_vec(), &options, &system);
        assert_eq!(linked.value.is_none(), linked.diagnostics.iter().any(Diagnostic::is_error));
        if let Some(linked) = linked.value {
            survives_writing(&linked.module);
            let error = verify::check(&linked.module).into_iter().find(Diagnostic::is_error);
            assert!(!are_sound || error.is_none(), "sound inputs link to an unsound module: {error:?}");
        }
    }
}
