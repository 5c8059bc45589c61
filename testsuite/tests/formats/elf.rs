//! Modules survive being written and read, and no damage goes unnoticed or makes a reader panic.

use crate::generate::{Care, modules};
use proptest::prelude::*;
use proptest::sample::Index;
use wam_object::elf::{self, Container, Detail, Section};
use wam_object::instr::{Instr, X};
use wam_object::*;

/// `main :- p(-2^71)`.
fn sample() -> Module {
    let mut builder = ModuleBuilder::default();
    let user = builder.atom("user");
    let [main, callee] = [("main", 0, Linkage::Exported), ("p", 1, Linkage::Import)].map(|(name, arity, linkage)| {
        let name = builder.atom(name);
        let functor = builder.functor(name, arity);
        builder.add_predicate(user, functor, linkage, None)
    });
    let constant = builder.constant(Constant::Integer((-1i128 << 71).into()));
    let instrs = [Instr::PutConstant { constant, arg: X(0) }, Instr::Execute { callee }];
    builder.predicate(main).code = Some(Code::encode(instrs.iter().map(|instr| (instr, None))));
    builder.finish()
}

fn section<'a>(container: &'a mut Container, name: &str) -> &'a mut Vec<u8> {
    &mut container.sections.iter_mut().find(|section| section.name == name).unwrap().bytes
}

fn refusal(change: impl FnOnce(&mut Container)) -> (&'static str, String) {
    let mut container = Container::new(&sample(), Detail::Full);
    change(&mut container);
    let fault = elf::read("a.wo", &container.to_bytes()).unwrap_err();
    (fault.code.id, fault.message)
}

/// Where a field of a section's header lies.
fn header_field(section: usize, field: usize) -> std::ops::Range<usize> {
    let start = 64 + 64 * section + field;
    start..start + 8
}

#[test]
fn sections_hold_what_the_format_document_says() {
    let mut container = Container::new(&sample(), Detail::Full);
    assert_eq!(section(&mut container, ".wam.atoms"), b"\x04\0\0\0user\x04\0\0\0main\x01\0\0\0p");
    assert_eq!(section(&mut container, ".wam.functors"), &[1, 0, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0]);
    assert_eq!(section(&mut container, ".wam.constants"), &[3, 9, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x80]);
    assert_eq!(section(&mut container, ".text"), &[0x0b, 0, 0, 0, 0, 0, 0, 0x24, 1, 0, 0, 0]);
    let main = [[0; 4], [0; 4], [4, 0, 0, 0x80], [0; 4], [0; 4], [12, 0, 0, 0]];
    assert_eq!(&section(&mut container, ".wam.predicates")[..24], main.as_flattened());
    let relocations = [1u64, 1, 0, 8, 2 << 32 | 3, 0].map(u64::to_le_bytes);
    assert_eq!(section(&mut container, ".rela.text"), relocations.as_flattened());
}

#[test]
fn a_newer_version_is_refused_with_both_numbers_whatever_else_it_changes() {
    let (code, message) = refusal(|container| {
        (container.version, container.checksum) = (2, Some(0));
        container.sections.clear();
    });
    assert_eq!(code, "O002");
    assert!(message.contains("version 2") && message.contains("version 1"), "{message}");
}

#[test]
fn an_unknown_section_is_skipped_unless_it_is_required() {
    let extra = |required| Section { name: ".wam.future".into(), required, bytes: vec![1, 2, 3] };
    let mut container = Container::new(&sample(), Detail::Full);
    container.sections.push(extra(false));
    assert_eq!(elf::read("a.wo", &container.to_bytes()), Ok(sample()));
    assert_eq!(refusal(|container| container.sections.push(extra(true))).0, "O005");
}

#[test]
fn missing_and_repeated_sections_are_refused() {
    assert!(refusal(|container| drop(container.sections.remove(0))).1.contains("missing"));
    assert!(refusal(|container| container.sections.push(container.sections[0].clone())).1.contains("two sections"));
}

#[test]
fn relocations_must_match_the_code() {
    assert_eq!(refusal(|container| section(container, ".text")[8] = 0).0, "O006");
    assert_eq!(refusal(|container| section(container, ".rela.text").truncate(24)).0, "O006");
    assert_eq!(refusal(|container| section(container, ".rela.text").extend([0; 24])).0, "O006");
    assert_eq!(refusal(|container| container.kind = ModuleKind::Image).0, "O006");
}

#[test]
fn huge_counts_are_refused_rather_than_allocated() {
    let cases: [(&str, &[u8]); 4] = [
        (".wam.atoms", &[0xff; 4]),
        (".wam.constants", &[3, 0xff, 0xff, 0xff, 0xff]),
        (".wam.clauses", &[0xff; 8]),
        (".wam.lines", &[0, 0xff, 0xff, 0xff, 0xff]),
    ];
    for (name, bytes) in cases {
        let (code, message) = refusal(|container| *section(container, name) = bytes.to_vec());
        assert!(code == "O004" && message.contains(name), "{message}");
    }
}

#[test]
fn a_table_past_its_limit_is_refused() {
    let rows = limits::MAX_TABLE_ROWS as usize + 1;
    let (code, message) = refusal(|container| section(container, ".wam.functors").resize(8 * rows, 0));
    assert!(code == "O004" && message.contains("limit"), "{message}");

    let mut module = sample();
    module.inits = vec![Init { phase: Phase::Goal, goal: PredicateId(0) }; rows];
    assert!(verify::check(&module)[0].message.contains("16777217 rows"));
}

#[test]
fn predicates_cannot_share_code() {
    let (_, message) = refusal(|container| section(container, ".wam.predicates").extend_from_within(..24));
    assert!(message.contains("row 2") && message.contains("overlaps"), "{message}");
}

#[test]
fn sections_cannot_share_bytes() {
    const OFFSET: usize = 24;
    let mut file = elf::write(&sample());
    file.copy_within(header_field(3, OFFSET), header_field(4, OFFSET).start);
    assert!(elf::read("a.wo", &file).unwrap_err().message.contains("overlaps"));
}

#[test]
fn every_truncation_and_every_changed_byte_is_refused() {
    let file = elf::write(&sample());
    for at in 0..file.len() {
        assert!(elf::read("a.wo", &file[..at]).is_err(), "cut at {at}");
        for bits in [0x01, 0x80, 0xff] {
            let mut changed = file.clone();
            changed[at] ^= bits;
            assert!(elf::read("a.wo", &changed).is_err(), "changed at {at}");
            assert!(elf::inspect("a.wo", &changed).ok().is_none_or(|found| !found.faults.is_empty()));
        }
    }
}

#[test]
fn a_file_cut_short_gives_its_tables_and_the_code_before_the_cut() {
    let file = elf::write(&sample());
    let sections = elf::inspect("a.wo", &file).unwrap().sections;
    let text = sections.iter().find(|section| section.name == ".text").unwrap().offset as usize;
    let found = elf::inspect("a.wo", &file[..text + 7]).unwrap();
    assert_eq!(found.module.atoms, sample().atoms);
    assert_eq!(found.module.predicates[0].code.as_ref().unwrap().decode().unwrap().len(), 1);
    assert!(found.faults[0].message.contains("cut short"));
}

fn archive_of(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut bytes = b"!<arch>\n".to_vec();
    for (name, contents) in members {
        bytes.extend(format!("{name:16}{:12}{:6}{:6}{:8}{:<10}`\n", 0, 0, 0, 644, contents.len()).bytes());
        bytes.extend(*contents);
        bytes.resize(bytes.len().next_multiple_of(2), b'\n');
    }
    bytes
}

#[test]
fn archives_give_their_members_under_gnu_and_bsd_names() {
    let bytes = archive_of(&[
        ("/", b"an index that is never read"),
        ("//", b"a_rather_long_name.wo/\n"),
        ("a.wo/", b"odd"),
        ("/0", b"long"),
        ("#1/8", b"bsd.wo\0\0data"),
        ("a.wo/", b""),
    ]);
    let members = archive::members("lib.a", &bytes).unwrap();
    let found: Vec<_> = members.iter().map(|member| (member.name, str::from_utf8(member.bytes).unwrap())).collect();
    assert_eq!(found, [("a.wo", "odd"), ("a_rather_long_name.wo", "long"), ("bsd.wo", "data"), ("a.wo", "")]);

    for at in 0..bytes.len() {
        assert!(archive::members("lib.a", &bytes[..at]).ok().is_none_or(|some| some.len() < members.len()));
        for byte in [b'9', b'/', b' ', 0xff] {
            let mut changed = bytes.clone();
            changed[at] = byte;
            assert!(archive::inspect("lib.a", &changed).0.iter().all(|member| member.bytes.len() < bytes.len()));
        }
    }
}

/// Files with a right checksum, but with a few bytes of their sections changed.
pub fn mutated_files() -> impl Strategy<Value = Vec<u8>> {
    let changes = prop::collection::vec((any::<Index>(), any::<Index>(), any::<u8>()), 0..4);
    (modules(Care::Reckless), changes).prop_map(|(module, changes)| {
        let mut container = Container::new(&module, Detail::Full);
        for (section, at, byte) in changes {
            let bytes = &mut section.get_mut(&mut container.sections).bytes;
            if !bytes.is_empty() {
                *at.get_mut(bytes) = byte;
            }
        }
        container.to_bytes()
    })
}

proptest! {
    #[test]
    fn any_module_is_read_back(module in modules(Care::Reckless)) {
        prop_assert_eq!(elf::read("a.wo", &elf::write(&module)), Ok(module));
    }

    #[test]
    fn stripping_loses_only_places(mut module in modules(Care::Reckless)) {
        let stripped = elf::write_stripped(&module);
        module.files = Default::default();
        module.clauses.iter_mut().for_each(|clause| clause.place = None);
        for predicate in &mut module.predicates {
            predicate.place = None;
            predicate.code.iter_mut().for_each(|code| code.places.clear());
        }
        prop_assert_eq!(elf::read("a.wo", &stripped), Ok(module));
    }

    #[test]
    fn the_strict_and_lenient_readers_agree(file in mutated_files()) {
        let found = elf::inspect("a.wo", &file).unwrap();
        prop_assert_eq!(elf::read("a.wo", &file), found.faults.into_iter().next().map_or(Ok(found.module), Err));
    }
}
