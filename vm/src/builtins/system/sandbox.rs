//! The one gate to files, processes and the environment.

use crate::builtins::Runtime;
use crate::builtins::options::atom_text;
use crate::store::{Cell, ErrorKind, Result};
use std::env;
use std::path::PathBuf;

impl Runtime {
    /// Every built-in that reaches outside the machine and its standard streams calls this first.
    pub fn leave_sandbox(&self, culprit: Cell) -> Result<()> {
        if self.sandbox { Err(ErrorKind::Permission("leave", "sandbox", culprit).into()) } else { Ok(()) }
    }

    /// The text of an atom that names something outside.
    pub(super) fn outside_name(&self, name: Cell) -> Result<&str> {
        self.leave_sandbox(name)?;
        atom_text(&self.store, name)
    }

    /// The file that an atom names. A leading `~` or `$NAME` stands for the home folder or that variable, if it is set.
    pub fn path(&self, name: Cell) -> Result<PathBuf> {
        let text = self.outside_name(name)?;
        let (first, rest) = text.split_at(text.find('/').unwrap_or(text.len()));
        let variable = if first == "~" { Some("HOME") } else { first.strip_prefix('$') };
        Ok(variable.and_then(env::var_os).map_or(text.into(), |mut start| {
            start.push(rest);
            start.into()
        }))
    }
}
