//! The diagnostics of the linker (`L`).

wam_object::text::codes! {
    UNDEFINED = "L001", Error, "a predicate is called, but nothing defines it";
    DUPLICATE = "L002", Error, "a predicate is defined in two places";
    INCONSISTENT = "L003", Error, "two files declare one predicate in different ways";
    PROTECTED = "L004", Error, "a definition would replace an ISO built-in predicate";
    EXPORTED_TWICE = "L005", Error, "two modules export the same name";
    BAD_ENTRY = "L006", Error, "the entry is not one defined predicate of arity 0";
    NO_SUCH_PREDICATE = "L007", Error, "an option names a predicate that no input has";
    NOTHING_KEPT = "L008", Warning, "pruning has nothing to start from";
    NO_SUCH_LIBRARY = "L009", Error, "a library is in none of the directories searched";
    BAD_MANIFEST = "L010", Error, "the manifest is malformed";
}
