//! A manifest's keys, and reading its text. The fuzz targets include this file, so it uses nothing else of the crate.

use std::path::PathBuf;

use serde::{Deserialize, Deserializer, de};
use wam_link::{PredicateName, codes::BAD_MANIFEST};
use wam_syntax::{Diagnostic, Location, Source, near_miss};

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
    pub fn parse(source: &Source) -> Result<Manifest, Diagnostic> {
        let text = wam_objdump::screen_yaml(&source.text)
            .map_err(|(span, message)| Diagnostic::new(BAD_MANIFEST, message).at(source.location(span)))?;
        serde_yaml::from_str(&text).map_err(|error| explain(&error, source))
    }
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
