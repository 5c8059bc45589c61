//! The parts of a GAM predicate: its heading, the code that selects clauses, and the clauses.

use crate::instr::{Instr, Label};
use crate::{Code, Place};

/// The clause heads that the left rule matches together.
pub type Order = Box<[Label]>;
pub type Plane = Box<[Order]>;

/// The name of a premise that is an arrow.
pub const ARROW: (&str, u32) = ("->", 2);
/// The name of a condition that is a variable or a number.
pub const CALL: (&str, u32) = ("call", 1);

/// What a predicate says about the left rule.
#[derive(Clone, Debug, Default)]
pub struct Heading {
    pub planes: Box<[Plane]>,
    pub total: bool,
    pub otherwise: bool,
}

impl Heading {
    /// The heading that `instrs` start with, and how many of them it takes.
    pub fn of(instrs: &[Instr]) -> Option<(Heading, usize)> {
        let (Instr::GamPlanes { planes }, rest) = instrs.split_first()? else { return None };
        let length = rest.iter().take_while(|instr| matches!(instr, Instr::GamTotal | Instr::GamOtherwise)).count();
        let [total, otherwise] = [Instr::GamTotal, Instr::GamOtherwise].map(|word| rest[..length].contains(&word));
        Some((Heading { planes: planes.clone(), total, otherwise }, 1 + length))
    }

    /// The code of a whole predicate. The labels of the planes and of `listing` count from the start of `listing`.
    pub fn encode(self, place: Option<Place>, listing: &[(Instr, Option<Place>)]) -> Code {
        let mut heading = vec![(Instr::GamPlanes { planes: self.planes }, place)];
        heading.extend(self.total.then_some((Instr::GamTotal, place)));
        heading.extend(self.otherwise.then_some((Instr::GamOtherwise, place)));
        let rows = || heading.iter().chain(listing);
        let shift = |Label(number)| Label(number + heading.len() as u32);
        let instrs: Vec<Instr> = rows().map(|(instr, _)| instr.with_labels(shift)).collect();
        Code::encode(instrs.iter().zip(rows().map(|&(_, place)| place)))
    }
}

impl Instr {
    pub fn is_switch(&self) -> bool {
        matches!(self, Instr::SwitchOnTerm { .. } | Instr::SwitchOnConstant { .. } | Instr::SwitchOnStructure { .. })
    }

    /// Whether only backtracking may reach it.
    pub fn is_alternative(&self) -> bool {
        matches!(self, Instr::RetryMeElse { .. } | Instr::TrustMe | Instr::Retry { .. } | Instr::Trust { .. })
    }

    /// Whether it belongs to the code that chooses among a GAM predicate's clauses.
    pub fn selects_clauses(&self) -> bool {
        self.is_switch() || self.is_alternative() || matches!(self, Instr::TryMeElse { .. } | Instr::Try { .. })
    }
}
