//! The program's arguments, and its end.

use crate::builtins::arguments::{integer, natural};
use crate::builtins::{Runtime, builtins};
use crate::store::{Cell, ErrorKind, Result, Stop};

builtins! {
    /// `halt` ends the program with status 0.
    "halt" / 0 => |_, []| halt(0);
    /// `halt(+Status)` ends the program with a status.
    "halt" / 1 => |_, [status]| halt(integer(status)?);
    /// `stop` is `halt`.
    "stop" / 0 => |_, []| halt(0);
    /// `abort` ends the program with status 1, or in `wam repl` only the query.
    "abort" / 0 => |_, []| Err(ErrorKind::Stop(Stop::Abort).into());
    /// `argument_counter(?Count)` counts the program's arguments, its name included.
    "argument_counter" / 1 => argument_counter;
    /// `argument_value(+Index, ?Atom)` gives an argument. The program's name is number 0.
    "argument_value" / 2 => argument_value;
    /// `argument_list(?Atoms)` gives the arguments after the program's name.
    "argument_list" / 1 => argument_list;
}

fn halt(status: i64) -> Result<bool> {
    Err(ErrorKind::Stop(Stop::Halt(status as i32)).into())
}

impl Runtime {
    pub(in crate::builtins) fn arguments_from(&mut self, first: usize) -> Result<Cell> {
        let atoms: Vec<Cell> = self.arguments.iter().skip(first).map(|text| self.store.atom_cell(text)).collect();
        self.store.list(atoms, Cell::NIL)
    }
}

fn argument_counter(runtime: &mut Runtime, [count]: [Cell; 1]) -> Result<bool> {
    runtime.unify_integer(count, runtime.arguments.len() as i64)
}

fn argument_value(runtime: &mut Runtime, [index, value]: [Cell; 2]) -> Result<bool> {
    let index = natural(index)?;
    runtime.arguments.get(index).cloned().map_or(Ok(false), |text| runtime.unify_atom(value, &text))
}

fn argument_list(runtime: &mut Runtime, [list]: [Cell; 1]) -> Result<bool> {
    let arguments = runtime.arguments_from(1)?;
    Ok(runtime.store.unify(list, arguments))
}
