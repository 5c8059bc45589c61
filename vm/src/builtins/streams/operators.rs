//! The operator table, as programs see it.

use crate::builtins::arguments::integer;
use crate::builtins::options::{atom_text, bound, bound_elements, text_of};
use crate::builtins::{Runtime, builtins};
use crate::store::{Cell, Error, ErrorKind, Result};
use wam_syntax::{Fixity, MAX_PRIORITY, Op, OpError, Specifier};

builtins! {
    /// `op(+Priority, +Specifier, +Names)` defines operators, or with priority 0 removes them.
    "op" / 3 => op;
    "$operators" / 4 => operators;
}

/// What the table spends on a name, beside its text.
const ENTRY_BYTES: usize = 192;

fn op(runtime: &mut Runtime, [priority, specifier, names]: [Cell; 3]) -> Result<bool> {
    let Runtime { store, ops, .. } = runtime;
    bound(priority).and(bound(specifier))?;
    let is_single = names.as_atom().is_some();
    let names: Vec<Cell> = if is_single { vec![names] } else { bound_elements(names)?.collect() };
    let level = integer(priority)?;
    let kind = atom_text(store, specifier)?;
    if !(0..=MAX_PRIORITY.into()).contains(&level) {
        return Err(Error::domain("operator_priority", priority));
    }
    let kind = Specifier::from_name(kind).ok_or_else(|| Error::domain("operator_specifier", specifier))?;
    let refusal = |error, name| {
        Error::from(ErrorKind::Permission(if error == OpError::Modify { "modify" } else { "create" }, "operator", name))
    };
    for &name in &names {
        let text = atom_text(store, name)?;
        ops.check(level, kind, text).map_err(|error| refusal(error, name))?;
    }
    for (name, atom) in names.into_iter().filter_map(|name| Some((name, name.as_atom()?))) {
        let text = store.atoms.text(atom).clone();
        let is_known = ops.knows(&text);
        if level > 0 && !is_known {
            store.charge(text.len() + ENTRY_BYTES)?;
        }
        if level > 0 || is_known {
            ops.define(level, kind, &text).map_err(|error| refusal(error, name))?;
        }
    }
    Ok(true)
}

/// Checks the arguments of `current_op/3`, and lists its candidates as `op(Priority, Specifier, Name)`.
fn operators(runtime: &mut Runtime, [priority, specifier, name, list]: [Cell; 4]) -> Result<bool> {
    let Runtime { store, ops, .. } = runtime;
    if !priority.is_var() && !priority.as_int().is_some_and(|level| (0..=MAX_PRIORITY.into()).contains(&level)) {
        return Err(Error::domain("operator_priority", priority));
    }
    if !specifier.is_var() && text_of(store, specifier).and_then(Specifier::from_name).is_none() {
        return Err(Error::domain("operator_specifier", specifier));
    }
    let wanted = name.as_atom().map(|atom| store.atoms.text(atom).clone());
    let found: Vec<(&str, Op)> = match &wanted {
        Some(text) => [Fixity::Prefix, Fixity::Infix, Fixity::Postfix]
            .into_iter()
            .filter_map(|fixity| Some((&**text, ops.get(text, fixity)?)))
            .collect(),
        None if name.is_var() => ops.iter().collect(),
        None => return Err(Error::expected("atom", name)),
    };
    let mut rows = Vec::new();
    for (name, op) in found {
        let row = [Cell::int(op.priority.into()), store.atom_cell(op.specifier.name()), store.atom_cell(name)];
        rows.push(store.named("op", &row)?);
    }
    let rows = store.list(rows, Cell::NIL)?;
    Ok(store.unify(list, rows))
}
