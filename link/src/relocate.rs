//! Builds the output: merges the table rows that kept predicates use, and rewrites code and clauses to refer to them.

use crate::Options;
use crate::layout::{Content, Layout, Slot};
use crate::object::each_relocation;
use crate::resolve::{Program, Row};
use wam_object::instr::{Instr, Label, TableRef};
use wam_object::{
    AtomId, Clause, Code, Constant, ConstantId, Flags, Functor, FunctorId, Init, Linkage, Module, ModuleBuilder,
    ModuleKind, Place, Predicate, PredicateId, TermNode,
};

pub fn relocate(program: &Program, layout: &Layout, options: &Options) -> Module {
    let mut builder = ModuleBuilder::default();
    // Objects share many rows, so the largest tables are a better guess than their sums.
    let modules = || program.objects.iter().map(|object| object.module);
    modules().max_by_key(|module| module.atoms.len()).into_iter().for_each(|most| builder.reserve_like(most));
    builder.module.predicates.reserve(layout.slots.len());
    builder.module.clauses.reserve(modules().map(|module| module.clauses.len()).sum());
    let moved = modules().map(|module| Moved::new(module, &mut builder)).collect();
    let mut output = Output { program, layout, builder, moved };
    for slot in &layout.slots {
        output.add(slot);
    }
    let inits = program.inits.iter().map(|&(phase, row)| Init { phase, goal: layout.row_of(program.symbol_of(row)) });
    Module {
        kind: if options.relocatable { ModuleKind::Object } else { ModuleKind::Image },
        inits: inits.collect(),
        entry: program.entry.map(|entry| layout.row_of(entry)),
        ..without_unused_atoms(output.builder.finish())
    }
}

fn without_unused_atoms(mut module: Module) -> Module {
    let mut is_used = vec![false; module.atoms.len()];
    each_atom(&mut module, |atom| is_used[atom.index()] = true);
    if is_used.contains(&false) {
        let used_before =
            is_used.iter().scan(0, |count, &used| Some(std::mem::replace(count, *count + u32::from(used))));
        let rows: Vec<u32> = used_before.collect();
        each_atom(&mut module, |atom| *atom = AtomId(rows[atom.index()]));
        module.atoms = module.atoms.iter().zip(is_used).filter_map(|(name, used)| used.then_some(name)).collect();
    }
    module
}

fn each_atom(module: &mut Module, mut visit: impl FnMut(&mut AtomId)) {
    module.functors.iter_mut().for_each(|functor| visit(&mut functor.name));
    module.predicates.iter_mut().for_each(|predicate| visit(&mut predicate.module));
    for constant in &mut module.constants {
        if let Constant::Atom(atom) = constant {
            visit(atom);
        }
    }
}

/// Where the rows of one object's tables are in the output.
struct Moved {
    /// These all move at once, which lets the cache misses of their look-ups overlap. Other rows move when first used.
    atoms: Vec<AtomId>,
    functors: Vec<Option<FunctorId>>,
    constants: Vec<Option<ConstantId>>,
    files: Vec<Option<u32>>,
}

impl Moved {
    fn new(module: &Module, builder: &mut ModuleBuilder) -> Self {
        Moved {
            atoms: module.atoms.iter().map(|name| builder.atom(name)).collect(),
            functors: vec![None; module.functors.len()],
            constants: vec![None; module.constants.len()],
            files: vec![None; module.files.len()],
        }
    }
}

struct Output<'s, 'a> {
    program: &'s Program<'a>,
    layout: &'s Layout<'s>,
    builder: ModuleBuilder,
    moved: Vec<Moved>,
}

impl Output<'_, '_> {
    fn add(&mut self, slot: &Slot) {
        let program = self.program;
        let symbol = &program[slot.symbol];
        let id = PredicateId(self.builder.module.predicates.len() as u32);
        let (name, rows) = match slot.content {
            Content::Piece { number, rows } => {
                (self.builder.atom(&format!("${}/{}_part{number}", symbol.name.name, symbol.name.arity)), rows)
            }
            Content::Whole | Content::Chain { .. } => (self.builder.atom(symbol.name.name), &symbol.rows[..]),
        };
        let with_body = rows.iter().find(|row| program.objects[row.object].has_body(row.id));
        let &first = with_body.unwrap_or(&rows[0]);
        let mut predicate = Predicate {
            module: self.builder.atom(symbol.name.module),
            functor: self.builder.functor(name, symbol.name.arity),
            linkage: symbol.linkage,
            machine: program.predicate(first).machine,
            flags: symbol.flags,
            meta_arguments: symbol.meta_arguments,
            place: program.predicate(first).place.map(|place| self.place(first.object, place)),
            code: None,
        };
        match slot.content {
            Content::Whole => {
                predicate.code = self.code(first);
                self.add_clauses(id, name, rows);
            }
            Content::Chain { pieces } => {
                (predicate.machine, predicate.code) =
                    (wam_object::Machine::Wam, Some(chain(id, pieces, predicate.place)));
                if symbol.flags.public {
                    self.add_clauses(id, name, rows);
                }
            }
            Content::Piece { .. } => {
                predicate.code = self.code(first);
                let is_stored = predicate.code.is_none();
                predicate.flags = Flags { auxiliary: true, multifile: is_stored, ..Flags::default() };
                (predicate.linkage, predicate.meta_arguments) = (Linkage::Local, 0);
                if is_stored {
                    self.add_clauses(id, name, rows);
                }
            }
        }
        self.builder.module.predicates.push(predicate);
    }

    fn code(&mut self, row: Row) -> Option<Code> {
        let original = self.program.predicate(row).code.as_ref()?;
        let mut code = original.clone();
        each_relocation(original, |relocation| {
            let number = match relocation.target {
                TableRef::Constant(id) => self.constant(row.object, id).0,
                TableRef::Functor(id) => self.functor(row.object, id).0,
                TableRef::Predicate(id) => self.layout.row_of(self.program.symbol_of(Row { id, ..row })).0,
            };
            code.bytes[relocation.offset..][..size_of::<u32>()].copy_from_slice(&number.to_le_bytes());
        });
        code.places.iter_mut().for_each(|(_, place)| *place = self.place(row.object, *place));
        Some(code)
    }

    /// Gives the stored clauses of `rows` to `predicate`, whose `name` their heads take.
    fn add_clauses(&mut self, predicate: PredicateId, name: AtomId, rows: &[Row]) {
        for &row in rows {
            let clauses = self.program.objects[row.object].clauses(row.id);
            if clauses.is_empty() {
                continue;
            }
            let head = match self.program.indicator(row).arity {
                0 => TermNode::Constant(self.builder.constant(Constant::Atom(name))),
                arity => TermNode::Compound(self.builder.functor(name, arity)),
            };
            for clause in clauses {
                let rest = clause.nodes.iter().skip(1).map(|&node| match node {
                    TermNode::Variable(_) => node,
                    TermNode::Constant(id) => TermNode::Constant(self.constant(row.object, id)),
                    TermNode::Compound(id) => TermNode::Compound(self.functor(row.object, id)),
                });
                let nodes = std::iter::once(head).chain(rest).collect();
                let place = clause.place.map(|place| self.place(row.object, place));
                self.builder.module.clauses.push(Clause { predicate, place, nodes });
            }
        }
    }

    fn functor(&mut self, object: usize, id: FunctorId) -> FunctorId {
        let (module, Moved { atoms, functors, .. }) = (self.program.objects[object].module, &mut self.moved[object]);
        *functors[id.index()].get_or_insert_with(|| {
            let Functor { name, arity } = module[id];
            self.builder.functor(atoms[name.index()], arity)
        })
    }

    fn constant(&mut self, object: usize, id: ConstantId) -> ConstantId {
        let (module, Moved { atoms, constants, .. }) = (self.program.objects[object].module, &mut self.moved[object]);
        *constants[id.index()].get_or_insert_with(|| {
            self.builder.constant(match &module[id] {
                Constant::Atom(name) => Constant::Atom(atoms[name.index()]),
                number => number.clone(),
            })
        })
    }

    #[inline(always)]
    fn place(&mut self, object: usize, place: Place) -> Place {
        let (files, index) = (&self.program.objects[object].module.files, place.file as usize);
        let file = *self.moved[object].files[index].get_or_insert_with(|| self.builder.file(&files[index]));
        Place { file, ..place }
    }
}

/// Code for the predicate in row `id` that tries each of the `pieces` predicates after it.
fn chain(id: PredicateId, pieces: u32, place: Option<Place>) -> Code {
    let instrs: Vec<Instr> = (1..=pieces)
        .flat_map(|number| {
            let alternative = Label(2 * number);
            let choice = match number {
                1 => Instr::TryMeElse { alternative },
                _ if number < pieces => Instr::RetryMeElse { alternative },
                _ => Instr::TrustMe,
            };
            [choice, Instr::Execute { callee: PredicateId(id.0 + number) }]
        })
        .collect();
    Code::encode(instrs.iter().map(|instr| (instr, place)))
}
