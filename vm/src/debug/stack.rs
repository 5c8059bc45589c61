//! The environments, choice points and trail as an observer sees them, without those that only serve the VM.

use super::watch::Role;
use super::{Position, Scene, Value, Word};
use crate::store::{Atom, Cell, Choice, Frame, Site, SiteKind};
use std::collections::BTreeMap;
use wam_object::instr::Var;
use wam_object::limits::MAX_REGISTERS;

/// A level under more choice points than this is not worth counting out.
const MOST_CHOICES_COUNTED: usize = 100_000;

/// Environments and choice points are each numbered from 1, from the oldest, and listed from the newest.
#[derive(Debug, Default)]
pub struct Stack {
    pub environments: Vec<Environment>,
    pub choice_points: Vec<ChoicePoint>,
    /// The E register.
    pub current: Option<usize>,
    /// The CP register, if it leads to the program's own code.
    pub continuation: Option<Position>,
}

#[derive(Debug)]
pub struct Environment {
    pub number: usize,
    /// The predicate that made it.
    pub owner: String,
    /// Where its code goes on. None for the code that is running.
    pub position: Option<Position>,
    /// Otherwise only a choice point keeps it.
    pub is_active: bool,
    pub previous: Option<usize>,
    /// Where its predicate returns to, if that is the program's own code.
    pub continuation: Option<Position>,
    /// None for a slot that is unset, or that nothing will read again.
    pub slots: Vec<Option<Value>>,
}

#[derive(Debug)]
pub struct ChoicePoint {
    pub number: usize,
    pub owner: String,
    /// None in the library, among stored clauses, and in another abstract machine.
    pub alternative: Option<Position>,
    pub is_catch: bool,
    pub environment: Option<usize>,
    /// The tops of the heap and the trail.
    pub heap: usize,
    pub trail: usize,
    pub registers: Vec<(Var, Value)>,
}

#[derive(Debug)]
pub struct TrailEntry {
    /// Its place on the trail. An assignment takes two.
    pub offset: usize,
    /// The heap cell that backtracking resets.
    pub address: usize,
    /// What an assignment replaced. None for a binding.
    pub old: Option<Word>,
}

/// An environment, and each site that describes it. Each knows of some of its slots.
struct Sighting<'a> {
    frames: Vec<Frame<'a>>,
    is_active: bool,
    previous: Option<usize>,
    continuation: Option<Position>,
}

impl Scene<'_> {
    /// The newest `limit` environments and choice points.
    pub fn stack(&self, limit: usize) -> Stack {
        let (store, site) = (&self.machine.store, self.state.site());
        let mut found = BTreeMap::new();
        let current = site.as_ref().and_then(|site| self.sight(store.frames(site), true, &mut found));
        let choices: Vec<_> =
            self.shown_choices().map(|one| (one, self.sight(one.frames(), false, &mut found))).collect();
        let addresses: Vec<usize> = found.keys().copied().collect();
        let number = |address: Option<usize>| Some(addresses.binary_search(&address?).ok()? + 1);
        let environments = found.iter().rev().take(limit).map(|(&address, seen)| Environment {
            number: number(Some(address)).unwrap_or_default(),
            owner: self.owner(seen.frames[0].site).unwrap_or_default(),
            position: self.next_position(std::iter::once(seen.frames[0].site)),
            is_active: seen.is_active,
            previous: number(seen.previous),
            continuation: seen.continuation,
            slots: self.slots(&seen.frames, site.as_ref()),
        });
        let choice_points = choices.iter().enumerate().take(limit);
        Stack {
            environments: environments.collect(),
            choice_points: choice_points
                .map(|(index, &(choice, frame))| self.choice_point(choice, choices.len() - index, number(frame)))
                .collect(),
            current: number(current),
            continuation: site.as_ref().and_then(|site| self.next_position(store.callers(site).skip(1))),
        }
    }

    /// The newest `limit` entries, from the newest.
    pub fn trail(&self, limit: usize) -> Vec<TrailEntry> {
        let entries = self.machine.store.trail_entries().take(limit);
        entries
            .map(|(offset, address, old)| TrailEntry { offset, address, old: old.map(|old| self.word(old)) })
            .collect()
    }

    pub(super) fn choices_up_to(&self, level: Cell) -> usize {
        let choices = self.shown_choices().take(MOST_CHOICES_COUNTED);
        choices.filter(|choice| choice.level().small_value() <= level.small_value()).count()
    }

    fn shown_choices(&self) -> impl Iterator<Item = Choice> {
        self.machine.store.choices().filter(|choice| {
            let site = choice.site();
            !matches!(site.kind, SiteKind::Barrier | SiteKind::Spent) && self.watch.role(site) != Some(Role::Box)
        })
    }

    /// Notes a chain of environments, as far as it is new. Returns the address of the first.
    fn sight<'a>(
        &self,
        chain: impl Iterator<Item = Frame<'a>>,
        is_active: bool,
        found: &mut BTreeMap<usize, Sighting<'a>>,
    ) -> Option<usize> {
        let is_shown = |frame: &Frame| {
            let is_the_programs = frame.site.origin.as_ref().is_some_and(|origin| origin.module != Atom::SYSTEM);
            is_the_programs && self.watch.role(frame.site) != Some(Role::Hidden)
        };
        let mut chain = chain.filter(is_shown).peekable();
        let first = chain.peek().map(|frame| frame.address());
        while let Some(frame) = chain.next() {
            if let Some(seen) = found.get_mut(&frame.address()) {
                seen.frames.push(frame);
                break;
            }
            let (previous, continuation) =
                (chain.peek().map(|frame| frame.address()), self.next_position(frame.callers()));
            found.insert(frame.address(), Sighting { frames: vec![frame], is_active, previous, continuation });
        }
        first
    }

    /// Where a chain of return addresses leads first, unless that is the library.
    fn next_position<'a>(&self, sites: impl Iterator<Item = &'a Site>) -> Option<Position> {
        match sites.map(|site| self.watch.role(site)).find(|role| !matches!(role, Some(Role::Box | Role::Hidden)))? {
            Some(Role::Written(position, _)) => Some(position),
            _ => None,
        }
    }

    /// The program's predicate that a site is in.
    fn owner(&self, site: &Site) -> Option<String> {
        let origin = site.origin.as_ref().filter(|origin| origin.module != Atom::SYSTEM)?;
        Some(self.machine.describe_functor(origin.predicate))
    }

    fn slots(&self, frames: &[Frame], running: Option<&Site>) -> Vec<Option<Value>> {
        let size = match self.watch.role(frames[0].site) {
            Some(Role::Written(_, size)) => size,
            _ => self.state.frame_size().filter(|_| running.is_some_and(|site| std::ptr::eq(site, frames[0].site))),
        };
        let mut slots = vec![None; size.unwrap_or(0) as usize];
        for frame in frames {
            for index in frame.site.frame.iter().flat_map(|set| set.iter()) {
                if let Some(slot @ None) = slots.get_mut(index) {
                    *slot = Some(self.value(frame.slot(index)));
                }
            }
        }
        slots
    }

    fn choice_point(&self, choice: Choice, number: usize, environment: Option<usize>) -> ChoicePoint {
        let site = choice.site();
        let alternative = match self.watch.role(site) {
            Some(Role::Written(position, _)) => Some(position),
            _ => None,
        };
        let kept = site.registers.iter().enumerate().filter(|&(_, &x)| alternative.is_some() && x < MAX_REGISTERS);
        let call = || Some(self.watch.callee(self.machine, self.watch.innermost_call(choice.frames())?).name.clone());
        let (heap, trail) = self.machine.store.tops_at(choice);
        ChoicePoint {
            number,
            owner: self.owner(site).or_else(call).unwrap_or_else(|| "the library".to_owned()),
            alternative,
            is_catch: site.kind == SiteKind::Catch,
            environment,
            heap,
            trail,
            registers: kept.map(|(index, &x)| (Var::X(x as u16), self.value(choice.saved(index)))).collect(),
        }
    }
}
