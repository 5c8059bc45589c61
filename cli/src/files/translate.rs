//! Makes a module of a source file, an object or an image.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use wam_asm::{Notation, Registers};
use wam_object::{Module, elf, verify};
use wam_syntax::{Diagnostic, DiskFiles, Location, Reported, Source};

use super::{Input, Kind};
use crate::{Context, Outcome, codes};

/// How to read source files.
#[derive(clap::Args, Default)]
pub struct SourceOptions {
    /// Look for included files in DIR
    #[arg(short = 'I', long = "include-path", value_name = "DIR")]
    pub include: Vec<PathBuf>,
    /// The notation of assembly text [default: told from the suffix and the text]
    #[arg(long, ignore_case = true, value_parser = one_of::<Notation>(Notation::ALL.iter().map(|n| n.name())))]
    pub notation: Option<Notation>,
    /// How the numbers of A and X registers relate [default: told from the text]
    #[arg(long, ignore_case = true, value_parser = one_of::<Registers>(Registers::ALL.iter().map(|r| r.name())))]
    pub registers: Option<Registers>,
    /// Whether to leave assembly unverified.
    #[arg(skip)]
    pub no_verify: bool,
}

fn one_of<T>(names: impl Iterator<Item = &'static str>) -> impl TypedValueParser<Value = T>
where
    T: std::str::FromStr<Err = String> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse::<T>())
}

impl Context {
    /// Assembly is verified here, where a fault can be traced through macros and includes.
    pub fn translate(&mut self, input: Input, options: &SourceOptions) -> Outcome<Module> {
        match input.kind {
            Kind::Elf => Ok(elf::read(&input.name, &input.bytes)?),
            Kind::Yaml => {
                let help = "give a manifest with `--manifest`; make a file of `wam-objdump --yaml` text with `wam-as`";
                Err(wrong_kind(&input, "a program", help).into())
            }
            Kind::Archive => Err(wrong_kind(&input, "one module", "link it with `wam-ld`").into()),
            Kind::Assembly => self.with_includes(input, options, |source, files| assemble(source, options, files)),
            Kind::Gcla => self.with_includes(input, options, |source, files| wam_compile::gcla::compile(source, files)),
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

fn assemble(source: &Source, options: &SourceOptions, files: &mut DiskFiles) -> Reported<Module> {
    let system_arities =
        |name: &str| wam_vm::system_predicates().filter(|row| row.0 == name).map(|row| row.1).collect();
    let assembler = wam_asm::Options {
        notation: options.notation,
        registers: options.registers,
        system_arities: Some(system_arities),
    };
    match wam_asm::assemble(source, &assembler, files) {
        Reported { value: Some(module), mut diagnostics } if !options.no_verify => {
            // Advice on style is of no use to someone whose compiler wrote the text.
            let is_text =
                |name: &str| name == &*source.name || files.paths_read().iter().any(|path| path == Path::new(name));
            let notation = options.notation.unwrap_or_else(|| Notation::of(source));
            let is_compiled = matches!(notation, Notation::Gnu | Notation::Pam) || !module.files.iter().all(is_text);
            let check = |module: &Module| {
                let mut faults = verify::check(module);
                faults.retain(|fault| !(is_compiled && verify::is_for_hand_written_code(fault)));
                faults
            };
            if !check(&module).is_empty() {
                diagnostics.extend(wam_asm::locate_faults(source, &assembler, files, check));
            }
            Reported::new(module, diagnostics)
        }
        reported => reported,
    }
}

/// Says that `input` is not what the tool wants, and what to do with it instead.
pub fn wrong_kind(input: &Input, wanted: &str, help: &str) -> Diagnostic {
    let found = match input.kind {
        Kind::Assembly => "assembly text",
        Kind::Prolog => "Prolog source",
        Kind::Gcla => "GCLA source",
        Kind::Yaml => "YAML or JSON",
        Kind::Elf => "an ELF file",
        Kind::Archive => "an archive",
    };
    let fault = Diagnostic::new(codes::WRONG_KIND_OF_INPUT, format!("this is {found}, not {wanted}"));
    fault.at(Location::file(input.name.clone())).help(help)
}
