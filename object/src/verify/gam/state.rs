//! What is known before a GAM instruction, in one mode.

use rustc_hash::FxHashSet;
use std::fmt;

/// The rule that code runs for. The machine's left mode is two here, as heads and premises may do different things.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    Right,
    Head,
    Left,
    Axiom,
}

impl Mode {
    pub const ALL: [Mode; 4] = [Mode::Right, Mode::Head, Mode::Left, Mode::Axiom];
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Mode::Right => "in right mode",
            Mode::Head => "while the left rule matches a head",
            Mode::Left => "while the left rule runs a premise",
            Mode::Axiom => "in axiom mode",
        })
    }
}

#[derive(Debug, Default)]
pub(super) struct State {
    /// This many registers are set, and `temporaries` too.
    arguments: u32,
    temporaries: FxHashSet<u16>,
    /// The size of the environment, if there is one.
    pub slots: Option<u32>,
    /// The arguments that the open structure still lacks, once a structure has been opened.
    pub lacking: Option<u32>,
    /// No instruction of a clause has run yet.
    pub is_selecting: bool,
}

impl State {
    pub fn new(arguments: u32, slots: Option<u32>) -> State {
        State { arguments, slots, ..State::default() }
    }

    pub fn at_entry(arity: u32) -> State {
        State { is_selecting: true, ..State::new(arity, None) }
    }

    pub fn has(&self, register: u16) -> bool {
        u32::from(register) < self.arguments || self.temporaries.contains(&register)
    }

    pub fn set(&mut self, register: u16) {
        self.temporaries.insert(register);
    }

    /// The registers that both have.
    pub fn meet(self, other: State) -> State {
        let candidates = self.temporaries.iter().chain(&other.temporaries).copied();
        State {
            arguments: self.arguments.min(other.arguments),
            temporaries: candidates.filter(|&register| self.has(register) && other.has(register)).collect(),
            slots: self.slots,
            lacking: None,
            is_selecting: self.is_selecting && other.is_selecting,
        }
    }
}
