//! Names, instructions and clauses as native assembly spells them, for every output to share.
//!
//! Nothing here trusts a module. An id that is out of range is shown as `<bad atom 9>`, which does not assemble.

mod atomic;
mod body;
mod clause;
mod names;
mod palette;

pub use atomic::{atom, clipped, float, in_quotes};
pub use body::{BLANK_MARGIN, Body, targets};
pub use clause::{ClauseText, clause_text};
pub use names::{Names, flag_slots, flag_words, linkage_word, meta_positions};
pub use palette::{Palette, Role};
pub use wam_syntax::chars::visible;
