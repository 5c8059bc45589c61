//! What the assembler, the linker and the VM all know of PAM programs: the names that AKL predefines.

/// Starts the name of the predicate that waits for the arguments of a WAM predicate. The rest is that one's name.
pub const WAITING_PREFIX: &str = "$wait:";

/// The VM's built-ins and its AKL library. A program's own definitions come first.
#[rustfmt::skip]
pub const PREDEFINED: &[(&str, u32)] = &[
    ("true", 0), ("fail", 0), ("=", 2), ("==", 2), ("dif", 2),
    ("is", 2), ("<", 2), (">", 2), ("=<", 2), (">=", 2), ("=:=", 2), ("=\\=", 2),
    ("less", 2), ("greater", 2), ("not_less", 2), ("not_greater", 2), ("equal", 2), ("not_equal", 2),
    ("inc", 2), ("dec", 2), ("add", 3), ("sub", 3), ("mul", 3),
    ("data", 1), ("atom", 1), ("integer", 1), ("float", 1), ("number", 1), ("atomic", 1), ("compound", 1),
    ("port", 1), ("$ground", 1),
    ("arg", 3), ("functor", 3), ("functor_to_term", 3), ("term_to_functor", 3), ("=..", 2), ("length", 2),
    ("open_port", 2), ("send", 2), ("send", 3), ("close_port", 1),
    ("COLLECTOR", 2), ("bagof", 2), ("unordered_bagof", 2), ("numberof", 2),
    ("call", 1), ("apply", 2), ("not", 1), (",", 2), ("&", 2), ("->", 2), (";", 2), ("|", 2), ("?", 2),
    ("innermost", 0), ("leftmost", 0),
    ("stdout", 1), ("write", 3), ("nl", 2), ("fnl", 2), ("format", 1), ("format", 2),
];

pub fn is_predefined(name: &str, arity: u32) -> bool {
    PREDEFINED.contains(&(name, arity))
}
