//! `wam-cc`: Prolog source to an object, or to assembly text.

use std::path::PathBuf;

use wam_object::elf;

use crate::files::{Input, Kind, Product, SourceOptions, until_exit, wrong_kind};
use crate::{Command, Context, Outcome, Tool};

/// Compile Prolog to WAM code, or GCLA to GAM code
#[derive(clap::Args)]
pub struct Compile {
    /// Prolog source, or GCLA in a .gcla file; `-` is standard input
    file: PathBuf,
    #[command(flatten)]
    product: Product,
    /// Write assembly text instead of an object
    #[arg(short = 'S', long)]
    asm: bool,
    /// Look for included files in DIR
    #[arg(short = 'I', long = "include-path", value_name = "DIR")]
    include: Vec<PathBuf>,
}

impl Tool for Compile {
    const NAME: &str = "wam-cc";
}

impl Command for Compile {
    fn run(self, context: &mut Context) -> Outcome {
        let input = context.read(&self.file)?;
        let refuse = |help| Err(wrong_kind(&input, "Prolog source", help).into());
        match input.kind {
            Kind::Elf | Kind::Archive => return refuse("link it with `wam-ld`"),
            Kind::Assembly if [".wam", ".lam", ".gam", ".pam"].iter().any(|suffix| input.name.ends_with(suffix)) => {
                return refuse("assemble it with `wam-as`");
            }
            Kind::Assembly | Kind::Prolog | Kind::Gcla | Kind::Yaml => {}
        }
        let (kind, suffix) = if input.kind == Kind::Gcla { (Kind::Gcla, "gam") } else { (Kind::Prolog, "wam") };
        let sources = SourceOptions { include: self.include, ..SourceOptions::default() };
        let module =
            context.with_progress("compiling", |context| context.translate(Input { kind, ..input }, &sources))?;
        if self.asm {
            self.product.write(context, &self.file, suffix, wam_objdump::assembly(&module))
        } else {
            self.product.write(context, &self.file, "wo", elf::write(until_exit(module)))
        }
    }
}
