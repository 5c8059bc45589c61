//! What a caller may decide in place of the text.

use std::str::FromStr;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// None tells the notation from the text.
    pub notation: Option<Notation>,
    /// For native text without a `.registers` directive. None tells the convention from the registers used.
    pub registers: Option<Registers>,
    /// The arities at which the system defines a name, for calls that give none.
    pub system_arities: Option<fn(&str) -> Vec<u32>>,
}

macro_rules! choices {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
        }

        impl $name {
            pub const ALL: &[$name] = &[$($name::$variant),*];

            pub fn name(self) -> &'static str {
                match self {
                    $($name::$variant => $word,)*
                }
            }
        }

        impl FromStr for $name {
            type Err = String;

            fn from_str(word: &str) -> Result<Self, String> {
                let found = Self::ALL.iter().find(|choice| choice.name().eq_ignore_ascii_case(word));
                found.copied().ok_or_else(|| format!("expected one of {}", [$($word),*].join(", ")))
            }
        }
    };
}

choices! {
    /// A way of writing code as text.
    Notation {
        /// One instruction a line, as in Aït-Kaci's tutorial.
        Native = "native",
        /// The `.wam` and `.wbc` files of GNU Prolog's `pl2wam`.
        Gnu = "gnu",
        /// The text of the Logical Abstract Machine.
        Lam = "lam",
        /// The notation of the report on GCLA's machine.
        Gam = "gam",
        /// What the AGENTS compiler writes for AKL's machine.
        Pam = "pam",
    }
}

choices! {
    /// How the numbers of A and X registers relate.
    Registers {
        /// Both count from 1 and name the same registers.
        FromOne = "A1=X1",
        /// Both count from 0 and name the same registers.
        FromZero = "A0=X0",
        /// The same registers, with A counted from 1 and X from 0.
        Offset = "A1=X0",
        /// No X register is an A register.
        Separate = "separate",
    }
}
