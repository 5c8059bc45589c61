//! What each GAM instruction needs and does, in each mode.

use super::Walk;
use super::state::Mode::{self, Axiom, Head, Left, Right};
use super::state::State;
use crate::instr::{Instr, Label, Operand, Value, Var};
use crate::limits::{MAX_FRAME_SLOTS, MAX_PREDICATE_ARITY};
use crate::verify::report::{counted, functor_name, over_limit, predicate_name};
use crate::{Constant, FunctorId, PredicateId, codes, gam};

/// The modes in which an instruction has a meaning.
fn modes(instr: &Instr) -> &'static [Mode] {
    use Instr::*;
    match instr {
        _ if instr.selects_clauses() => &[Right],
        GamRestorePremises => &[Right],
        GamTakeNextClause => &[Head],
        GamAllocate { .. } | GamGuard { .. } | GamGround { .. } => &[Right, Head],
        GamEndOfHead { .. } | GamCreatePremise { .. } => &[Right, Head],
        GamPushPremise { .. } | GamGoto { .. } => &[Right, Left],
        GamEndOfClause | GamEndOfPremise => &[Right, Axiom],
        GamCall { .. } | GamExecute { .. } => &[Right, Left, Axiom],
        _ => &Mode::ALL,
    }
}

impl Walk<'_, '_, '_> {
    /// The state before the next instruction, if control gets there.
    pub(super) fn step(&mut self, mode: Mode, mut state: State) -> Option<State> {
        use Instr::*;
        let instr = &self.instrs[self.at as usize];
        if !modes(instr).contains(&mode) {
            let message = format!("`{}` is reached {mode}", self.mnemonic());
            self.fault(codes::WRONG_MODE, message, "check the labels that lead here, and the names of their premises");
            return None;
        }
        if instr.selects_clauses() {
            return self.select(instr, state);
        }
        state.is_selecting = false;
        self.count_arguments(instr, &mut state);
        self.operands(instr, mode, &mut state);
        match *instr {
            GamPlanes { .. } | GamTotal | GamOtherwise => {
                let message = format!("`{}` stands inside the code", self.mnemonic());
                self.fault(codes::MISPLACED_HEADING, message, "move it to the start of the predicate");
            }
            GamAllocate { slots } => self.allocate(slots, &mut state),
            GamRestorePremises => self.check_slot(None, &state),
            GamCreatePremise { name, uses, code } => self.premise(name, uses, code, &state),
            GamPushPremise { name, uses, code } if mode == Right => self.premise(name, uses, code, &state),
            GamPushPremise { uses, code, .. } => {
                self.is_usable(uses).then(|| self.send(code, Right, State::new(0, state.slots)))?;
                return Some(State::new(0, state.slots));
            }
            GamGoto { code, name, uses } => {
                if mode == Left {
                    self.premise(name, uses, code, &state);
                } else if self.is_usable(uses) {
                    self.send(code, Right, state);
                }
                return None;
            }
            GamEndOfHead { body } if mode == Right => {
                self.send(body, Right, state);
                return None;
            }
            GamCall { callee } | GamExecute { callee } => {
                if mode != Axiom {
                    self.check_arguments(callee, &state);
                }
                return (mode == Right && matches!(instr, GamCall { .. })).then(|| State::new(0, state.slots));
            }
            GamTakeNextClause | GamEndOfPremise | GamEndOfClause | Fail => return None,
            _ => {}
        }
        Some(state)
    }

    fn select(&mut self, instr: &Instr, state: State) -> Option<State> {
        if !state.is_selecting {
            let message = format!("`{}` comes after the start of a clause", self.mnemonic());
            self.fault(codes::CHOICE_IN_CLAUSE, message, "choose the clause before its first instruction");
        } else if instr.is_switch() && !state.has(0) {
            let message = format!("`{}` reads the first argument, and there is none", self.mnemonic());
            self.fault(codes::REGISTER_UNSET, message, "remove it");
        }
        matches!(instr, Instr::TryMeElse { .. } | Instr::RetryMeElse { .. } | Instr::TrustMe).then_some(state)
    }

    /// Checks that each structure is followed by exactly its arguments.
    fn count_arguments(&mut self, instr: &Instr, state: &mut State) {
        use Instr::*;
        let taken = match *instr {
            UnifyVariable { .. } | UnifyValue { .. } | UnifyLocalValue { .. } | UnifyConstant { .. } => Some(1),
            UnifyVoid { count } => Some(count),
            _ => None,
        };
        let help = "follow each structure with as many `unify` instructions as it has arguments";
        match (taken, state.lacking) {
            (Some(_), None) => {
                self.fault(codes::NO_OPEN_STRUCTURE, format!("`{}` belongs to no structure", self.mnemonic()), help);
            }
            (Some(taken), Some(lacking)) if taken > lacking => {
                self.fault(codes::TOO_MANY_ARGUMENTS, "the structure has no more arguments", help);
            }
            (None, Some(lacking @ 1..)) => {
                let message = format!("the structure before this lacks {}", counted(lacking, "argument"));
                self.fault(codes::TOO_FEW_ARGUMENTS, message, help);
            }
            _ => {}
        }
        state.lacking = match *instr {
            GetStructure { functor, .. } | PutStructure { functor, .. } => Some(self.report.module[functor].arity),
            GetList { .. } | PutList { .. } => Some(2),
            _ => taken.zip(state.lacking).map(|(taken, lacking)| lacking.saturating_sub(taken)),
        };
    }

    fn operands(&mut self, instr: &Instr, mode: Mode, state: &mut State) {
        let mut written = Vec::new();
        instr.each_operand(|operand| match operand {
            Operand::Read(var) | Operand::Input(Value::Var(var)) => self.read(var, state),
            Operand::ReadArg(register) => self.read(register.into(), state),
            // In axiom mode each put is a get.
            Operand::WriteArg(register) if mode == Axiom => self.read(register.into(), state),
            Operand::WriteArg(register) => written.push(register.0),
            Operand::Write(Var::X(register)) => written.push(register),
            Operand::Write(Var::Y(slot)) => self.check_slot(Some(slot), state),
            _ => {}
        });
        written.into_iter().for_each(|register| state.set(register));
    }

    fn read(&mut self, var: Var, state: &mut State) {
        match var {
            Var::Y(slot) => self.check_slot(Some(slot), state),
            Var::X(register) if state.has(register) => {}
            Var::X(register) => {
                let message = format!("`{}` reads X{}, which is not set", self.mnemonic(), register + 1);
                let help = "each condition starts with no register set, so keep what it needs in a slot";
                self.fault(codes::REGISTER_UNSET, message, help);
                state.set(register);
            }
        }
    }

    /// Checks that there is an environment, and that it has `slot`.
    fn check_slot(&mut self, slot: Option<u16>, state: &State) {
        match (state.slots, slot) {
            (None, _) => {
                let message = format!("`{}` needs an environment", self.mnemonic());
                self.fault(codes::NO_FRAME, message, "start the clause with `allocate`");
            }
            (Some(slots), Some(slot)) if u32::from(slot) >= slots => {
                let message = format!("Y{} lies outside an environment of {}", slot + 1, counted(slots, "slot"));
                self.fault(codes::SLOT_OUTSIDE_FRAME, message, "allocate more slots");
            }
            _ => {}
        }
    }

    fn allocate(&mut self, slots: u32, state: &mut State) {
        if state.slots.replace(slots).is_some() {
            self.fault(codes::NESTED_FRAME, "the clause has an environment already", "allocate once in each clause");
        }
        if let Some(fault) = over_limit(|| "the environment".into(), "slot", slots.into(), MAX_FRAME_SLOTS) {
            self.report.add(self.at, fault);
        }
    }

    fn check_arguments(&mut self, callee: PredicateId, state: &State) {
        let module = self.report.module;
        let arity = module.indicator(callee).arity.min(MAX_PREDICATE_ARITY) as u16;
        if let Some(unset) = (0..arity).find(|&register| !state.has(register)) {
            let message = format!("X{} is not set for {}", unset + 1, predicate_name(module, callee));
            self.fault(codes::ARGUMENT_UNSET, message, "load every argument in the code of the condition itself");
        }
    }

    /// Whether the left rule may use a premise with this count.
    fn is_usable(&mut self, uses: Value) -> bool {
        let Value::Constant(count) = uses else { return true };
        match &self.report.module[count] {
            Constant::Integer(count) if *count >= 0.into() => !count.is_zero(),
            _ => {
                let message = format!("the use count of `{}` is not an integer from 0 up", self.mnemonic());
                self.fault(codes::BAD_USE_COUNT, message, "write 1 for an ordinary condition");
                false
            }
        }
    }

    /// Follows the rules that may run the code of a new premise.
    fn premise(&mut self, name: FunctorId, uses: Value, code: Label, state: &State) {
        let module = self.report.module;
        let arity = module[name].arity;
        if let Some(fault) = over_limit(|| functor_name(module, name), "argument", arity.into(), MAX_PREDICATE_ARITY) {
            self.report.add(self.at, fault);
        }
        if code.0 <= self.at {
            return self.leads_backward();
        }
        if (&module[module[name].name], arity) != gam::ARROW {
            self.send(code, Axiom, State::new(arity, state.slots));
        }
        if self.is_usable(uses) {
            self.send(code, Left, State::new(0, state.slots));
        }
    }
}
