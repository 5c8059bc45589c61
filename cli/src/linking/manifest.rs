//! `wam.yaml`: a link's inputs and options, written down.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Deserializer, de};
use wam_link::{PredicateName, codes::BAD_MANIFEST};
use wam_syntax::{Diagnostic, Location, Source, Span, near_miss};

use crate::{Context, Outcome};

pub const DEFAULT_PATH: &str = "wam.yaml";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case", expecting = "keys such as `inputs` and `output`")]
pub struct Manifest {
    pub inputs: Vec<PathBuf>,
    pub libraries: Vec<String>,
    pub library_paths: Vec<PathBuf>,
    pub include_paths: Vec<PathBuf>,
    pub entry: Option<Name>,
    pub keep: Vec<Name>,
    pub output: Option<PathBuf>,
    pub map: Option<PathBuf>,
    pub gc_predicates: bool,
    pub allow_undefined: bool,
    pub strip: bool,
    pub standalone: bool,
}

pub struct Name(pub PredicateName);

impl<'de> Deserialize<'de> for Name {
    /// An error has the scalar's own place only if a visitor raises it.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;

        impl de::Visitor<'_> for Visitor {
            type Value = Name;

            fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str("a predicate such as `main/0`")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Name, E> {
                text.parse().map(Name).map_err(E::custom)
            }
        }

        deserializer.deserialize_str(Visitor)
    }
}

impl Manifest {
    /// Paths in the file are relative to it. In the result they are relative to the working directory.
    pub fn read(context: &mut Context, path: &Path) -> Outcome<Manifest> {
        let input = context.read(path)?;
        let source = context.decode(input)?;
        wam_objdump::screen_yaml(&source.text)
            .map_err(|(span, message)| Diagnostic::new(BAD_MANIFEST, message).at(source.location(span)))?;
        let mut manifest: Manifest = serde_yaml::from_str(&source.text).map_err(|error| explain(&error, &source))?;
        let directory = path.parent().unwrap_or(Path::new(""));
        let missing = manifest.inputs.iter().filter(|input| matches!(directory.join(input).try_exists(), Ok(false)));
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

fn explain(error: &serde_yaml::Error, source: &Source) -> Diagnostic {
    let mut location = Location::file(source.name.clone());
    let mut message = error.to_string();
    if let Some(at) = error.location() {
        (location.line, location.column) = (at.line() as u32, at.column() as u32);
        message = message.replace(&format!(" at line {} column {}", at.line(), at.column()), "");
    }
    let unknown = message.strip_prefix("unknown field `").and_then(|rest| rest.rsplit_once("`, expected one of "));
    let Some((key, known)) = unknown else {
        let fault = Diagnostic::new(BAD_MANIFEST, &message).at(location);
        return if message.ends_with("expected a sequence") { fault.help("write a list: `[one, two]`") } else { fault };
    };
    let help = near_miss(key, known.split('`').skip(1).step_by(2))
        .map_or_else(|| format!("the keys are {known}"), |key| format!("did you mean `{key}`?"));
    location.width = key.chars().count() as u32;
    Diagnostic::new(BAD_MANIFEST, format!("unknown key `{key}`")).at(location).help(help)
}
