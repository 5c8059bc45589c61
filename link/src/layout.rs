//! Gives each kept symbol its row of the output, and splits multifile predicates that cannot be one clause list.

use crate::prune::Liveness;
use crate::resolve::{Program, Row, SymbolId};
use wam_object::PredicateId;

pub struct Layout<'p> {
    /// What each predicate row of the output holds.
    pub slots: Vec<Slot<'p>>,
    /// The row of each symbol that is kept.
    rows: Vec<Option<PredicateId>>,
}

pub struct Slot<'p> {
    pub symbol: SymbolId,
    pub content: Content<'p>,
}

pub enum Content<'p> {
    /// All the symbol's code and clauses.
    Whole,
    /// Code that tries each of the pieces in the next rows.
    Chain { pieces: u32 },
    /// One object's code, or the stored clauses of objects that follow each other. Pieces count from 1.
    Piece { number: u32, rows: &'p [Row] },
}

impl Layout<'_> {
    pub fn row_of(&self, id: SymbolId) -> PredicateId {
        self.rows[id.index()].expect("pruning keeps all that kept code refers to")
    }
}

pub fn lay_out<'p>(program: &'p Program, liveness: &Liveness) -> Layout<'p> {
    let mut layout =
        Layout { slots: Vec::with_capacity(program.symbols.len()), rows: vec![None; program.symbols.len()] };
    for symbol in liveness.kept(program) {
        layout.rows[symbol.index()] = Some(PredicateId(layout.slots.len() as u32));
        let pieces = pieces(program, &program[symbol].rows);
        if pieces.len() < 2 {
            layout.slots.push(Slot { symbol, content: Content::Whole });
            continue;
        }
        layout.slots.push(Slot { symbol, content: Content::Chain { pieces: pieces.len() as u32 } });
        let pieces = (1..).zip(pieces).map(|(number, rows)| Slot { symbol, content: Content::Piece { number, rows } });
        layout.slots.extend(pieces);
    }
    layout
}

fn pieces<'p>(program: &Program, rows: &'p [Row]) -> Vec<&'p [Row]> {
    if rows.len() < 2 {
        return Vec::new();
    }
    let is_stored = |row: &Row| program.predicate(*row).code.is_none();
    rows.chunk_by(|one, next| is_stored(one) && is_stored(next))
        .filter(|run| run.iter().any(|row| program.objects[row.object].has_body(row.id)))
        .collect()
}
