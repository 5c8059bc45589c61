//! The compiler's diagnostics.

wam_syntax::codes! {
    BAD_CLAUSE = "C001", Error, "a term is not a clause or a grammar rule";
    CONTROL_CONSTRUCT = "C002", Error, "a clause defines a control construct";
    TOO_LARGE = "C003", Error, "a predicate passes a limit of the machine";
    BAD_DIRECTIVE = "C004", Error, "a directive has an argument that it cannot take";
    MISPLACED_DIRECTIVE = "C005", Error, "a directive comes too late";
    UNBALANCED_CONDITIONAL = "C006", Error, "`if`, `elif`, `else` and `endif` do not pair up";
    UNDECIDABLE_CONDITION = "C007", Error, "a condition cannot be decided while compiling";
    INCLUDE_CYCLE = "C008", Error, "a file includes itself, or includes pass a limit";
    UNDEFINED_EXPORT = "C009", Error, "a module exports a predicate that it does not define";
    SINGLETON = "C010", Warning, "a named variable occurs only once in its clause";
    DISCONTIGUOUS = "C011", Warning, "the clauses of a predicate are not together";
    UNKNOWN_LIBRARY = "C012", Warning, "a library is not part of the system";
    UNUSED_EXPANSION = "C013", Warning, "the compiler does not apply an expansion hook";

    BAD_CONDITION = "C201", Error, "a term is not a condition, a guard or a sequent of GCLA";
    TOO_MANY_ORDERS = "C202", Error, "the heads of a GCLA predicate overlap in too many ways";
}
