//! Which predicates there are, and what is known about each.

use crate::builtins::arguments::{atom, natural, optional};
use crate::builtins::{Runtime, builtins};
use crate::database::strip_module;
use crate::load::{Definition, PredicateId};
use crate::store::{Atom, Cell, Error, ErrorKind, Functor, Result};
use wam_object::limits::MAX_PREDICATE_ARITY;

builtins! {
    "$predicates" / 3 => predicates;
    "$properties" / 2 => properties;
}

/// Lists as `Module:Name/Arity` the predicates that may match such a pattern: the program's, and if `scope` is `system`,
/// the system's too. A module that is given sees what a call from it would find.
fn predicates(runtime: &mut Runtime, [pattern, scope, list]: [Cell; 3]) -> Result<bool> {
    let bad_pattern = |culprit| Error::from(ErrorKind::Type("predicate_indicator", culprit));
    let [module, indicator] = pattern.unpack(Atom::COLON).ok_or_else(|| bad_pattern(pattern))?;
    let [name, arity] = indicator.unpack(Atom::SLASH).ok_or_else(|| bad_pattern(indicator))?;
    let (module, name, arity) = (optional(module, atom)?, optional(name, atom)?, optional(arity, natural)?);
    let Runtime { store, program, .. } = runtime;
    let candidates: Vec<PredicateId> = match (module, name, arity) {
        (.., Some(arity)) if arity > MAX_PREDICATE_ARITY as usize => Vec::new(),
        (Some(module), Some(name), Some(arity)) => {
            program.resolve(module, Functor::new(name, arity)).into_iter().collect()
        }
        _ => program.ids().filter(|&id| name.is_none_or(|name| name == program[id].functor.name())).collect(),
    };
    let mut found = Vec::new();
    for id in candidates {
        let (predicate, functor) = (&program[id], program[id].functor);
        let viewer = module.unwrap_or(predicate.module);
        let is_public = || scope == Cell::atom(Atom::SYSTEM) && !store.atoms.text(functor.name()).starts_with('$');
        let is_shown = if predicate.module == Atom::SYSTEM { is_public() } else { !predicate.flags.auxiliary };
        if is_shown && program.resolve(viewer, functor) == Some(id) {
            let indicator = store.indicator(functor)?;
            found.push(store.compound(Atom::COLON, &[Cell::atom(viewer), indicator])?);
        }
    }
    let found = store.list(found, Cell::NIL)?;
    Ok(store.unify(list, found))
}

/// Fails if the head names no predicate.
fn properties(runtime: &mut Runtime, [head, list]: [Cell; 2]) -> Result<bool> {
    let (module, head) = strip_module(Atom::USER, head)?;
    let functor = head.as_callable().ok_or_else(|| Error::expected("callable", head))?.functor;
    let Runtime { store, program, database, .. } = runtime;
    let Some(predicate) = program.resolve(module, functor).map(|id| &program[id]) else { return Ok(false) };
    let (flags, is_stored) = (predicate.flags, matches!(predicate.definition, Definition::Stored));
    let is_control = matches!(
        (&**store.atoms.text(functor.name()), functor.arity()),
        ("," | ";" | "->" | "*->", 2) | ("!" | "true" | "fail", 0) | ("call" | "throw", 1) | ("catch", 3)
    );
    let words = [
        Some(if flags.dynamic { "dynamic" } else { "static" }),
        Some(if flags.dynamic || flags.public { "public" } else { "private" }),
        Some(if flags.multifile { "multifile" } else { "monofile" }),
        Some(if predicate.module == Atom::SYSTEM { "built_in" } else { "user" }),
        is_control.then_some("control_construct"),
        (!is_stored).then_some("native_code"),
        Some("defined"),
    ];
    let mut found: Vec<_> = words.into_iter().flatten().map(|word| store.atom_cell(word)).collect();
    if let Some(place) = predicate.place {
        let file = store.atom_cell(&program.files[place.file as usize]);
        found.extend([
            store.named("prolog_file", &[file])?,
            store.named("prolog_line", &[Cell::int(place.line.into())])?,
        ]);
    }
    if is_stored || predicate.table.is_some() {
        let count = predicate.table.map_or(0, |table| database[table].length());
        found.push(store.named("number_of_clauses", &[Cell::int(count as i64)])?);
    }
    if predicate.meta_arguments != 0 {
        let modes = [store.atom_cell("?"), Cell::atom(Atom::COLON)];
        let mode = |position| modes[(predicate.meta_arguments.checked_shr(position as u32).unwrap_or(0) & 1) as usize];
        let modes = store.compound_with(functor.name(), functor.arity(), |position| Some(mode(position)))?;
        found.push(store.named("meta_predicate", &[modes])?);
    }
    let found = store.list(found, Cell::NIL)?;
    Ok(store.unify(list, found))
}
