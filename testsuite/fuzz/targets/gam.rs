//! The fuzz target `gam`.
#![no_main]

use wam_fuzz::{Notation, Reader};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    Reader::Assembly(Notation::Gam).check(input);
});
