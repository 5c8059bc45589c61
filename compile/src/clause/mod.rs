//! Compiles one clause, in four passes that each take linear time:
//!
//! 1. [`tree`] lays its terms out in prefix order;
//! 2. [`emitter`] turns them into [`step`]s over any number of virtual registers, each set once on every path
//!    ([`control`] and [`branch`] for the body's structure, [`unify`] for terms, [`inline`] for arithmetic and tests);
//! 3. [`simplify`] drops what is never read, finds what must outlive a call, and merges copies;
//! 4. [`registers`] gives each virtual register a real one or a slot, and [`output`] writes the instructions.

mod branch;
mod control;
mod emitter;
mod inline;
mod output;
mod registers;
mod simplify;
mod step;
mod tree;
mod unify;

use crate::symbols::Symbols;
use crate::{Error, shape};
use emitter::{Emitter, Storage};
pub use output::relabel;
use tree::Tree;
use wam_object::instr::Instr;
use wam_object::{AtomId, Code, Place};
use wam_syntax::{Span, TermId, Terms};

/// Instructions with their source places. Labels count from the first.
pub type Listing = Vec<(Instr, Option<Place>)>;

pub fn encode(listing: &Listing) -> Code {
    Code::encode(listing.iter().map(|(instr, place)| (instr, *place)))
}

#[derive(Clone, Copy)]
pub struct Clause<'a> {
    pub terms: &'a Terms,
    /// The whole clause or directive, for its place.
    pub term: TermId,
    /// The arguments of the head.
    pub arguments: &'a [TermId],
    pub body: Option<TermId>,
    /// Where the body's calls are looked up.
    pub module: AtomId,
    pub locate: &'a dyn Fn(Span) -> Option<Place>,
}

impl Clause<'_> {
    pub fn compile(self, symbols: &mut Symbols) -> Result<Listing, Error> {
        self.body.map_or(Ok(()), |body| shape::check_body(self.terms, body))?;
        let tree = Tree::new(self.terms, self.arguments.iter().copied().chain(self.body));
        [Storage::Registers, Storage::Heap]
            .into_iter()
            .find_map(|storage| {
                let mut draft = Emitter::new(self, &tree, symbols).clause(storage)?;
                simplify::simplify(&mut draft);
                registers::allocate(&draft)
            })
            .ok_or(Error::TooLarge(self.term))
    }
}
