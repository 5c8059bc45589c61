//! `wam-as`: assembly text to an object.

use std::path::PathBuf;

use wam_object::elf;

use crate::files::{Input, Kind, Product, SourceOptions, until_exit, wrong_kind};
use crate::{Command, Context, Outcome};

/// Assemble WAM, LAM, GAM or PAM code, and verify it
#[derive(clap::Args)]
pub struct Assemble {
    /// Assembly text, or what `wam-objdump --yaml` wrote to a .yaml file; `-` is standard input
    file: PathBuf,
    #[command(flatten)]
    product: Product,
    #[command(flatten)]
    sources: SourceOptions,
    /// Write the object even if its code is unsound; the VM will still refuse it
    #[arg(long)]
    no_verify: bool,
}

impl Command for Assemble {
    fn run(self, context: &mut Context) -> Outcome {
        let input = context.read(&self.file)?;
        let refuse = |help| Err(wrong_kind(&input, "assembly", help).into());
        match input.kind {
            Kind::Assembly => {}
            Kind::Yaml => {
                let bytes = wam_objdump::from_yaml(&context.decode(input)?)?;
                return self.product.write(context, &self.file, "wo", bytes);
            }
            Kind::Prolog | Kind::Gcla if self.sources.notation.is_some() => {}
            Kind::Prolog | Kind::Gcla => {
                return refuse("compile it with `wam-cc`, or give `--notation` if it is assembly");
            }
            Kind::Elf | Kind::Archive => return refuse("link it with `wam-ld`, or list it with `wam-objdump --asm`"),
        }
        let input = Input { kind: Kind::Assembly, ..input };
        let module = context.translate(input, &SourceOptions { no_verify: self.no_verify, ..self.sources })?;
        self.product.write(context, &self.file, "wo", elf::write(until_exit(module)))
    }
}
