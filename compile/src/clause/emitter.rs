//! The state of a clause being turned into steps: which variables have values on the present path, and where.

use super::Clause;
use super::step::{Action, Arg, Chunk, Class, Draft, Facts, MOVE, Mark, Step, Virtual};
use super::tree::{Node, Tree};
use crate::symbols::Symbols;
use wam_object::Place;
use wam_object::instr::{Flow, Opcode};
use wam_syntax::VarId;
use wam_syntax::limits::MAX_SPILLED_INSTRUCTIONS;

/// Where a clause keeps its variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Registers,
    /// In a tree on the heap, for a clause with more variables than there are registers or slots.
    Heap,
}

/// Each node of that tree has 2 to this power children.
const BRANCH_BITS: u32 = 6;

pub struct Emitter<'a> {
    pub clause: Clause<'a>,
    pub tree: &'a Tree<'a>,
    pub symbols: &'a mut Symbols,
    pub draft: Draft,
    /// Steps that belong before the step with the given number.
    pub insertions: Vec<(usize, Step)>,
    pub place: Option<Place>,
    pub chunk: Chunk,
    chunks: u32,
    /// Whether control can get to the next step.
    pub reachable: bool,
    /// This path has made no call and no choice point yet, so `neck_cut` will do for a cut.
    pub at_neck: bool,
    /// The end of the last construct that got all of its variables before it started.
    pub prepared_until: Option<Node>,
    /// The clause's variables, and after them the cut levels.
    bindings: Vec<Option<Virtual>>,
    /// The variables that have values, in the order that they got them.
    trail: Vec<VarId>,
    /// With [`Storage::Heap`], the root of the tree of variables.
    vault: Option<Virtual>,
    /// Steps have been dropped, since there were too many.
    pub is_full: bool,
}

impl<'a> Emitter<'a> {
    pub fn new(clause: Clause<'a>, tree: &'a Tree<'a>, symbols: &'a mut Symbols) -> Self {
        let place = (clause.locate)(clause.terms.span(clause.term));
        Emitter {
            clause,
            tree,
            symbols,
            draft: Draft { arity: clause.arguments.len() as u16, place, ..Draft::default() },
            insertions: Vec::new(),
            place,
            chunk: Chunk(0),
            chunks: 0,
            reachable: true,
            at_neck: true,
            prepared_until: None,
            bindings: vec![None; tree.variable_count()],
            trail: Vec::new(),
            vault: None,
            is_full: false,
        }
    }

    /// None if keeping its variables on the heap makes the clause too long.
    pub fn clause(mut self, storage: Storage) -> Option<Draft> {
        let parameters: Vec<_> = self.clause.arguments.iter().map(|_| self.fresh(Class::Parameter)).collect();
        if storage == Storage::Heap {
            self.vault = Some(self.new_variable());
        }
        let mut roots = self.tree.roots();
        for (parameter, argument) in parameters.into_iter().zip(&mut roots) {
            self.unify_with(argument, parameter);
        }
        match roots.next() {
            Some(body) => self.body(body),
            None => self.emit(Opcode::Proceed, []),
        }
        (!self.is_full).then(|| self.finish())
    }

    fn finish(mut self) -> Draft {
        if !self.insertions.is_empty() {
            self.insertions.sort_by_key(|&(position, _)| position);
            let mut insertions = self.insertions.into_iter().peekable();
            for (position, step) in std::mem::take(&mut self.draft.steps).into_iter().enumerate() {
                while let Some((_, inserted)) = insertions.next_if(|&(before, _)| before == position) {
                    self.draft.steps.push(inserted);
                }
                self.draft.steps.push(step);
            }
        }
        self.draft
    }

    pub fn emit(&mut self, opcode: Opcode, args: impl IntoIterator<Item = Arg>) {
        if self.reachable {
            self.push(Action::Do(opcode), args);
            self.reachable = opcode.spec().flow != Flow::End;
        }
    }

    pub fn label(&mut self, mark: Mark) {
        self.push(Action::Label(mark), []);
        self.reachable = true;
    }

    fn push(&mut self, action: Action, args: impl IntoIterator<Item = Arg>) {
        self.is_full |= self.vault.is_some() && self.draft.steps.len() >= MAX_SPILLED_INSTRUCTIONS;
        if !self.is_full {
            self.draft.steps.push(Step {
                action,
                args: args.into_iter().collect(),
                chunk: self.chunk,
                place: self.place,
            });
        }
    }

    pub fn locate(&mut self, goal: Node) {
        self.place = (self.clause.locate)(self.clause.terms.span(self.tree.id(goal)));
    }

    pub fn start_chunk(&mut self) {
        self.chunks += 1;
        self.chunk = Chunk(self.chunks);
    }

    pub fn mark(&mut self) -> Mark {
        self.draft.marks += 1;
        Mark(self.draft.marks - 1)
    }

    /// The register that [`fresh`](Self::fresh) gives next.
    pub fn next_virtual(&self) -> Virtual {
        Virtual(self.draft.facts.0.len() as u32)
    }

    pub fn fresh(&mut self, class: Class) -> Virtual {
        let register = self.next_virtual();
        self.draft.facts.0.push(Facts { class, chunk: self.chunk, ..Facts::default() });
        register
    }

    /// Emits an instruction whose first operand is its result.
    pub fn produce(&mut self, opcode: Opcode, inputs: impl IntoIterator<Item = Arg>) -> Virtual {
        let result = self.fresh(Class::Any);
        self.emit(opcode, std::iter::once(Arg::Virtual(result)).chain(inputs));
        result
    }

    pub fn new_variable(&mut self) -> Virtual {
        let unused = self.fresh(Class::Register);
        self.produce(Opcode::PutVariable, [Arg::Virtual(unused)])
    }

    fn copy(&mut self, value: Virtual, class: Class) -> Virtual {
        let copy = self.fresh(class);
        self.emit(MOVE, [Arg::Virtual(value), Arg::Virtual(copy)]);
        copy
    }

    /// `value`, where an instruction that takes no slot can read it. The copy is dropped if it proves needless.
    pub fn in_register(&mut self, value: Virtual) -> Virtual {
        match self.draft.facts[value].class {
            Class::Register | Class::Parameter => value,
            Class::Any | Class::Merged => self.copy(value, Class::Register),
        }
    }

    /// Whether finding a variable takes instructions of its own, which cannot stand among a structure's arguments.
    pub fn variables_on_heap(&self) -> bool {
        self.vault.is_some()
    }

    pub fn is_unset(&self, var: VarId) -> bool {
        self.vault.is_none() && self.bindings[var.index()].is_none()
    }

    /// None if this path has not met `var`.
    pub fn value_of(&mut self, var: VarId) -> Option<Virtual> {
        match self.vault {
            Some(root) => Some(self.fetch(root, var)),
            None => self.bindings[var.index()],
        }
    }

    /// Walks down the tree of variables by the digits of `var`. Unification makes the nodes that are missing.
    fn fetch(&mut self, root: Virtual, var: VarId) -> Virtual {
        let width = 1 << BRANCH_BITS;
        let functor = self.symbols.functor("$variables", width as usize);
        // A goal makes at most two cut levels, and the clause one.
        let most = self.tree.variable_count() + 2 * self.tree.node_count() + 1;
        (0..=most.ilog2() / BRANCH_BITS).rev().fold(root, |parent, level| {
            let digit = (var.0 >> (level * BRANCH_BITS)) % width;
            let parent = self.in_register(parent);
            self.emit(Opcode::GetStructure, [Arg::Functor(functor), Arg::Virtual(parent)]);
            self.skip_arguments(digit as usize);
            let child = self.produce(Opcode::UnifyVariable, []);
            self.skip_arguments((width - digit - 1) as usize);
            child
        })
    }

    pub fn skip_arguments(&mut self, count: usize) {
        if count > 0 {
            self.emit(Opcode::UnifyVoid, [Arg::Count(count as u32)]);
        }
    }

    /// Gives an unset variable its value.
    pub fn bind(&mut self, var: VarId, value: Virtual) {
        let class = self.draft.facts[value].class;
        let kept = if matches!(class, Class::Any | Class::Merged) { value } else { self.copy(value, Class::Any) };
        if class == Class::Register {
            self.draft.facts[value].heir = Some(kept);
        }
        self.bindings[var.index()] = Some(kept);
        self.trail.push(var);
    }

    /// A variable that the source does not have.
    pub fn hidden_variable(&mut self) -> VarId {
        self.bindings.push(None);
        VarId(self.bindings.len() as u32 - 1)
    }

    pub fn bound_count(&self) -> usize {
        self.trail.len()
    }

    /// Unsets all but the first `count` variables to be bound, and gives the values that they had.
    pub fn unbind(&mut self, count: usize) -> impl Iterator<Item = (VarId, Virtual)> {
        self.trail.drain(count..).filter_map(|var| Some((var, self.bindings[var.index()].take()?)))
    }
}
