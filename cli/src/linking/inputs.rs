//! Finds libraries, and turns each file into the linker's inputs.

use std::path::{Path, PathBuf};

use wam_link::{Input, codes::NO_SUCH_LIBRARY};
use wam_object::{archive, elf};
use wam_syntax::Diagnostic;

use super::needs::{self, Loaded};
use super::{LinkInputs, Meter};
use crate::files::{self, Kind, SourceOptions, wrong_kind};
use crate::{Context, Outcome};

/// The files in the order given, and then the libraries.
pub fn load(
    context: &mut Context,
    inputs: &LinkInputs,
    sources: Option<&SourceOptions>,
    meter: &Meter,
) -> Outcome<Vec<Input>> {
    let libraries = inputs.libraries.iter().map(|name| find_library(name, &inputs.library_paths));
    let paths = inputs.paths.iter().cloned().map(Ok).chain(libraries);
    let total = inputs.paths.len() + inputs.libraries.len();
    let loaded = context.for_all((1..).zip(paths), |context, (number, path)| {
        meter.show(format_args!("reading input {number} of {total}"));
        let file = context.read(&path?)?;
        load_file(context, file, sources)
    })?;
    needs::complete(context, loaded.into_iter().flatten().collect(), sources.unwrap_or(&SourceOptions::default()))
}

fn load_file(context: &mut Context, file: files::Input, sources: Option<&SourceOptions>) -> Outcome<Vec<Loaded>> {
    let name = file.name.clone();
    let module = match (file.kind, sources) {
        (Kind::Archive, _) => {
            return context.for_all(archive::members(&name, &file.bytes)?, |_, member| {
                let path = member.path(&name);
                let module = elf::read(&path, member.bytes)?;
                Ok(Input::member(path, module).into())
            });
        }
        (Kind::Elf, _) => elf::read(&name, &file.bytes)?,
        (Kind::Prolog, Some(sources)) => return Ok(vec![needs::compile(context, file, sources)?]),
        (_, Some(sources)) => context.translate(file, sources)?,
        (_, None) => {
            let help = "make an object of it with `wam-as` or `wam-cc`, or use `wam build`, which takes source files";
            return Err(wrong_kind(&file, "an object or an archive", help).into());
        }
    };
    Ok(vec![Input::object(&*name, module).into()])
}

fn find_library(name: &str, directories: &[PathBuf]) -> Result<PathBuf, Diagnostic> {
    let file = name.strip_prefix(':').map_or_else(|| format!("lib{name}.a"), String::from);
    directories.iter().map(|directory| directory.join(&file)).find(|path| path.is_file()).ok_or_else(|| {
        let searched: Vec<_> = directories.iter().map(|directory| directory.display().to_string()).collect();
        let message = match &searched[..] {
            [] => format!("cannot find {file}: there is no directory to look in"),
            _ => format!("cannot find {file} in {}", searched.join(", ")),
        };
        let help = if Path::new(&file).is_file() {
            "it is in the current directory; add `-L .`"
        } else {
            "name its directory with `-L DIR`, or under `library-paths` in a manifest"
        };
        Diagnostic::new(NO_SUCH_LIBRARY, message).help(help)
    })
}
