//! The fuzz target `pam`.
#![no_main]

use wam_fuzz::{Notation, Reader};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    Reader::Assembly(Notation::Pam).check(input);
});
