//! A slow second opinion: it walks every path of a small predicate, and shares no code with the verifier.
//!
//! It relies on the fixture, in which a functor's or a callee's row is its arity.

use std::collections::{BTreeSet, HashMap, HashSet};
use wam_object::instr::Instr::{self, *};
use wam_object::instr::{Flow, Label, Operand, Target, Value, Var};

type Vars = BTreeSet<Var>;

/// What a path has done so far.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct State {
    at: usize,
    set: Vars,
    /// Slots that a choice point may read.
    kept: Vars,
    frame: Option<u32>,
    catch_depth: u32,
    has_called: bool,
    is_backtracking: bool,
    missing_arguments: u32,
    is_building: bool,
}

#[derive(Default)]
struct Effect {
    reads: Vec<Var>,
    writes: Vec<Var>,
    labels: Vec<usize>,
    /// Each successor, and whether it is an alternative.
    exits: Vec<(usize, bool)>,
}

fn effect(instr: &Instr, at: usize) -> Effect {
    let mut effect = Effect::default();
    let var = |value: &Value| if let Value::Var(var) = value { Some(*var) } else { None };
    let exit = |target: Target| if let Target::Label(Label(to)) = target { Some((to as usize, false)) } else { None };
    instr.each_operand(|operand| match operand {
        Operand::Read(read) | Operand::MaybeRead(Some(read)) => effect.reads.push(read),
        Operand::ReadArg(read) => effect.reads.push(read.into()),
        Operand::Input(value) => effect.reads.extend(var(&value)),
        Operand::Inputs(values) => effect.reads.extend(values.iter().filter_map(var)),
        Operand::Write(written) => effect.writes.push(written),
        Operand::WriteArg(written) => effect.writes.push(written.into()),
        Operand::Goto(Label(to)) => effect.exits.push((to as usize, false)),
        Operand::Alternative(Label(to)) => effect.exits.push((to as usize, true)),
        Operand::Branch(target) | Operand::Otherwise(target) => effect.exits.extend(exit(target)),
        Operand::ConstantCases(cases) => effect.exits.extend(cases.iter().filter_map(|case| exit(case.1))),
        Operand::FunctorCases(cases) => effect.exits.extend(cases.iter().filter_map(|case| exit(case.1))),
        _ => {}
    });
    effect.labels = effect.exits.iter().map(|exit| exit.0).collect();
    let spec = instr.opcode().spec();
    effect.exits.extend((spec.flow != Flow::End).then_some((at + 1, spec.flow == Flow::Retry)));
    let arguments = match instr {
        Call { callee, .. } | Execute { callee } | CallBuiltin { callee } => callee.0,
        ShowGoal { functor } => functor.0,
        _ => u32::from(spec.mnemonic.starts_with("switch") || spec.mnemonic == "throw"),
    };
    effect.reads.extend((0..arguments as u16).map(Var::X));
    effect
}

fn survives(var: Var, instr: &Instr) -> bool {
    !matches!((instr, var), (Call { .. }, Var::X(_)) | (Allocate { .. } | Deallocate, Var::Y(_)))
}

/// What is live before each instruction, by the textbook's iteration. Labels are in range.
pub fn liveness(instrs: &[Instr]) -> Vec<Vars> {
    let mut live = vec![Vars::new(); instrs.len() + 1];
    loop {
        let before = live.clone();
        for (at, instr) in instrs.iter().enumerate().rev() {
            let Effect { reads, writes, exits, .. } = effect(instr, at);
            let after = exits.iter().flat_map(|&(to, is_alternative)| {
                let is_handler = is_alternative && matches!(instr, CatchSetup { .. });
                live[to].iter().copied().filter(move |&var| !(is_handler && var == Var::X(0)))
            });
            live[at] = after.filter(|&var| survives(var, instr) && !writes.contains(&var)).chain(reads).collect();
        }
        if live == before {
            return live;
        }
    }
}

/// Whether every path keeps every rule. Table rows and labels are in range.
pub fn is_sound(arity: u16, instrs: &[Instr]) -> bool {
    let inputs_fit = instrs.iter().all(|instr| match instr {
        Invoke { callee, arguments } => arguments.len() == callee.index(),
        Compute { function, arguments, .. } => arguments.len() == function.index(),
        _ => true,
    });
    inputs_fit && walk(arity, instrs).is_some()
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

fn walk(arity: u16, instrs: &[Instr]) -> Option<()> {
    let live = liveness(instrs);
    let slots_live_at = |at: usize| live[at].iter().copied().filter(|var| matches!(var, Var::Y(_)));
    let labels: HashSet<_> = instrs.iter().flat_map(|instr| effect(instr, 0).labels).collect();
    let (mut seen, mut shapes) = (HashSet::new(), HashMap::new());
    let mut paths = vec![State { set: (0..arity).map(Var::X).collect(), ..State::default() }];
    while let Some(mut state) = paths.pop() {
        if !seen.insert(state.clone()) {
            continue;
        }
        let (instr, shape) = (instrs.get(state.at)?, (state.frame, state.catch_depth));
        require(*shapes.entry(state.at).or_insert(shape) == shape)?;
        require(state.missing_arguments == 0 || !labels.contains(&state.at))?;
        let Effect { reads, writes, exits, .. } = effect(instr, state.at);
        require(reads.iter().all(|var| state.set.contains(var)))?;
        for var in &writes {
            require(!state.kept.contains(var))?;
            require(if let Var::Y(slot) = var { u32::from(*slot) < state.frame? } else { true })?;
        }
        step_structure(&mut state, instr)?;
        step_control(&mut state, instr)?;
        state.set.extend(writes);
        state.set.retain(|&var| survives(var, instr));
        state.kept.retain(|&var| survives(var, instr));
        let calls = matches!(instr, Call { .. } | CallBuiltin { .. } | Invoke { .. });
        state.kept.extend(exits.iter().filter(|exit| exit.1 || calls).flat_map(|exit| slots_live_at(exit.0)));
        for (at, is_alternative) in exits {
            let mut next = State { at, ..state.clone() };
            match (instr, is_alternative) {
                (CatchSetup { .. }, true) => next.set.extend([Var::X(0)]),
                (CatchSetup { .. }, false) => next.catch_depth += 1,
                (_, true) => next.is_backtracking = true,
                (_, false) => {}
            }
            paths.push(next);
        }
    }
    Some(())
}

fn step_control(state: &mut State, instr: &Instr) -> Option<()> {
    if !matches!(instr, Noop) {
        let resumes = matches!(instr, RetryMeElse { .. } | TrustMe | Retry { .. } | Trust { .. });
        require(std::mem::take(&mut state.is_backtracking) == resumes)?;
    }
    state.has_called |= matches!(instr, Call { .. });
    match *instr {
        Allocate { slots } => require(state.frame.replace(slots).is_none()),
        Deallocate => state.frame.take().map(drop),
        Trim { .. } | Call { .. } => state.frame.map(drop),
        Proceed | Execute { .. } => require(state.frame.is_none() && state.catch_depth == 0),
        NeckCut => require(!state.has_called && state.catch_depth == 0),
        GetLevel { .. } => require(!state.has_called),
        CatchCleanup => state.catch_depth.checked_sub(1).map(|depth| state.catch_depth = depth),
        _ => Some(()),
    }
}

fn step_structure(state: &mut State, instr: &Instr) -> Option<()> {
    let mnemonic = instr.opcode().spec().mnemonic;
    let opens = match instr {
        GetStructure { functor, .. } | PutStructure { functor, .. } | UnifyStructure { functor } => Some(functor.0),
        GetList { .. } | PutList { .. } | UnifyList => Some(2),
        _ => None,
    };
    if mnemonic.starts_with("unify_") || mnemonic.starts_with("set_") {
        require(state.missing_arguments > 0 && (state.is_building || mnemonic.starts_with("unify_")))?;
        let count = if let UnifyVoid { count } | SetVoid { count } = instr { *count } else { 1 };
        state.missing_arguments = state.missing_arguments.checked_sub(count)?;
        require(opens.is_none() || state.missing_arguments == 0)?;
    } else if !["noop", "dbg_snap", "get_variable", "put_value", "put_constant", "put_variable", "fail"]
        .contains(&mnemonic)
    {
        require(state.missing_arguments == 0)?;
        state.is_building = mnemonic.starts_with("put_");
    }
    state.missing_arguments = opens.unwrap_or(state.missing_arguments);
    Some(())
}
