//! The fuzz target `object`.
#![no_main]

use wam_fuzz::Reader;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    Reader::Object.check(input);
});
