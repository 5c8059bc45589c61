//! A LAM program, with its operands bound to the machine's atoms and predicates.

use super::arithmetic::Item;
use super::clauses::{Clauses, Joins, Predicate};
use super::scopes::{Numbering, Scopes};
use super::{control, routine_data, state};
use crate::engine::Machine;
use crate::load::{Image, PredicateId};
use crate::store::{Atom, Cell, Code, Functor, Origin, Result, Site, SiteKind};
use rustc_hash::FxHashMap;
use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;
use wam_object::ConstantId;
use wam_object::instr::{Instr, LamBuiltin, LamOperator, Operand, Value, Var, X};

/// The built-in `=` reads this many.
const FEWEST_REGISTERS: usize = 2;

#[derive(Clone, Copy)]
pub enum Source {
    Register(X),
    Constant(Cell),
    /// By its position in the activation.
    Variable(usize),
}

pub enum Callee {
    Builtin(LamBuiltin),
    Own(Predicate),
    /// With the routine that it returns to, made at the first call.
    External(PredicateId, OnceCell<Code>),
}

pub enum Op {
    Put(X, Source),
    GetConstant(X, Cell),
    GetVariable(X, usize),
    GetStructure(X, Functor),
    Build(X, Atom, Box<[X]>),
    Move { source: X, target: X },
    Evaluate(X, Box<[Item]>),
    Allocate(usize),
    Deallocate,
    SetLocal(usize, Source),
    GetLocal(usize, X),
    Call(Callee),
    TailCall(Callee),
    IndexedCall(Predicate, Box<[X]>),
    Proceed,
    Choice(u32),
    Fail,
    Cut,
    Halt,
    Assert(Predicate, u32),
    Retract(Predicate, u32),
}

pub struct Program {
    /// Among the programs that have been entered.
    pub number: usize,
    pub image: Rc<Image>,
    pub row: wam_object::PredicateId,
    /// By address. The last does not fall through.
    pub ops: Vec<Op>,
    pub scopes: Scopes,
    pub registers: usize,
    pub clauses: RefCell<Clauses>,
    /// The state between two instructions.
    pub site: Site,
    /// The alternatives of a `choice` and of a call.
    pub next_choice: Code,
    pub next_clause: Code,
    /// What reports call the code from each address on.
    owners: BTreeMap<u32, Functor>,
}

/// The verifier has seen to it that `id` is an atom or a small integer.
fn literal(image: &Image, id: ConstantId) -> Cell {
    image.immediate(id).unwrap_or(Cell::NIL)
}

pub fn atom(image: &Image, id: ConstantId) -> Atom {
    literal(image, id).as_atom().unwrap_or(Atom::NIL)
}

impl Program {
    pub fn new(
        machine: &mut Machine,
        number: usize,
        image: &Rc<Image>,
        row: wam_object::PredicateId,
        instrs: &[Instr],
    ) -> Result<Program> {
        let mut binder = Binder { machine, image, clauses: Clauses::default(), numbering: Numbering::new(instrs) };
        let ops = (0..).zip(instrs).map_while(|(address, instr)| binder.op(address, instr)).collect();
        let Binder { mut clauses, numbering, .. } = binder;
        for instr in instrs {
            if let Instr::LamKey { address, parts } = instr {
                let part = |&(id, arity): &(ConstantId, u32)| match arity {
                    0 => literal(image, id),
                    _ => Functor::new(atom(image, id), arity as usize).key(),
                };
                clauses.declare_key(address.0, parts.iter().map(|it| part(it).bits()).collect());
            }
        }
        for instr in instrs {
            if let Instr::LamClause { name, address } = *instr {
                let predicate = clauses.predicate(atom(image, name));
                clauses.add(&mut machine.store, predicate, address.0, Joins::AnyKey)?;
            }
        }
        let registers = registers_used(image, instrs);
        let site = |own| Site::with_registers(SiteKind::Plain, own + registers + state::POINTERS);
        let data = routine_data(number, 0);
        Ok(Program {
            next_choice: machine.routine(site(control::CHOICE_CELLS), control::next_choice, data)?,
            next_clause: machine.routine(site(control::CURSOR_CELLS), control::next_clause, data)?,
            owners: owners(image, row, instrs),
            site: site(0),
            clauses: clauses.into(),
            scopes: numbering.scopes,
            image: image.clone(),
            number,
            row,
            ops,
            registers,
        })
    }

    pub fn origin(&self, address: u32, caller: Option<Rc<Origin>>) -> Rc<Origin> {
        let (image, row) = (&self.image, &self.image.tables[self.row]);
        let owner = self.owners.range(..=address).next_back();
        let predicate = owner.map_or(image.functor(row.functor), |(_, &owner)| owner);
        let place = row.code.as_ref().and_then(|code| code.place_of(address)).map(|place| image.place(place));
        Rc::new(Origin { module: image.atom(row.module), predicate, place, caller })
    }
}

fn registers_used(image: &Image, instrs: &[Instr]) -> usize {
    let mut count = FEWEST_REGISTERS;
    for instr in instrs {
        instr.each_operand(|operand| {
            count = count.max(match operand {
                Operand::ReadArg(X(n)) | Operand::WriteArg(X(n)) | Operand::Input(Value::Var(Var::X(n))) => {
                    usize::from(n) + 1
                }
                Operand::Predicate(callee) => image.functor(image.tables[callee].functor).arity(),
                _ => 0,
            });
        });
    }
    count
}

/// The predicate whose clause starts at each address. One that is not exported has no arity, and is given 0.
fn owners(image: &Image, row: wam_object::PredicateId, instrs: &[Instr]) -> BTreeMap<u32, Functor> {
    let rows = image.tables.predicates.iter().filter(|export| export.machine == wam_object::Machine::Lam);
    let exports = rows.filter_map(|export| match export.code.as_ref()?.instructions().next()?.ok()?.1 {
        Instr::LamEnter { program, name } if program == row => Some((name, image.functor(export.functor).arity())),
        _ => None,
    });
    let arities: FxHashMap<_, _> = exports.collect();
    let starts = instrs.iter().filter_map(|instr| match *instr {
        Instr::LamClause { name, address } | Instr::LamAssertClause { name, address } => {
            Some((address.0, Functor::new(atom(image, name), arities.get(&name).copied().unwrap_or(0))))
        }
        _ => None,
    });
    starts.collect()
}

struct Binder<'a> {
    machine: &'a Machine,
    image: &'a Image,
    clauses: Clauses,
    numbering: Numbering,
}

impl Binder<'_> {
    /// None where the declarations start.
    fn op(&mut self, address: u32, instr: &Instr) -> Option<Op> {
        let image = self.image;
        let external = |callee| image.predicate(callee).map(|id| Callee::External(id, OnceCell::new()));
        Some(match *instr {
            Instr::LamPutConst { register, value } | Instr::LamPutStr { register, text: value } => {
                Op::Put(register, Source::Constant(literal(image, value)))
            }
            Instr::LamGetConst { register, value } | Instr::LamGetStr { register, text: value } => {
                Op::GetConstant(register, literal(image, value))
            }
            Instr::LamPutVar { register, id, name } => {
                Op::Put(register, Source::Variable(self.numbering.position(address, id, atom(image, name))))
            }
            Instr::LamGetVar { register, id, name } => {
                Op::GetVariable(register, self.numbering.position(address, id, atom(image, name)))
            }
            Instr::LamGetStructure { register, functor } => Op::GetStructure(register, image.functor(functor)),
            Instr::LamBuildCompound { target, name, ref arguments } => {
                Op::Build(target, atom(image, name), arguments.clone())
            }
            Instr::LamMove { source, target } => Op::Move { source, target },
            Instr::LamArithmeticIs { target, ref expression } => {
                Op::Evaluate(target, expression.iter().map(|&value| self.item(value)).collect())
            }
            Instr::LamAllocate { slots } => Op::Allocate(slots as usize),
            Instr::LamDeallocate => Op::Deallocate,
            Instr::LamSetLocal { slot, value } => Op::SetLocal(slot as usize, self.source(value)),
            Instr::LamGetLocal { slot, register } => Op::GetLocal(slot as usize, register),
            Instr::LamCall { name } => Op::Call(self.callee(name)),
            Instr::LamTailCall { name } => Op::TailCall(self.callee(name)),
            Instr::LamCallExternal { callee } => Op::Call(external(callee)?),
            Instr::LamTailCallExternal { callee } => Op::TailCall(external(callee)?),
            Instr::LamIndexedCall { name, register } => Op::IndexedCall(self.own(name), [register].into()),
            Instr::LamMultiIndexedCall { name, ref registers } => Op::IndexedCall(self.own(name), registers.clone()),
            Instr::LamProceed => Op::Proceed,
            Instr::LamChoice { alternative } => Op::Choice(alternative.0),
            Instr::LamFail => Op::Fail,
            Instr::LamCut => Op::Cut,
            Instr::LamHalt => Op::Halt,
            Instr::LamAssertClause { name, address } => Op::Assert(self.own(name), address.0),
            Instr::LamRetractClause { name, address } => Op::Retract(self.own(name), address.0),
            _ => return None,
        })
    }

    fn text(&self, id: ConstantId) -> &str {
        self.machine.store.atoms.text(atom(self.image, id))
    }

    fn own(&mut self, name: ConstantId) -> Predicate {
        self.clauses.predicate(atom(self.image, name))
    }

    fn callee(&mut self, name: ConstantId) -> Callee {
        LamBuiltin::from_keyword(self.text(name)).map_or_else(|| Callee::Own(self.own(name)), Callee::Builtin)
    }

    fn source(&self, value: Value) -> Source {
        match value {
            Value::Var(Var::X(number) | Var::Y(number)) => Source::Register(X(number)),
            Value::Constant(id) => Source::Constant(literal(self.image, id)),
        }
    }

    fn item(&self, value: Value) -> Item {
        let operator = if let Value::Constant(id) = value { LamOperator::from_keyword(self.text(id)) } else { None };
        operator.map_or_else(|| Item::Operand(self.source(value)), Item::Operator)
    }
}
