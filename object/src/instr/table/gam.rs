//! The instructions of the GAM, from 0x90 to 0xb7.

use super::Opcode::{self, *};

/// The WAM instructions that the GAM has too. `docs/gam.md` says what its modes make of them.
#[rustfmt::skip]
pub(super) const SHARED: &[Opcode] = &[
    GetVariable, GetValue, GetConstant, GetStructure, GetList,
    PutVariable, PutValue, PutUnsafeValue, PutConstant, PutStructure, PutList,
    UnifyVariable, UnifyValue, UnifyLocalValue, UnifyConstant, UnifyVoid,
    TryMeElse, RetryMeElse, TrustMe, Try, Retry, Trust,
    SwitchOnTerm, SwitchOnConstant, SwitchOnStructure,
    Fail,
];

macro_rules! rows { ($($earlier:tt)*) => { pam::rows! { $($earlier)*
    "The heading of a predicate" Gam {
        /// Starts every predicate. Each of `planes` lists orders, and each order the clause heads that the left rule
        /// matches together. A plane is used only if no order of an earlier one matched.
        0x90 "planes" GamPlanes { planes: [[[Goto]]] } => Next;
        /// Follows `planes`: the left rule always fails on this predicate.
        0x91 "total" GamTotal => Next;
        /// Follows `planes`: the left rule fails where no head matches, instead of finding the assumption absurd.
        0x92 "otherwise" GamOtherwise => Next;
    }

    "Clause heads" Gam {
        /// Makes an environment of `slots` new variables, which also keeps the present assumptions.
        0x94 "allocate" GamAllocate { slots: Count } => Next;
        /// Fails unless `term` is of `class`.
        0x95 "guard" GamGuard { class: Type, term: Read } => Next;
        /// Fails unless `term` holds no variable.
        0x96 "ground" GamGround { term: Read } => Next;
        /// Goes to `body` in right mode, and on to the next instruction in left mode.
        0x97 "end_of_head" GamEndOfHead { body: Goto } => Next;
        /// Assumes the condition `name` whose code is at `code`. The left rule may use it `uses` times.
        0x98 "create_premise" GamCreatePremise { name: Functor, uses: Input, code: Goto } => Next;
        /// Ends one branch of the left rule, and matches the next head of the order. After the last, it proves the
        /// conclusion in each branch.
        0x99 "take_next_clause" GamTakeNextClause => End;
    }

    "Conditions" Gam {
        /// In right mode, proves `callee` and returns to the next instruction. In left mode, applies the left rule
        /// to it. In axiom mode, succeeds.
        0x9c "call" GamCall { callee: Predicate } => Call;
        /// The same, but it returns to the caller.
        0x9d "execute" GamExecute { callee: Predicate } => End;
        /// An antecedent of an arrow. In right mode it acts as `create_premise`. In left mode it proves the condition
        /// at `code`, or fails if `uses` is 0.
        0x9e "push_premise" GamPushPremise { name: Functor, uses: Input, code: Goto } => Next;
        /// The consequent of an arrow. In right mode it goes to `code`, or fails if `uses` is 0. In left mode it acts
        /// as `create_premise`, and then proves the conclusion.
        0x9f "goto" GamGoto { code: Goto, name: Functor, uses: Input } => End;
        /// Goes back to the assumptions that `allocate` kept.
        0xa0 "restore_premises" GamRestorePremises => Next;
        /// Ends the code of an antecedent, and resumes the newest continuation.
        0xa1 "end_of_premise" GamEndOfPremise => End;
        /// The same at the end of a clause.
        0xa2 "end_of_clause" GamEndOfClause => End;
    }
}}}

pub(super) use rows;
