//! The fuzz target `yaml`.
#![no_main]

use wam_fuzz::Reader;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    Reader::Yaml.check(input);
});
