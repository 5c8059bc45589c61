//! The fuzz target `native`.
#![no_main]

use wam_fuzz::{Notation, Reader};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    Reader::Assembly(Notation::Native).check(input);
});
