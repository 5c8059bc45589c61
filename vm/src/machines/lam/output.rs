//! The LAM's built-ins that print.

use super::run::Run;
use super::state::UNSET;
use crate::store::walk::is_acyclic;
use crate::store::{Atom, Cell, Compound, Error, ErrorKind, Result, Stop, View};
use rustc_hash::FxHashMap;
use wam_object::instr::X;
use wam_syntax::WriteOptions;

/// A long term is written in pieces of about this size, each of which counts as a step.
const PIECE_BYTES: usize = 1 << 13;
/// How many waiting activations are searched for the id of a variable.
const CALLERS_SEARCHED: usize = 16;
const RULE: &str = "----------------\n";

#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// `f(a, 1)`
    Plain,
    /// `Compound("f", [Str("a"), Const(1)])`
    Tagged,
}

/// The ids of unbound variables. They are sought when the first is met.
struct Ids {
    address: u32,
    known: Option<FxHashMap<Cell, u32>>,
}

impl Run<'_> {
    pub fn emit(&mut self, text: &str) -> Result<()> {
        self.machine.emit_text(text)
    }

    pub fn write(&mut self, address: u32) -> Result<()> {
        let (term, mut ids) = (self.register(X(0))?, Ids { address, known: None });
        let Some([left, right]) = term.unpack(Atom::MINUS) else { return self.show(term, Style::Plain, &mut ids) };
        self.show(left, Style::Plain, &mut ids)?;
        self.emit("-")?;
        self.show(right, Style::Plain, &mut ids)
    }

    pub fn print_registers(&mut self, address: u32) -> Result<()> {
        let mut ids = Ids { address, known: None };
        self.emit(RULE)?;
        for register in (0..self.program.registers as u16).map(X) {
            if self.content(register) != UNSET {
                self.show_line(&format!("R{}: ", register.0), self.content(register), Style::Tagged, &mut ids)?;
            }
        }
        self.emit(RULE)
    }

    /// Prints the variables of the activation that have a value, or stand for another.
    pub fn print_bindings(&mut self, address: u32) -> Result<()> {
        let (mut ids, mut is_empty) = (Ids { address, known: None }, true);
        for (position, &(id, name)) in self.program.scopes.variables(address).iter().enumerate() {
            let value = self.activation().variable(position).deref();
            if !value.is_var() || self.id_of(value, &mut ids) != Some(id) {
                self.show_line(&format!("{} = ", self.machine.store.atoms.text(name)), value, Style::Plain, &mut ids)?;
                is_empty = false;
            }
        }
        if is_empty { self.emit("(no bindings)\n") } else { Ok(()) }
    }

    fn show_line(&mut self, start: &str, term: Cell, style: Style, ids: &mut Ids) -> Result<()> {
        self.emit(start)?;
        self.show(term, style, ids)?;
        self.emit("\n")
    }

    fn id_of(&self, variable: Cell, ids: &mut Ids) -> Option<u32> {
        let known = ids.known.get_or_insert_with(|| {
            let (mut known, callers) = (FxHashMap::default(), self.activation().callers().take(CALLERS_SEARCHED));
            for (address, activation) in [(ids.address, self.activation())].into_iter().chain(callers) {
                for (position, &(id, _)) in self.program.scopes.variables(address).iter().enumerate() {
                    known.entry(activation.variable(position).deref()).or_insert(id);
                }
            }
            known
        });
        known.get(&variable.deref()).copied()
    }

    fn show(&mut self, term: Cell, style: Style, ids: &mut Ids) -> Result<()> {
        if !is_acyclic(&self.machine.store, term)? {
            return Err(Error::cyclic());
        }
        let (mut text, mut next) = (String::new(), Some(term));
        // Each compound that is being written, with the number of its arguments that have been begun.
        let mut open: Vec<(Compound, usize)> = Vec::new();
        loop {
            if let Some(term) = next.take() {
                self.begin(&mut text, term, style, ids)?;
                open.extend(term.as_compound().map(|compound| (compound, 0)));
            }
            match open.last_mut() {
                None => return self.emit(&text),
                Some((compound, begun)) if *begun < compound.arity() => {
                    text += if *begun == 0 { "" } else { ", " };
                    next = Some(compound.arg(*begun));
                    *begun += 1;
                }
                Some(_) => {
                    text += if style == Style::Plain { ")" } else { "])" };
                    open.pop();
                }
            }
            if text.len() >= PIECE_BYTES {
                self.machine.store.check_room(size_of_val(&open[..]))?;
                self.machine.count_step()?;
                if self.machine.store.interrupt().take() {
                    return Err(ErrorKind::Stop(Stop::Interrupted).into());
                }
                self.emit(&std::mem::take(&mut text))?;
            }
        }
    }

    /// Writes a term up to its first argument.
    fn begin(&self, text: &mut String, term: Cell, style: Style, ids: &mut Ids) -> Result<()> {
        let store = &self.machine.store;
        match (term.view(), style) {
            (View::Var, _) => match self.id_of(term, ids) {
                Some(id) => *text += &format!("Var({id})"),
                None => *text += &format!("Var(_{})", store.variable_number(term)),
            },
            (View::Atom(atom), Style::Plain) => *text += store.atoms.text(atom),
            (View::Atom(atom), Style::Tagged) => *text += &format!("Str({:?})", store.atoms.text(atom)),
            (View::Compound(term), Style::Plain) => text.extend([store.atoms.text(term.name()), "("]),
            (View::Compound(term), Style::Tagged) => {
                *text += &format!("Compound({:?}, [", store.atoms.text(term.name()))
            }
            _ => {
                let mut number = String::new();
                self.machine.render(&mut number, term, &WriteOptions::WRITE)?;
                text.extend(if style == Style::Plain { ["", &number, ""] } else { ["Const(", &number, ")"] });
            }
        }
        Ok(())
    }
}
