//! The diagnostics of decoding and reading text.

crate::codes! {
    NOT_TEXT = "S001", Error, "a file that should hold text does not";
    UNREADABLE_FILE = "S002", Error, "a file cannot be found or read";
    CURLY_QUOTE = "S003", Error, "a curly quote stands where a straight one is needed";
    ILLEGAL_CHARACTER = "S004", Error, "a character is allowed only inside quotes";
    UNTERMINATED = "S005", Error, "a quote or comment is never closed";
    BAD_ESCAPE = "S006", Error, "a backslash starts no valid escape sequence";
    BAD_NUMBER = "S007", Error, "a number is malformed or out of range";
    UNEXPECTED_TOKEN = "S008", Error, "a token cannot continue the term";
    PRIORITY_CLASH = "S009", Error, "an operator needs parentheses here";
    MISSING_FULL_STOP = "S010", Error, "the text ends in the middle of a clause";
    TOO_MANY_ERRORS = "S011", Error, "a text has more errors than are reported";
}
