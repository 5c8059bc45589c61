//! The diagnostics of reading files (`O`) and of the verifier (`V`).

wam_syntax::codes! {
    NOT_AN_OBJECT = "O001", Error, "the file is not a WAM object or image";
    UNSUPPORTED_VERSION = "O002", Error, "the file has a format version that these tools do not read";
    BAD_CHECKSUM = "O003", Error, "the file has changed since it was written";
    MALFORMED_FILE = "O004", Error, "the file is cut short, or one of its sections is malformed";
    UNKNOWN_SECTION = "O005", Error, "the file needs a section that these tools do not know";
    BAD_RELOCATIONS = "O006", Error, "the relocations of the file do not match its code";
    BAD_ARCHIVE = "O007", Error, "the archive is malformed, cut short or thin";
    BAD_DESCRIPTION = "O008", Error, "the YAML does not describe an object or image";
    NO_SUCH_PREDICATE = "O009", Error, "the files to list do not define the predicate asked for";

    BAD_ENCODING = "V001", Error, "the code holds bytes that are no instruction";
    BAD_INDEX = "V002", Error, "a reference names a table row that the module lacks";
    OVER_LIMIT = "V003", Error, "a size passes one of the fixed limits";
    NO_CODE = "V004", Error, "a static predicate has no code";
    IMPORT_WITH_CODE = "V005", Error, "an imported predicate has code";
    GOAL_WITH_ARGUMENTS = "V006", Error, "the entry or an initialization goal takes arguments";
    BAD_META_ARGUMENT = "V007", Error, "a predicate marks as a goal an argument that it lacks";
    PLACES_OUT_OF_ORDER = "V008", Error, "a predicate's line table is out of order";
    MALFORMED_CLAUSE = "V009", Error, "a stored clause is not a head and a body";
    WRONG_CLAUSE_HEAD = "V010", Error, "a stored clause's head is not that of its predicate";
    CLAUSE_OF_STATIC_PREDICATE = "V011", Error, "a stored clause belongs to a static predicate";
    WRONG_MACHINE = "V012", Error, "a predicate holds an instruction of another machine";
    BAD_LABEL = "V013", Error, "a label lies outside its predicate";
    WRONG_INPUT_COUNT = "V014", Error, "`invoke` or `compute` has too few or too many inputs";
    TOO_COMPLEX = "V015", Error, "a predicate keeps too many values across too many calls and branches";
    TOO_MANY_FAULTS = "V016", Note, "the verifier stopped because of the number of errors";
    RUNS_OFF_THE_END = "V020", Error, "control runs off the end of a predicate";
    BAD_ALTERNATIVE = "V021", Error, "an alternative does not start with a retry or trust instruction";
    RETRY_WITHOUT_BACKTRACKING = "V022", Error, "a retry or trust instruction is reached without backtracking";
    CUT_LEVEL_LOST = "V023", Error, "`neck_cut` or `get_level` comes after a call";
    REGISTER_UNSET = "V030", Error, "a register is read before it is set";
    ARGUMENT_UNSET = "V031", Error, "a call's argument is not set";
    LOST_IN_CALL = "V032", Error, "a register is read after a call destroyed it";
    SLOT_UNSET = "V033", Error, "a slot is read before it is set";
    SLOT_OVERWRITTEN = "V034", Error, "a slot is overwritten while backtracking may need it";
    NO_FRAME = "V040", Error, "an instruction needs an environment, and there is none";
    CALL_WITHOUT_FRAME = "V041", Error, "`call` without an environment loses the return address";
    SLOT_OUTSIDE_FRAME = "V042", Error, "a slot lies outside the environment";
    NESTED_FRAME = "V043", Error, "`allocate` comes while an environment is open";
    FRAME_LEFT_OPEN = "V044", Error, "a clause ends with its environment open";
    FRAMES_DIFFER = "V045", Error, "paths meet with different environments";
    NO_OPEN_STRUCTURE = "V050", Error, "a `unify_` or `set_` instruction belongs to no structure";
    TOO_MANY_ARGUMENTS = "V051", Error, "a structure gets more arguments than its arity";
    TOO_FEW_ARGUMENTS = "V052", Error, "a structure gets fewer arguments than its arity";
    STRUCTURE_INTERRUPTED = "V053", Error, "an instruction or label stands among a structure's arguments";
    SET_WHILE_MATCHING = "V054", Error, "a `set_` instruction follows `get_structure` or `get_list`";
    NESTED_TOO_EARLY = "V055", Error, "`unify_structure` or `unify_list` is not the last argument";
    NO_CATCH_REGION = "V060", Error, "`catch_cleanup` has no region to close";
    CATCH_LEFT_OPEN = "V061", Error, "a clause ends with a catch region open";
    CUT_IN_CATCH = "V062", Error, "`neck_cut` stands inside a catch region";
    CATCH_DEPTHS_DIFFER = "V063", Error, "paths meet with different catch regions open";
    UNREACHABLE = "V070", Warning, "nothing leads to an instruction";
    ARGUMENT_OVERWRITTEN = "V071", Warning, "an argument is overwritten before it is read";
    INPUT_IGNORED = "V072", Warning, "a predicate never reads its input";
    SLOT_TRIMMED = "V073", Warning, "a slot is used after it was trimmed away";
    UNSAFE_VARIABLE = "V074", Warning, "`put_value` passes an unsafe variable to the last goal";

    // The LAM.
    LAM_OPERAND = "V101", Error, "a LAM operand is not of the type that its instruction takes";
    LAM_LAYOUT = "V102", Error, "a LAM declaration or `enter` is out of place";

    // The GAM.
    MISPLACED_HEADING = "V201", Error, "GAM code does not start with `planes`, or has it or a declaration further on";
    WRONG_MODE = "V202", Error, "a GAM instruction is reached in a mode in which it has no meaning";
    BACKWARD_LABEL = "V203", Error, "a label of GAM code leads backward";
    BAD_USE_COUNT = "V204", Error, "the use count of a premise is neither a register nor an integer from 0 up";
    CHOICE_IN_CLAUSE = "V205", Error, "a choice or a switch stands inside a GAM clause";

    // The PAM.
    NO_OPEN_GUARD = "V301", Error, "a guard instruction is reached outside a guard";
    GUARD_LEFT_OPEN = "V302", Error, "an alternative ends before its guard instruction";
    TOO_MANY_CAPTURED = "V303", Error, "an abstraction captures more values than its code has arguments";
}
