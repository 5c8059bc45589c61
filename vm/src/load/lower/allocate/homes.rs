//! Where each variable is, at one point of one path.

use super::super::tree::Var;
use crate::ir::Loc;
use crate::store::Slots;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// At least one of the two is set. A slot is written once and never reused, so that backtracking finds it intact.
#[derive(Clone, Copy, Default)]
pub struct Home {
    pub register: Option<u32>,
    pub slot: Option<u32>,
    /// The slot holds a reference to a variable that was made for a call to bind.
    pub is_result: bool,
}

#[derive(Clone, Default)]
pub struct Homes {
    homes: FxHashMap<Var, Home>,
    /// One bit for each register.
    taken: SmallVec<[u64; 1]>,
    /// The position of the `Allocate` operation, if the path has an environment.
    pub frame: Option<usize>,
    pub slot_count: u32,
    /// The heap cells that the path may have taken since it polled or was returned to.
    pub unpolled: usize,
    /// A call has returned since the last poll.
    pub has_returned: bool,
}

impl Homes {
    pub fn len(&self) -> usize {
        self.homes.len()
    }

    pub fn get(&self, var: Var) -> Option<Home> {
        self.homes.get(&var).copied()
    }

    /// The quicker place to read it from.
    pub fn loc(&self, var: Var) -> Option<Loc> {
        self.get(var).and_then(|home| home.register.map(Loc::X).or(home.slot.map(Loc::Y)))
    }

    pub fn is_free(&self, register: u32) -> bool {
        self.taken.get(register as usize / 64).is_none_or(|word| word >> (register % 64) & 1 == 0)
    }

    pub fn first_free(&self, from: u32) -> u32 {
        let full = self.taken.iter().take_while(|&&word| word == u64::MAX).count() as u32;
        (from.max(64 * full)..).find(|&register| self.is_free(register)).unwrap_or(from)
    }

    pub fn take(&mut self, register: u32) {
        let word = register as usize / 64;
        if self.taken.len() <= word {
            self.taken.resize(word + 1, 0);
        }
        self.taken[word] |= 1 << (register % 64);
    }

    pub fn free(&mut self, register: u32) {
        self.taken[register as usize / 64] &= !(1 << (register % 64));
    }

    /// Gives the variable this home too.
    pub fn put(&mut self, var: Var, loc: Loc) {
        match loc {
            Loc::X(register) => {
                self.take(register);
                self.homes.entry(var).or_default().register = Some(register);
            }
            Loc::Y(slot) => self.homes.entry(var).or_default().slot = Some(slot),
        }
    }

    pub fn mark_as_result(&mut self, var: Var) {
        self.homes.entry(var).or_default().is_result = true;
    }

    pub fn remove(&mut self, var: Var) {
        if let Some(register) = self.homes.remove(&var).and_then(|home| home.register) {
            self.free(register);
        }
    }

    /// The same point of the path, with only the variables that are `needed`.
    pub fn only(&self, needed: impl Fn(Var) -> bool) -> Homes {
        let mut kept = Homes { homes: FxHashMap::default(), taken: SmallVec::new(), ..*self };
        for (&var, &home) in self.homes.iter().filter(|(var, _)| needed(**var)) {
            home.register.into_iter().for_each(|register| kept.take(register));
            kept.homes.insert(var, home);
        }
        kept
    }

    /// Forgets the registers of the variables that have a slot.
    pub fn prefer_slots(&mut self) {
        let doubled = self.homes.values_mut().filter(|home| home.slot.is_some());
        let registers: SmallVec<[u32; 8]> = doubled.filter_map(|home| home.register.take()).collect();
        registers.into_iter().for_each(|register| self.free(register));
    }

    /// The variables that have only a register, in the order of their registers.
    pub fn unsaved(&self) -> SmallVec<[(u32, Var); 8]> {
        let unsaved = self.homes.iter().filter(|(_, home)| home.slot.is_none());
        let mut unsaved: SmallVec<[_; 8]> = unsaved.filter_map(|(&var, home)| Some((home.register?, var))).collect();
        unsaved.sort_unstable();
        unsaved
    }

    /// In rising order.
    pub fn registers(&self) -> SmallVec<[u32; 4]> {
        let mut registers: SmallVec<[u32; 4]> = self.homes.values().filter_map(|home| home.register).collect();
        registers.sort_unstable();
        registers
    }

    pub fn slots(&self) -> Option<Slots> {
        self.frame.map(|_| self.homes.values().filter_map(|home| Some(home.slot? as usize)).collect())
    }
}
