//! A structure gets exactly its arguments, in one straight run of instructions.

use super::mnemonic;
use crate::instr::{Flow, Instr};
use crate::verify::flow::Graph;
use crate::verify::report::{CodeReport, counted, functor_name};
use crate::{Diagnostic, FunctorId, codes};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    /// Reading or writing, as the run decides.
    Either,
    Writing,
}

#[derive(Clone, Copy)]
enum Shape {
    List,
    Functor(FunctorId),
    /// With this many captured values.
    Abstraction(u32),
}

/// What an instruction has to do with structures.
enum Role {
    Opens(Shape, Mode),
    /// It gives this many arguments, and needs this mode.
    Arguments(u32, Mode),
    /// It gives the last argument, and opens that.
    Descends(Shape),
    /// It may stand between arguments.
    Harmless,
    Other,
}

fn role(instr: &Instr) -> Role {
    use Instr::*;
    match *instr {
        GetStructure { functor, .. } => Role::Opens(Shape::Functor(functor), Mode::Either),
        GetList { .. } => Role::Opens(Shape::List, Mode::Either),
        PutStructure { functor, .. } => Role::Opens(Shape::Functor(functor), Mode::Writing),
        PutList { .. } => Role::Opens(Shape::List, Mode::Writing),
        PamGetAbstraction { captured, .. } => Role::Opens(Shape::Abstraction(captured), Mode::Either),
        PamPutAbstraction { captured, .. } => Role::Opens(Shape::Abstraction(captured), Mode::Writing),
        SetVariable { .. } | SetValue { .. } | SetLocalValue { .. } | SetConstant { .. } => {
            Role::Arguments(1, Mode::Writing)
        }
        SetVoid { count } => Role::Arguments(count, Mode::Writing),
        UnifyVariable { .. } | UnifyValue { .. } | UnifyLocalValue { .. } | UnifyConstant { .. } => {
            Role::Arguments(1, Mode::Either)
        }
        UnifyVoid { count } => Role::Arguments(count, Mode::Either),
        UnifyStructure { functor } => Role::Descends(Shape::Functor(functor)),
        UnifyList => Role::Descends(Shape::List),
        Noop | DbgSnap | GetVariable { .. } | PutValue { .. } | PutConstant { .. } | PutVariable { .. } => {
            Role::Harmless
        }
        _ => Role::Other,
    }
}

#[derive(Clone, Copy)]
struct Structure {
    shape: Shape,
    mode: Mode,
    opened_at: u32,
    arity: u32,
    missing: u32,
}

#[derive(Clone, Copy)]
enum State {
    Outside,
    /// The latest structure, which may be complete.
    After(Structure),
    /// After an error. Arguments pass unchecked until the next structure opens or the clause ends.
    Lost,
}

#[derive(Clone, Copy)]
enum Intruder {
    Label,
    Instruction,
}

pub fn check(instrs: &[Instr], graph: &Graph, report: &mut CodeReport) {
    let mut checker = Checker { instrs, report };
    let mut state = State::Outside;
    for (at, instr) in graph.reachable(instrs) {
        // Nothing that may stand between arguments ends a block, so a block that starts among them has a label.
        if graph.first(graph.block_of(at)) == at {
            state = checker.leave(state, at, Intruder::Label);
        }
        state = match role(instr) {
            Role::Opens(shape, mode) => {
                checker.leave(state, at, Intruder::Instruction);
                checker.open(shape, mode, at)
            }
            Role::Arguments(count, mode) => checker.give(state, at, count, mode),
            Role::Descends(shape) => checker.descend(state, at, shape),
            Role::Harmless => state,
            Role::Other if matches!(instr, Instr::Fail) => State::Outside,
            Role::Other => checker.leave(state, at, Intruder::Instruction),
        };
        if !goes_on(instr) {
            state = State::Outside;
        }
    }
}

fn goes_on(instr: &Instr) -> bool {
    matches!(instr.opcode().spec().flow, Flow::Next | Flow::Call)
}

struct Checker<'a, 'r, 'm> {
    instrs: &'a [Instr],
    report: &'a mut CodeReport<'r, 'm>,
}

impl Checker<'_, '_, '_> {
    fn name(&self, structure: Structure) -> String {
        match structure.shape {
            Shape::List => "the list cell".into(),
            Shape::Abstraction(_) => "the abstraction".into(),
            Shape::Functor(functor) => functor_name(self.report.module, functor),
        }
    }

    fn refuse(&mut self, at: u32, structure: Structure, diagnostic: Diagnostic) -> State {
        let opened = self.report.locate(structure.opened_at);
        self.report.add(at, diagnostic.also(opened, format!("{} is opened here", self.name(structure))));
        State::Lost
    }

    fn open(&self, shape: Shape, mode: Mode, at: u32) -> State {
        let arity = match shape {
            Shape::List => 2,
            Shape::Abstraction(captured) => captured,
            Shape::Functor(functor) => self.report.module[functor].arity,
        };
        State::After(Structure { shape, mode, opened_at: at, arity, missing: arity })
    }

    fn give(&mut self, state: State, at: u32, count: u32, mode: Mode) -> State {
        let giver = mnemonic(&self.instrs[at as usize]);
        match state {
            State::Lost => State::Lost,
            State::Outside => {
                let diagnostic =
                    Diagnostic::new(codes::NO_OPEN_STRUCTURE, format!("`{giver}` belongs to no structure"))
                        .help("it must follow `get_structure`, `get_list`, `put_structure` or `put_list`");
                self.report.add(at, diagnostic);
                State::Lost
            }
            State::After(structure) if count > structure.missing || structure.missing == 0 => {
                let (name, arity) = (self.name(structure), counted(structure.arity, "argument"));
                let message = format!("`{giver}` goes past the end of {name}, which has {arity}");
                let help = "give each argument one instruction; a nested structure goes through a register";
                self.refuse(at, structure, Diagnostic::new(codes::TOO_MANY_ARGUMENTS, message).help(help))
            }
            State::After(structure) if mode == Mode::Writing && structure.mode != Mode::Writing => {
                let message = format!("`{giver}` only builds, but {} may exist already", self.name(structure));
                let help = format!("use `{}`, which matches or builds", giver.replacen("set", "unify", 1));
                self.refuse(at, structure, Diagnostic::new(codes::SET_WHILE_MATCHING, message).help(help))
            }
            State::After(structure) => State::After(Structure { missing: structure.missing - count, ..structure }),
        }
    }

    fn descend(&mut self, state: State, at: u32, shape: Shape) -> State {
        match self.give(state, at, 1, Mode::Either) {
            State::After(outer) if outer.missing == 0 => self.open(shape, outer.mode, at),
            State::After(outer) => {
                let (giver, position) = (mnemonic(&self.instrs[at as usize]), outer.arity - outer.missing);
                let message = format!("`{giver}` is argument {position} of {}, not its last", self.name(outer));
                let help = "take this argument with `unify_variable Xn`, and match Xn after the last argument";
                self.refuse(at, outer, Diagnostic::new(codes::NESTED_TOO_EARLY, message).help(help))
            }
            lost => lost,
        }
    }

    /// Ends the latest structure before instruction `at`.
    fn leave(&mut self, state: State, at: u32, intruder: Intruder) -> State {
        match state {
            State::After(structure) if structure.missing > 0 => self.refuse_unfinished(structure, at, intruder),
            State::Lost => State::Lost,
            _ => State::Outside,
        }
    }

    #[cold]
    fn refuse_unfinished(&mut self, structure: Structure, at: u32, intruder: Intruder) -> State {
        let name = self.name(structure);
        if self.arguments_follow(at) {
            let intruder = match intruder {
                Intruder::Label => "a label".into(),
                Intruder::Instruction => format!("`{}`", mnemonic(&self.instrs[at as usize])),
            };
            let message = format!("{intruder} stands among the arguments of {name}");
            let help = "move it before the structure, or after the last argument";
            return self.refuse(at, structure, Diagnostic::new(codes::STRUCTURE_INTERRUPTED, message).help(help));
        }
        let given = structure.arity - structure.missing;
        let message = format!("{name} has {}, but gets {given}", counted(structure.arity, "argument"));
        let diagnostic = Diagnostic::new(codes::TOO_FEW_ARGUMENTS, message)
            .also(self.report.locate(at), "the arguments end here")
            .help(format!("give each argument an instruction; `unify_void {}` skips the rest", structure.missing));
        self.report.add(structure.opened_at, diagnostic);
        State::Lost
    }

    /// Whether an argument comes, from `at` on, before another structure or the end of the clause.
    fn arguments_follow(&self, at: u32) -> bool {
        let verdict = self.instrs[at as usize..].iter().find_map(|instr| match role(instr) {
            Role::Arguments(..) | Role::Descends(_) => Some(true),
            Role::Opens(..) => Some(false),
            Role::Harmless | Role::Other => (!goes_on(instr)).then_some(false),
        });
        verdict == Some(true)
    }
}
