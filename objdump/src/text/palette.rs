//! The colours of listings.

use std::fmt::{self, Display};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Palette {
    #[default]
    Plain,
    /// ANSI escapes, for a terminal.
    Colour,
}

#[derive(Clone, Copy, Debug)]
pub enum Role {
    Heading,
    /// Offsets, bytes and comments.
    Aside,
    Mnemonic,
    Register,
    Literal,
    Label,
    Predicate,
    Fault,
    Warning,
}

impl Palette {
    pub(crate) fn paint(self, role: Role, text: impl Display) -> impl Display {
        let attributes = match role {
            Role::Heading => "1",
            Role::Aside => "2",
            Role::Mnemonic => "33",
            Role::Register => "36",
            Role::Literal => "35",
            Role::Label => "34",
            Role::Predicate => "32",
            Role::Fault => "1;31",
            Role::Warning => "1;33",
        };
        fmt::from_fn(move |f| match self {
            Palette::Plain => write!(f, "{text}"),
            Palette::Colour => write!(f, "\x1b[{attributes}m{text}\x1b[0m"),
        })
    }
}
