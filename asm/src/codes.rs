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
}
