//! The registers, labels and table rows that each kind of operand names.

use super::{Label, TableRef, Var};

/// Something outside an instruction that one of its operands names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mention {
    Read(Var),
    Write(Var),
    /// A label that control may go to.
    Jump(Label),
    /// A label reached by backtracking or by an exception.
    Alternative(Label),
    Row(TableRef),
}

/// Gives each kind a function of its own name, so that a walk over an instruction needs no [`Operand`](super::Operand).
macro_rules! mentions {
    (|$visit:ident| $($($kind:ident)|+: $value:pat => $body:expr,)*) => {
        #[allow(non_snake_case, unused_variables, clippy::borrowed_box)]
        pub(super) mod of {
            use super::Mention;
            use crate::instr::{TableRef, Target, Value, kinds};

            $($(
                #[inline(always)]
                pub fn $kind($value: &kinds::$kind, $visit: &mut impl FnMut(Mention)) {
                    $body
                }
            )+)*
        }

        impl super::Operand {
            /// Passes on what this operand names. A list or a pair names nothing itself.
            pub fn each_mention(&self, mut visit: impl FnMut(Mention)) {
                match self {
                    $($(Self::$kind(value) => of::$kind(value, &mut visit),)+)*
                    Self::List(_) | Self::Pair(_) => {}
                }
            }
        }
    };
}

mentions! { |visit|
    Read: &var => visit(Mention::Read(var)),
    Write: &var => visit(Mention::Write(var)),
    ReadArg: &register => visit(Mention::Read(register.into())),
    WriteArg: &register => visit(Mention::Write(register.into())),
    MaybeRead: var => var.iter().for_each(|var| Read(var, visit)),
    Input: value => match value {
        Value::Var(var) => Read(var, visit),
        Value::Constant(id) => Constant(id, visit),
    },
    Inputs: values => values.iter().for_each(|value| Input(value, visit)),
    Constant: &id => visit(Mention::Row(TableRef::Constant(id))),
    Functor: &id => visit(Mention::Row(TableRef::Functor(id))),
    Predicate: &id => visit(Mention::Row(TableRef::Predicate(id))),
    Goto: &label => visit(Mention::Jump(label)),
    Branch | Otherwise: target => match target {
        Target::Label(label) => Goto(label, visit),
        Target::Fail => {}
    },
    Alternative: &label => visit(Mention::Alternative(label)),
    ConstantCases: cases => for (key, target) in cases {
        Constant(key, visit);
        Branch(target, visit);
    },
    FunctorCases: cases => for (key, target) in cases {
        Functor(key, visit);
        Branch(target, visit);
    },
    Count | MaybeCount | Comparison | Type: _ => (),
}
