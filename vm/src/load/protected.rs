//! The predicates that no program may define or change: the control constructs and built-ins of ISO Prolog.

pub fn is_protected(name: &str, arity: usize) -> bool {
    match name {
        "!" | "true" | "fail" | "false" | "repeat" => arity == 0,
        "halt" | "nl" | "flush_output" | "at_end_of_stream" => arity <= 1,

        "throw" | "\\+" | "once" | "var" | "nonvar" | "atom" | "number" | "atomic" | "compound" | "integer"
        | "float" | "callable" | "ground" | "acyclic_term" | "asserta" | "assertz" | "retract" | "retractall"
        | "abolish" | "current_predicate" | "current_input" | "current_output" | "set_input" | "set_output" => {
            arity == 1
        }

        "close" | "get_char" | "peek_char" | "put_char" | "get_code" | "peek_code" | "put_code" | "get_byte"
        | "peek_byte" | "put_byte" | "read" | "write" | "writeq" | "write_canonical" => matches!(arity, 1 | 2),

        ","
        | ";"
        | "->"
        | "*->"
        | ":"
        | "="
        | "\\="
        | "=="
        | "\\=="
        | "@<"
        | "@=<"
        | "@>"
        | "@>="
        | "=.."
        | "is"
        | "=:="
        | "=\\="
        | "<"
        | "=<"
        | ">"
        | ">="
        | "unify_with_occurs_check"
        | "subsumes_term"
        | "sort"
        | "keysort"
        | "copy_term"
        | "term_variables"
        | "clause"
        | "stream_property"
        | "set_stream_position"
        | "char_conversion"
        | "current_char_conversion"
        | "atom_length"
        | "atom_chars"
        | "atom_codes"
        | "char_code"
        | "number_chars"
        | "number_codes"
        | "set_prolog_flag"
        | "current_prolog_flag" => arity == 2,

        "read_term" | "write_term" => matches!(arity, 2 | 3),
        "catch" | "compare" | "functor" | "arg" | "findall" | "bagof" | "setof" | "op" | "current_op"
        | "atom_concat" => arity == 3,
        "open" => matches!(arity, 3 | 4),
        "sub_atom" => arity == 5,
        "call" => matches!(arity, 1..=8),
        _ => false,
    }
}
