//! The programs that are changed: those in `seeds/`, random ones, and all that the end-to-end cases hold.

use std::fs;
use std::sync::{LazyLock, OnceLock};

use crate::random::{self, assembly, clauses, gcla};
use crate::{cases, tools};
use wam_link::Input;
use wam_object::{Module, instr::Opcode, verify::Verified};
use wam_syntax::{MemoryFiles, Source};
use wam_vm::debug::Position;

use super::run::{self, Goal};

/// Of each generator.
const RANDOM_PROGRAMS: u64 = 24;
const SUFFIXES: &[&str] = &["pl", "wam", "lam", "gam", "pam", "gcla"];

pub struct Seed {
    pub name: String,
    sources: Vec<(String, String)>,
    queries: Vec<String>,
    program: OnceLock<Option<Program>>,
}

pub struct Program {
    pub module: Module,
    /// Each with the instructions that it runs, of which there are some.
    pub goals: Vec<(Goal, Vec<Position>)>,
}

pub fn seeds() -> &'static [Seed] {
    static SEEDS: LazyLock<Vec<Seed>> = LazyLock::new(|| written().chain(generated()).chain(of_cases()).collect());
    &SEEDS
}

fn seed(name: String, sources: Vec<(String, String)>, queries: Vec<String>) -> Seed {
    Seed { name, sources, queries, program: OnceLock::new() }
}

/// Each folder of `seeds/` is one program. Its queries stand in comments, after `?- `.
fn written() -> impl Iterator<Item = Seed> {
    cases::entries(&tools::root().join("testsuite/seeds")).into_iter().map(|folder| {
        let name = |path: &std::path::Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let source = |path: &std::path::PathBuf| (name(path), fs::read_to_string(path).expect("a seed is text"));
        let sources: Vec<_> = cases::entries(&folder).iter().map(source).collect();
        let lines = sources.iter().flat_map(|(_, text)| text.lines());
        let queries = lines.filter_map(|line| Some(line.split_once("?- ")?.1.to_owned())).collect();
        seed(format!("seeds/{}", name(&folder)), sources, queries)
    })
}

fn generated() -> impl Iterator<Item = Seed> {
    let goals = |facts: &str| {
        let goal = |fact: &str| Some(fact.split_once(", ")?.1.strip_suffix(").")?.to_owned());
        Vec::from_iter(facts.lines().filter_map(goal))
    };
    (0..RANDOM_PROGRAMS).flat_map(move |number| {
        let files = |files: &[(&str, &str)]| files.iter().map(|&(name, text)| (name.into(), text.into())).collect();
        let ((wam, wam_queries), (prolog, prolog_queries)) =
            (assembly::program(number), clauses::program(number, clauses::CutsInConditions::Allowed));
        let driver = format!("{}t(Goal, _, _) :- g_assign(events, 0), call(Goal).", random::ASSEMBLY_DRIVER);
        let (predicates, sequents) = gcla::generate(number, 8);
        let predicates: String = predicates.iter().map(ToString::to_string).collect();
        [
            ("wam", files(&[("a.wam", &format!(".registers A1=X1\n{wam}")), ("b.pl", &driver)]), goals(&wam_queries)),
            ("prolog", files(&[("a.pl", &prolog), ("b.pl", random::DRIVER)]), goals(&prolog_queries)),
            ("gcla", files(&[("a.gcla", &predicates)]), sequents.iter().map(ToString::to_string).collect()),
        ]
        .map(|(kind, sources, queries)| seed(format!("random/{kind}/{number}"), sources, queries))
    })
}

fn of_cases() -> impl Iterator<Item = Seed> {
    let is_source = |name: &str| name.rsplit_once('.').is_some_and(|(_, suffix)| SUFFIXES.contains(&suffix));
    cases::all().into_iter().filter_map(move |case| {
        let words: Vec<String> = case.scripts().flat_map(|script| shell_words(&script)).collect();
        let named = words.iter().filter_map(|word| word.strip_prefix("$ROOT/")).filter(|path| is_source(path));
        let named =
            named.filter_map(|path| Some((path.to_owned(), fs::read_to_string(tools::root().join(path)).ok()?)));
        let mut sources: Vec<_> = case.files().filter(|(name, _)| is_source(name)).chain(named).collect();
        sources.dedup();
        let queries = words.windows(2).filter_map(|pair| match &*pair[0] {
            "-q" | "-g" | "ask" => Some(pair[1].clone()),
            _ => pair[1].strip_prefix("--query=").map(str::to_owned),
        });
        (!sources.is_empty()).then(|| seed(format!("cases/{}", case.name()), sources, queries.collect()))
    })
}

fn shell_words(script: &str) -> Vec<String> {
    let (mut words, mut quote, mut characters) = (vec![String::new()], None, script.chars());
    while let Some(character) = characters.next() {
        let last = words.len() - 1;
        match (quote, character) {
            (None, '\'' | '"') => quote = Some(character),
            (None, '\\') => words[last].extend(characters.next()),
            (None, ' ' | '\n') => words.push(String::new()),
            _ if quote == Some(character) => quote = None,
            _ => words[last].push(character),
        }
    }
    words
}

fn translate((name, text): &(String, String)) -> Option<Input> {
    let (source, files) = (Source::new(name.as_str(), text.as_str()), &mut MemoryFiles::default());
    let module = match name.rsplit('.').next() {
        Some("pl") => wam_compile::compile(&source, &Default::default(), files),
        Some("gcla") => wam_compile::gcla::compile(&source, files),
        _ => wam_asm::assemble(&source, &Default::default(), files),
    };
    Some(Input::object(name, module.value?))
}

/// Leaves out the sources that do not translate.
pub fn link(sources: &[(String, String)]) -> Option<Module> {
    let options = wam_link::Options { allow_undefined: true, ..Default::default() };
    let (inputs, system) = (sources.iter().filter_map(translate), Vec::from_iter(wam_vm::system_predicates()));
    Some(wam_link::link(inputs.collect(), &options, &system).value?.module)
}

impl Seed {
    /// None if it does not link, as the programs of many cases are meant not to.
    pub(super) fn program(&self) -> Option<&Program> {
        self.program.get_or_init(|| self.build()).as_ref()
    }

    fn build(&self) -> Option<Program> {
        let module = link(&self.sources)?;
        let image = Verified::new(module.clone()).value?;
        let goals = self.queries.iter().cloned().map(Some).chain([None]);
        let traced = goals.map(|goal| (run::trace(&image, &goal), goal)).filter(|(trace, _)| !trace.is_empty());
        let goals: Vec<_> = traced.map(|(trace, goal)| (goal, trace)).collect();
        (!goals.is_empty()).then_some(Program { module, goals })
    }

    pub fn opcodes(&self) -> impl Iterator<Item = Opcode> {
        let codes = self.program().into_iter().flat_map(|program| &program.module.predicates).flat_map(|row| &row.code);
        codes.flat_map(|code| code.instructions().flatten().map(|(_, instr)| instr.opcode()))
    }
}
