//! What each reader must do with any input at all. A check panics if it does not.
//!
//! The fuzzers in `targets/` and the seeded tests call the same checks.

mod binary;
pub mod corpus;
#[allow(dead_code, reason = "only the tools read a manifest's values")]
mod manifest;
mod meaning;
pub mod module;
mod text;

pub use binary::show;
pub use wam_asm::Notation;

/// A kind of input. Its name is that of its fuzz target, and of its folders of inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reader {
    Assembly(Notation),
    /// GCLA too.
    Prolog,
    Object,
    Archive,
    /// Manifests, and descriptions of objects.
    Yaml,
}

impl Reader {
    pub fn all() -> impl Iterator<Item = Reader> {
        let others = [Reader::Prolog, Reader::Object, Reader::Archive, Reader::Yaml];
        Notation::ALL.iter().copied().map(Reader::Assembly).chain(others)
    }

    pub fn name(self) -> &'static str {
        match self {
            Reader::Assembly(notation) => notation.name(),
            Reader::Prolog => "prolog",
            Reader::Object => "object",
            Reader::Archive => "archive",
            Reader::Yaml => "yaml",
        }
    }

    /// Whether the reader accepted the input.
    pub fn check(self, input: &[u8]) -> bool {
        let source = |name| wam_syntax::decode(name, input);
        match self {
            Reader::Assembly(notation) => source("main.wam").is_ok_and(|source| text::assembly(&source, notation)),
            Reader::Prolog => source("main.pl").is_ok_and(|source| text::prolog(&source)),
            Reader::Yaml => source("main.yaml").is_ok_and(|source| text::yaml(&source)),
            Reader::Object => binary::object(input),
            Reader::Archive => binary::archive(input),
        }
    }
}
