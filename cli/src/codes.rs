//! The diagnostics of usage and files.

wam_syntax::codes! {
    USAGE = "U001", Error, "the command line asks for something that the tool cannot do";
    UNWRITABLE = "U002", Error, "an output cannot be written";
    OVERWRITES_INPUT = "U003", Error, "an output would replace an input or another output";
    WRONG_KIND_OF_INPUT = "U004", Error, "an input is of a kind that this tool does not take";
}
