//! The assembler: WAM assembly text to modules.
