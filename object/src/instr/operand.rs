//! The kinds of operand that instructions take.

use crate::{ConstantId, FunctorId, PredicateId};

/// An X register, counted from 0. The first `n` pass a call's arguments; listings call register 0 `A1` or `X1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct X(pub u16);

/// A register or an environment slot, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Var {
    X(u16),
    Y(u16),
}

impl From<X> for Var {
    fn from(X(number): X) -> Var {
        Var::X(number)
    }
}

/// What an arithmetic or test instruction reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Var(Var),
    Constant(ConstantId),
}

/// An instruction of the same predicate, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub u32);

/// Where a branch goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Label(Label),
    Fail,
}

macro_rules! keywords {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $byte:literal $word:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum $name {
            $($variant = $byte,)*
        }

        impl $name {
            pub const ALL: &[$name] = &[$($name::$variant),*];

            /// How assembly spells it.
            pub fn keyword(self) -> &'static str {
                match self {
                    $($name::$variant => $word,)*
                }
            }

            pub fn from_keyword(word: &str) -> Option<$name> {
                Self::ALL.iter().copied().find(|choice| choice.keyword() == word)
            }

            pub fn from_byte(byte: u8) -> Option<$name> {
                Self::ALL.iter().copied().find(|&choice| choice as u8 == byte)
            }
        }
    };
}

keywords! {
    /// How two values compare.
    Relation { Eq = 0 "eq", Ne = 1 "ne", Lt = 2 "lt", Le = 3 "le", Gt = 4 "gt", Ge = 5 "ge", }
}

keywords! {
    /// A class of terms, named as the built-in predicate that tests for it.
    TermType {
        Var = 0 "var",
        Nonvar = 1 "nonvar",
        Atom = 2 "atom",
        Integer = 3 "integer",
        Float = 4 "float",
        Number = 5 "number",
        Atomic = 6 "atomic",
        Compound = 7 "compound",
        Callable = 8 "callable",
    }
}

keywords! {
    /// A predicate that is built into the LAM, and wins over a program's own of that name.
    LamBuiltin { Write = 0 "write", Nl = 1 "nl", Halt = 2 "halt", Unify = 3 "=", Print = 4 "print", PrintSubst = 5 "print_subst", }
}

keywords! {
    /// An operator of the LAM's expressions, which code holds as an atom.
    LamOperator { Add = 0 "+", Subtract = 1 "-", Multiply = 2 "*", Divide = 3 "/", Negate = 4 "neg", }
}

impl Relation {
    /// The predicate that compares numbers in this way.
    pub fn arithmetic_name(self) -> &'static str {
        ["=:=", "=\\=", "<", "=<", ">", ">="][self as usize]
    }

    /// The predicate that compares terms in this way.
    pub fn order_name(self) -> &'static str {
        ["==", "\\==", "@<", "@=<", "@>", "@>="][self as usize]
    }
}

/// Declares each kind of operand with its Rust type.
macro_rules! operand_kinds {
    ($($(#[$doc:meta])* $kind:ident($type:ty),)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum OperandKind {
            $($(#[$doc])* $kind,)*
            List(&'static OperandKind),
            Pair(&'static [OperandKind; 2]),
        }

        /// Any operand, for code that treats all instructions alike.
        #[derive(Clone, Debug, PartialEq)]
        pub enum Operand {
            $($(#[$doc])* $kind($type),)*
            List(Box<[Operand]>),
            Pair(Box<[Operand; 2]>),
        }

        /// The Rust type of each kind, under the kind's name.
        pub mod kinds {
            use super::*;
            $(pub type $kind = $type;)*
        }
    };
}

operand_kinds! {
    /// A register or slot that the instruction reads.
    Read(Var),
    /// A register or slot that it sets.
    Write(Var),
    /// An argument register that it reads.
    ReadArg(X),
    /// An argument register that it sets.
    WriteArg(X),
    /// A register or slot that it reads, which may be left out.
    MaybeRead(Option<Var>),
    /// A register or slot that it reads, or a constant.
    Input(Value),
    /// Any number of those.
    Inputs(Box<[Value]>),
    Constant(ConstantId),
    Functor(FunctorId),
    Predicate(PredicateId),
    Count(u32),
    /// A count that may be left out.
    MaybeCount(Option<u32>),
    /// A label that control goes to.
    Goto(Label),
    /// A label that control may go to, or `fail`.
    Branch(Target),
    /// A label reached by backtracking or by an exception.
    Alternative(Label),
    ConstantCases(Box<[(ConstantId, Target)]>),
    FunctorCases(Box<[(FunctorId, Target)]>),
    /// Where a table goes for any other key. Text may leave it out, for `fail`.
    Otherwise(Target),
    Comparison(Relation),
    Type(TermType),
}

impl Operand {
    /// Visits this operand or, if it is a list or a pair, all that it holds. The table bounds the depth.
    pub fn each_part(&mut self, visit: &mut impl FnMut(&mut Operand)) {
        match self {
            Operand::List(items) => items.iter_mut().for_each(|item| item.each_part(visit)),
            Operand::Pair(items) => items.iter_mut().for_each(|item| item.each_part(visit)),
            _ => visit(self),
        }
    }

    /// Visits the labels of an operand that is neither a list nor a pair.
    pub fn each_label(&mut self, visit: &mut impl FnMut(&mut Label)) {
        let mut branch = |target: &mut Target| {
            if let Target::Label(label) = target {
                visit(label);
            }
        };
        match self {
            Operand::Branch(target) | Operand::Otherwise(target) => branch(target),
            Operand::ConstantCases(cases) => cases.iter_mut().for_each(|(_, target)| branch(target)),
            Operand::FunctorCases(cases) => cases.iter_mut().for_each(|(_, target)| branch(target)),
            Operand::Goto(label) | Operand::Alternative(label) => visit(label),
            _ => {}
        }
    }

    pub fn into_list(self) -> Option<Box<[Operand]>> {
        if let Operand::List(items) = self { Some(items) } else { None }
    }

    pub fn into_pair(self) -> Option<[Operand; 2]> {
        if let Operand::Pair(items) = self { Some(*items) } else { None }
    }
}
