//! One predicate or query, ready to be interpreted.

use crate::load::Image;
use crate::store::{Atom, Cell, Error, ErrorKind, Functor, Origin, Result};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use wam_object::gam::Heading;
use wam_object::instr::{Instr, Label, Target};
use wam_object::verify::VerifiedCode;

/// A row of the program's predicates, or the query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct UnitId(pub u32);

impl UnitId {
    /// Only one query is open at a time, so each takes the place of the one before.
    pub const QUERY: UnitId = UnitId(u32::MAX);
}

#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub unit: UnitId,
    pub label: Label,
}

pub struct Unit {
    pub id: UnitId,
    pub image: Rc<Image>,
    pub row: wam_object::PredicateId,
    pub module: Atom,
    pub functor: Functor,
    pub heading: Heading,
    pub code: VerifiedCode,
    /// Where each switch goes for each key that fits a cell.
    cases: FxHashMap<(Label, Cell), Target>,
}

impl Unit {
    /// A query is the first predicate of its image.
    pub fn new(id: UnitId, image: Rc<Image>) -> Result<Unit> {
        let row = wam_object::PredicateId(if id == UnitId::QUERY { 0 } else { id.0 });
        let refusal = |faults: Vec<_>| Error::from(ErrorKind::System(faults.iter().map(ToString::to_string).collect()));
        let code = image.tables.code(row).map_err(refusal)?;
        let mut cases = FxHashMap::default();
        for (switch, instr) in (0..).map(Label).zip(code.instrs()) {
            let mut add = |key: Option<Cell>, target| _ = key.map(|key| cases.entry((switch, key)).or_insert(target));
            match instr {
                Instr::SwitchOnConstant { cases, .. } => {
                    cases.iter().for_each(|&(constant, target)| add(image.immediate(constant), target));
                }
                Instr::SwitchOnStructure { cases, .. } => {
                    cases.iter().for_each(|&(functor, target)| add(Some(image.functor(functor).key()), target));
                }
                _ => {}
            }
        }
        let (module, functor) = (image.atom(image.tables[row].module), image.functor(image.tables[row].functor));
        let (heading, _) = Heading::of(code.instrs()).unwrap_or_default();
        Ok(Unit { id, image, row, module, functor, heading, code, cases })
    }

    pub fn at(&self, label: Label) -> Position {
        Position { unit: self.id, label }
    }

    pub fn case(&self, switch: Label, key: Cell) -> Option<Target> {
        self.cases.get(&(switch, key)).copied()
    }

    /// For a backtrace.
    pub fn origin(&self, label: Label) -> Origin {
        let place = self.image.tables[self.row].code.as_ref().and_then(|code| code.place_of(label.0));
        Origin {
            module: self.module,
            predicate: self.functor,
            place: place.map(|at| self.image.place(at)),
            caller: None,
        }
    }
}
