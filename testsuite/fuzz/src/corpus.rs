//! Inputs and words to start mutating from, gathered from the examples, the cases and the instruction table.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde_yaml::Value;
use wam_asm::Notation;
use wam_objdump::{Dialect, Dump, View};
use wam_object::instr::Opcode;
use wam_object::{Machine, Module, elf};
use wam_syntax::{MemoryFiles, Source};

use crate::{Reader, binary};

/// Larger inputs slow a fuzzer more than they teach it.
const LARGEST_SEED: usize = 4096;

/// What lies at the edges of readers and limits, and is rare in sound text.
#[rustfmt::skip]
const EDGES: &[&str] = &[
    "\n", " ", ",", ":", "/", "(", ")", "[", "]", "{", "}", "'", "\"", "`", "\\", ".", ";", "%", "@", "-", "|", "#", "&", "*", "é",
    "’", "\0", "\u{a0}", "\u{202e}", "/*", "*/", "0", "-1", "255", "1024", "1025", "32767", "32768", "65536", "268435456",
    "2147483648", "4294967295", "4294967296", "9223372036854775808", "99999999999999999999", "1.0e308", "1.0Inf", "0'", "0x",
    "\\x0\\",
];

pub struct Corpus {
    sources: Vec<Source>,
}

impl Corpus {
    pub fn gather() -> Corpus {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
        let mut sources = Vec::new();
        for path in ["examples", "testsuite/cases", "testsuite/fuzz/seeds", "cli/explain"]
            .iter()
            .flat_map(|folder| files(&root.join(folder)))
        {
            let Ok(text) = fs::read_to_string(&path) else { continue };
            match path.extension().and_then(|suffix| suffix.to_str()) {
                Some("yaml") => add_cases(&serde_yaml::from_str(&text).unwrap_or_default(), &mut sources),
                Some("md") => add_fenced_files(&text, &mut sources),
                _ => sources.push(Source::new(path.to_string_lossy(), text)),
            }
        }
        Corpus { sources }
    }

    /// Keeps one in `step` of the native and Prolog sources, which far outnumber the others.
    #[must_use]
    pub fn thinned(self, step: usize) -> Corpus {
        let is_common =
            |source: &Source| matches!(reader_of(source), Some(Reader::Prolog | Reader::Assembly(Notation::Native)));
        let (common, mut sources): (Vec<_>, Vec<_>) = self.sources.into_iter().partition(is_common);
        sources.extend(common.into_iter().step_by(step));
        Corpus { sources }
    }

    pub fn seeds(&self, reader: Reader) -> Vec<Vec<u8>> {
        let texts = self.sources.iter().filter(|source| reader_of(source) == Some(reader));
        let mut seeds: BTreeSet<Vec<u8>> = texts.map(|source| source.text.clone().into()).collect();
        let objects = || self.modules().map(|module| elf::write(&module));
        match reader {
            Reader::Assembly(Notation::Native) => {
                seeds.extend(self.modules().step_by(4).map(|module| wam_objdump::assembly(&module).into()));
            }
            Reader::Object => seeds.extend(objects()),
            Reader::Archive => {
                let objects: Vec<_> = objects().filter(|file| file.len() < LARGEST_SEED / 2).collect();
                seeds.extend(objects.chunks(2).enumerate().map(|(number, pair)| archive_of(pair, number % 3)));
            }
            Reader::Yaml => {
                seeds.extend(objects().zip([Dialect::Yaml, Dialect::Json].iter().cycle()).map(|(file, &dialect)| {
                    binary::show(&Dump::open("a.wo", &file).expect("it was just written"), View::Data(dialect)).into()
                }))
            }
            _ => {}
        }
        seeds.into_iter().filter(|seed| seed.len() <= LARGEST_SEED).collect()
    }

    /// Every module that a small source gives.
    pub fn modules(&self) -> impl Iterator<Item = Module> {
        self.sources.iter().filter(|source| source.text.len() <= LARGEST_SEED).filter_map(|source| {
            let files = &mut MemoryFiles::default();
            match reader_of(source)? {
                Reader::Assembly(_) => wam_asm::assemble(source, &Default::default(), files).value,
                Reader::Prolog if source.name.ends_with(".gcla") => wam_compile::gcla::compile(source, files).value,
                Reader::Prolog => wam_compile::compile(source, &Default::default(), files).value,
                _ => None,
            }
        })
    }

    /// Words worth inserting: mnemonics, edge cases, and the reader's own keywords as its texts use them.
    pub fn words(&self, reader: Reader) -> Vec<String> {
        let machine = match reader {
            Reader::Object | Reader::Archive => return ["/", "//", "#1/", "`\n", "__.SYMDEF"].map(String::from).into(),
            Reader::Assembly(Notation::Lam) => Some(Machine::Lam),
            Reader::Assembly(Notation::Gam) => Some(Machine::Gam),
            Reader::Assembly(Notation::Pam) => Some(Machine::Pam),
            Reader::Assembly(Notation::Gnu) => Some(Machine::Wam),
            _ => None,
        };
        let opcodes =
            Opcode::ALL.iter().filter(|opcode| reader != Reader::Prolog && machine.is_none_or(|it| opcode.suits(it)));
        let texts = self.sources.iter().filter(|source| reader_of(source) == Some(reader));
        let words =
            texts.flat_map(|source| source.text.split(|c: char| !c.is_ascii_alphabetic() && !"._$".contains(c)));
        let keywords = words.filter(|word| word.len() < 32 && (word.starts_with(['.', '$']) || word.contains('_')));
        let all = opcodes.map(|opcode| opcode.spec().mnemonic).chain(keywords).chain(EDGES.iter().copied());
        BTreeSet::from_iter(all).into_iter().map(String::from).collect()
    }
}

/// The files in a folder and below it, in order.
pub fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut paths: Vec<_> = entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect();
    paths.sort();
    paths
}

fn reader_of(source: &Source) -> Option<Reader> {
    match source.name.rsplit_once('.')?.1 {
        "pl" | "gcla" => Some(Reader::Prolog),
        "yaml" | "json" => Some(Reader::Yaml),
        "wam" | "wbc" | "lam" | "gam" | "pam" => Some(Reader::Assembly(Notation::of(source))),
        _ => None,
    }
}

fn add_cases(cases: &Value, sources: &mut Vec<Source>) {
    for case in cases.as_sequence().into_iter().flatten() {
        let files = case["files"].as_mapping().into_iter().flatten().map(|(name, text)| (name.as_str(), text));
        for (name, text) in files.chain([(Some("main.pl"), &case["program"]), (Some("main.wam"), &case["assembly"])]) {
            sources.extend(name.zip(text.as_str()).map(|(name, text)| Source::new(name, text)));
        }
    }
}

fn add_fenced_files(page: &str, sources: &mut Vec<Source>) {
    let blocks = page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
    sources.extend(blocks.map(|(opening, text)| Source::new(opening, text)));
}

/// The members' names are short, in GNU's table, or in BSD's form, as `style` is 0, 1 or 2.
fn archive_of(objects: &[Vec<u8>], style: usize) -> Vec<u8> {
    let mut bytes = b"!<arch>\n".to_vec();
    let mut add = |name: &str, contents: &[u8]| {
        bytes.extend(format!("{name:16}{:12}{:6}{:6}{:8}{:<10}`\n", 0, 0, 0, 644, contents.len()).bytes());
        bytes.extend(contents);
        bytes.resize(bytes.len().next_multiple_of(2), b'\n');
    };
    add("//", b"a_rather_long_name.wo/\n");
    for object in objects {
        match style {
            0 => add("a.wo/", object),
            1 => add("/0", object),
            _ => add("#1/8", &[b"bsd.wo\0\0", &object[..]].concat()),
        }
    }
    bytes
}
