//! A small module around the code under test.

use wam_object::instr::Instr;
use wam_object::verify::{self, Tables, VerifiedCode};
use wam_object::{Code, Constant, ConstantId, FunctorId, Linkage, Module, ModuleBuilder, PredicateId};

/// The module has this many functors `q/N` and as many imports, each in the row of its arity.
pub const ARITIES: u32 = 4;
pub const ATOM: ConstantId = ConstantId(0);
/// The predicate `p`, which holds the code.
pub const SUBJECT: PredicateId = PredicateId(ARITIES);
pub const SUBJECT_FUNCTOR: FunctorId = FunctorId(ARITIES);

pub fn module(arity: u32, instrs: &[Instr]) -> Module {
    let mut builder = ModuleBuilder::default();
    let (user, p, q) = (builder.atom("user"), builder.atom("p"), builder.atom("q"));
    builder.constant(Constant::Atom(q));
    for arity in 0..ARITIES {
        let functor = builder.functor(q, arity);
        builder.add_predicate(user, functor, Linkage::Import, None);
    }
    let functor = builder.functor(p, arity);
    let subject = builder.add_predicate(user, functor, Linkage::Exported, None);
    builder.predicate(subject).code = Some(Code::encode(instrs.iter().map(|instr| (instr, None))));
    builder.finish()
}

pub fn call(arity: u32) -> Instr {
    Instr::Call { callee: PredicateId(arity), slots: None }
}

pub fn verified(arity: u32, instrs: &[Instr]) -> VerifiedCode {
    Tables::check(module(arity, instrs)).unwrap().code(SUBJECT).unwrap()
}

pub fn codes(module: &Module) -> Vec<&'static str> {
    verify::check(module).iter().map(|diagnostic| diagnostic.code.id).collect()
}
