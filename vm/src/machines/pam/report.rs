//! The tree as text, for the report of a deadlock and for observers.

use super::Worker;
use super::bind::VARIABLE;
use super::builtins::BuiltinId;
use super::code::{FRAME_HEADER, Program, Reg, resume_point};
use super::execute::get;
use super::tree::{Field, Kind, Node, State};
use crate::debug::{self, Event, Position};
use crate::engine::Machine;
use crate::store::{Cell, ListWalk, Result};
use wam_object::instr::Var;

const MOST_LINES: usize = 40;
const MOST_INDENTS: usize = 20;

pub(super) struct View<'a> {
    program: &'a Program,
    top: Node,
    current: Node,
    registers: Vec<(Var, Cell)>,
}

fn listed(machine: &Machine, terms: impl Iterator<Item = Cell>) -> String {
    terms.take(MOST_LINES).map(|term| machine.describe(term)).collect::<Vec<_>>().join(", ")
}

impl View<'_> {
    /// An argument that no clause needs is not kept, and shows as `_`.
    fn goal(&self, machine: &Machine, node: Node) -> String {
        let frame = node.get(Field::FRAME);
        let mut values =
            frame.as_compound().into_iter().flat_map(|frame| frame.args()).map(|term| machine.describe(term));
        let (name, arguments): (&str, Vec<_>) = match node.kind() {
            Kind::Builtin => (BuiltinId::new(node.number(Field::FROM)).row().name, values.collect()),
            _ => {
                let pc = resume_point(frame).unwrap_or_default();
                let Some(functor) = self.program.owner(pc) else { return String::new() };
                let mut arguments = vec!["_".to_owned(); functor.arity()];
                for (register, value) in self.program.restored(pc).iter().zip(values.by_ref().skip(FRAME_HEADER)) {
                    arguments.get_mut(register.0 as usize).into_iter().for_each(|slot| slot.clone_from(&value));
                }
                (machine.store.atoms.text(functor.name()), arguments)
            }
        };
        let name = wam_syntax::quoted(name.strip_prefix(wam_object::pam::WAITING_PREFIX).unwrap_or(name));
        if arguments.is_empty() { name.to_string() } else { format!("{name}({})", arguments.join(",")) }
    }

    fn and_box(&self, machine: &Machine, node: Node) -> String {
        let mut text =
            node.guard().map_or("and-box".into(), |guard| format!("and-box at guard_{guard:?}").to_lowercase());
        if node.guard().is_some() {
            text += if node.is_solved() { ", solved" } else { ", unsolved" };
        }
        let equation = |binding: Cell| match binding.as_pair() {
            Some([variable, value]) => format!("{} = {}", machine.describe(variable), machine.describe(value)),
            None => format!("_{} = {}", machine.store.heap_address(binding), machine.describe(binding)),
        };
        let equations: Vec<_> = ListWalk::new(node.get(Field::BINDINGS)).take(MOST_LINES).map(equation).collect();
        if !equations.is_empty() {
            text += &format!(", if {}", equations.join(", "));
        }
        text + if node.is_empty(Field::PORTS) { "" } else { ", with an open port" }
    }

    fn line(&self, machine: &Machine, node: Node) -> String {
        let text = match node.kind() {
            Kind::And => self.and_box(machine, node),
            Kind::Choice => format!("choice-box {}", self.goal(machine, node)),
            _ => self.goal(machine, node),
        };
        match node.state() {
            State::Running if node == self.current => text + ", running",
            State::Woken => text + ", woken",
            State::Asleep if !node.is_empty(Field::WAITS) => {
                let variables = listed(machine, node.list(Field::WAITS).map(|record| record.get(VARIABLE)));
                format!("{text}{} waits for {variables}", if node.kind() == Kind::And { "," } else { "" })
            }
            _ => text,
        }
    }

    fn lines(&self, machine: &Machine, skipped: usize) -> String {
        let mut nodes = self.top.subtree().skip(skipped);
        let indented = |node: Node| {
            let depth = std::iter::successors(node.owner(), |node| node.owner()).take(MOST_INDENTS).count();
            "  ".repeat(depth) + &self.line(machine, node)
        };
        let mut lines: Vec<_> = nodes.by_ref().take(MOST_LINES).map(indented).collect();
        lines.extend(Some(nodes.count()).filter(|&more| more > 0).map(|more| format!("  and {more} more")));
        lines.join("\n")
    }

    pub fn waiting_goals(&self, machine: &Machine) -> String {
        self.lines(machine, 1)
    }
}

impl debug::State for View<'_> {
    fn registers(&self, _: &Machine) -> Vec<(Var, Cell)> {
        self.registers.clone()
    }

    fn parts(&self, machine: &Machine) -> Vec<(String, String)> {
        vec![("boxes".into(), self.lines(machine, 0))]
    }
}

impl<'a> Worker<'a> {
    pub(super) fn view(&self) -> View<'a> {
        View { program: self.program, top: self.top, current: self.current, registers: Vec::new() }
    }

    #[cold]
    pub(super) fn trace(&mut self, position: Position, shown: &[(Var, Reg)]) -> Result<()> {
        let registers = shown.iter().map(|&(var, register)| (var, get(self.x, register))).collect();
        let view = View { registers, ..self.view() };
        self.machine.watch().map_or(Ok(()), |watch| watch.report(self.machine, &view, Event::Instruction(position)))
    }

    /// Tells observers what happens to a node. An alternative goes by its call.
    #[inline]
    pub(super) fn note(&mut self, event: &str, node: Node) -> Result<()> {
        let Some(watch) = self.machine.watch().filter(|watch| watch.interests().terms) else { return Ok(()) };
        let (view, call) = (self.view(), if node.kind() == Kind::And { node.owner() } else { Some(node) });
        let text = call.map_or_else(|| event.to_owned(), |call| format!("{event} {}", view.goal(self.machine, call)));
        watch.report(self.machine, &view, Event::Note(&text))
    }
}
