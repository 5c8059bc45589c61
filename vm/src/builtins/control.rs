//! What the library's control constructs need to know about a goal.

use super::{Runtime, builtins};
use crate::database::{strip_module, to_body};
use crate::store::{Atom, Cell, Result};

builtins! {
    "$body" / 2 => body;
    "$strip_module" / 3 => strip;
}

fn body(runtime: &mut Runtime, [term, body]: [Cell; 2]) -> Result<bool> {
    let converted = to_body(&mut runtime.store, term, Atom::USER, Atom::USER)?;
    Ok(runtime.store.unify(body, converted))
}

fn strip(runtime: &mut Runtime, [term, module, plain]: [Cell; 3]) -> Result<bool> {
    let (qualifier, inner) = strip_module(Atom::USER, term)?;
    Ok(runtime.store.unify(module, Cell::atom(qualifier)) && runtime.store.unify(plain, inner))
}
