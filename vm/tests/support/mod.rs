//! Makes images for tests, as `wam build --allow-undefined` does.

use wam_syntax::{MemoryFiles, Source};

pub fn build(program: &str) -> Vec<u8> {
    let source = Source::new("test.pl", program);
    let object = wam_compile::compile(&source, &Default::default(), &mut MemoryFiles::default());
    let inputs = vec![wam_link::Input::object("test", object.value.unwrap())];
    let options = wam_link::Options { allow_undefined: true, ..Default::default() };
    let linked = wam_link::link(inputs, &options, &wam_vm::system_predicates().collect::<Vec<_>>());
    wam_object::elf::write(&linked.value.unwrap().module)
}
