//! The diagnostics of the assembler.

wam_syntax::codes! {
    UNKNOWN_INSTRUCTION = "A001", Error, "a word is neither an instruction nor a macro";
    BAD_OPERAND = "A002", Error, "an operand is missing, left over or of the wrong kind";
    UNKNOWN_DIRECTIVE = "A003", Error, "a directive or top-level term is not known";
    UNDEFINED_LABEL = "A004", Error, "a label is used but not defined";
    DUPLICATE_LABEL = "A005", Error, "a label is defined twice";
    DUPLICATE_PREDICATE = "A006", Error, "a predicate is defined twice";
    UNDEFINED_PREDICATE = "A007", Error, "a directive names a predicate that the file does not define";
    OUT_OF_RANGE = "A008", Error, "a register, slot, arity or count is out of range";
    FOREIGN_CODE = "A009", Error, "the code calls a C function";
    BAD_CLAUSE = "A010", Error, "a clause cannot be stored";
    BAD_MACRO = "A011", Error, "a macro is malformed, or is given the wrong number of arguments";
    ENDLESS_EXPANSION = "A012", Error, "includes or macros go too deep or produce too much";
    CONFLICT = "A013", Error, "two directives contradict each other";
    AMBIGUOUS_TARGET = "A014", Error, "a branch target can be read in more than one way";
    AMBIGUOUS_ARITY = "A015", Error, "a call gives no arity, and none follows from the name";
    MIXED_NUMBERING = "A016", Warning, "X registers count from 0 but A registers from 1";
    SHARED_REGISTER = "A017", Warning, "the code differs if A and X registers are separate";
    PLACEHOLDER = "A018", Warning, "`put_structure` overwrites a variable that it may be meant to bind";
    NEVER_RUN = "A019", Warning, "code outside any predicate is not the entry";
    IMPLIED_RETURN = "A020", Note, "a clause ends without `proceed`, so one is supplied";
    FIVE_TARGETS = "A021", Warning, "the five targets of `switch_on_term` are read in PyLog's order";

    // The LAM.
    LAM_UNKNOWN_PREDICATE = "A101", Error, "LAM code calls a name that has no clauses and no arity";
    LAM_HIDDEN_CLAUSE = "A102", Warning, "a LAM clause has the name of a built-in, so no call reaches it";

    // The GAM.
    BAD_PLANES = "A201", Error, "GAM code does not start with a name, an arity and a list of planes";

    // The PAM.
    UNSUPPORTED_EXTENSION = "A301", Error, "PAM code uses finite domains, or a BAM instruction that is not supported";
    UNDEFINED_ABSTRACTION = "A302", Error, "no earlier definition has an abstraction's number";
}
