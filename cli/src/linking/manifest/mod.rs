//! `wam.yaml`: a link's inputs and options, written down.

mod text;

use std::path::Path;

use wam_link::codes::BAD_MANIFEST;
use wam_syntax::limits::MAX_REPORTED_FAULTS;
use wam_syntax::{Diagnostic, Location, Source, Span};

use crate::{Context, Outcome};
pub use text::Manifest;

pub const DEFAULT_PATH: &str = "wam.yaml";

impl Manifest {
    /// Paths in the file are relative to it. In the result they are relative to the working directory.
    pub fn read(context: &mut Context, path: &Path) -> Outcome<Manifest> {
        let input = context.read(path)?;
        let source = context.decode(input)?;
        let mut manifest = Manifest::parse(&source)?;
        let directory = path.parent().unwrap_or(Path::new(""));
        let missing = manifest.inputs.iter().filter(|input| matches!(directory.join(input).try_exists(), Ok(false)));
        let missing = missing.take(MAX_REPORTED_FAULTS as usize);
        context.for_all(missing, |_, input| -> Outcome { Err(missing_input(input, &source).into()) })?;
        let Manifest { inputs, library_paths, include_paths, output, map, .. } = &mut manifest;
        for path in [inputs, library_paths, include_paths].into_iter().flatten().chain(output).chain(map) {
            *path = directory.join(&path);
        }
        manifest.library_paths.push(Path::new(".").join(directory).components().collect());
        Ok(manifest)
    }
}

fn missing_input(input: &Path, source: &Source) -> Diagnostic {
    let (name, text) = (input.to_string_lossy(), &source.text);
    let is_edge = |c: Option<char>| c.is_none_or(|c| c.is_whitespace() || "[],'\"".contains(c));
    let mut spans = text.match_indices(&*name).map(|(start, _)| (start, start + name.len()));
    let span =
        spans.find(|&(start, end)| is_edge(text[..start].chars().next_back()) && is_edge(text[end..].chars().next()));
    let location = span.map(|(start, end)| source.location(Span::new(start, end)));
    Diagnostic::new(BAD_MANIFEST, format!("the input {name} does not exist"))
        .at(location.unwrap_or_else(|| Location::file(source.name.clone())))
        .help("a path in a manifest starts from the manifest's own directory")
}
