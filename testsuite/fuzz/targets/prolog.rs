//! The fuzz target `prolog`.
#![no_main]

use wam_fuzz::Reader;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    Reader::Prolog.check(input);
});
