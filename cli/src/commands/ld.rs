//! `wam-ld`: links objects and archives into an image, an object or an executable.

use std::path::{Path, PathBuf};

use wam_link::{Linked, Options, PredicateName};
use wam_object::elf;
use wam_syntax::{Diagnostic, codes::UNREADABLE_FILE};

use crate::files::{Output, SourceOptions, is_standard_stream, output_beside, until_exit};
use crate::linking::manifest::Manifest;
use crate::linking::{LinkInputs, standalone};
use crate::{Command, Context, Outcome, Tool, codes};

/// Link WAM objects and archives into an image
#[derive(clap::Args)]
pub struct Ld {
    #[command(flatten)]
    inputs: LinkInputs,
    /// Write to FILE [default: the first input with the suffix .wx, or none for --standalone; a.wo for -r]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Make an object that can be linked again
    #[arg(short, long)]
    relocatable: bool,
    /// Make an executable that needs no other file, and passes its arguments to the program
    #[arg(long)]
    standalone: bool,
    /// Drop the predicates that no run can reach
    #[arg(long)]
    gc_predicates: bool,
    /// Leave out source lines and symbols
    #[arg(short, long)]
    strip: bool,
    /// Write each predicate's origin and size, and the start-up order, to FILE; `-` prints them
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    /// Print the chain of calls that keeps PRED
    #[arg(long, value_name = "PRED")]
    why: Vec<PredicateName>,
    /// Write a rule for make or ninja that lists the files read
    #[arg(long, value_name = "FILE")]
    depfile: Option<PathBuf>,
    /// Do not verify the code
    #[arg(long)]
    no_verify: bool,
}

impl Tool for Ld {
    const NAME: &str = "wam-ld";
    const LINKS: bool = true;
}

impl Command for Ld {
    fn run(self, context: &mut Context) -> Outcome {
        self.link(context, None)
    }
}

impl Ld {
    /// Takes source files too if there are `sources` options for them.
    pub(super) fn link(mut self, context: &mut Context, mut sources: Option<SourceOptions>) -> Outcome {
        sources.iter_mut().for_each(|sources| sources.no_verify = self.no_verify);
        let manifest = self.inputs.adopt_manifest(context, sources.as_mut())?;
        self.adopt(manifest);
        let output = self.output.take().unwrap_or_else(|| self.default_output());
        self.check_usage(&output)?;
        let options = Options {
            relocatable: self.relocatable,
            prune: self.gc_predicates,
            verify: !self.no_verify,
            map: self.map.is_some(),
            why: self.why.clone(),
            ..Options::default()
        };
        let linked = context.link(&self.inputs, sources.as_ref(), options)?;
        self.write(context, linked, &output)
    }

    fn adopt(&mut self, manifest: Manifest) {
        self.output = self.output.take().or(manifest.output);
        self.map = self.map.take().or(manifest.map);
        self.gc_predicates |= manifest.gc_predicates;
        self.strip |= manifest.strip;
        self.standalone |= manifest.standalone;
    }

    fn default_output(&self) -> PathBuf {
        let first = self.inputs.first();
        match (self.relocatable, self.standalone) {
            (true, _) => "a.wo".into(),
            (_, true) => output_beside(first, std::env::consts::EXE_EXTENSION),
            _ => output_beside(first, "wx"),
        }
    }

    fn check_usage(&self, output: &Path) -> Outcome {
        let prints_text =
            !self.why.is_empty() || self.map.iter().chain(&self.depfile).any(|path| is_standard_stream(path));
        let (message, help) = if self.inputs.is_empty() {
            ("there are no inputs", "name them on the command line, or under `inputs` in a manifest such as wam.yaml")
        } else if self.relocatable && self.standalone {
            ("a partial link cannot be a standalone executable", "leave out `-r` or `--standalone`")
        } else if prints_text && is_standard_stream(output) {
            ("the output and a listing would both go to standard output", "write the output to a file with `-o`")
        } else {
            return Ok(());
        };
        Err(Diagnostic::new(codes::USAGE, message).help(help).into())
    }

    fn write(&self, context: &mut Context, Linked { module, map, why }: Linked, output: &Path) -> Outcome {
        let module = until_exit(module);
        let mut bytes = if self.strip { elf::write_stripped(module) } else { elf::write(module) };
        if self.standalone {
            let unreadable = |error| Diagnostic::new(UNREADABLE_FILE, format!("cannot copy this tool: {error}"));
            bytes = standalone::executable(&bytes).map_err(unreadable)?;
        }
        let rule = self.depfile.as_ref().map(|_| context.dependency_rule(output));
        let listings = [(&self.depfile, &rule), (&self.map, &map)].into_iter();
        let mut outputs =
            Vec::from_iter(listings.filter_map(|(path, text)| Some(Output::new(path.as_ref()?, text.as_ref()?))));
        // The output goes last. If it were newer than a depfile or map that failed, make would not try again.
        outputs.push(Output { is_executable: self.standalone, ..Output::new(output, &bytes) });
        context.write_all(&outputs)?;
        context.print(why)
    }
}
