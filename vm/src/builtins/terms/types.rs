//! Tests of a term's type.

use crate::builtins::arguments::skip_list;
use crate::builtins::builtins;
use crate::store::{Cell, Tag, walk};

builtins! {
    /// `var(?Term)` holds for an unbound variable.
    "var" / 1 => |_, [term]| Ok(term.is_var());
    /// `nonvar(?Term)` holds for anything else.
    "nonvar" / 1 => |_, [term]| Ok(!term.is_var());
    /// `atom(?Term)` holds for an atom, `[]` included.
    "atom" / 1 => |_, [term]| Ok(term.tag() == Tag::Atom);
    /// `integer(?Term)` holds for an integer of any size.
    "integer" / 1 => |_, [term]| Ok(matches!(term.tag(), Tag::Int | Tag::Big));
    /// `float(?Term)` holds for a float.
    "float" / 1 => |_, [term]| Ok(term.tag() == Tag::Float);
    /// `number(?Term)` holds for an integer or a float.
    "number" / 1 => |_, [term]| Ok(matches!(term.tag(), Tag::Int | Tag::Big | Tag::Float));
    /// `atomic(?Term)` holds for an atom or a number.
    "atomic" / 1 => |_, [term]| Ok(!term.is_var() && term.as_compound().is_none());
    /// `compound(?Term)` holds for a term with arguments.
    "compound" / 1 => |_, [term]| Ok(term.as_compound().is_some());
    /// `callable(?Term)` holds for an atom or a compound.
    "callable" / 1 => |_, [term]| Ok(term.as_callable().is_some());
    /// `ground(?Term)` holds if the term has no variables.
    "ground" / 1 => |runtime, [term]| walk::is_ground(&runtime.store, term);
    /// `acyclic_term(?Term)` holds if no part of the term contains itself.
    "acyclic_term" / 1 => |runtime, [term]| walk::is_acyclic(&runtime.store, term);
    /// `cyclic_term(?Term)` holds if some part does.
    "cyclic_term" / 1 => |runtime, [term]| Ok(!walk::is_acyclic(&runtime.store, term)?);
    /// `is_list(?Term)` holds for a list that ends in `[]`.
    "is_list" / 1 => |_, [term]| Ok(end(term) == Cell::NIL);
    /// `list(?Term)` is `is_list/1`.
    "list" / 1 => |_, [term]| Ok(end(term) == Cell::NIL);
    /// `partial_list(?Term)` holds for a variable, or a list that ends in one.
    "partial_list" / 1 => |_, [term]| Ok(end(term).is_var());
    /// `list_or_partial_list(?Term)` holds for either.
    "list_or_partial_list" / 1 => |_, [term]| Ok(end(term) == Cell::NIL || end(term).is_var());
    /// `generic_var(?Term)` is `var/1`, as there are no finite-domain variables.
    "generic_var" / 1 => |_, [term]| Ok(term.is_var());
    /// `non_generic_var(?Term)` is `nonvar/1`.
    "non_generic_var" / 1 => |_, [term]| Ok(!term.is_var());
    /// `fd_var(?Term)` never holds.
    "fd_var" / 1 => |_, _| Ok(false);
    /// `non_fd_var(?Term)` always holds.
    "non_fd_var" / 1 => |_, _| Ok(true);
}

fn end(list: Cell) -> Cell {
    skip_list(list).1
}
