//! Compares modules whose tables are in different orders.

use wam_object::instr::{Operand, Value};
use wam_object::*;

/// What a module says, apart from the order of its tables. It shares no code with the printer.
pub struct Meaning<'a>(pub &'a Module);

impl Meaning<'_> {
    fn constant(&self, id: ConstantId) -> String {
        match &self.0[id] {
            &Constant::Atom(atom) => format!("{:?}", &self.0[atom]),
            number => format!("{number:?}"),
        }
    }

    fn functor(&self, id: FunctorId) -> String {
        format!("{:?}/{}", &self.0[self.0[id].name], self.0[id].arity)
    }

    /// A definition is known by its position among the definitions, and an import by its name.
    fn predicate(&self, id: PredicateId) -> String {
        let rank = self.0.predicates[..id.index()].iter().filter(|row| !row.linkage.is_import()).count();
        let linkage = self.0[id].linkage;
        format!("{:?} {linkage:?} {:?}", self.0.indicator(id), (!linkage.is_import()).then_some(rank))
    }

    fn place(&self, place: Option<Place>) -> Option<Location> {
        self.0.location(place?)
    }

    fn operand(&self, operand: Operand) -> String {
        let all = |parts: Vec<String>| parts.join("; ");
        match operand {
            Operand::Constant(id) | Operand::Input(Value::Constant(id)) => self.constant(id),
            Operand::Functor(id) => self.functor(id),
            Operand::Predicate(id) => self.predicate(id),
            Operand::Inputs(values) => all(values.iter().map(|&value| self.operand(Operand::Input(value))).collect()),
            Operand::ConstantCases(cases) => {
                all(cases.iter().map(|&(id, to)| format!("{} {to:?}", self.constant(id))).collect())
            }
            Operand::FunctorCases(cases) => {
                all(cases.iter().map(|&(id, to)| format!("{} {to:?}", self.functor(id))).collect())
            }
            Operand::List(items) => format!("[{}]", all(items.into_iter().map(|item| self.operand(item)).collect())),
            Operand::Pair(items) => all(items.map(|item| self.operand(item)).into()),
            other => format!("{other:?}"),
        }
    }

    fn node(&self, node: &TermNode) -> String {
        match *node {
            TermNode::Variable(number) => format!("_{number}"),
            TermNode::Constant(id) => self.constant(id),
            TermNode::Compound(id) => self.functor(id),
        }
    }

    pub fn lines(&self) -> Vec<String> {
        let module = self.0;
        let mut lines = Vec::new();
        for id in module.predicate_ids().filter(|&id| !module[id].linkage.is_import()) {
            let Predicate { machine, flags, meta_arguments, place, ref code, .. } = module[id];
            lines.push(format!("{} {machine} {flags:?} {meta_arguments} {:?}", self.predicate(id), self.place(place)));
            for code in code.iter() {
                for (number, instr) in (0..).zip(code.decode().unwrap()) {
                    lines.push(format!("{:?} {:?}", instr.opcode(), self.place(code.place_of(number))));
                    instr.each_whole_operand(|operand| lines.push(self.operand(operand)));
                }
            }
            for clause in module.clauses.iter().filter(|clause| clause.predicate == id) {
                let nodes: Vec<_> = clause.nodes.iter().map(|node| self.node(node)).collect();
                lines.push(format!("{nodes:?} {:?}", self.place(clause.place)));
            }
        }
        lines.extend(module.inits.iter().map(|init| format!("{:?} {}", init.phase, self.predicate(init.goal))));
        lines.extend(module.entry.map(|entry| self.predicate(entry)));
        let imports = module.predicate_ids().filter(|&id| module[id].linkage.is_import());
        lines.extend(std::collections::BTreeSet::from_iter(imports.map(|id| self.predicate(id))));
        lines
    }
}
