//! The instructions of the WAM.

macro_rules! rows { ($($earlier:tt)*) => { lam::rows! { $($earlier)*
    "Matching arguments" Wam {
        /// Copies `arg` to `var`.
        0x01 "get_variable" GetVariable { var: Write, arg: ReadArg } => Next;
        /// Unifies `var` with `arg`.
        0x02 "get_value" GetValue { var: Read, arg: ReadArg } => Next;
        /// Unifies `arg` with `constant`.
        0x03 "get_constant" GetConstant { constant: Constant, arg: ReadArg } => Next;
        /// Opens the structure in `arg` for reading, or binds a variable to a new one and opens that for writing.
        /// A functor of arity 0 is an atom, and `'.'/2` is a list cell.
        0x04 "get_structure" GetStructure { functor: Functor, arg: ReadArg } => Next;
        /// The same for a list cell.
        0x05 "get_list" GetList { arg: ReadArg } => Next;
    }

    "Loading arguments" Wam {
        /// Puts one new variable in both `var` and `arg`.
        0x08 "put_variable" PutVariable { var: Write, arg: WriteArg } => Next;
        /// Copies `var` to `arg`.
        0x09 "put_value" PutValue { var: Read, arg: WriteArg } => Next;
        /// Copies `var` to `arg`. Every variable lives on the heap here, so none is unsafe.
        0x0a "put_unsafe_value" PutUnsafeValue { var: Read, arg: WriteArg } => Next;
        /// Puts `constant` in `arg`.
        0x0b "put_constant" PutConstant { constant: Constant, arg: WriteArg } => Next;
        /// Puts a new structure in `arg` and opens it for writing.
        0x0c "put_structure" PutStructure { functor: Functor, arg: WriteArg } => Next;
        /// The same for a list cell.
        0x0d "put_list" PutList { arg: WriteArg } => Next;
    }

    "Building a structure" Wam {
        /// Makes the next argument a new variable, and puts it in `var`.
        0x10 "set_variable" SetVariable { var: Write } => Next;
        /// Makes `var` the next argument.
        0x11 "set_value" SetValue { var: Read } => Next;
        /// The same as `set_value`.
        0x12 "set_local_value" SetLocalValue { var: Read } => Next;
        /// Makes `constant` the next argument.
        0x13 "set_constant" SetConstant { constant: Constant } => Next;
        /// Makes the next `count` arguments new variables.
        0x14 "set_void" SetVoid { count: Count } => Next;
    }

    "Reading or building a structure" Wam {
        /// Puts the next argument in `var`. When writing, it is a new variable.
        0x18 "unify_variable" UnifyVariable { var: Write } => Next;
        /// Unifies the next argument with `var`.
        0x19 "unify_value" UnifyValue { var: Read } => Next;
        /// The same as `unify_value`.
        0x1a "unify_local_value" UnifyLocalValue { var: Read } => Next;
        /// Unifies the next argument with `constant`.
        0x1b "unify_constant" UnifyConstant { constant: Constant } => Next;
        /// Skips `count` arguments. When writing, they are new variables.
        0x1c "unify_void" UnifyVoid { count: Count } => Next;
        /// Acts as `get_structure` on the next argument, which must be the last.
        0x1d "unify_structure" UnifyStructure { functor: Functor } => Next;
        /// Acts as `get_list` on the next argument, which must be the last.
        0x1e "unify_list" UnifyList => Next;
    }

    "Calls and environments" Wam {
        /// Pushes an environment that keeps the return address and `slots` unset slots.
        0x20 "allocate" Allocate { slots: Count } => Next;
        /// Pops the environment and restores the return address.
        0x21 "deallocate" Deallocate => Next;
        /// Declares that only the first `slots` slots are still needed.
        0x22 "trim" Trim { slots: Count } => Next;
        /// Calls `callee` and returns to the next instruction. `slots` trims the environment first.
        0x23 "call" Call { callee: Predicate, slots: MaybeCount } => Call;
        /// Goes to `callee`, which returns to this predicate's caller.
        0x24 "execute" Execute { callee: Predicate } => End;
        /// Returns to the caller.
        0x25 "proceed" Proceed => End;
        /// Calls `callee` on the argument registers. It needs no environment, and every register keeps its value.
        0x26 "call_builtin" CallBuiltin { callee: Predicate } => Next;
        /// The same, on `arguments`.
        0x27 "invoke" Invoke { callee: Predicate, arguments: Inputs } => Next;
        /// Goes to `label`.
        0x28 "jump" Jump { label: Goto } => End;
        /// Backtracks.
        0x29 "fail" Fail => End;
        /// Ends the run with success.
        0x2a "halt" Halt => End;
    }

    "Choice" Wam {
        /// Pushes a choice point that resumes at `alternative`. It keeps every register that is read from there on.
        0x30 "try_me_else" TryMeElse { alternative: Alternative } => Next;
        /// Reached by backtracking: makes the choice point resume at `alternative` next time.
        0x31 "retry_me_else" RetryMeElse { alternative: Alternative } => Next;
        /// Reached by backtracking: pops the choice point.
        0x32 "trust_me" TrustMe => Next;
        /// Pushes a choice point that resumes at the next instruction, and goes to `clause`.
        0x33 "try" Try { clause: Goto } => Retry;
        /// Reached by backtracking: makes the choice point resume at the next instruction, and goes to `clause`.
        0x34 "retry" Retry { clause: Goto } => Retry;
        /// Reached by backtracking: pops the choice point and goes to `clause`.
        0x35 "trust" Trust { clause: Goto } => End;
    }

    "Indexing" Wam {
        /// Branches on the type of `A1`.
        0x38 "switch_on_term" SwitchOnTerm { variable: Branch, constant: Branch, list: Branch, structure: Branch } => End;
        /// The same, telling the kinds of constant apart.
        0x39 "switch_on_type" SwitchOnType {
            variable: Branch, atom: Branch, integer: Branch, float: Branch, list: Branch, structure: Branch
        } => End;
        /// Goes to the first of `cases` whose constant is `A1`, or else to `default`.
        0x3a "switch_on_constant" SwitchOnConstant { cases: ConstantCases, default: Otherwise } => End;
        /// Goes to the first of `cases` whose functor is that of `A1`, or else to `default`.
        0x3b "switch_on_structure" SwitchOnStructure { cases: FunctorCases, default: Otherwise } => End;
    }

    "Cut" Wam {
        /// Removes the choice points made since this predicate was called. It must precede every `call`.
        0x40 "neck_cut" NeckCut => Next;
        /// Puts in `level` the level that `neck_cut` cuts to. It must precede every `call`.
        0x41 "get_level" GetLevel { level: Write } => Next;
        /// Puts in `level` the level of the newest choice point.
        0x42 "get_choice" GetChoice { level: Write } => Next;
        /// Removes the choice points newer than `level`.
        0x43 "cut" Cut { level: Read } => Next;
        /// Removes the alternatives of the one choice point at `level`, and keeps the newer ones.
        0x44 "soft_cut" SoftCut { level: Read } => Next;
    }

    "Exceptions" Wam {
        /// Opens a catch region. A ball thrown inside it undoes all that the region did and, if it unifies with
        /// `catcher`, goes to `handler` with a copy of the ball in `A1`. Other registers are as they were here.
        0x48 "catch_setup" CatchSetup { handler: Alternative, catcher: MaybeRead } => Next;
        /// Closes the innermost catch region. Backtracking into the region opens it again.
        0x49 "catch_cleanup" CatchCleanup => Next;
        /// Throws `A1`.
        0x4a "throw" Throw => End;
    }

    "Arithmetic" Wam {
        /// Evaluates `expression` as `is/2` does. The instructions below evaluate their inputs too.
        0x50 "eval" Eval { result: Write, expression: Input } => Next;
        /// Adds `left` and `right`.
        0x51 "add" Add { result: Write, left: Input, right: Input } => Next;
        /// Subtracts `right` from `left`.
        0x52 "sub" Sub { result: Write, left: Input, right: Input } => Next;
        /// Multiplies `left` and `right`.
        0x53 "mul" Mul { result: Write, left: Input, right: Input } => Next;
        /// Applies `function`, any that `is/2` knows, to `arguments`.
        0x54 "compute" Compute { result: Write, function: Functor, arguments: Inputs } => Next;
    }

    "Tests" Wam {
        /// Evaluates `left` and `right`, and goes to `otherwise` unless they are in `relation`.
        0x58 "test_number" TestNumber { relation: Comparison, left: Input, right: Input, otherwise: Branch } => Next;
        /// Goes to `otherwise` unless `left` and `right` are in `relation` by the standard order of terms.
        0x59 "test_order" TestOrder { relation: Comparison, left: Input, right: Input, otherwise: Branch } => Next;
        /// Goes to `otherwise` unless `term` is of `class`.
        0x5a "test_type" TestType { class: Type, term: Read, otherwise: Branch } => Next;
    }

    "Queries and debugging" Wam {
        /// Does nothing.
        0x60 "noop" Noop => Next;
        /// Records a snapshot of the machine for the debugger and for error reports.
        0x61 "dbg_snap" DbgSnap => Next;
        /// Notes the goal that `functor` makes of the argument registers. When the entry succeeds, the VM prints the
        /// noted goals with their bindings.
        0x62 "show_goal" ShowGoal { functor: Functor } => Next;
        /// Notes `term` in the same way.
        0x63 "show_term" ShowTerm { term: Read } => Next;
    }
}}}

pub(super) use rows;
