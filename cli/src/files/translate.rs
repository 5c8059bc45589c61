//! Makes a module of a source file, an object or an image.

use std::path::PathBuf;

use wam_object::{Module, elf};
use wam_syntax::{Diagnostic, DiskFiles, Location, Reported, Source};

use super::{Input, Kind};
use crate::{Context, Outcome, codes};

/// How to read source files.
#[derive(clap::Args, Default)]
pub struct SourceOptions {
    /// Look for included files in DIR
    #[arg(short = 'I', long, value_name = "DIR")]
    pub include: Vec<PathBuf>,
    /// Whether to leave assembly unverified.
    #[arg(skip)]
    pub no_verify: bool,
}

impl Context {
    /// Assembly is verified here, where a fault can be traced through macros and includes.
    pub fn translate(&mut self, input: Input, options: &SourceOptions) -> Outcome<Module> {
        match input.kind {
            Kind::Elf => Ok(elf::read(&input.name, &input.bytes)?),
            Kind::Archive | Kind::Assembly => Err(wrong_kind(&input, "one module", "link it with `wam-ld`").into()),
            Kind::Prolog => self.with_includes(input, options, |source, files| {
                wam_compile::compile(source, &wam_compile::Options::default(), files)
            }),
        }
    }

    pub(crate) fn with_includes<T>(
        &mut self,
        input: Input,
        options: &SourceOptions,
        translate: impl FnOnce(&Source, &mut DiskFiles) -> Reported<T>,
    ) -> Outcome<T> {
        let source = self.decode(input)?;
        let mut files = DiskFiles::new(&options.include);
        let reported = translate(&source, &mut files);
        files.paths_read().iter().for_each(|path| self.ledger.note_input(path));
        self.accept(reported)
    }
}

/// Says that `input` is not what the tool wants, and what to do with it instead.
pub fn wrong_kind(input: &Input, wanted: &str, help: &str) -> Diagnostic {
    let found = match input.kind {
        Kind::Assembly => "assembly text",
        Kind::Prolog => "Prolog source",
        Kind::Elf => "an ELF file",
        Kind::Archive => "an archive",
    };
    let fault = Diagnostic::new(codes::WRONG_KIND_OF_INPUT, format!("this is {found}, not {wanted}"));
    fault.at(Location::file(input.name.clone())).help(help)
}
