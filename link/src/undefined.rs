//! Reports the names that nothing defines: who calls them, and what may have been meant.

use crate::object::Use;
use crate::prune::Liveness;
use crate::resolve::{Kind, Program, Row, Symbol, SymbolId, bare};
use crate::{PredicateName, System, codes, select};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};
use wam_object::text::near_miss;
use wam_object::{Diagnostic, Indicator, Linkage, Location, USER_MODULE};

/// Callers shown for one predicate, and definitions shown for one suggestion.
const MAX_CALLERS: usize = 10;
const MAX_SUGGESTIONS: usize = 4;
/// Comparisons that the search for near misses may make in one link, and the longest name it looks at. Without them
/// a link that lacks a large library would take quadratic time to fail.
const MAX_COMPARISONS: usize = 1_000_000;
const MAX_NAME_LENGTH: usize = 80;

const DATABASE_BUILTINS: &[&str] = &["assert", "asserta", "assertz", "retract", "retractall"];

/// One error for each undefined predicate that kept code calls.
pub fn report(program: &Program, liveness: &Liveness, system: &System) -> Vec<Diagnostic> {
    let is_missing = |id: SymbolId| program[id].kind == Kind::Undefined && !program[id].flags.weak;
    let mut missing: IndexMap<Indicator, Missing, FxBuildHasher> = IndexMap::default();
    for id in liveness.kept(program).filter(|&id| is_missing(id)) {
        missing.entry(as_written(&program[id])).or_insert_with(|| Missing::new(program[id].rows[0]));
    }
    if missing.is_empty() {
        return Vec::new();
    }

    let mut terms = FxHashSet::default();
    let mut changes_database = false;
    for id in liveness.kept(program) {
        changes_database |= program[id].kind == Kind::System && DATABASE_BUILTINS.contains(&program[id].name.name);
        program.each_use(id, |row, used, place| match used {
            Use::Term { name, arity } => drop(terms.insert((name, arity))),
            Use::Call(callee) => {
                let callee = program.symbol_of(Row { id: callee, ..row });
                if is_missing(callee) {
                    let location = program.objects[row.object].location(place);
                    missing[&as_written(&program[callee])].callers.insert((location, id));
                }
            }
        });
    }

    let mut advisor = Advisor::new(program, system.names());
    let explain = |(name, missing): (Indicator, Missing)| {
        let is_asserted = changes_database && terms.contains(&(name.name, name.arity));
        advisor.advise(name, is_asserted, missing.into_diagnostic(program, name))
    };
    missing.into_iter().map(explain).collect()
}

/// Unqualified calls from different modules are one fault.
fn as_written<'a>(symbol: &Symbol<'a>) -> Indicator<'a> {
    if select::sees_exports(symbol.linkage, symbol.name.module) { bare(symbol.name) } else { symbol.name }
}

/// A caller may be named in thousands of reports.
fn shortened(Indicator { module, name, arity }: Indicator) -> String {
    let start = |text: &str| match text.char_indices().nth(MAX_NAME_LENGTH) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    };
    Indicator { module: &start(module), name: &start(name), arity }.to_string()
}

struct Missing {
    import: Row,
    callers: IndexSet<(Location, SymbolId), FxBuildHasher>,
}

impl Missing {
    fn new(import: Row) -> Self {
        Missing { import, callers: IndexSet::default() }
    }

    fn into_diagnostic(self, program: &Program, name: Indicator) -> Diagnostic {
        let by = |caller: SymbolId| match &program[caller] {
            symbol if symbol.flags.auxiliary => String::new(),
            symbol => format!(" by `{}`", shortened(symbol.name)),
        };
        let mut message = format!("undefined predicate `{name}`");
        let unlisted = self.callers.len().saturating_sub(MAX_CALLERS);
        let mut callers = self.callers.into_iter().take(MAX_CALLERS);
        let Some((first, caller)) = callers.next() else {
            return Diagnostic::new(codes::UNDEFINED, message).at(program.location(self.import));
        };
        if !program[caller].flags.auxiliary {
            message += &format!(", called{}", by(caller));
        }
        if unlisted > 0 {
            message += &format!(" (the first {MAX_CALLERS} of {} calls are shown)", MAX_CALLERS + unlisted);
        }
        let fault = Diagnostic::new(codes::UNDEFINED, message).at(first);
        callers.fold(fault, |fault, (location, caller)| fault.also(location, format!("also called{} here", by(caller))))
    }
}

/// The definitions that an option names. It is an error if there are none.
pub fn named_by_option(
    program: &Program,
    option: &str,
    name: &PredicateName,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<SymbolId> {
    let found = program.definitions_matching(name);
    if found.is_empty() {
        let fault = Diagnostic::new(
            codes::NO_SUCH_PREDICATE,
            format!("{option} names `{name}`, which no linked input defines"),
        );
        diagnostics.push(suggest_definition(program, name, fault));
    }
    found
}

/// Adds to `fault` the definition that an option may have meant by `wanted`.
pub fn suggest_definition(program: &Program, wanted: &PredicateName, fault: Diagnostic) -> Diagnostic {
    let mut advisor = Advisor::new(program, Vec::new());
    let exact = (!program.definitions_named(&wanted.name).is_empty()).then_some(&*wanted.name);
    match exact.or_else(|| advisor.near_miss(&wanted.name, wanted.arity)) {
        Some(name) => advisor.offer(name, wanted.arity, fault),
        None => fault,
    }
}

struct Advisor<'s, 'a> {
    program: &'s Program<'a>,
    system_names: Vec<(&'s str, u32)>,
    comparisons: usize,
}

impl<'s, 'a> Advisor<'s, 'a> {
    fn new(program: &'s Program<'a>, mut system_names: Vec<(&'s str, u32)>) -> Self {
        system_names.retain(|(name, _)| !name.starts_with('$'));
        system_names.sort_unstable();
        Advisor { program, system_names, comparisons: 0 }
    }

    fn advise(&mut self, name: Indicator, is_asserted: bool, fault: Diagnostic) -> Diagnostic {
        let (program, unqualified) = (self.program, bare(name));
        let same_name = program.definitions_named(name.name);
        let from = same_name.partition_point(|&id| program[id].name.arity < name.arity);
        if let Some(hidden) = same_name.get(from).map(|&id| &program[id]).filter(|found| found.name.arity == name.arity)
        {
            let (module, object) = (hidden.name.module, program.objects[hidden.rows[0].object].name);
            let (note, help) = match hidden.linkage {
                Linkage::Local => {
                    ("a local definition", format!("`{unqualified}` is local to {object}; export it there"))
                }
                Linkage::Private => (
                    "a private definition",
                    format!("`{unqualified}` is private to module `{module}`; export it, or call `{}`", hidden.name),
                ),
                _ => ("defined here", format!("`{unqualified}` is in module `{module}`, not `{}`", name.module)),
            };
            return fault.also(program.location(hidden.rows[0]), note).help(help);
        }
        let declaration = format!("`:- dynamic({unqualified}).`, or `.dynamic {unqualified}` in assembly");
        if is_asserted {
            return fault.help(format!("if its clauses are asserted at run time, declare it: {declaration}"));
        }
        let in_system = self.system_arities(name.name);
        let exact = (!same_name.is_empty() || !in_system.is_empty()).then_some(name.name);
        match exact.or_else(|| self.near_miss(name.name, Some(name.arity))) {
            Some(similar) => self.offer(similar, Some(name.arity), fault),
            None => fault
                .help(format!("link the file that defines it; if it may have no clauses, declare it: {declaration}")),
        }
    }

    fn system_arities(&self, name: &str) -> Vec<u32> {
        let from = self.system_names.partition_point(|&(other, _)| other < name);
        self.system_names[from..].iter().take_while(|&&(other, _)| other == name).map(|&(_, arity)| arity).collect()
    }

    /// Prefers a name that is defined at `arity`.
    fn near_miss(&mut self, name: &str, arity: Option<u32>) -> Option<&'s str> {
        if self.comparisons > MAX_COMPARISONS || name.len() > MAX_NAME_LENGTH {
            return None;
        }
        self.comparisons += self.program.symbols.len() + self.system_names.len();
        let defined =
            self.program.symbols.iter().filter(|symbol| symbol.kind == Kind::Defined && !symbol.flags.auxiliary);
        let all = defined.map(|symbol| (symbol.name.name, symbol.name.arity)).chain(self.system_names.iter().copied());
        let among = |same: bool| {
            let candidates = all.clone().filter(|&(_, other)| arity.is_none_or(|arity| arity == other) == same);
            near_miss(name, candidates.map(|(name, _)| name))
        };
        among(true).or_else(|| among(false))
    }

    /// Suggests the predicates called `name`: those of `arity` if there are any, or else all.
    fn offer(&self, name: &str, arity: Option<u32>, mut fault: Diagnostic) -> Diagnostic {
        let defined = self.program.definitions_named(name).iter().map(|&id| &self.program[id]);
        let defined = defined.map(|symbol| (symbol.name, Some(symbol.rows[0])));
        let in_system = self.system_arities(name).into_iter();
        let all = defined.chain(in_system.map(|arity| (Indicator { module: USER_MODULE, name, arity }, None)));
        let has_arity = all.clone().any(|(other, _)| Some(other.arity) == arity);
        let mut names = IndexSet::<_, FxBuildHasher>::default();
        for (other, row) in all.filter(|(other, _)| !has_arity || Some(other.arity) == arity).take(MAX_SUGGESTIONS) {
            fault = fault.also(row.map(|row| self.program.location(row)), format!("`{other}` is defined here"));
            names.insert(format!("`{other}`"));
        }
        fault.help(format!("did you mean {}?", Vec::from_iter(names).join(" or ")))
    }
}
