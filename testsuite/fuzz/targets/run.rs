//! The fuzz target `run`.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| wam_testsuite::mutants::fuzz(input));
