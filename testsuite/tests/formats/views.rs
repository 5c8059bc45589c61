//! Every view of any file is plain text, and the two that claim to can be turned back into it.

use crate::elf::mutated_files;
use crate::generate::{Care, modules};
use proptest::prelude::*;
use proptest::sample::Index;
use wam_fuzz::Reader;
use wam_objdump::{Dialect, Dump, View};
use wam_object::elf;

fn show(file: &[u8], view: View) -> String {
    wam_fuzz::show(&Dump::open("a.wo", file).unwrap(), view)
}

/// Sound, mutated and truncated files that still have their ELF header.
fn files() -> impl Strategy<Value = Vec<u8>> {
    (mutated_files(), prop::option::weighted(0.2, any::<Index>())).prop_map(|(mut file, cut)| {
        file.truncate(cut.map_or(file.len(), |cut| 64 + cut.index(file.len() - 64)));
        file
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: ProptestConfig::default().cases / 2, ..ProptestConfig::default() })]

    #[test]
    fn views_are_plain_text_and_yaml_gives_the_same_bytes_back(file in files()) {
        Reader::Object.check(&file);
    }

    #[test]
    fn json_and_yaml_say_the_same_and_need_no_raw_bytes(module in modules(Care::WellFormed)) {
        let file = elf::write(&module);
        let json: serde_json::Value = serde_json::from_str(&show(&file, View::Data(Dialect::Json))).unwrap();
        let yaml: serde_json::Value = serde_yaml::from_str(&show(&file, View::Data(Dialect::Yaml))).unwrap();
        prop_assert_eq!(&json[0], &yaml);
        prop_assert_eq!(&yaml["atoms"], &serde_json::json!(Vec::from_iter(module.atoms.iter())));
        prop_assert!(yaml.get("bytes").is_none() && yaml.get("sections").is_none());
    }
}
