//! A ball that nothing caught, and what it means in words.

use std::fmt;
use std::sync::Arc;

use wam_object::Indicator;
use wam_syntax::{Location, Ops, WriteOptions};

use super::Term;
use super::convert::Crossing;
use crate::engine::{self, Ball};
use crate::store::{Atom, Origin};

/// How many bytes of one term a report shows.
const MAX_SHOWN: usize = 1000;

/// It displays as a sentence, such as `atom_length/2: expected an integer, found a`, or else as its ball.
#[derive(Clone)]
pub struct Exception {
    pub ball: Term,
    /// The program's calls that were waiting, innermost first. A last call leaves no trace of its caller.
    pub backtrace: Vec<Frame>,
    /// Whether the backtrace has reached its greatest length, so that outer calls may be missing.
    #[doc(hidden)]
    pub is_backtrace_full: bool,
    ops: Arc<Ops>,
    /// The memory that the machine had, if the address space had no room for what the options ask.
    rationed_memory: Option<usize>,
}

/// A predicate, and a place in it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// As `name/arity`, with the module in front unless it is `user`.
    pub predicate: String,
    pub location: Option<Location>,
}

impl Frame {
    /// What stands for a predicate that a compiler made of a directive.
    pub(super) const GOAL: &str = "the goal";

    fn of(engine: &engine::Machine, origin: &Origin) -> Frame {
        let text = |atom| &**engine.store.atoms.text(atom);
        let (name, arity) = (text(origin.predicate.name()), origin.predicate.arity() as u32);
        // pl2wam names the branches of `p/1` `$p/1_$aux1` and so on.
        let predicate = match name.strip_prefix('$').map(|name| name.rsplit_once("_$aux")) {
            Some(Some((owner, _))) if !owner.starts_with('$') => owner.to_owned(),
            Some(_) if name.starts_with("$directive") || name.starts_with("$exe_") => Frame::GOAL.to_owned(),
            _ => Indicator { module: text(origin.module), name, arity }.to_string(),
        };
        let location = origin.place.and_then(|place| {
            let file = engine.program.files.get(place.file as usize)?;
            Some(Location { file: (&**file).into(), line: place.line, column: place.column, width: 0 })
        });
        Frame { predicate, location }
    }
}

impl Exception {
    pub(super) fn of(engine: &mut engine::Machine, ball: &Ball) -> Exception {
        let thrown = engine.store.with_reserve(|store| store.instantiate(&ball.term).map(|root| root(0)));
        let Ok(thrown) = thrown.and_then(|thrown| Crossing::default().export(&engine.store, thrown)) else {
            return Exception::out_of_memory();
        };
        let origins =
            ball.backtrace.iter().flat_map(|origin| std::iter::successors(Some(origin), |o| o.caller.as_ref()));
        Exception {
            ball: thrown,
            backtrace: origins.filter(|origin| origin.module != Atom::SYSTEM).map(|o| Frame::of(engine, o)).collect(),
            is_backtrace_full: ball.backtrace.len() >= engine::BACKTRACE_DEPTH,
            ops: Arc::new(engine.ops.clone()),
            rationed_memory: Some(engine.store.memory_limit()).filter(|&limit| limit < engine.options.memory),
        }
    }

    pub(super) fn out_of_memory() -> Exception {
        let ball = Term::compound("error", [Term::compound("resource_error", ["memory".into()]), Term::Variable(0)]);
        Exception {
            ball,
            backtrace: Vec::new(),
            is_backtrace_full: false,
            ops: Arc::new(Ops::new()),
            rationed_memory: None,
        }
    }

    /// The ball as `writeq/1` writes it, cut short if it is very long.
    pub fn written_ball(&self) -> String {
        self.written(&self.ball)
    }

    fn written(&self, term: &Term) -> String {
        let mut text = Bounded(String::new());
        let ellipsis = if term.write(&mut text, &self.ops, &WriteOptions::WRITEQ).is_ok() { "" } else { " ..." };
        text.0 + ellipsis
    }

    /// What the ball means, if it is one of ISO's error terms.
    pub fn sentence(&self) -> Option<String> {
        let ("error", [formal, context]) = self.ball.as_callable()? else { return None };
        let culprit = match context.as_callable() {
            Some(("context", [culprit, _])) => culprit,
            _ => context,
        };
        // Whatever made the call is not to blame for a missing predicate.
        let is_missing =
            matches!(formal.as_callable(), Some(("existence_error", [kind, _])) if *kind == "procedure".into());
        let is_blamed = matches!(culprit.as_callable(), Some(("/" | ":", [_, _]))) && !is_missing;
        let meaning = self.meaning(formal)?;
        Some(if is_blamed { format!("{}: {meaning}", self.written(culprit)) } else { meaning })
    }

    fn meaning(&self, formal: &Term) -> Option<String> {
        let (class, details) = formal.as_callable()?;
        let words = |term: &Term| term.as_atom().map_or_else(|| self.written(term), |name| name.replace('_', " "));
        let is = |term: &Term, name| term.as_atom() == Some(name);
        Some(match (class, details) {
            ("instantiation_error", []) => "a variable is unbound where a value is needed".to_owned(),
            ("uninstantiation_error", [found]) => {
                format!("expected an unbound variable, found {}", self.written(found))
            }
            ("type_error", [kind, found]) if is(kind, "evaluable") => {
                format!("{} is not an arithmetic function", self.written(found))
            }
            ("type_error" | "domain_error", [kind, found]) => {
                format!("expected {}, found {}", described(&words(kind)), self.written(found))
            }
            ("existence_error", [kind, missing]) => match &*words(kind) {
                "procedure" => format!("the predicate {} is not defined", self.written(missing)),
                "source sink" => format!("the file {} does not exist", self.written(missing)),
                kind => format!("the {kind} {} does not exist", self.written(missing)),
            },
            ("permission_error", [action, kind, thing]) => {
                let action = match &*words(action) {
                    "input" => "read from".to_owned(),
                    "output" => "write to".to_owned(),
                    action => action.to_owned(),
                };
                let kind = words(kind).replace("source sink", "file").replace("past end of", "exhausted");
                format!("not permitted to {action} the {kind} {}", self.written(thing))
            }
            ("representation_error", [limit]) => format!("a value cannot be represented ({})", words(limit)),
            ("evaluation_error", [kind]) if is(kind, "zero_divisor") => "division by zero".to_owned(),
            ("evaluation_error", [kind]) if is(kind, "undefined") => "the result is undefined".to_owned(),
            ("evaluation_error", [kind]) => format!("arithmetic {}", words(kind)),
            ("resource_error", [resource])
                if let (true, Some(bytes)) = (is(resource, "memory"), self.rationed_memory) =>
            {
                format!("the program ran out of memory: the address space had room for only {} MiB", bytes >> 20)
            }
            ("resource_error", [resource]) => format!("the program ran out of {}", words(resource)),
            ("syntax_error", [what]) => format!("syntax error: {}", words(what)),
            ("system_error", []) => "the system reported an error".to_owned(),
            ("system_error", [what]) => format!("the system reported an error: {}", words(what)),
            _ => return None,
        })
    }
}

/// A type or a domain, as a noun phrase.
fn described(kind: &str) -> String {
    let noun = match kind {
        "atomic" | "callable" | "compound" => format!("{kind} term"),
        "not less than zero" => "number that is not negative".to_owned(),
        "source sink" => "file name".to_owned(),
        "in character" => "character or end_of_file".to_owned(),
        "in byte" => "byte or -1".to_owned(),
        _ => kind.to_owned(),
    };
    format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" })
}

impl fmt::Display for Exception {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.sentence() {
            Some(sentence) => f.write_str(&sentence),
            None => write!(f, "uncaught exception: {}", self.written_ball()),
        }
    }
}

impl fmt::Debug for Exception {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Exception").field("ball", &self.written_ball()).field("backtrace", &self.backtrace).finish()
    }
}

/// Takes text up to [`MAX_SHOWN`], and then stops the writer.
struct Bounded(String);

impl fmt::Write for Bounded {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let fits = text.floor_char_boundary(MAX_SHOWN - self.0.len());
        self.0.push_str(&text[..fits]);
        if fits == text.len() { Ok(()) } else { Err(fmt::Error) }
    }
}
