//! The instructions of the LAM, from 0x70 to 0x8f.

use super::Opcode;

/// The WAM instructions that the LAM has too.
pub(super) const SHARED: &[Opcode] = &[];

macro_rules! rows { ($($earlier:tt)*) => { gam::rows! { $($earlier)*
    "Terms" Lam {
        /// Puts the integer `value` in `register`.
        0x70 "put_const" LamPutConst { register: WriteArg, value: Constant } => Next;
        /// Unifies `register` with the integer `value`.
        0x71 "get_const" LamGetConst { register: ReadArg, value: Constant } => Next;
        /// Puts the atom `text` in `register`.
        0x72 "put_str" LamPutStr { register: WriteArg, text: Constant } => Next;
        /// Unifies `register` with the atom `text`.
        0x73 "get_str" LamGetStr { register: ReadArg, text: Constant } => Next;
        /// Puts this activation's variable `id` in `register`. `name` is for display.
        0x74 "put_var" LamPutVar { register: WriteArg, id: Count, name: Constant } => Next;
        /// Unifies `register` with that variable or, if the register is unset, puts the variable in it.
        0x75 "get_var" LamGetVar { register: ReadArg, id: Count, name: Constant } => Next;
        /// Backtracks unless `register` holds a compound term of `functor`. It binds nothing.
        0x76 "get_structure" LamGetStructure { register: ReadArg, functor: Functor } => Next;
        /// Puts in `target` the term that `name` makes of `arguments`.
        0x77 "build_compound" LamBuildCompound { target: WriteArg, name: Constant, arguments: [ReadArg] } => Next;
        /// Copies `source` to `target`.
        0x78 "move" LamMove { source: ReadArg, target: WriteArg } => Next;
        /// Puts in `target` the value of `expression`: registers, integers, `+`, `-`, `*`, `/` and `neg`, in postfix order.
        0x79 "arithmetic_is" LamArithmeticIs { target: WriteArg, expression: [Input] } => Next;
    }

    "Environments" Lam {
        /// Pushes an environment of `slots` unset slots.
        0x7a "allocate" LamAllocate { slots: Count } => Next;
        /// Pops the environment.
        0x7b "deallocate" LamDeallocate => Next;
        /// Puts `value` in `slot`, counted from 0.
        0x7c "set_local" LamSetLocal { slot: Count, value: Input } => Next;
        /// Unifies `register` with `slot` or, if the register is unset, copies the slot to it.
        0x7d "get_local" LamGetLocal { slot: Count, register: ReadArg } => Next;
    }

    "Control" Lam {
        /// Calls the LAM built-in `name`, or else this program's clauses of that name.
        0x7e "call" LamCall { name: Constant } => Next;
        /// Pops the environment and goes to `name`, which returns to this clause's caller.
        0x7f "tail_call" LamTailCall { name: Constant } => End;
        /// Goes to the clauses of `name` whose key is in `register`. They return to this clause's caller.
        0x80 "indexed_call" LamIndexedCall { name: Constant, register: ReadArg } => End;
        /// The same for a key of several parts.
        0x81 "multi_indexed_call" LamMultiIndexedCall { name: Constant, registers: [ReadArg] } => End;
        /// Returns to the caller.
        0x82 "proceed" LamProceed => End;
        /// Pushes a choice point that resumes at `alternative`.
        0x83 "choice" LamChoice { alternative: Alternative } => Next;
        /// Backtracks.
        0x84 "fail" LamFail => End;
        /// Removes the choice points made since this clause's predicate was called.
        0x85 "cut" LamCut => Next;
        /// Ends the program with success.
        0x86 "halt" LamHalt => End;
        /// Makes the code at `address` the last clause of `name`.
        0x87 "assert_clause" LamAssertClause { name: Constant, address: Alternative } => Next;
        /// Removes the first clause of `name` that is at `address`.
        0x88 "retract_clause" LamRetractClause { name: Constant, address: Alternative } => Next;
    }

    "Linking and declarations" Lam {
        /// Calls `callee`, of any machine, on the first registers. Every register keeps its value.
        0x89 "call_external" LamCallExternal { callee: Predicate } => Next;
        /// Pops the environment and goes to `callee`, which returns to this clause's caller.
        0x8a "tail_call_external" LamTailCallExternal { callee: Predicate } => End;
        /// The whole code of an exported predicate: calls the clauses that `program` has for `name`.
        0x8b "enter" LamEnter { program: Predicate, name: Constant } => End;
        /// Declares that `name` starts out with a clause at `address`. Declarations follow all the code.
        0x8c "clause" LamClause { name: Constant, address: Alternative } => End;
        /// Declares a key of the clause at `address`. Each part is a constant and 0, or a name and an arity.
        0x8d "key" LamKey { address: Alternative, parts: [(Constant, Count)] } => End;
    }
}}}

pub(super) use rows;
