//! The checks of the readers of objects and archives.

use wam_link::Input;
use wam_objdump::{Dialect, Dump, Palette, Parts, Printer, Selection, View};
use wam_object::archive;
use wam_object::elf::{self, SectionKind};
use wam_syntax::{MemoryFiles, Source};

use crate::module;

pub fn object(input: &[u8]) -> bool {
    let file = &with_right_checksum(input);
    let module = elf::read("main.wo", file);
    let Ok(dump) = Dump::open("main.wo", file) else {
        assert!(module.is_err());
        return false;
    };
    for view in views() {
        let text = show(&dump, view.clone());
        assert!(!text.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'), "not plain text: {text:?}");
        if matches!(view, View::Data(Dialect::Yaml)) {
            let again = wam_objdump::from_yaml(&Source::new("main.yaml", &text));
            assert!(again.as_ref() == Ok(file), "the YAML gives another file: {:?}\n{text}", again.err());
        }
    }
    let Ok(module) = module else {
        assert!(!dump.errors().is_empty(), "the strict reader refuses what the lenient one finds sound");
        return false;
    };
    module::survives_writing(&module);
    module::links(&[Input::object("main.wo", module)]);
    true
}

/// The first member is linked as an object, so that it can draw in the others.
pub fn archive(input: &[u8]) -> bool {
    Dump::open_all("lib.a", input).flatten().for_each(|dump| drop(show(&dump, View::Listing(headers()))));
    let Ok(members) = archive::members("lib.a", input) else { return false };
    let mut inputs = Vec::new();
    for member in members {
        if let Ok(module) = elf::read(member.name, &with_right_checksum(member.bytes)) {
            inputs.push(Input { name: member.path("lib.a"), module, in_archive: !inputs.is_empty() });
        }
    }
    module::links(&inputs);
    true
}

/// Otherwise no changed file would get past the first check.
fn with_right_checksum(input: &[u8]) -> Vec<u8> {
    const CHECKSUM_IN_NOTE: usize = 20;
    let mut file = input.to_vec();
    if let Ok(found) = elf::inspect("", input)
        && let Some(checksum) = found.header.computed_checksum
        && let Some(note) = found.sections.iter().find(|section| section.kind == Some(SectionKind::Note))
    {
        file[note.offset as usize + CHECKSUM_IN_NOTE..][..4].copy_from_slice(&checksum.to_le_bytes());
    }
    file
}

pub fn show(dump: &Dump, view: View) -> String {
    let (mut out, mut sources) = (Vec::new(), MemoryFiles::default().with("p.pl", "p :-\n\t\x1b[2J.\n"));
    let mut printer = Printer::new(&mut out, view, Palette::Plain, Selection::default(), &mut sources);
    printer.print(dump).and_then(|()| printer.finish()).expect("memory can be written");
    String::from_utf8(out).expect("every view is UTF-8")
}

fn headers() -> Parts {
    Parts { file_header: true, section_headers: true, symbols: true, relocations: true, ..Parts::default() }
}

fn views() -> [View; 7] {
    [
        View::Listing(Parts { tables: true, sizes: true, contents: true, ..headers() }),
        View::Listing(Parts {
            disassembly: true,
            instruction_bytes: true,
            source: true,
            line_numbers: true,
            ..headers()
        }),
        View::Assembly,
        View::Data(Dialect::Json),
        View::Data(Dialect::Yaml),
        View::ControlFlow,
        View::CallGraph,
    ]
}
