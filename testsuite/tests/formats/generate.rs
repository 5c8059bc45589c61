//! Makes modules that use every table, flag and instruction. Few of them would verify.

use proptest::prelude::*;
use wam_object::instr::*;
use wam_object::*;
use wam_syntax::IBig;

/// Names that some output could mistake for its own syntax.
pub const AWKWARD_ATOMS: &[&str] = &[
    "user",
    "lists",
    "p",
    "",
    "a/1",
    ",",
    "it's",
    "[]",
    "{}",
    ".",
    ":-",
    ":",
    "-",
    "\\",
    "true",
    "fail",
    "x1",
    "A1",
    "no",
    "~",
    "1e3",
    "a\0b",
    "\x1b[31m",
    "\u{9b}2J",
    "\x7f",
    "\u{202e}",
    "\u{feff}",
    "\u{ffff}",
    "\u{85}",
    "a\nb",
    "\"",
    "%",
    "/*",
    "&amp;",
    "\\l",
    "<b>|{}",
    "- a: #",
    "añ€😀",
    "p@2",
    "$VAR",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Care {
    /// Ids are in range, code decodes and clauses are terms.
    WellFormed,
    Reckless,
}

pub fn modules(care: Care) -> impl Strategy<Value = Module> {
    prop::collection::vec(any::<u32>(), 0..600)
        .prop_map(move |tape| Generator { tape: tape.into_iter(), care }.module())
}

/// Draws its choices from a tape, so that a shorter tape gives a simpler module.
struct Generator {
    tape: std::vec::IntoIter<u32>,
    care: Care,
}

impl Generator {
    fn below(&mut self, limit: usize) -> u32 {
        self.tape.next().unwrap_or(0) % limit as u32
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 1
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len()) as usize].clone()
    }

    fn many<T>(&mut self, least: u32, spread: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..least + self.below(spread)).map(|_| make(self)).collect()
    }

    fn slips(&mut self) -> bool {
        self.care == Care::Reckless && self.one_in(30)
    }

    fn row(&mut self, rows: usize) -> u32 {
        if self.slips() { self.pick(&[rows as u32, u32::MAX - 1]) } else { self.below(rows) }
    }

    fn module(&mut self) -> Module {
        let mut module = Module {
            kind: self.pick(&[ModuleKind::Object, ModuleKind::Image]),
            atoms: AWKWARD_ATOMS.iter().collect(),
            files: Strings::from_iter(self.many(1, 3, |g| format!("{}.pl", g.pick(AWKWARD_ATOMS)))),
            ..Module::default()
        };
        let atom = |g: &mut Self| AtomId(g.row(AWKWARD_ATOMS.len()));
        module.functors = self.many(1, 5, |g| Functor { name: atom(g), arity: g.below(4) });
        module.constants = self.many(1, 6, |g| match g.below(4) {
            0 | 1 => Constant::Atom(atom(g)),
            2 => Constant::Integer(g.integer()),
            _ => Constant::Float(Float(g.float())),
        });
        module.predicates = self.many(1, 6, |g| g.predicate(&module));
        let rows = module.predicates.len();
        for row in 0..rows {
            let Predicate { linkage, flags, functor, .. } = module.predicates[row];
            if (!linkage.is_import() && !flags.dynamic) || self.slips() {
                module.predicates[row].machine = self.pick(&Machine::ALL);
                module.predicates[row].code = Some(self.code(&module));
            }
            let arity = module.functors.get(functor.index()).map_or(0, |functor| functor.arity);
            if (flags.dynamic && arity > 0) || self.slips() {
                let clauses = self.many(0, 3, |g| g.clause(&module, row));
                module.clauses.extend(clauses);
            }
        }
        let goal = |g: &mut Self| PredicateId(g.row(rows));
        module.inits = self.many(0, 3, |g| Init { phase: g.pick(&[Phase::Declaration, Phase::Goal]), goal: goal(g) });
        module.entry = self.one_in(2).then(|| goal(self));
        if self.care == Care::WellFormed {
            let is_goal: Vec<_> = module.predicates.iter().map(|row| module[row.functor].arity == 0).collect();
            module.inits.retain(|init| is_goal[init.goal.index()]);
            module.entry = module.entry.filter(|entry| is_goal[entry.index()]);
        }
        module
    }

    /// Near a power of two, where the number of bytes changes.
    fn integer(&mut self) -> IBig {
        let power = IBig::ONE << self.pick(&[0, 7, 63, 64, 71, 72, 100, 127, 128, 199]);
        (power + self.pick(&[-1, 0, 1])) * self.pick(&[1, -1])
    }

    fn float(&mut self) -> f64 {
        match self.slips() {
            true => f64::from_bits(0xfff0_0000_0000_0123),
            false => self.pick(&[0.0, -0.0, 0.1, -2.5, 1e300, 5e-324, 1e16, f64::INFINITY, f64::NEG_INFINITY]),
        }
    }

    fn place(&mut self, module: &Module) -> Place {
        Place { file: self.row(module.files.len()), line: 1 + self.below(9), column: self.below(3) }
    }

    fn predicate(&mut self, module: &Module) -> Predicate {
        use Linkage::*;
        let linkage = self.pick(&[Exported, Private, Local, Import, QualifiedImport]);
        let (owner, functor) = (AtomId(self.row(2)), FunctorId(self.row(module.functors.len())));
        let mut flag = || (!linkage.is_import() || self.care == Care::Reckless) && self.one_in(5);
        let flags =
            Flags { dynamic: flag(), multifile: flag(), public: flag(), weak: flag(), keep: flag(), auxiliary: flag() };
        let arity = module.functors.get(functor.index()).map_or(0, |functor| functor.arity);
        let meta_arguments = if linkage.is_import() { 0 } else { self.below(1 << arity) };
        let place = (!self.one_in(4)).then(|| self.place(module));
        Predicate { module: owner, functor, linkage, machine: Machine::Wam, flags, meta_arguments, place, code: None }
    }

    fn code(&mut self, module: &Module) -> Code {
        let length = 1 + self.below(8);
        let instrs = self.many(length, 1, |g| {
            let opcode = g.pick(Opcode::ALL);
            let operands: Vec<_> =
                opcode.spec().operands.iter().map(|spec| g.operand(spec.kind, module, length)).collect();
            (Instr::from_operands(opcode, operands).unwrap(), g.one_in(2).then(|| g.place(module)))
        });
        let mut code = Code::encode(instrs.iter().map(|(instr, place)| (instr, *place)));
        if self.slips() {
            code.bytes.truncate(self.below(code.bytes.len()) as usize);
        }
        if self.slips() {
            code.bytes.push(0xff);
        }
        if self.slips() {
            code.places.reverse();
        }
        code
    }

    fn operand(&mut self, kind: OperandKind, module: &Module, length: u32) -> Operand {
        let number = |g: &mut Self| g.pick(&[0, 1, 2, 9, 0x7fff]);
        let var = |g: &mut Self| if g.one_in(3) { Var::Y(number(g).min(9)) } else { Var::X(number(g)) };
        let constant = |g: &mut Self| ConstantId(g.row(module.constants.len()));
        let functor = |g: &mut Self| FunctorId(g.row(module.functors.len()));
        let input = |g: &mut Self| if g.one_in(2) { Value::Var(var(g)) } else { Value::Constant(constant(g)) };
        let label = |g: &mut Self| Label(g.row(length as usize));
        let target = |g: &mut Self| if g.one_in(4) { Target::Fail } else { Target::Label(label(g)) };
        match kind {
            OperandKind::Read => Operand::Read(var(self)),
            OperandKind::Write => Operand::Write(var(self)),
            OperandKind::ReadArg => Operand::ReadArg(X(number(self))),
            OperandKind::WriteArg => Operand::WriteArg(X(number(self))),
            OperandKind::MaybeRead => Operand::MaybeRead(self.one_in(2).then(|| var(self))),
            OperandKind::Input => Operand::Input(input(self)),
            OperandKind::Inputs => Operand::Inputs(self.many(0, 4, input).into()),
            OperandKind::Constant => Operand::Constant(constant(self)),
            OperandKind::Functor => Operand::Functor(functor(self)),
            OperandKind::Predicate => Operand::Predicate(PredicateId(self.row(module.predicates.len()))),
            OperandKind::Count => Operand::Count(self.below(5)),
            OperandKind::MaybeCount => Operand::MaybeCount(self.one_in(2).then(|| self.below(5))),
            OperandKind::Goto => Operand::Goto(label(self)),
            OperandKind::Branch => Operand::Branch(target(self)),
            OperandKind::Alternative => Operand::Alternative(label(self)),
            OperandKind::ConstantCases => Operand::ConstantCases(self.many(0, 7, |g| (constant(g), target(g))).into()),
            OperandKind::FunctorCases => Operand::FunctorCases(self.many(0, 7, |g| (functor(g), target(g))).into()),
            OperandKind::Otherwise => Operand::Otherwise(target(self)),
            OperandKind::Comparison => Operand::Comparison(self.pick(Relation::ALL)),
            OperandKind::Type => Operand::Type(self.pick(TermType::ALL)),
            OperandKind::List(item) => Operand::List(self.many(0, 4, |g| g.operand(*item, module, length)).into()),
            OperandKind::Pair(parts) => Operand::Pair(parts.map(|part| self.operand(part, module, length)).into()),
        }
    }

    fn clause(&mut self, module: &Module, row: usize) -> Clause {
        let arity = |id: FunctorId| module.functors.get(id.index()).map_or(0, |functor| functor.arity);
        let head = module.predicates[row].functor;
        let (mut nodes, mut missing, mut variables) = (vec![TermNode::Compound(head)], arity(head) + 1, 0);
        while missing > 0 && !self.slips() {
            let functor = FunctorId(self.row(module.functors.len()));
            nodes.push(match self.below(3) {
                1 if arity(functor) > 0 => {
                    missing += arity(functor);
                    TermNode::Compound(functor)
                }
                2 => {
                    let number = self.below(variables as usize + 1);
                    variables = variables.max(number + 1);
                    TermNode::Variable(number)
                }
                _ => TermNode::Constant(ConstantId(self.row(module.constants.len()))),
            });
            missing -= 1;
        }
        Clause { predicate: PredicateId(row as u32), place: self.one_in(2).then(|| self.place(module)), nodes }
    }
}
