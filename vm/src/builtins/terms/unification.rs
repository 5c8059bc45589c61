//! Unification, and the variables of terms.

use crate::builtins::arguments::{check_partial_list, integer, natural, optional};
use crate::builtins::{Runtime, builtins};
use crate::store::{Cell, ErrorKind, Result, walk};

builtins! {
    /// `?X = ?Y` unifies two terms, without the occurs check.
    "=" / 2 => |runtime, [left, right]| Ok(runtime.store.unify(left, right));
    /// `?X \= ?Y` holds if they do not unify.
    "\\=" / 2 => |runtime, [left, right]| Ok(!runtime.store.tentatively(|store| store.unify(left, right)));
    /// `unify_with_occurs_check(?X, ?Y)` unifies them, unless the result would be cyclic.
    "unify_with_occurs_check" / 2 => unify_with_occurs_check;
    /// `subsumes_term(?General, ?Specific)` holds if `Specific` is an instance of `General`. It binds nothing.
    "subsumes_term" / 2 => subsumes_term;
    /// `term_variables(?Term, -Variables)` lists the variables in the order of their first occurrence.
    "term_variables" / 2 => |runtime, [term, list]| {
        check_partial_list(list)?;
        term_variables(runtime, [term, list, Cell::NIL])
    };
    /// `term_variables(?Term, -Variables, ?Tail)` ends that list with `Tail`.
    "term_variables" / 3 => term_variables;
    /// `numbervars(?Term)` binds the variables to `'$VAR'(0)`, `'$VAR'(1)` and so on.
    "numbervars" / 1 => |runtime, [term]| {
        let next = runtime.store.variable()?;
        numbervars(runtime, [term, Cell::int(0), next])
    };
    /// `numbervars(?Term, +First, -Next)` counts from `First`, and gives the first number not used.
    "numbervars" / 3 => numbervars;
}

fn unify_with_occurs_check(Runtime { store, .. }: &mut Runtime, [left, right]: [Cell; 2]) -> Result<bool> {
    Ok(store.unify(left, right) && walk::is_acyclic(store, left)?)
}

fn subsumes_term(Runtime { store, .. }: &mut Runtime, [general, specific]: [Cell; 2]) -> Result<bool> {
    let variables = walk::variables(store, specific)?;
    // Binding each in turn shows that they are still unbound and still distinct.
    Ok(store.tentatively(|store| {
        store.unify(general, specific)
            && variables.into_iter().all(|variable| variable.is_var() && store.unify(variable, Cell::NIL))
    }))
}

fn term_variables(Runtime { store, .. }: &mut Runtime, [term, list, tail]: [Cell; 3]) -> Result<bool> {
    let variables = walk::variables(store, term)?;
    let variables = store.list(variables, tail)?;
    Ok(store.unify(list, variables))
}

fn numbervars(Runtime { store, .. }: &mut Runtime, [term, first, next]: [Cell; 3]) -> Result<bool> {
    natural(first)?;
    optional(next, integer)?;
    let mut number = first.as_int().ok_or(ErrorKind::Representation("max_integer"))?;
    let name = store.atom("$VAR");
    for variable in walk::variables(store, term)? {
        let argument = store.integer(number)?;
        let numbered = store.compound(name, &[argument])?;
        store.unify(variable, numbered);
        number += 1;
    }
    let number = store.integer(number)?;
    Ok(store.unify(next, number))
}
