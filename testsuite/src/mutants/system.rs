//! An image may import any system predicate, the helpers too, and call it on any terms.

use std::io;
use std::sync::LazyLock;

use wam_object::verify::Verified;
use wam_vm::{Error, Machine, Options};

use super::{choices::Choices, seeds};

const PREDICATES_PER_ROUND: usize = 8;
const CALLS_PER_PREDICATE: usize = 6;
const LEVEL: &str = "level/1: get_choice X2\n get_value X2, A1\n proceed\n";

static PROGRAM: LazyLock<Verified> = LazyLock::new(|| {
    let sources = [("awkward.pl".into(), include_str!("awkward.pl").into()), ("level.wam".into(), LEVEL.into())];
    seeds::link(&sources).and_then(|module| Verified::new(module).value).expect("the program is sound")
});

/// After this many rounds, each predicate has had its turn.
pub fn rounds() -> u64 {
    wam_vm::system_predicates().count().div_ceil(PREDICATES_PER_ROUND) as u64
}

pub fn queries(round: u64, choices: &[u8]) -> Vec<String> {
    let (first, choices) = ((round % rounds()) as usize * PREDICATES_PER_ROUND, &mut Choices::new(choices));
    let predicates = wam_vm::system_predicates().skip(first).take(PREDICATES_PER_ROUND);
    let calls = predicates.flat_map(|predicate| [predicate; CALLS_PER_PREDICATE]);
    let query = |(name, arity, _)| {
        let samples = Vec::from_iter((0..arity).map(|_| choices.below(1 << 16)));
        format!("try(({}), {samples:?})", wam_syntax::quoted(name))
    };
    calls.map(query).collect()
}

/// The queries share a machine while it has steps left, so that each meets the state that the others leave.
pub fn call(queries: &[String], jit: bool) {
    let start = || {
        let mut options = Options::default();
        (options.jit, options.max_steps, options.memory, options.sandbox) = (jit, Some(30_000), 1 << 20, true);
        let mut machine = Machine::new(PROGRAM.clone(), options).expect("a machine starts");
        machine.set_input(&b"text. "[..]);
        machine.set_output(io::sink());
        machine.set_error_output(io::sink());
        machine
    };
    let mut machine = start();
    for query in queries {
        eprintln!("?- {query}.");
        let ending = machine.query(query).and_then(|mut answers| (0..3).try_for_each(|_| answers.advance().map(drop)));
        // What is left of a machine after an error may be an operator table that cannot read the next query.
        if matches!(ending, Err(Error::StepLimit | Error::Refused(_) | Error::Exception(_))) {
            machine = start();
        }
    }
}
