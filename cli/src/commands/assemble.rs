//! `wam-as`: assembly text to an object.

use std::path::PathBuf;

use wam_object::{ModuleKind, archive, elf};

use crate::files::{Input, Kind, Product, SourceOptions, until_exit, wrong_kind};
use crate::{Command, Context, Outcome, Tool};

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

impl Tool for Assemble {
    const NAME: &str = "wam-as";
}

impl Command for Assemble {
    fn run(self, context: &mut Context) -> Outcome {
        let input = context.read(&self.file)?;
        let refuse = |help| Err(wrong_kind(&input, "assembly", help).into());
        match input.kind {
            Kind::Assembly => {}
            Kind::Yaml => {
                let bytes = wam_objdump::from_yaml(&context.decode(input)?)?;
                return self.product.write(context, &self.file, suffix(&bytes), bytes);
            }
            Kind::Prolog | Kind::Gcla if self.sources.notation.is_some() => {}
            Kind::Prolog | Kind::Gcla => {
                return refuse("compile it with `wam-cc`, or give `--notation` if it is assembly");
            }
            Kind::Elf | Kind::Archive => return refuse("link it with `wam-ld`, or list it with `wam-objdump --asm`"),
        }
        let input = Input { kind: Kind::Assembly, ..input };
        let sources = SourceOptions { no_verify: self.no_verify, ..self.sources };
        let module = context.with_progress("assembling", |context| context.translate(input, &sources))?;
        self.product.write(context, &self.file, "wo", elf::write(until_exit(module)))
    }
}

fn suffix(file: &[u8]) -> &'static str {
    match elf::inspect("", file) {
        Ok(file) if file.module.kind == ModuleKind::Image => "wx",
        _ if archive::is_archive(file) => "a",
        _ => "wo",
    }
}
