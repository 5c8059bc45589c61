//! What an instruction does, in a sentence that names its own operands.

use super::{Listing, clip, label_of};
use wam_object::instr::{Opcode, Operand, Var};
use wam_vm::debug::{Position, Structure};

/// How an instruction met a structure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Reading,
    Writing,
    Neither,
}

impl From<Option<Structure>> for Mode {
    fn from(structure: Option<Structure>) -> Mode {
        structure.map_or(Mode::Neither, |open| if open.is_writing { Mode::Writing } else { Mode::Reading })
    }
}

/// The table's sentence, unless that leans on its neighbours or the mode allows a plainer one.
fn template(opcode: Opcode, before: Mode, after: Mode) -> &'static str {
    use {Mode::*, Opcode::*};
    match (opcode, before, after) {
        (GetList, _, Reading) => "`arg` holds a list cell, so `S` points at its head, in read mode.",
        (GetList, _, Writing) => "`arg` is unbound, so it is bound to a new list cell, in write mode.",
        (GetList, ..) => "Expects a list cell or a variable in `arg`.",
        (GetStructure, _, Reading) => "`arg` holds `functor`, so `S` points at its first argument, in read mode.",
        (GetStructure, _, Writing) => "`arg` is unbound, so it is bound to a new `functor`, in write mode.",
        (GetStructure, ..) => "Expects `functor` or a variable in `arg`.",
        (PutList, ..) => "Puts a new list cell in `arg`, whose head and tail are still to be written.",
        (PutStructure, _, Writing) => "Puts a new `functor` in `arg`, whose arguments are still to be written.",
        (UnifyVariable, Reading, _) => "Read mode: copies the cell at `S` to `var`.",
        (UnifyVariable, Writing, _) => "Write mode: makes the next cell a new variable, and puts it in `var`.",
        (UnifyValue | UnifyLocalValue, Reading, _) => "Read mode: unifies the cell at `S` with `var`.",
        (UnifyValue | UnifyLocalValue, Writing, _) => "Write mode: writes `var` in the next cell.",
        (UnifyConstant, Reading, _) => "Read mode: unifies the cell at `S` with `constant`.",
        (UnifyConstant, Writing, _) => "Write mode: writes `constant` in the next cell.",
        (SetLocalValue, ..) => SetValue.spec().meaning,
        (Call, ..) => "Calls `callee`, with the next instruction as the return address in `CP`.",
        (Invoke, ..) => "Calls `callee`. Every register keeps its value.",
        (SwitchOnType, ..) => SwitchOnTerm.spec().meaning,
        (SwitchOnConstant, ..) => "Looks up the constant in `A1`.",
        (SwitchOnStructure, ..) => "Looks up the functor of `A1`.",
        (CatchSetup, ..) => "Opens a catch region, whose handler is at `handler`.",
        (TryMeElse, ..) => "Pushes a choice point that resumes at `alternative`.",
        (NeckCut, ..) => "Removes the choice points made since this predicate was called.",
        (GetLevel, ..) => "Saves in `level` the level that a cut in this clause goes back to.",
        (Eval, ..) => "Evaluates `expression` into `result`.",
        (TestNumber | TestOrder, ..) => {
            "Compares `left` with `right` for `relation`, and otherwise goes to `otherwise`."
        }
        _ => opcode.spec().meaning,
    }
}

impl Listing {
    /// Prose and code in turn, starting with prose. `next` is the instruction that followed.
    pub(crate) fn sentence(&self, at: Position, [before, after]: [Mode; 2], next: Option<Position>) -> Vec<String> {
        let (line, mut operands) = (self.line(at), Vec::new());
        line.instr.each_whole_operand(|operand| operands.push(operand));
        let operand = |name: &str| {
            if name == "taken" {
                return self.line(next?).label.clone();
            }
            if name == "A1" {
                return Some(self.register(at, Var::X(0)));
            }
            let index = line.instr.opcode().spec().operands.iter().position(|spec| spec.name == name)?;
            let label =
                label_of(&operands[index]).and_then(|to| self.line(Position { index: to.0, ..at }).label.clone());
            Some(match operands[index] {
                Operand::Read(var) | Operand::Write(var) => self.register(at, var),
                Operand::ReadArg(arg) | Operand::WriteArg(arg) => self.register(at, arg.into()),
                _ => label.unwrap_or_else(|| clip(line.operands[index].trim_start_matches("system:"))),
            })
        };
        let has_switched = line.is_switch() && operand("taken").is_some();
        let outcome = if has_switched { " This time it goes to `taken`." } else { "" };
        let text = template(line.instr.opcode(), before, after).trim().to_owned() + outcome;
        let pieces = text.split('`').enumerate();
        let code = |index: usize, piece| operand(piece).filter(|text| index % 2 == 1 && !text.is_empty());
        pieces.map(|(index, piece)| code(index, piece).unwrap_or_else(|| piece.to_owned())).collect()
    }
}
