//! Recovers a stored clause from the directive that would build it and add it at start-up.

use super::Assembler;
use crate::codes::BAD_CLAUSE;
use crate::fault::{Fault, Parsed};
use crate::stored::{self, Numbering};
use rustc_hash::FxHashMap;
use wam_object::instr::{Instr, Var};
use wam_object::{Clause, Constant, ConstantId, FunctorId, ModuleBuilder, TermNode};
use wam_syntax::Span;

const ADD_CLAUSE: (&str, u32) = ("$add_clause_term", 2);

#[derive(Clone, Copy)]
enum Cell {
    Variable(usize),
    Constant(ConstantId),
    /// Its arguments are the cells from `first` on.
    Compound {
        functor: FunctorId,
        first: usize,
    },
}

/// Just enough of a machine to run code that only builds terms.
#[derive(Default)]
struct Machine {
    heap: Vec<Cell>,
    registers: FxHashMap<Var, Cell>,
    variables: usize,
    /// How many arguments the open structure still lacks.
    missing: u32,
}

impl Machine {
    fn variable(&mut self) -> Cell {
        self.variables += 1;
        Cell::Variable(self.variables)
    }

    fn append(&mut self, cell: Cell) -> Option<()> {
        self.missing = self.missing.checked_sub(1)?;
        self.heap.push(cell);
        Some(())
    }

    /// Starts a structure, either in a register or as the last argument of the open one.
    fn open(&mut self, builder: &ModuleBuilder, functor: FunctorId, register: Option<Var>) -> Option<()> {
        match register {
            Some(register) => drop(self.registers.insert(register, Cell::Compound { functor, first: self.heap.len() })),
            None => self.append(Cell::Compound { functor, first: self.heap.len() + 1 })?,
        }
        let arity = builder.functor_parts(functor).arity;
        (std::mem::replace(&mut self.missing, arity) == 0 && arity > 0).then_some(())
    }

    fn step(&mut self, builder: &mut ModuleBuilder, instr: &Instr) -> Option<()> {
        let list = |builder: &mut ModuleBuilder| stored::functor(builder, ".", 2);
        let (register, cell) = match *instr {
            Instr::PutStructure { functor, arg } => return self.open(builder, functor, Some(arg.into())),
            Instr::UnifyStructure { functor } => return self.open(builder, functor, None),
            Instr::PutList { arg } => {
                let functor = list(builder);
                return self.open(builder, functor, Some(arg.into()));
            }
            Instr::UnifyList => {
                let functor = list(builder);
                return self.open(builder, functor, None);
            }
            Instr::UnifyConstant { constant } => return self.append(Cell::Constant(constant)),
            Instr::UnifyValue { var } | Instr::UnifyLocalValue { var } => {
                return self.append(*self.registers.get(&var)?);
            }
            Instr::UnifyVoid { count } => {
                return (0..count).try_for_each(|_| {
                    let cell = self.variable();
                    self.append(cell)
                });
            }
            Instr::UnifyVariable { var } => {
                let cell = self.variable();
                self.append(cell)?;
                (var, cell)
            }
            Instr::PutVariable { var, arg } => {
                let cell = self.variable();
                self.registers.insert(var, cell);
                (arg.into(), cell)
            }
            Instr::PutConstant { constant, arg } => (arg.into(), Cell::Constant(constant)),
            Instr::PutValue { var, arg } => (arg.into(), *self.registers.get(&var)?),
            Instr::GetVariable { var, arg } => (var, *self.registers.get(&arg.into())?),
            _ => return None,
        };
        self.registers.insert(register, cell);
        Some(())
    }

    /// The term in register 0, in prefix order. None if it is unfinished, cyclic or larger than the heap.
    fn term(&self, builder: &ModuleBuilder) -> Option<Vec<TermNode>> {
        let (mut nodes, mut variables) = (Vec::new(), Numbering::default());
        let mut pending = vec![*self.registers.get(&Var::X(0))?];
        while let Some(cell) = pending.pop() {
            nodes.push(match cell {
                Cell::Variable(variable) => variables.node(variable),
                Cell::Constant(constant) => TermNode::Constant(constant),
                Cell::Compound { functor, first } => {
                    let arity = builder.functor_parts(functor).arity as usize;
                    pending.extend(self.heap.get(first..first + arity)?.iter().rev());
                    TermNode::Compound(functor)
                }
            });
            if nodes.len() + pending.len() > self.heap.len() + 1 {
                return None;
            }
        }
        Some(nodes)
    }
}

/// The functor of the head, and the nodes, of the clause that `code` leaves in register 0.
fn built_clause(builder: &mut ModuleBuilder, code: &[Instr]) -> Option<(FunctorId, Vec<TermNode>)> {
    let mut machine = Machine::default();
    code.iter().try_for_each(|instr| machine.step(builder, instr))?;
    let mut nodes = machine.term(builder)?;
    if nodes[0] == TermNode::Compound(stored::functor(builder, ":-", 2)) {
        nodes.remove(0);
    } else {
        nodes.push(TermNode::Constant(stored::atom_constant(builder, "true")));
    }
    let head = match nodes[0] {
        TermNode::Compound(functor) => functor,
        TermNode::Constant(constant) => match *builder.constant_value(constant) {
            Constant::Atom(name) => builder.functor(name, 0),
            _ => return None,
        },
        TermNode::Variable(_) => return None,
    };
    Some((head, nodes))
}

impl Assembler<'_> {
    /// If the directive just translated adds a clause, stores that clause and returns true.
    pub(super) fn add_built_clause(&mut self, span: Span) -> Parsed<bool> {
        let Some((&Instr::Execute { callee }, code)) = self.body.instrs.split_last() else { return Ok(false) };
        let functor = self.builder.predicate(callee).functor;
        let functor = self.builder.functor_parts(functor);
        if (self.builder.atom_name(functor.name), functor.arity) != ADD_CLAUSE {
            return Ok(false);
        }
        let refuse = |message| Err(Fault::new(BAD_CLAUSE, span, message));
        // This is the one instruction that can build much more than its own size.
        let voids = code.iter().map(|instr| if let &Instr::UnifyVoid { count } = instr { count as usize } else { 0 });
        let Some(spare) = self.spare_voids.checked_sub(voids.sum()) else {
            return refuse("the stored clauses of this file pass the limit on anonymous variables");
        };
        self.spare_voids = spare;
        let Some((head, nodes)) = built_clause(&mut self.builder, code) else {
            return refuse("this directive adds a clause, but does not simply build one");
        };
        let place = self.place(span);
        let predicate = self.symbols.unqualified(&mut self.builder, head, place);
        let flags = self.builder.predicate(predicate).flags;
        if !(flags.dynamic || flags.multifile || flags.public) {
            return refuse("this directive adds a clause to a predicate that is not dynamic, multifile or public");
        }
        self.builder.module.clauses.push(Clause { predicate, place: Some(place), nodes });
        Ok(true)
    }
}
