//! Making a machine: its memory, its built-ins, the library, and then a program.

use super::{Machine, RoutineFn, Stubs, Tier, call, cut, reload, solve, stored};
use crate::builtins::{Runtime, TOPICS};
use crate::load::{BuiltinId, Definition, Image, ImageKind, NativeId, PredicateId};
use crate::store::{Atom, Cell, Error, ErrorKind, Functor, Housed, Result, Site, SiteKind, Store};
use std::rc::Rc;
use wam_object::verify::Tables;
use wam_object::{Constant, Linkage};

/// `library/*.pl`, compiled by the build script.
static LIBRARY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/library.wo"));

#[derive(Clone, Debug)]
pub struct Options {
    /// The bytes that stacks, atoms and clauses may take together.
    pub memory: usize,
    pub max_steps: Option<u64>,
    /// Count steps even without a limit.
    pub count_steps: bool,
    /// Collect at every opportunity, to test the collector.
    pub collect_always: bool,
    /// Index, inline and avoid choice points. Without it, code runs clause by clause as it was written.
    pub optimise: bool,
    pub sandbox: bool,
    pub arguments: Vec<String>,
}

impl Options {
    pub(super) fn step_budget(&self) -> i64 {
        self.max_steps.and_then(|steps| i64::try_from(steps).ok()).unwrap_or(i64::MAX)
    }

    pub(super) fn counts_steps(&self) -> bool {
        self.count_steps || self.max_steps.is_some()
    }
}

/// A system predicate that needs control, and so is a routine.
pub struct Primitive {
    pub name: &'static str,
    pub arities: std::ops::RangeInclusive<usize>,
    pub meta_arguments: u32,
    /// As for a built-in.
    #[cfg_attr(not(test), expect(dead_code, reason = "a test makes the manual"))]
    pub summary: &'static str,
    /// Its `data` is the arity.
    pub run: RoutineFn,
}

pub const PRIMITIVES: &[Primitive] = &[
    Primitive {
        name: "call",
        arities: 1..=11,
        meta_arguments: 1,
        summary: "`call(:Goal, ?Argument...)` calls `Goal` with up to ten more arguments. A cut inside it is local.",
        run: call::call,
    },
    Primitive {
        name: "call_with_args",
        arities: 1..=11,
        meta_arguments: 1,
        summary: "`call_with_args(:Name, ?Argument...)` is an older name for `call/N`.",
        run: call::call,
    },
    Primitive { name: "$forget_built", arities: 1..=1, meta_arguments: 0, summary: "", run: reload::forget_built },
    Primitive { name: "clause", arities: 2..=2, meta_arguments: 1, summary: "", run: stored::clause },
    Primitive { name: "$listed_clause", arities: 2..=2, meta_arguments: 0, summary: "", run: stored::listed_clause },
    Primitive { name: "retract", arities: 1..=1, meta_arguments: 1, summary: "", run: stored::retract },
    Primitive { name: "$on_exit", arities: 1..=1, meta_arguments: 1, summary: "", run: cut::on_exit },
    Primitive {
        name: "garbage_collect",
        arities: 0..=0,
        meta_arguments: 0,
        summary: "`garbage_collect` collects the heap now.",
        run: |machine, routine| machine.collect(&routine.site, 0).map(|()| machine.store.cp),
    },
];

pub(super) struct Native {
    pub run: RoutineFn,
    pub data: usize,
}

/// The library's tables. Its code is verified a predicate at a time, as it is called.
pub fn library() -> Result<Tables> {
    let damaged = || Error::from(ErrorKind::System("the built-in library is damaged".into()));
    Tables::check(wam_object::elf::read("library", LIBRARY).map_err(|_| damaged())?).map_err(|_| damaged())
}

impl Machine {
    pub fn new(options: Options, tier: Box<dyn Tier>) -> Result<Box<Housed<Machine>>> {
        let store = Store::new(options.memory, options.collect_always).map_err(|_| Error::memory())?;
        let exit = tier.exit();
        let machine = Machine {
            runtime: Runtime::new(store, options.arguments.clone(), options.sandbox),
            guard_mark: std::ptr::null_mut(),
            guard_mask: 0,
            steps_left: options.step_budget(),
            options,
            builtins: TOPICS.iter().flat_map(|(_, builtins)| *builtins).collect(),
            calls: call::Cache::new(0),
            stored: stored::State::default(),
            closures: Vec::new(),
            extensions: Default::default(),
            tier,
            units: Default::default(),
            natives: Vec::new(),
            stubs: Stubs { exit, solution: exit, no_solution: exit, cleanup: exit, spent: exit, call: exit },
            ball: None,
            held_balls: Vec::new(),
            outcome: Ok(false),
            nested_runs: 0,
        };
        let mut housed = Housed::new(machine, |machine| &mut machine.runtime.store);
        housed.value.start()?;
        Ok(housed)
    }

    fn start(&mut self) -> Result<()> {
        let site = Site::with_registers;
        self.stubs.solution = self.routine(site(SiteKind::Barrier, 0), solve::finish, 1)?;
        self.stubs.no_solution = self.routine(site(SiteKind::Barrier, 2), solve::finish, 0)?;
        self.stubs.cleanup = self.routine(site(SiteKind::Cleanup, 2), cut::clean_up_and_fail, 0)?;
        self.stubs.spent = self.routine(site(SiteKind::Spent, 0), cut::pop_and_fail, 0)?;
        self.stubs.call = self.routine(site(SiteKind::Plain, 1), call::call, 1)?;
        self.runtime.store.cp = self.stubs.solution;
        self.runtime.store.push_floor(self.stubs.no_solution, Cell::NIL)?;

        let library = library()?;
        self.runtime.program.reserve(self.builtins.len() + library.predicates.len());
        self.runtime.store.atoms.reserve(self.builtins.len() + library.atoms.len());
        for (row, builtin) in (0..).zip(self.builtins.clone()) {
            let id = self.add_predicate(Atom::SYSTEM, builtin.name, builtin.arity, Definition::Builtin(BuiltinId(row)));
            self.program[id].meta_arguments = builtin.meta_arguments;
        }
        for primitive in PRIMITIVES {
            for arity in primitive.arities.clone() {
                let id = self.add_native(Atom::SYSTEM, primitive.name, arity, primitive.run, arity);
                self.program[id].meta_arguments = primitive.meta_arguments;
            }
        }
        self.load_tables(library).map(drop)
    }

    fn add_predicate(&mut self, module: Atom, name: &str, arity: usize, definition: Definition) -> PredicateId {
        let Runtime { store, program, .. } = &mut self.runtime;
        let functor = Functor::new(store.atoms.permanent(name), arity);
        let id = program.add(&mut store.atoms, module, functor, Linkage::Exported);
        program.define(id, definition);
        id
    }

    /// Defines a predicate by a routine, which must poll on arrival. `arity` is at most `MAX_PREDICATE_ARITY`.
    pub fn add_native(&mut self, module: Atom, name: &str, arity: usize, run: RoutineFn, data: usize) -> PredicateId {
        self.natives.push(Rc::new(Native { run, data }));
        self.add_predicate(module, name, arity, Definition::Native(NativeId(self.natives.len() as u32 - 1)))
    }

    /// Installs a program's predicates and clauses. The caller runs its `inits` and its `entry`.
    pub fn load(&mut self, program: wam_object::verify::Verified) -> Result<Rc<Image>> {
        let tables = program.into_tables();
        let divides = tables.atoms.iter().any(|name| matches!(name, "float" | "sqrt" | "pi" | "**"));
        self.program.uses_floats |= divides || tables.constants.iter().any(|row| matches!(row, Constant::Float(_)));
        self.load_tables(tables)
    }

    fn load_tables(&mut self, tables: Tables) -> Result<Rc<Image>> {
        let image = Image::bind(tables, ImageKind::Lasting, &mut self.runtime.store, &mut self.runtime.program);
        stored::load_clauses(self, &image)?;
        Ok(image)
    }
}
