//! The instructions of the PAM, from 0xb8 to 0xff.

use super::Opcode::{self, *};

/// The WAM instructions that the PAM has too.
#[rustfmt::skip]
pub(super) const SHARED: &[Opcode] = &[
    GetVariable, GetValue, GetConstant, GetStructure, GetList,
    PutVariable, PutValue, PutConstant, PutStructure, PutList,
    UnifyVariable, UnifyValue, UnifyConstant, UnifyVoid, UnifyStructure, UnifyList,
    Allocate, Deallocate, Call, Execute, Proceed, Fail, SwitchOnConstant, SwitchOnStructure,
];

macro_rules! rows { ($($earlier:tt)*) => { super::generate::instructions! { $($earlier)*
    "Alternatives" Pam {
        /// Adds a choice-box whose other clauses follow this instruction, and runs `clause` in its first and-box.
        0xb8 "try" PamTry { clause: Goto } => Retry;
        /// Runs `clause` in a further and-box, once the alternatives before it have failed or suspended.
        0xb9 "retry" PamRetry { clause: Goto } => Retry;
        /// The same for the last clause.
        0xba "trust" PamTrust { clause: Goto } => End;
        /// Adds a choice-box whose one alternative is `clause`.
        0xbb "try_single" PamTrySingle { clause: Goto } => End;
        /// Branches on the type of `A1`. An abstraction goes to `atom`, a port to `variable`, and every integer to
        /// `integer`, so that nothing goes to `big`.
        0xbc "switch_on_term" PamSwitchOnTerm {
            variable: Branch, atom: Branch, integer: Branch, float: Branch, big: Branch, list: Branch, structure: Branch
        } => End;
        /// Leaves a goal that waits for `variable` and then goes to `resume` with the first `arguments` registers.
        /// Meanwhile it returns to the caller.
        0xbd "suspend_flat" PamSuspendFlat { variable: ReadArg, resume: Alternative, arguments: Count } => End;
    }

    "Guards" Pam {
        /// Ends a `?` guard. The body runs once the guard is solved and the only alternative, or is split off.
        0xc0 "guard_wait" PamGuardWait => Next;
        /// Ends a `->` guard. The body runs once the guard is solved, quiet and leftmost.
        0xc1 "guard_cond" PamGuardCond => Next;
        /// Ends a commit guard. The body runs once the guard is solved and quiet.
        0xc2 "guard_commit" PamGuardCommit => Next;
        /// Ends a `!` guard. It is as `guard_cond`, but need not be quiet if it is alone or nothing else can move.
        0xc3 "guard_cut" PamGuardCut => Next;
        /// Ends an aggregate's generator. The body runs for each solution in order, with the value of `collector`
        /// in `old`, and a fresh variable in both `new` and `collector`.
        0xc4 "guard_order" PamGuardOrder { collector: Read, old: Write, new: Write } => Next;
        /// The same, in any order.
        0xc5 "guard_unorder" PamGuardUnorder { collector: Read, old: Write, new: Write } => Next;
        /// Ends an aggregate. It is as `guard_cond`, and puts the value of `collector` in `old`.
        0xc6 "guard_unit" PamGuardUnit { collector: Read, old: Write } => Next;
    }

    "Abstractions and ports" Pam {
        /// As `get_structure`, for an abstraction that holds the last `captured` arguments of `code`.
        0xc8 "get_abstraction" PamGetAbstraction { code: Predicate, captured: Count, arg: ReadArg } => Next;
        /// As `put_structure`, for such an abstraction.
        0xc9 "put_abstraction" PamPutAbstraction { code: Predicate, captured: Count, arg: WriteArg } => Next;
        /// Waits for `abstraction`, and calls it on the first `arguments` registers.
        0xca "call_apply" PamCallApply { abstraction: ReadArg, arguments: Count } => Call;
        /// The same as the last goal.
        0xcb "execute_apply" PamExecuteApply { abstraction: ReadArg, arguments: Count } => End;
        /// Calls the atom or structure in `goal`.
        0xcc "meta_call" PamMetaCall { goal: ReadArg } => Call;
        /// Calls `send/3`. Every register keeps its value.
        0xcd "send3" PamSend3 => Next;
        /// Puts a new variable in `var`.
        0xce "put_void" PamPutVoid { var: Write } => Next;
    }

    "Decisions" Pam {
        /// Branches on the type of `term`, as `switch_on_term` does.
        0xd0 "term_switch" PamTermSwitch {
            term: ReadArg, variable: Branch, atom: Branch, number: Branch, list: Branch, structure: Branch
        } => End;
        /// Goes on if `term` is a list cell, to `empty` if it is `[]` and to `variable` if it is unbound, or else fails.
        0xd1 "list_switch" PamListSwitch { term: ReadArg, empty: Branch, variable: Branch } => Next;
        /// Goes on if `term` is unbound, and to the first of `cases` whose constant it is, or else fails.
        0xd2 "key_switch" PamKeySwitch { term: ReadArg, cases: ConstantCases } => Next;
        /// Goes on if `term` is an atom, and to `variable` if it is unbound, or else fails.
        0xd3 "atom_type" PamAtomType { term: ReadArg, variable: Branch } => Next;
        /// The same for an integer.
        0xd4 "integer_type" PamIntegerType { term: ReadArg, variable: Branch } => Next;
        /// The same for a structure.
        0xd5 "struct_type" PamStructType { term: ReadArg, variable: Branch } => Next;
        /// Puts in `result` the argument of the structure or list cell in `term` at `index`, counted from 0. It fails
        /// if there is none.
        0xd6 "read_arg" PamReadArg { term: ReadArg, index: Count, result: WriteArg } => Next;
    }
}}}

pub(super) use rows;
