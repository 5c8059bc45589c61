//! The predicates that the VM provides.

use crate::object::Object;
use rustc_hash::FxHashMap;
use wam_object::{Indicator, Machine, PredicateId, pam};

/// A name, an arity, and whether programs may not define it. Their own definition of any other takes its place.
pub type SystemPredicate<'a> = (&'a str, u32, bool);

pub struct System<'a> {
    protected: FxHashMap<(&'a str, u32), bool>,
}

impl<'a> System<'a> {
    pub fn new(predicates: &[SystemPredicate<'a>]) -> Self {
        System { protected: predicates.iter().map(|&(name, arity, protected)| ((name, arity), protected)).collect() }
    }

    /// Whether the system has what `object` imports in row `id`. Only PAM code can call AKL's predicates.
    pub fn provides(&self, object: &Object, id: PredicateId) -> bool {
        let Indicator { name, arity, .. } = object.module.indicator(id);
        self.protected.contains_key(&(name, arity))
            || pam::is_predefined(name, arity) && object.calling_machines(id).eq([Machine::Pam])
    }

    /// Whether `object` may not make its definition in row `id`. AKL has built-ins of its own, so ISO's names are
    /// free in PAM code.
    pub fn forbids(&self, object: &Object, id: PredicateId) -> bool {
        let Indicator { name, arity, .. } = object.module.indicator(id);
        object.module[id].machine != Machine::Pam && self.protected.get(&(name, arity)) == Some(&true)
    }

    pub fn names(&self) -> Vec<(&'a str, u32)> {
        self.protected.keys().copied().collect()
    }
}
