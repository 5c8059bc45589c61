//! Writes one view of a series of files as one well-formed output.

use crate::dump::mark;
use crate::listing::{self, SourceLines};
use crate::text::{Names, visible};
use crate::{Dialect, Dump, Palette, Parts, Selection, assembly, data, graph};
use std::io::{self, Write};
use wam_syntax::{Diagnostic, Files};

#[derive(Clone, Debug)]
pub enum View {
    Listing(Parts),
    Assembly,
    Data(Dialect),
    ControlFlow,
    CallGraph,
}

pub struct Printer<'a> {
    out: &'a mut dyn Write,
    view: View,
    palette: Palette,
    selection: Selection,
    sources: SourceLines<'a>,
    printed: usize,
}

impl<'a> Printer<'a> {
    /// `selection` narrows disassemblies and graphs. `files` finds the sources that a listing interleaves.
    pub fn new(
        out: &'a mut dyn Write,
        view: View,
        palette: Palette,
        selection: Selection,
        files: &'a mut dyn Files,
    ) -> Self {
        let palette = if matches!(view, View::Listing(_) | View::Assembly) { palette } else { Palette::Plain };
        Printer { out, view, palette, selection, sources: SourceLines::new(files), printed: 0 }
    }

    pub fn print(&mut self, dump: &Dump) -> io::Result<()> {
        let names = &Names::new(dump.module(), self.palette);
        let selected = &self.selection.pick(names);
        let (out, number) = (&mut *self.out, self.printed);
        self.printed += 1;
        match &self.view {
            View::Listing(parts) => listing::write(out, dump, names, parts, selected, &mut self.sources),
            View::Assembly => {
                if dump.member.is_some() || number > 0 {
                    writeln!(out, "\n% {}", visible(&dump.name))?;
                }
                let mut errors = dump.faults().filter(|(_, fault)| fault.is_error());
                errors.try_for_each(|(_, fault)| writeln!(out, "% {}", mark(fault, self.palette)))?;
                write!(out, "{}", assembly::text(names))
            }
            &View::Data(dialect) => data::write(out, dump, names, dialect, number),
            View::ControlFlow => graph::write_control_flow(out, dump, names, selected, number),
            View::CallGraph => {
                let roots = (!self.selection.is_everything()).then_some(&selected[..]);
                graph::write_calls(out, dump, names, roots, number)
            }
        }
        .and_then(|()| self.out.flush())
    }

    /// Closes the output, and gives an error for each selected name that no file defined.
    pub fn finish(self) -> io::Result<Vec<Diagnostic>> {
        match (&self.view, self.printed) {
            (View::Data(Dialect::Json), 0) => writeln!(self.out, "[]")?,
            (View::Data(Dialect::Json), _) => writeln!(self.out, "\n]")?,
            (View::ControlFlow | View::CallGraph, 1..) => writeln!(self.out, "}}")?,
            _ => {}
        }
        self.out.flush()?;
        Ok(if self.printed == 0 { Vec::new() } else { self.selection.unmatched() })
    }
}
