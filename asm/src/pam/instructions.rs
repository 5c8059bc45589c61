//! What each mnemonic stands for. Those that only abbreviate become the instructions that they abbreviate.

use super::operands::Bank;
use super::{Reader, extensions};
use crate::codes::UNKNOWN_INSTRUCTION;
use crate::fault::{Fault, Parsed};
use wam_object::instr::Instr::{self, *};
use wam_object::instr::{Var, X};
use wam_syntax::near_miss;

type Meaning = fn(&mut Reader) -> Parsed<Instr>;

const X0: X = X(0);

/// Operands are read in the order in which each row mentions them. A row emits all but its last instruction.
#[rustfmt::skip]
const MNEMONICS: &[(&str, Meaning)] = &[
    ("get_x_variable", |r| r.pairs(1, Bank::X, get_variable)),
    ("get_y_variable", |r| r.pairs(1, Bank::Y, get_variable)),
    ("get2_y_variable", |r| r.pairs(2, Bank::Y, get_variable)),
    ("get3_y_variable", |r| r.pairs(3, Bank::Y, get_variable)),
    ("get4_y_variable", |r| r.pairs(4, Bank::Y, get_variable)),
    ("get5_y_variable", |r| r.pairs(5, Bank::Y, get_variable)),
    ("get_x_value", |r| r.pairs(1, Bank::X, |var, arg| GetValue { var, arg })),
    ("get_y_value", |r| r.pairs(1, Bank::Y, |var, arg| GetValue { var, arg })),
    ("get_constant", |r| Ok(GetConstant { constant: r.constant()?, arg: r.register()? })),
    ("get_nil", |r| Ok(GetConstant { constant: r.atom_constant("[]"), arg: r.register()? })),
    ("get_list", |r| Ok(GetList { arg: r.register()? })),
    ("get_structure", |r| Ok(GetStructure { functor: r.functor()?, arg: r.register()? })),
    ("get_record", |r| Ok(GetStructure { functor: r.functor()?, arg: r.register()? })),
    ("get_constant_x0", |r| Ok(GetConstant { constant: r.constant()?, arg: X0 })),
    ("get_nil_x0", |r| Ok(GetConstant { constant: r.atom_constant("[]"), arg: X0 })),
    ("get_list_x0", |_| Ok(GetList { arg: X0 })),
    ("get_structure_x0", |r| Ok(GetStructure { functor: r.functor()?, arg: X0 })),
    ("get_abstraction", |r| {
        let (code, captured) = r.abstraction()?;
        Ok(PamGetAbstraction { code, captured, arg: r.register()? })
    }),
    ("put_x_value", |r| r.pairs(1, Bank::X, put_value)),
    ("put_y_value", |r| r.pairs(1, Bank::Y, put_value)),
    ("put2_y_value", |r| r.pairs(2, Bank::Y, put_value)),
    ("put3_y_value", |r| r.pairs(3, Bank::Y, put_value)),
    ("put4_y_value", |r| r.pairs(4, Bank::Y, put_value)),
    ("put5_y_value", |r| r.pairs(5, Bank::Y, put_value)),
    ("put_x_variable", |r| r.pairs(1, Bank::X, |var, arg| PutVariable { var, arg })),
    ("put_y_variable", |r| r.pairs(1, Bank::Y, |var, arg| PutVariable { var, arg })),
    ("put_x_void", |r| Ok(PamPutVoid { var: r.var(Bank::X)? })),
    ("put_y_void", |r| Ok(PamPutVoid { var: r.var(Bank::Y)? })),
    ("put_constant", |r| Ok(PutConstant { constant: r.constant()?, arg: r.register()? })),
    ("put_nil", |r| Ok(PutConstant { constant: r.atom_constant("[]"), arg: r.register()? })),
    ("put_list", |r| Ok(PutList { arg: r.register()? })),
    ("put_structure", |r| Ok(PutStructure { functor: r.functor()?, arg: r.register()? })),
    ("put_record", |r| Ok(PutStructure { functor: r.functor()?, arg: r.register()? })),
    ("put_abstraction", |r| {
        let (code, captured) = r.abstraction()?;
        Ok(PamPutAbstraction { code, captured, arg: r.register()? })
    }),
    ("unify_x_variable", |r| Ok(UnifyVariable { var: r.var(Bank::X)? })),
    ("unify_y_variable", |r| Ok(UnifyVariable { var: r.var(Bank::Y)? })),
    ("unify_x_value", |r| Ok(UnifyValue { var: r.var(Bank::X)? })),
    ("unify_y_value", |r| Ok(UnifyValue { var: r.var(Bank::Y)? })),
    ("unify_constant", |r| Ok(UnifyConstant { constant: r.constant()? })),
    ("unify_nil", |r| Ok(UnifyConstant { constant: r.atom_constant("[]") })),
    ("unify_void", |_| Ok(UnifyVoid { count: 1 })),
    ("unify_list", |_| Ok(UnifyList)),
    ("unify_structure", |r| Ok(UnifyStructure { functor: r.functor()? })),
    ("allocate", |r| Ok(Allocate { slots: r.count()? })),
    ("deallocate", |_| Ok(Deallocate)),
    ("call", |r| Ok(Call { callee: r.callee()?, slots: None })),
    ("execute", execute),
    ("proceed", |_| Ok(Proceed)),
    ("dealloc_execute", |r| r.deallocating(execute)),
    ("dealloc_proceed", |r| r.deallocating(|_| Ok(Proceed))),
    ("extern_call", |r| (r.callee()).and_then(|callee| r.constant().map(|_| Call { callee, slots: None }))),
    ("extern_execute", |r| execute(r).and_then(|instr| r.constant().map(|_| instr))),
    ("call_apply", |r| Ok(PamCallApply { abstraction: r.register()?, arguments: r.count()? })),
    ("execute_apply", execute_apply),
    ("dealloc_execute_apply", |r| r.deallocating(execute_apply)),
    ("meta_call", |r| Ok(PamMetaCall { goal: r.register()? })),
    ("switch_on_term", |r| Ok(PamSwitchOnTerm {
        variable: r.target()?, atom: r.target()?, integer: r.target()?, float: r.target()?, big: r.target()?,
        list: r.target()?, structure: r.target()?,
    })),
    ("switch_on_constant", |r| Ok(SwitchOnConstant { cases: r.cases(Reader::constant)?, default: r.target()? })),
    ("switch_on_structure", |r| Ok(SwitchOnStructure { cases: r.cases(Reader::functor)?, default: r.target()? })),
    ("try", |r| Ok(PamTry { clause: r.label()? })),
    ("retry", |r| Ok(PamRetry { clause: r.label()? })),
    ("trust", |r| Ok(PamTrust { clause: r.label()? })),
    ("try_single", |r| Ok(PamTrySingle { clause: r.label()? })),
    ("fail", |_| Ok(Fail)),
    ("guard_wait", |_| Ok(PamGuardWait)),
    ("guard_cond", |_| Ok(PamGuardCond)),
    ("guard_commit", |_| Ok(PamGuardCommit)),
    ("guard_cut", |_| Ok(PamGuardCut)),
    ("guard_order", |r| Ok(PamGuardOrder { collector: r.var(Bank::Y)?, old: r.var(Bank::Y)?, new: r.var(Bank::Y)? })),
    ("guard_unorder", |r| {
        Ok(PamGuardUnorder { collector: r.var(Bank::Y)?, old: r.var(Bank::Y)?, new: r.var(Bank::Y)? })
    }),
    ("guard_unit", |r| Ok(PamGuardUnit { collector: r.var(Bank::Y)?, old: r.var(Bank::Y)? })),
    ("send3", |_| Ok(PamSend3)),
    ("suspend_flat", |r| Ok(PamSuspendFlat { variable: r.register()?, resume: r.label()?, arguments: r.count()? })),
    // The BAM extension.
    ("fail_dec", |_| Ok(Fail)),
    ("load_nil", |r| Ok(PutConstant { arg: r.register()?, constant: r.atom_constant("[]") })),
    ("load_atom", |r| Ok(PutConstant { arg: r.register()?, constant: r.constant()? })),
    ("load_integer", |r| Ok(PutConstant { arg: r.register()?, constant: r.constant()? })),
    ("read_car", |r| Ok(PamReadArg { term: r.register()?, index: 0, result: r.register()? })),
    ("read_cdr", |r| Ok(PamReadArg { term: r.register()?, index: 1, result: r.register()? })),
    ("read_arg", |r| Ok(PamReadArg { term: r.register()?, index: r.count()?, result: r.register()? })),
    ("set_reg_reg", |r| Ok(PutValue { var: r.var(Bank::X)?, arg: r.register()? })),
    ("set_reg_yvar", |r| Ok(PutValue { var: r.var(Bank::Y)?, arg: r.register()? })),
    ("set_yvar_reg", |r| Ok(GetVariable { arg: r.register()?, var: r.var(Bank::Y)? })),
    ("term_switch", |r| Ok(PamTermSwitch {
        term: r.register()?, variable: r.target()?, atom: r.target()?, number: r.target()?, list: r.target()?,
        structure: r.target()?,
    })),
    ("atom_switch", key_switch),
    ("integer_switch", key_switch),
    ("list_switch", |r| Ok(PamListSwitch { term: r.register()?, empty: r.target()?, variable: r.target()? })),
    ("atom_type", |r| Ok(PamAtomType { term: r.register()?, variable: r.target()? })),
    ("integer_type", |r| Ok(PamIntegerType { term: r.register()?, variable: r.target()? })),
    ("struct_type", |r| Ok(PamStructType { term: r.register()?, variable: r.target()? })),
];

fn get_variable(var: Var, arg: X) -> Instr {
    GetVariable { var, arg }
}

fn put_value(var: Var, arg: X) -> Instr {
    PutValue { var, arg }
}

fn execute(reader: &mut Reader) -> Parsed<Instr> {
    Ok(Execute { callee: reader.callee()? })
}

fn execute_apply(reader: &mut Reader) -> Parsed<Instr> {
    Ok(PamExecuteApply { abstraction: reader.register()?, arguments: reader.count()? })
}

fn key_switch(reader: &mut Reader) -> Parsed<Instr> {
    Ok(PamKeySwitch { term: reader.register()?, cases: reader.cases(Reader::constant)? })
}

impl Reader<'_, '_> {
    pub(super) fn instruction(&mut self, mnemonic: &str) -> Parsed<()> {
        let Some((_, meaning)) = MNEMONICS.iter().find(|(name, _)| *name == mnemonic) else {
            let span = wam_syntax::Span::new(self.start, self.start + mnemonic.len());
            return Err(extensions::refusal(mnemonic, span).unwrap_or_else(|| {
                Fault::new(UNKNOWN_INSTRUCTION, span, format!("`{mnemonic}` is no PAM instruction"))
                    .suggest(near_miss(mnemonic, MNEMONICS.iter().map(|&(name, _)| name)))
            }));
        };
        let instr = meaning(self).map_err(|fault| match extensions::reminder(mnemonic) {
            Some(reminder) => fault.help(reminder),
            None => fault,
        })?;
        self.emit(instr);
        Ok(())
    }

    /// The argument register comes last, unless its letter shows that it comes first.
    fn pairs(&mut self, count: usize, bank: Bank, make: fn(Var, X) -> Instr) -> Parsed<Instr> {
        if count == 1 && self.at_argument() {
            let first = self.register()?;
            self.comma()?;
            self.has_operand = false;
            let is_reversed = !self.at_argument() || bank == Bank::Y;
            return Ok(if is_reversed { make(self.var(bank)?, first) } else { make(first.into(), self.register()?) });
        }
        for _ in 1..count {
            let instr = make(self.var(bank)?, self.register()?);
            self.emit(instr);
        }
        Ok(make(self.var(bank)?, self.register()?))
    }

    fn deallocating(&mut self, last: Meaning) -> Parsed<Instr> {
        let last = last(self)?;
        self.emit(Deallocate);
        Ok(last)
    }
}
