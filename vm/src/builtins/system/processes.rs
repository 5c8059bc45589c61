//! The environment, and other programs.

use crate::builtins::arguments::{integer, optional};
use crate::builtins::options::bound_elements;
use crate::builtins::streams::io_error;
use crate::builtins::{Runtime, builtins};
use crate::store::{Cell, Result};
use std::env;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

builtins! {
    /// `getenv(+Name, ?Value)` gives an environment variable, and fails if it is not set.
    "getenv" / 2 => getenv;
    /// `shell(+Command)` runs a command with `/bin/sh`, and fails unless its status is 0.
    "shell" / 1 => |runtime, [command]| shell(runtime, [command, Cell::int(0)]);
    /// `shell(+Command, ?Status)` gives the status.
    "shell" / 2 => shell;
    /// `system(+Command)` is `shell/1`.
    "system" / 1 => |runtime, [command]| shell(runtime, [command, Cell::int(0)]);
    /// `system(+Command, ?Status)` is `shell/2`.
    "system" / 2 => shell;
    /// `spawn(+Program, +Arguments)` runs a program without a shell, and fails unless its status is 0.
    "spawn" / 2 => |runtime, [program, arguments]| spawn(runtime, [program, arguments, Cell::int(0)]);
    /// `spawn(+Program, +Arguments, ?Status)` gives the status.
    "spawn" / 3 => spawn;
    /// `prolog_pid(?Id)` gives the number of this process.
    "prolog_pid" / 1 => prolog_pid;
    "$environment" / 2 => environment;
}

/// A shell reports death by a signal as this plus the signal's number.
const SIGNALLED: i32 = 128;

impl Runtime {
    pub(in crate::builtins) fn shell_command(&self, line: Cell) -> Result<Command> {
        let mut command = Command::new("/bin/sh");
        command.arg("-c").arg(self.outside_name(line)?);
        Ok(command)
    }

    /// A command may read what the program has written, and its output must come after the program's.
    pub(in crate::builtins) fn flush_for_command(&mut self) -> Result<()> {
        self.flush_standard()?;
        self.streams.flush_all().map_err(io_error)
    }
}

fn getenv(runtime: &mut Runtime, [name, value]: [Cell; 2]) -> Result<bool> {
    let found = env::var_os(runtime.outside_name(name)?);
    found.map_or(Ok(false), |text| runtime.unify_atom(value, &text.to_string_lossy()))
}

/// The candidates of `environ/2`, as `Name-Value`.
fn environment(runtime: &mut Runtime, [name, list]: [Cell; 2]) -> Result<bool> {
    runtime.leave_sandbox(name)?;
    let wanted = if name.is_var() { None } else { Some(runtime.outside_name(name)?.to_owned()) };
    let variables = env::vars_os().filter(|(name, _)| wanted.as_ref().is_none_or(|wanted| name == &**wanted));
    let rows = variables.map(|pair| <[_; 2]>::from(pair).map(|text| runtime.store.atom_cell(&text.to_string_lossy())));
    let rows = rows.collect();
    runtime.unify_pairs(list, rows)
}

fn shell(runtime: &mut Runtime, [line, status]: [Cell; 2]) -> Result<bool> {
    let command = runtime.shell_command(line)?;
    run(runtime, command, status)
}

fn spawn(runtime: &mut Runtime, [program, arguments, status]: [Cell; 3]) -> Result<bool> {
    let mut command = Command::new(runtime.path(program)?);
    for argument in bound_elements(arguments)? {
        command.arg(runtime.outside_name(argument)?);
    }
    run(runtime, command, status)
}

fn run(runtime: &mut Runtime, mut command: Command, result: Cell) -> Result<bool> {
    optional(result, integer)?;
    runtime.flush_for_command()?;
    let status = command.status().map_err(io_error)?;
    runtime.unify_integer(result, status.code().unwrap_or_else(|| SIGNALLED + status.signal().unwrap_or(0)).into())
}

fn prolog_pid(runtime: &mut Runtime, [id]: [Cell; 1]) -> Result<bool> {
    runtime.leave_sandbox(id)?;
    runtime.unify_integer(id, std::process::id().into())
}
