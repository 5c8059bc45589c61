//! How the floors above give predicates their code and keep state in a machine, without the engine naming them.

use super::Machine;
use crate::load::{Image, PredicateId};
use crate::store::{Atoms, Code, Result, Site};
use std::any::{Any, TypeId};
use std::rc::Rc;

/// Asked at the first call of a predicate whose code is a row of an image. None leaves it to the next hook, and in
/// the end to the tier. It must leave the registers as they are.
pub type EntryHook = fn(&mut Machine, PredicateId, &Rc<Image>, wam_object::PredicateId) -> Result<Option<Code>>;

/// Given the code of any predicate at its first call, returns the code that calls go to.
pub type EntryWrapper = fn(&mut Machine, PredicateId, Code) -> Result<Code>;

/// Told of a pending ball before anything is unwound. It may fail only with a stop.
pub type ThrowHook = fn(&mut Machine, &Site) -> Result<()>;

/// State that a machine holds once, from its first use on.
pub trait Extension: Any {
    /// Marks the atoms that only this state refers to.
    fn mark_atoms(&self, _atoms: &mut Atoms) {}
}

#[derive(Default)]
pub struct Extensions {
    /// In the order in which they are asked.
    pub entry_hooks: Vec<EntryHook>,
    pub entry_wrapper: Option<EntryWrapper>,
    pub throw_hook: Option<ThrowHook>,
    /// Whether there is an observer.
    pub is_watched: bool,
    states: Vec<(TypeId, Rc<dyn Extension>)>,
}

impl Extensions {
    pub(super) fn mark_atoms(&self, atoms: &mut Atoms) {
        self.states.iter().for_each(|(_, state)| state.mark_atoms(atoms));
    }
}

impl Machine {
    #[inline]
    pub fn extension<T: Extension + Default>(&mut self) -> Rc<T> {
        let states = &mut self.extensions.states;
        let position = states.iter().position(|(id, _)| *id == TypeId::of::<T>()).unwrap_or_else(|| {
            states.push((TypeId::of::<T>(), Rc::new(T::default())));
            states.len() - 1
        });
        Rc::<dyn Any>::downcast(states[position].1.clone()).expect("a state is filed under its own type")
    }

    pub(super) fn hooked_entry(
        &mut self,
        predicate: PredicateId,
        image: &Rc<Image>,
        row: wam_object::PredicateId,
    ) -> Result<Option<Code>> {
        (0..self.extensions.entry_hooks.len())
            .find_map(|hook| self.extensions.entry_hooks[hook](self, predicate, image, row).transpose())
            .transpose()
    }
}
