//! Sets of registers and slots, one machine word at a time.

use crate::instr::Var;
use crate::limits::MAX_REGISTERS;

const GROUP_SIZE: u32 = u64::BITS;
const FIRST_SLOT_GROUP: u16 = (MAX_REGISTERS / GROUP_SIZE) as u16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bank {
    Registers,
    Slots,
}

/// Some of a group of 64 neighbouring registers or slots. Groups are in the order of [`Var`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct VarSet {
    pub(super) group: u16,
    pub(super) bits: u64,
}

impl VarSet {
    pub fn of(var: Var) -> VarSet {
        let (first_group, number) = match var {
            Var::X(number) => (0, number),
            Var::Y(number) => (FIRST_SLOT_GROUP, number),
        };
        VarSet { group: first_group + number / GROUP_SIZE as u16, bits: 1 << (u32::from(number) % GROUP_SIZE) }
    }

    /// The first `count` registers.
    pub fn arguments(count: u32) -> impl Iterator<Item = VarSet> {
        let groups = count.div_ceil(GROUP_SIZE).min(FIRST_SLOT_GROUP.into()) as u16;
        (0..groups).map(move |group| VarSet { group, bits: argument_bits(group, count) })
    }

    /// This set without the first `count` registers.
    pub fn without_arguments(self, count: u32) -> VarSet {
        match self.bank() {
            Bank::Registers => self.with_bits(self.bits & !argument_bits(self.group, count)),
            Bank::Slots => self,
        }
    }

    pub(super) fn with_bits(self, bits: u64) -> VarSet {
        VarSet { bits, ..self }
    }

    pub fn bank(self) -> Bank {
        if self.group < FIRST_SLOT_GROUP { Bank::Registers } else { Bank::Slots }
    }

    pub fn is_empty(self) -> bool {
        self.bits == 0
    }

    pub fn vars(self) -> impl Iterator<Item = Var> {
        let first = self.group % FIRST_SLOT_GROUP * GROUP_SIZE as u16;
        let mut rest = self.bits;
        std::iter::from_fn(move || {
            let number = first + (rest != 0).then(|| rest.trailing_zeros())? as u16;
            rest &= rest - 1;
            Some(match self.bank() {
                Bank::Registers => Var::X(number),
                Bank::Slots => Var::Y(number),
            })
        })
    }
}

fn argument_bits(group: u16, count: u32) -> u64 {
    !u64::MAX.checked_shl(count.saturating_sub(u32::from(group) * GROUP_SIZE)).unwrap_or(0)
}
