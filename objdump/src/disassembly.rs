//! Instructions as text, one by one, for tools that lay them out themselves.

use crate::text::{Body, Names, Palette};
use wam_object::Module;
use wam_object::instr::Instr;

pub struct Disassembled {
    pub instr: Instr,
    pub label: Option<String>,
    pub text: String,
    /// One for each operand in the instruction's row of the table.
    pub operands: Vec<String>,
}

/// The instructions of each predicate in turn. One without code has none.
pub fn disassemble(module: &Module) -> Vec<Vec<Disassembled>> {
    let names = Names::new(module, Palette::Plain);
    let one = |body: &Body, number: u32| {
        let (instr, mut operands) = (body.instrs[number as usize].clone(), Vec::new());
        instr.each_whole_operand(|operand| operands.push(body.operand_text(&operand).to_string()));
        Disassembled { instr, label: body.label(number), text: body.instruction(number).to_string(), operands }
    };
    let all = |body: Body| body.numbers().map(|number| one(&body, number)).collect();
    module.predicate_ids().map(|id| Body::new(&names, id).map(all).unwrap_or_default()).collect()
}
