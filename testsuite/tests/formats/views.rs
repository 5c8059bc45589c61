//! Every view of any file is plain text, and the two that claim to can be turned back into it.

use crate::elf::mutated_files;
use crate::generate::{Care, modules};
use proptest::prelude::*;
use proptest::sample::Index;
use wam_objdump::{Dialect, Dump, Palette, Parts, Printer, Selection, View};
use wam_object::*;
use wam_syntax::{MemoryFiles, Source};

fn show(file: &[u8], view: View) -> String {
    let (mut out, mut sources) = (Vec::new(), MemoryFiles::default().with("p.pl", "p :-\n\t\x1b[2J.\n"));
    let mut printer = Printer::new(&mut out, view, Palette::Plain, Selection::default(), &mut sources);
    printer.print(&Dump::open("a.wo", file).unwrap()).unwrap();
    printer.finish().unwrap();
    String::from_utf8(out).unwrap()
}

/// Sound, mutated and truncated files that still have their ELF header.
fn files() -> impl Strategy<Value = Vec<u8>> {
    (mutated_files(), prop::option::weighted(0.2, any::<Index>())).prop_map(|(mut file, cut)| {
        file.truncate(cut.map_or(file.len(), |cut| 64 + cut.index(file.len() - 64)));
        file
    })
}

fn all_views() -> [View; 7] {
    let headers =
        Parts { file_header: true, section_headers: true, symbols: true, relocations: true, ..Parts::default() };
    let code = Parts { disassembly: true, instruction_bytes: true, source: true, ..headers.clone() };
    [
        View::Listing(Parts { tables: true, sizes: true, contents: true, ..headers }),
        View::Listing(code),
        View::Assembly,
        View::Data(Dialect::Json),
        View::Data(Dialect::Yaml),
        View::ControlFlow,
        View::CallGraph,
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: ProptestConfig::default().cases / 2, ..ProptestConfig::default() })]

    #[test]
    fn every_view_is_plain_text(file in files()) {
        for view in all_views() {
            let text = show(&file, view);
            prop_assert!(!text.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'), "{text:?}");
        }
    }

    #[test]
    fn yaml_gives_the_same_bytes_back(file in files()) {
        let yaml = show(&file, View::Data(Dialect::Yaml));
        prop_assert!(wam_objdump::from_yaml(&Source::new("a.yaml", &yaml)).unwrap() == file, "{yaml}");
    }

    #[test]
    fn json_and_yaml_say_the_same_and_need_no_raw_bytes(module in modules(Care::WellFormed)) {
        let file = elf::write(&module);
        let json: serde_json::Value = serde_json::from_str(&show(&file, View::Data(Dialect::Json))).unwrap();
        let yaml: serde_json::Value = serde_yaml::from_str(&show(&file, View::Data(Dialect::Yaml))).unwrap();
        prop_assert_eq!(&json[0], &yaml);
        prop_assert_eq!(&yaml["atoms"], &serde_json::json!(module.atoms));
        prop_assert!(yaml.get("bytes").is_none() && yaml.get("sections").is_none());
    }
}
