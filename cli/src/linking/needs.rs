//! Adds the Prolog files that sources ask for with `use_module` and `ensure_loaded`.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use wam_link::Input;

use crate::files::{self, SourceOptions};
use crate::{Context, Outcome};

/// An input of the linker, and the files that it asks for.
pub struct Loaded {
    pub input: Input,
    /// The first is last.
    needs: Vec<PathBuf>,
}

impl From<Input> for Loaded {
    fn from(input: Input) -> Self {
        Loaded { input, needs: Vec::new() }
    }
}

pub fn compile(context: &mut Context, file: files::Input, options: &SourceOptions) -> Outcome<Loaded> {
    let name = file.name.clone();
    let compiled = context.with_includes(file, options, |source, files| {
        wam_compile::compile_sources(std::slice::from_ref(source), &Default::default(), files)
    })?;
    let needs = compiled.needs.iter().rev().map(|source| PathBuf::from(&*source.name)).collect();
    Ok(Loaded { input: Input::object(&*name, compiled.module), needs })
}

/// Puts each file before the first that asks for it, unless some input was made from it already.
pub fn complete(context: &mut Context, given: Vec<Loaded>, options: &SourceOptions) -> Outcome<Vec<Input>> {
    let real = |path: &Path| fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let mut present = HashSet::new();
    if given.iter().any(|loaded| !loaded.needs.is_empty()) {
        for Loaded { input, .. } in &given {
            let names = input.module.files.iter().chain([&*input.name]);
            present.extend(names.map(|name| real(Path::new(name))));
        }
    }
    let completed = context.for_all(given, |context, loaded| {
        let (mut open, mut inputs) = (vec![loaded], Vec::new());
        while let Some(innermost) = open.last_mut() {
            match innermost.needs.pop() {
                None => inputs.extend(open.pop().map(|loaded| loaded.input)),
                Some(path) if present.insert(real(&path)) => {
                    let file = context.read(&path)?;
                    open.push(compile(context, file, options)?);
                }
                Some(_) => {}
            }
        }
        Ok(inputs)
    })?;
    Ok(completed.into_iter().flatten().collect())
}
