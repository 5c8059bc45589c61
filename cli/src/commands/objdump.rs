//! `wam-objdump`: lists objects, archives and images.

use std::io::{self, BufWriter};
use std::path::PathBuf;

use clap::{ArgAction, ArgGroup, ColorChoice};
use wam_objdump::{Dialect, Dump, Palette, Parts, Printer, Selection, View};
use wam_syntax::{DiskFiles, Reported};

use crate::{Command, Context, Outcome, Stop, Tool, report};

const LISTINGS: [&str; 10] = [
    "file_headers",
    "section_headers",
    "syms",
    "reloc",
    "all_headers",
    "disassemble",
    "source",
    "full_contents",
    "tables",
    "sizes",
];
const FORMATS: [&str; 5] = ["asm", "json", "yaml", "cfg", "call_graph"];

/// List the contents of WAM objects, archives and images
#[derive(clap::Args)]
#[command(disable_help_flag = true)]
#[command(group = ArgGroup::new("listing").args(LISTINGS).multiple(true))]
#[command(group = ArgGroup::new("format").args(FORMATS).conflicts_with("listing"))]
pub struct Objdump {
    /// Objects, archives or images; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Show the version, checksum, start-up goals and entry
    #[arg(short, long)]
    file_headers: bool,
    /// Show the section headers
    #[arg(short = 'h', long, alias = "headers")]
    section_headers: bool,
    /// Show the symbols
    #[arg(short = 't', long)]
    syms: bool,
    /// Show the relocations; with -d, beside their instructions
    #[arg(short, long)]
    reloc: bool,
    /// The same as -f -h -t -r
    #[arg(short = 'x', long)]
    all_headers: bool,
    /// Disassemble every predicate, or PRED: name, name/arity or module:name/arity
    #[arg(short, long, short_alias = 'D', value_name = "PRED", num_args = 0..=1, require_equals = true)]
    disassemble: Option<Vec<String>>,
    /// Disassemble, with the source lines between the instructions
    #[arg(short = 'S', long)]
    source: bool,
    /// Show the bytes of each section
    #[arg(short = 's', long)]
    full_contents: bool,
    /// Show the atoms, functors, constants, predicates, stored clauses and source files
    #[arg(long)]
    tables: bool,
    /// Show the size of each predicate, largest first
    #[arg(long)]
    sizes: bool,

    /// Write assembly text that assembles to the same code
    #[arg(long)]
    asm: bool,
    /// Write everything as JSON
    #[arg(long)]
    json: bool,
    /// Write everything as YAML, which wam-as turns back into the same file
    #[arg(long)]
    yaml: bool,
    /// Write the control flow of every predicate, or of PRED, for Graphviz
    #[arg(long, value_name = "PRED", num_args = 0..=1, require_equals = true)]
    cfg: Option<Vec<String>>,
    /// Write the call graph, or what PRED reaches of it, for Graphviz
    #[arg(long, value_name = "PRED", num_args = 0..=1, require_equals = true)]
    call_graph: Option<Vec<String>>,

    /// Show the file and line of instructions
    #[arg(short, long)]
    line_numbers: bool,
    /// Leave the bytes out of a disassembly
    #[arg(long)]
    no_show_raw_insn: bool,
    /// Narrow -h and -s to this section
    #[arg(short = 'j', long = "section", value_name = "NAME")]
    sections: Vec<String>,
    /// Look here too for the sources that -S shows
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,
    /// When to colour listings and assembly
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    color: ColorChoice,
    /// Print help
    #[arg(short = 'H', long, action = ArgAction::Help)]
    help: (),
}

impl Objdump {
    fn view(&self) -> View {
        let formats = [
            (self.asm, View::Assembly),
            (self.json, View::Data(Dialect::Json)),
            (self.yaml, View::Data(Dialect::Yaml)),
            (self.cfg.is_some(), View::ControlFlow),
            (self.call_graph.is_some(), View::CallGraph),
        ];
        let format = formats.into_iter().find_map(|(wanted, view)| wanted.then_some(view));
        format.unwrap_or_else(|| View::Listing(self.parts()))
    }

    fn parts(&self) -> Parts {
        let parts = Parts {
            file_header: self.file_headers || self.all_headers,
            section_headers: self.section_headers || self.all_headers,
            symbols: self.syms || self.all_headers,
            tables: self.tables,
            sizes: self.sizes,
            relocations: self.reloc || self.all_headers,
            contents: self.full_contents,
            only_sections: self.sections.clone(),
            disassembly: self.disassemble.is_some() || self.source,
            instruction_bytes: !self.no_show_raw_insn,
            line_numbers: self.line_numbers,
            source: self.source,
        };
        if parts.is_empty() { Parts { file_header: true, disassembly: true, ..parts } } else { parts }
    }

    fn palette(&self) -> Palette {
        match self.color {
            ColorChoice::Always => Palette::Colour,
            ColorChoice::Auto if report::wants_colour(&io::stdout()) => Palette::Colour,
            _ => Palette::Plain,
        }
    }
}

impl Tool for Objdump {
    const NAME: &str = "wam-objdump";
}

impl Command for Objdump {
    fn run(self, context: &mut Context) -> Outcome {
        let mut out = BufWriter::new(io::stdout().lock());
        let mut sources = DiskFiles::new(&self.include);
        let patterns = [&self.disassemble, &self.cfg, &self.call_graph].into_iter().flatten().flatten().cloned();
        let mut printer = Printer::new(&mut out, self.view(), self.palette(), Selection::new(patterns), &mut sources);

        // After a failed write the remaining files are still checked, and the failure is reported once.
        let mut written = Ok(());
        let listed = context.for_all(&self.files, |context, path| {
            let input = context.read(path)?;
            context.for_all(Dump::open_all(&input.name, &input.bytes), |context, dump| {
                let dump = dump?;
                if written.is_ok() {
                    written = printer.print(&dump);
                }
                context.accept(Reported::new((), dump.errors()))
            })
        });
        let finished =
            written.and_then(|()| printer.finish()).map_err(|error| Stop::unwritable("standard output", &error));
        let finished = finished.and_then(|unmatched| context.accept(Reported::new((), unmatched)));
        if let (Err(_), Err(Stop::Error(error))) = (&listed, &finished) {
            context.report(error);
        }
        listed.and(finished)
    }
}
