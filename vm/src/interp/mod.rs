//! The portable tier: the IR, encoded as fixed-size instructions with common pairs fused, and a `match` loop over them.

mod arithmetic;
mod encode;
mod instr;
mod registers;
mod run;
mod terms;

use crate::engine::{Callees, Routine, Runner, Tier};
use crate::ir::Unit;
use crate::store::{Code, Result, UnitId};
use encode::Encoded;
use instr::Instr;
use rustc_hash::FxHashMap;

static EXIT: Instr = Instr::Exit;

#[derive(Default)]
pub struct Interpreter {
    units: FxHashMap<UnitId, Vec<Encoded>>,
}

impl Interpreter {
    fn keep(&mut self, unit: UnitId, encoded: Encoded, entry: usize) -> Code {
        // SAFETY: the instructions stay in their box until the unit is released.
        let code = unsafe { Code::at(std::ptr::from_ref(&encoded.instrs[entry]) as usize) };
        self.units.entry(unit).or_default().push(encoded);
        code
    }
}

impl Tier for Interpreter {
    fn install(&mut self, unit: Unit, callees: &mut dyn Callees) -> Result<(Code, usize)> {
        let id = unit.id;
        let encoded = encode::unit(unit, callees);
        let bytes = encoded.bytes();
        Ok((self.keep(id, encoded, 0), bytes))
    }

    /// Telling a slot from a register would cost every operand of every instruction.
    fn takes_slot_operands(&self) -> bool {
        false
    }

    fn release(&mut self, unit: UnitId) {
        self.units.remove(&unit);
    }

    fn routine(&mut self, routine: Routine) -> Result<Code> {
        Ok(self.keep(UnitId::default(), encode::routine(routine), 1))
    }

    fn exit(&self) -> Code {
        // SAFETY: it is an instruction, and static.
        unsafe { Code::at(std::ptr::from_ref(&EXIT) as usize) }
    }

    fn runner(&self) -> Runner {
        run::run
    }
}
