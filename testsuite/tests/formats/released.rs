//! What `released/v1/` must hold, and that the names which its files may use still exist. `cases/released/` runs them.

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::PathBuf;

use wam_object::elf::{self, SectionKind};
use wam_object::instr::{Opcode, Operand, Relation, TermType};
use wam_object::*;
use wam_testsuite::tools;

/// The CRC-32 of each file. A change that needs another number here breaks what users have built.
const CHECKSUMS: &[(&str, u32)] = &[
    ("gam.wo", 0xfa60b538),
    ("lam.wo", 0xb7f382d3),
    ("libextra.a", 0x71de49ce),
    ("main.out", 0x1ee72649),
    ("main.wo", 0xebccf7fe),
    ("main.wx", 0x03d84b3c),
    ("names.wo", 0xc9b38a62),
    ("pam.wo", 0xcbd85446),
    ("query.wo", 0xe0b2c400),
    ("query.wx", 0x11baf69c),
    ("stripped.wx", 0x8cc15a9e),
    ("waits.wo", 0xecdcbd35),
    ("wam.wo", 0xbc871b62),
    ("wam.yaml", 0x8a593ffe),
];

fn path(name: &str) -> PathBuf {
    tools::root().join("testsuite/released/v1").join(name)
}

fn lines(name: &str) -> Vec<String> {
    fs::read_to_string(path(name)).unwrap().lines().map(String::from).collect()
}

/// Each line is `name/arity`, without quotes.
fn indicators(name: &str) -> Vec<(String, u32)> {
    let split = |line: &String| line.rsplit_once('/').map(|(name, arity)| (name.into(), arity.parse().unwrap()));
    lines(name).iter().map(|line| split(line).unwrap()).collect()
}

fn files(suffix: &str) -> impl Iterator<Item = Vec<u8>> {
    CHECKSUMS.iter().filter(move |(name, _)| name.ends_with(suffix)).map(|(name, _)| fs::read(path(name)).unwrap())
}

fn modules(suffix: &str) -> Vec<Module> {
    files(suffix).map(|bytes| elf::read("released", &bytes).unwrap()).collect()
}

fn count<T: Eq + std::hash::Hash>(items: impl Iterator<Item = T>) -> usize {
    items.collect::<HashSet<_>>().len()
}

#[test]
fn no_file_has_changed() {
    for &(name, checksum) in CHECKSUMS {
        assert_eq!(crc32fast::hash(&fs::read(path(name)).unwrap()), checksum, "{name}");
    }
}

#[test]
fn objects_and_images_each_hold_every_opcode_and_keyword() {
    let describe = |opcode: Opcode| format!("{:#04x} {}", opcode as u8, opcode.name_in(Machine::Wam));
    let released = BTreeSet::from_iter(lines("opcodes.txt"));
    for modules in [modules(".wo"), modules(".wx")] {
        let codes = modules.iter().flat_map(|module| &module.predicates).flat_map(|predicate| &predicate.code);
        let (mut opcodes, mut keywords) = (BTreeSet::new(), BTreeSet::new());
        for (_, instr) in codes.flat_map(Code::instructions).map(Result::unwrap) {
            opcodes.insert(describe(instr.opcode()));
            instr.each_operand(|operand| match operand {
                Operand::Comparison(relation) => _ = keywords.insert(relation.keyword()),
                Operand::Type(class) => _ = keywords.insert(class.keyword()),
                _ => {}
            });
        }
        assert_eq!(opcodes, released);
        if elf::VERSION == 1 {
            let message = "an addition to the instruction set needs a new format version";
            assert_eq!(BTreeSet::from_iter(Opcode::ALL.iter().copied().map(describe)), released, "{message}");
            assert_eq!(keywords.len(), Relation::ALL.len() + TermType::ALL.len(), "{message}");
        }
    }
}

#[test]
fn the_objects_hold_every_kind_of_section_and_row() {
    let sections = |file: Vec<u8>| Vec::from_iter(elf::inspect("", &file).unwrap().sections.iter().map(|s| s.kind));
    assert_eq!(count(files(".wo").flat_map(sections).flatten().map(SectionKind::name)), 14);

    let modules = modules(".wo");
    let predicates = || modules.iter().flat_map(|module| &module.predicates);
    assert_eq!(count(predicates().map(|predicate| predicate.machine)), 4);
    assert_eq!(count(predicates().map(|predicate| predicate.linkage)), 5);
    let flags = predicates().map(|Predicate { flags, meta_arguments, .. }| {
        [flags.dynamic, flags.multifile, flags.public, flags.weak, flags.keep, flags.auxiliary, *meta_arguments != 0]
    });
    assert_eq!(count(flags.flat_map(|set| (0..set.len()).filter(move |&bit| set[bit]))), 7);

    let tag = |constant: &Constant| match constant {
        Constant::Integer(integer) => (std::mem::discriminant(constant), i64::try_from(integer).is_ok()),
        _ => (std::mem::discriminant(constant), true),
    };
    assert_eq!(count(modules.iter().flat_map(|module| &module.constants).map(tag)), 4);
    let nodes = modules.iter().flat_map(|module| &module.clauses).flat_map(|clause| &clause.nodes);
    assert_eq!(count(nodes.map(std::mem::discriminant)), 3);
    assert_eq!(count(modules.iter().flat_map(|module| &module.inits).map(|init| init.phase as u8)), 2);
    assert!(modules.iter().any(|module| module.entry.is_some()));
}

#[test]
fn every_released_predicate_exists() {
    let present: HashSet<_> = wam_vm::system_predicates().map(|(name, arity, _)| (name.to_owned(), arity)).collect();
    let mut missing = indicators("predicates.txt");
    missing.retain(|predicate| !present.contains(predicate));
    missing.extend(indicators("akl.txt").into_iter().filter(|(name, arity)| !pam::is_predefined(name, *arity)));
    assert_eq!(missing, []);
}

/// An object that defines such a name would no longer link.
#[test]
fn no_further_name_is_protected() {
    let released = indicators("protected.txt");
    let protected = wam_vm::system_predicates().filter(|&(name, _, protected)| protected && !name.starts_with('$'));
    let added = protected.map(|(name, arity, _)| (name.to_owned(), arity)).filter(|name| !released.contains(name));
    assert_eq!(Vec::from_iter(added), []);
}

#[test]
fn every_released_function_exists() {
    let pair = |(name, arity): (String, u32)| format!("({})-{arity}", wam_syntax::quoted(&name));
    let functions = Vec::from_iter(indicators("functions.txt").into_iter().map(pair)).join(",");
    let query = format!(
        "member(F-N, [{functions},absent-1]), length(_Ones, N), maplist(=(1), _Ones), _Term =.. [F|_Ones], \
         catch((_ is _Term, fail), error(_Error, _), _Error = type_error(evaluable, _))"
    );
    let output = tools::command("wam").args(["run", "-q", &query]).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "F = absent, N = 1\n", "{output:?}");
}
