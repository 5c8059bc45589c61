//! Printing a module as assembly and assembling that text loses nothing.

use crate::generate::{Care, modules};
use proptest::prelude::*;

proptest! {
    #[test]
    fn assembly_text_gives_the_same_module_back(module in modules(Care::WellFormed)) {
        wam_fuzz::module::survives_assembly(&module);
    }
}
