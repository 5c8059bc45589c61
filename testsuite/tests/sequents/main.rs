//! The GAM against the rules that it implements, on random programs; and against damaged code.

mod damage;
mod rules;

use libtest_mimic::{Arguments, Failed, Trial};
use wam_object::Module;
use wam_syntax::{MemoryFiles, Source};
use wam_testsuite::random::gcla::{self, Term};
use wam_testsuite::random::seeds;
use wam_vm::{Machine, Options, Verified};

const QUERIES: usize = 12;

fn main() {
    let trials = vec![
        Trial::test("the machine gives the answers of the rules, in their order", agrees_with_the_rules),
        Trial::test("damaged code that the verifier accepts runs safely", damage::is_refused_or_harmless),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn text(program: &[gcla::Predicate]) -> String {
    program.iter().map(ToString::to_string).collect()
}

fn compile(text: &str) -> Module {
    let compiled = wam_compile::gcla::compile(&Source::new("random.gcla", text), &mut MemoryFiles::default());
    compiled.value.unwrap_or_else(|| panic!("{text}{:?}", compiled.diagnostics))
}

/// The seed picks the tier, and whether to collect at every opportunity.
fn machine(program: Verified, seed: u64, max_steps: Option<u64>) -> Machine {
    let mut options = Options::default();
    (options.jit, options.collect_always, options.max_steps) = (seed & 1 == 0, seed & 2 == 0, max_steps);
    Machine::new(program, options).expect("a machine starts")
}

fn tree(term: &wam_vm::Term) -> Term {
    let text = |name: &str| &*name.to_owned().leak();
    match (term, term.as_callable()) {
        (wam_vm::Term::Variable(number), _) => Term::Variable(*number),
        (_, Some((name, arguments))) => Term::Apply(text(name), arguments.iter().map(tree).collect()),
        _ => Term::Apply(text(&term.to_string()), Vec::new()),
    }
}

fn agrees_with_the_rules() -> Result<(), Failed> {
    let seeds = seeds(0..100)?;
    let (mut compared, mut proofs) = (0, 0);
    for &seed in &seeds {
        let (program, queries) = gcla::generate(seed, QUERIES);
        let text = text(&program);
        let verified = Verified::new(compile(&text));
        let mut machine = machine(verified.value.ok_or(format!("{text}{:?}", verified.diagnostics))?, seed, None);
        for query in queries {
            let Ok(expected) = rules::answers(&program, &query) else { continue };
            let query = query.to_string();
            let used: Vec<usize> = (0..gcla::VARIABLES).filter(|n| query.contains(&format!("V{n}"))).collect();
            let shown = |value: &dyn Fn(usize) -> Term| {
                rules::canonical(&Term::Apply("answer", used.iter().copied().map(value).collect())).to_string()
            };
            let expected: Vec<String> = expected.iter().map(|values| shown(&|n| values[n].clone())).collect();
            let answers = machine.query(&query)?.take(expected.len() + 1).collect::<Result<Vec<_>, _>>();
            let answers = answers.map_err(|error| format!("seed {seed}: {query}\n{text}{error}"))?;
            let value = |answer: &wam_vm::Answer, n| tree(answer.get(&format!("V{n}")).expect("the query has it"));
            let found: Vec<String> = answers.iter().map(|answer| shown(&|n| value(answer, n))).collect();
            if found != expected {
                return Err(format!("seed {seed}: {query}\n{text}expected {expected:?}\nfound {found:?}").into());
            }
            (compared, proofs) = (compared + 1, proofs + found.len());
        }
    }
    let is_telling = 2 * compared >= seeds.len() * QUERIES && proofs >= compared;
    if is_telling { Ok(()) } else { Err(format!("only {compared} queries ended, with {proofs} proofs").into()) }
}
