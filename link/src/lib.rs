//! The linker: WAM modules to an image.
