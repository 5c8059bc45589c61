//! GNU Prolog's instructions as ours.

use super::Assembler;
use super::operands::Operand;
use crate::codes::{BAD_OPERAND, DUPLICATE_LABEL, UNDEFINED_LABEL, UNKNOWN_INSTRUCTION};
use crate::fault::{Fault, Parsed};
use crate::stored::atom_constant;
use rustc_hash::FxHashMap;
use wam_object::instr::{Instr, Label, Target, Value, X};
use wam_object::limits::{MAX_FRAME_SLOTS, MAX_FUNCTOR_ARITY};
use wam_object::{Code, ModuleBuilder, Place, PredicateId, SYSTEM_MODULE};
use wam_syntax::{Span, Term, near_miss};

/// What `pl2wam` calls in place of a control construct, and the construct. The other arguments name the caller.
const CONTROL: [[(&str, u32); 2]; 3] =
    [[("$call", 4), ("call", 1)], [("$catch", 6), ("catch", 3)], [("$throw", 4), ("throw", 1)]];

/// The translated code of one predicate, clause or directive.
#[derive(Default)]
pub(super) struct Body {
    pub instrs: Vec<Instr>,
    pub places: Vec<Place>,
    labels: FxHashMap<u32, Label>,
    /// Each label that an instruction names. Until the end, such an operand holds its position here.
    uses: Vec<(u32, Span)>,
    /// The first instruction after the latest label.
    block_start: usize,
}

impl Body {
    pub fn push(&mut self, instr: Instr, place: Place) {
        self.instrs.push(instr);
        self.places.push(place);
    }

    pub fn encode(&self) -> Code {
        Code::encode(self.instrs.iter().zip(self.places.iter().copied().map(Some)))
    }

    pub fn has_labels(&self) -> bool {
        !self.uses.is_empty()
    }

    fn clear(&mut self) {
        self.instrs.clear();
        self.places.clear();
        self.uses.clear();
        self.block_start = 0;
        // Clearing a table costs its capacity, which one huge predicate would make every other pay.
        self.labels.clear();
        self.labels.shrink_to(64);
    }

    fn define_label(&mut self, number: Operand) -> Parsed<()> {
        self.block_start = self.instrs.len();
        match self.labels.insert(number.number(u32::MAX, "a label number")?, Label(self.block_start as u32)) {
            Some(_) => Err(Fault::new(DUPLICATE_LABEL, number.span(), "this predicate already has this label")),
            None => Ok(()),
        }
    }

    fn label(&mut self, number: Operand) -> Parsed<Label> {
        self.uses.push((number.number(u32::MAX, "a label number")?, number.span()));
        Ok(Label(self.uses.len() as u32 - 1))
    }

    fn target(&mut self, target: Operand) -> Parsed<Target> {
        if target.get() == Term::Atom("fail") { Ok(Target::Fail) } else { self.label(target).map(Target::Label) }
    }

    fn cases<'t, Key>(
        &mut self,
        table: Operand<'t>,
        mut key: impl FnMut(Operand<'t>) -> Parsed<Key>,
    ) -> Parsed<Box<[(Key, Target)]>> {
        let case = |case: Parsed<Operand<'t>>| match case.map(|case| (case, case.get()))? {
            (case, Term::Compound(",", &[first, label])) => Ok((key(case.at(first))?, self.target(case.at(label))?)),
            (case, _) => Err(case.expected("`(Key,Label)`")),
        };
        table.elements().map(case).collect()
    }

    /// Turns each use of a label into the instruction that it marks, and returns the faults of those that mark none.
    fn resolve_labels(&mut self) -> Vec<Fault> {
        let mut faults = Vec::new();
        let mut resolve = |label: &mut Label| {
            let (number, span) = self.uses[label.0 as usize];
            match self.labels.get(&number) {
                Some(&found) => *label = found,
                None => {
                    faults.push(*Fault::new(UNDEFINED_LABEL, span, format!("this predicate has no `label({number})`")))
                }
            }
        };
        for instr in &mut self.instrs {
            let mut branch = |target: &mut Target| {
                if let Target::Label(label) = target {
                    resolve(label);
                }
            };
            match instr {
                Instr::SwitchOnType { variable, atom, integer, list, structure, .. } => {
                    [variable, atom, integer, list, structure].into_iter().for_each(branch);
                }
                Instr::SwitchOnConstant { cases, .. } => cases.iter_mut().for_each(|(_, target)| branch(target)),
                Instr::SwitchOnStructure { cases, .. } => cases.iter_mut().for_each(|(_, target)| branch(target)),
                Instr::TryMeElse { alternative } | Instr::RetryMeElse { alternative } => resolve(alternative),
                Instr::Try { clause } | Instr::Retry { clause } | Instr::Trust { clause } => resolve(clause),
                _ => {}
            }
        }
        faults
    }

    /// Drops the constants just loaded into registers that a call of `arity` does not pass.
    fn drop_extra_arguments(&mut self, arity: u32) {
        for index in (self.block_start..self.instrs.len()).rev() {
            match self.instrs[index] {
                Instr::PutConstant { arg: X(register), .. } if u32::from(register) >= arity => {
                    self.instrs.remove(index);
                    self.places.remove(index);
                }
                Instr::Deallocate if index + 1 == self.instrs.len() => {}
                _ => break,
            }
        }
    }
}

/// Matches an instruction's name and operands, and lists the names for messages.
macro_rules! translations {
    ($term:ident, $($($name:literal)|+ [$($operand:ident),*] => $result:expr,)*) => {
        match $term.terms.callable($term.id).ok_or_else(|| $term.expected("an instruction"))? {
            $(($($name)|+, &[$($operand),*]) => {
                $(let $operand = $term.at($operand);)*
                $result
            })*
            (name, operands) => return Err(unknown($term.span(), name, operands.len(), &[$($($name),+),*])),
        }
    };
}

#[cold]
fn unknown(span: Span, name: &str, operands: usize, names: &[&str]) -> Box<Fault> {
    if names.contains(&name) {
        return Fault::new(BAD_OPERAND, span, format!("`{name}` does not take {operands} operands"));
    }
    Fault::new(UNKNOWN_INSTRUCTION, span, format!("`{name}` is not an instruction of GNU Prolog"))
        .suggest(near_miss(name, names.iter().copied()))
}

impl Assembler<'_> {
    /// Translates a list of instructions into `self.body`, and reports the faults of each.
    pub(super) fn translate(&mut self, list: Operand) {
        self.body.clear();
        for term in list.elements() {
            let translated = term.and_then(|term| {
                let place = self.place(term.span());
                Ok(self.instruction(term, place)?.map(|instr| self.body.push(instr, place)))
            });
            if let Err(fault) = translated {
                self.report(*fault);
            }
        }
        if self.body.has_labels() {
            self.body.resolve_labels().into_iter().for_each(|fault| self.report(fault));
        }
    }

    /// None for what needs no instruction here.
    #[inline(always)]
    fn instruction(&mut self, term: Operand, place: Place) -> Parsed<Option<Instr>> {
        use Instr::*;
        let Assembler { builder, body, .. } = self;
        let nil = |builder: &mut ModuleBuilder| atom_constant(builder, "[]");
        Ok(Some(translations! { term,
            "put_value" [v, a] => PutValue { var: v.var()?, arg: a.argument()? },
            "get_variable" [v, a] => GetVariable { var: v.var()?, arg: a.argument()? },
            "unify_variable" [v] => UnifyVariable { var: v.var()? },
            "label" [l] => return body.define_label(l).map(|()| None),
            "get_value" [v, a] => GetValue { var: v.var()?, arg: a.argument()? },
            "get_atom" | "get_integer" [c, a] => GetConstant { constant: c.constant(builder)?, arg: a.argument()? },
            "get_float" [c, a] => GetConstant { constant: c.float(builder)?, arg: a.argument()? },
            "get_nil" [a] => GetConstant { constant: nil(builder), arg: a.argument()? },
            "get_list" [a] => GetList { arg: a.argument()? },
            "get_structure" [f, a] => GetStructure { functor: f.functor(builder)?, arg: a.argument()? },
            "put_variable" [v, a] => PutVariable { var: v.var()?, arg: a.argument()? },
            "put_void" [a] => PutVariable { var: a.argument()?.into(), arg: a.argument()? },
            "put_unsafe_value" [v, a] => PutUnsafeValue { var: v.var()?, arg: a.argument()? },
            "put_atom" | "put_integer" [c, a] => PutConstant { constant: c.constant(builder)?, arg: a.argument()? },
            "put_float" [c, a] => PutConstant { constant: c.float(builder)?, arg: a.argument()? },
            "put_nil" [a] => PutConstant { constant: nil(builder), arg: a.argument()? },
            "put_list" [a] => PutList { arg: a.argument()? },
            "put_structure" [f, a] => PutStructure { functor: f.functor(builder)?, arg: a.argument()? },
            // All of a file's code is in `user`, so a goal needs no qualifier.
            "put_meta_term" [_module, _a] => return Ok(None),
            "put_meta_term" [_module, x, a] => PutValue { var: x.argument()?.into(), arg: a.argument()? },
            "unify_void" [n] => UnifyVoid { count: n.number(MAX_FUNCTOR_ARITY, "a count")? },
            "unify_value" [v] => UnifyValue { var: v.var()? },
            "unify_local_value" [v] => UnifyLocalValue { var: v.var()? },
            "unify_atom" | "unify_integer" [c] => UnifyConstant { constant: c.constant(builder)? },
            "unify_nil" [] => UnifyConstant { constant: nil(builder) },
            "unify_list" [] => UnifyList,
            "unify_structure" [f] => UnifyStructure { functor: f.functor(builder)? },
            "allocate" [n] => Allocate { slots: n.number(MAX_FRAME_SLOTS, "a number of slots")? },
            "deallocate" [] => Deallocate,
            "call" [p] => Call { callee: self.callee(p, place)?, slots: None },
            "execute" [p] => Execute { callee: self.callee(p, place)? },
            "proceed" [] => Proceed,
            "fail" [] => Fail,
            "try_me_else" [l] => TryMeElse { alternative: body.label(l)? },
            "retry_me_else" [l] => RetryMeElse { alternative: body.label(l)? },
            "trust_me_else_fail" [] => TrustMe,
            "try" [l] => Try { clause: body.label(l)? },
            "retry" [l] => Retry { clause: body.label(l)? },
            "trust" [l] => Trust { clause: body.label(l)? },
            // A clause with a float for its first argument is never under a switch.
            "switch_on_term" [variable, atom, integer, list, structure] => SwitchOnType {
                variable: body.target(variable)?,
                atom: body.target(atom)?,
                integer: body.target(integer)?,
                float: Target::Fail,
                list: body.target(list)?,
                structure: body.target(structure)?,
            },
            "switch_on_atom" | "switch_on_integer" [table] => {
                SwitchOnConstant { cases: body.cases(table, |key| key.constant(builder))?, default: Target::Fail }
            },
            "switch_on_structure" [table] => {
                SwitchOnStructure { cases: body.cases(table, |key| key.functor(builder))?, default: Target::Fail }
            },
            // A choice point saves every register that is still needed, whatever the arity.
            "pragma_arity" [_arity] => return Ok(None),
            "get_current_choice" [v] => GetChoice { level: v.var()? },
            "cut" [v] => Cut { level: v.var()? },
            "soft_cut" [v] => SoftCut { level: v.var()? },
            "math_load_value" | "math_fast_load_value" [v, a] => {
                Eval { result: a.argument()?.into(), expression: Value::Var(v.var()?) }
            },
            "call_c" [name, options, arguments] => return self.c_call(name, options, arguments, place),
            "foreign_call_c" [name, _result, _context, _choice, _types] => return Err(super::c_calls::refusal(name)),
        }))
    }

    fn callee(&mut self, indicator: Operand, place: Place) -> Parsed<PredicateId> {
        let (module, name, arity) = indicator.predicate()?;
        if let Some(&[_, (name, arity)]) = CONTROL.iter().find(|[internal, _]| *internal == (name, arity)) {
            self.body.drop_extra_arguments(arity);
            return Ok(self.system_predicate(name, arity, place));
        }
        Ok(self.symbols.reference(&mut self.builder, module, name, arity, place))
    }

    pub(super) fn system_predicate(&mut self, name: &str, arity: u32, place: Place) -> PredicateId {
        self.symbols.reference(&mut self.builder, Some(SYSTEM_MODULE), name, arity, place)
    }
}
