//! The table of evaluable functions: name, operands, line in the manual and definition.

use super::{bits, exact, float};
use crate::store::Number::{self, Float, Int};
use crate::store::{Atom, Cell, ErrorKind, Functor, Result, Store};
use std::cmp::Ordering;
use std::f64::consts;

macro_rules! functions {
    (|$store:ident| $(#[doc = $summary:literal] $variant:ident = $name:ident($($operand:ident),*) => $value:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum Function {
            $(#[doc = $summary] $variant,)*
        }

        impl Function {
            #[cfg(test)]
            pub const ALL: &[Function] = &[$(Function::$variant),*];

            #[inline]
            pub fn of(functor: Functor) -> Option<Function> {
                match (functor.name(), functor.arity()) {
                    $((Atom::$name, arity) if arity == Function::$variant.arity() => Some(Function::$variant),)*
                    _ => None,
                }
            }

            pub const fn functor(self) -> Functor {
                match self {
                    $(Function::$variant => {
                        const { Functor::new(Atom::$name, <[&str]>::len(&[$(stringify!($operand)),*])) }
                    })*
                }
            }

            /// For the manual: a sample in backquotes, then its value. I, J and N are integers, and F is a float.
            #[cfg(test)]
            pub fn summary(self) -> &'static str {
                match self {
                    $(Function::$variant => $summary,)*
                }
            }

            /// The store is for the culprits of errors, and for its memory limit.
            pub fn apply(self, $store: &mut Store, operands: &[Number]) -> Result<Number> {
                match (self, operands) {
                    $((Function::$variant, [$($operand),*]) => $value,)*
                    _ => Err(ErrorKind::NotEvaluable(Functor::new(self.functor().name(), operands.len())).into()),
                }
            }
        }
    };
}

impl Function {
    /// At most 2.
    pub const fn arity(self) -> usize {
        self.functor().arity()
    }
}

functions! {
    |store|
    /// `X + Y` is the sum.
    Add = PLUS(x, y) => exact::add(x, y);
    /// `X - Y` is the difference.
    Sub = MINUS(x, y) => exact::subtract(x, y);
    /// `X * Y` is the product.
    Mul = STAR(x, y) => exact::multiply(store, x, y);
    /// `X / Y` is the quotient, always a float.
    Divide = SLASH(x, y) => float::divide(x, y);
    /// `I // J` is the quotient, rounded toward zero.
    IntDiv = DOUBLE_SLASH(x, y) => exact::quotient(store, x, y);
    /// `I div J` is the quotient, rounded down.
    FloorDiv = DIV(x, y) => exact::floored_quotient(store, x, y);
    /// `I mod J` is the remainder with the sign of J.
    Mod = MOD(x, y) => exact::modulo(store, x, y);
    /// `I rem J` is the remainder with the sign of I.
    Rem = REM(x, y) => exact::remainder(store, x, y);
    /// `-X` is the negation.
    Neg = MINUS(x) => Ok(exact::negate(x));
    /// `+X` is X.
    Plus = PLUS(x) => Ok(x.clone());
    /// `inc(X)` is X + 1.
    Inc = INC(x) => exact::add(x, &Int(1));
    /// `dec(X)` is X - 1.
    Dec = DEC(x) => exact::subtract(x, &Int(1));
    /// `abs(X)` is the absolute value.
    Abs = ABS(x) => Ok(exact::abs(x));
    /// `sign(X)` is -1, 0 or 1, in the type of X.
    Sign = SIGN(x) => Ok(exact::sign(x));
    /// `copysign(X, Y)` is the float with the size of X and the sign of Y.
    CopySign = COPYSIGN(x, y) => float::binary(x, y, f64::copysign);
    /// `min(X, Y)` is the lesser; of an equal integer and float, the integer.
    Min = MIN(x, y) => Ok(exact::extreme(x, y, Ordering::Less));
    /// `max(X, Y)` is the greater; of an equal integer and float, the integer.
    Max = MAX(x, y) => Ok(exact::extreme(x, y, Ordering::Greater));
    /// `gcd(I, J)` is the greatest common divisor.
    Gcd = GCD(x, y) => exact::gcd(store, x, y);
    /// `X ^ Y` is the power, exact for two integers.
    Power = CARET(x, y) => exact::power(store, x, y);
    /// `X ** Y` is the power, always a float.
    FloatPower = DOUBLE_STAR(x, y) => float::power(x, y);
    /// `I << J` shifts left, or right if J is negative.
    ShiftLeft = SHIFT_LEFT(x, y) => bits::shift_left(store, x, y);
    /// `I >> J` shifts right, keeping the sign, or left if J is negative.
    ShiftRight = SHIFT_RIGHT(x, y) => bits::shift_right(store, x, y);
    /// `I /\ J` is the bitwise and.
    And = WEDGE(x, y) => bits::and(store, x, y);
    /// `I \/ J` is the bitwise or.
    Or = VEE(x, y) => bits::or(store, x, y);
    /// `xor(I, J)` is the bitwise exclusive or.
    Xor = XOR(x, y) => bits::xor(store, x, y);
    /// `\I` is the bitwise complement.
    Not = BACKSLASH(x) => bits::xor(store, x, &Int(-1));
    /// `msb(N)` is the place of the highest set bit, from 0; -1 if there is none.
    Msb = MSB(x) => bits::highest(store, x);
    /// `lsb(I)` is the place of the lowest set bit, from 0; -1 if there is none.
    Lsb = LSB(x) => bits::lowest(store, x);
    /// `popcount(N)` is the number of set bits.
    Popcount = POPCOUNT(x) => bits::count(store, x);
    /// `float(X)` is the nearest float.
    Float = FLOAT(x) => float::unary(x, |value| value);
    /// `integer(X)` is the nearest integer; a half goes away from zero.
    Integer = INTEGER(x) => float::nearest_integer(store, x);
    /// `round(F)` is the nearest integer; a half goes up.
    Round = ROUND(x) => float::to_integer(store, x, float::round_half_up);
    /// `truncate(F)` is the next integer toward zero.
    Truncate = TRUNCATE(x) => float::to_integer(store, x, f64::trunc);
    /// `floor(F)` is the next integer downward.
    Floor = FLOOR(x) => float::to_integer(store, x, f64::floor);
    /// `ceiling(F)` is the next integer upward.
    Ceiling = CEILING(x) => float::to_integer(store, x, f64::ceil);
    /// `float_integer_part(F)` is F without its fraction.
    IntegerPart = FLOAT_INTEGER_PART(x) => float::part(store, x, f64::trunc);
    /// `float_fractional_part(F)` is the fraction, with the sign of F.
    FractionalPart = FLOAT_FRACTIONAL_PART(x) => float::part(store, x, f64::fract);
    /// `sqrt(X)` is the square root.
    Sqrt = SQRT(x) => float::unary(x, f64::sqrt);
    /// `exp(X)` is e to the power X.
    Exp = EXP(x) => float::unary(x, f64::exp);
    /// `log(X)` is the natural logarithm.
    Log = LOG(x) => float::logarithm(x, f64::ln);
    /// `log(Base, X)` is the logarithm to a base.
    LogBase = LOG(x, y) => float::logarithm_to_base(x, y);
    /// `log2(X)` is the logarithm to base 2.
    Log2 = LOG2(x) => float::logarithm(x, f64::log2);
    /// `log10(X)` is the logarithm to base 10.
    Log10 = LOG10(x) => float::logarithm(x, f64::log10);
    /// `sin(X)` is the sine of X radians.
    Sin = SIN(x) => float::unary(x, f64::sin);
    /// `cos(X)` is the cosine.
    Cos = COS(x) => float::unary(x, f64::cos);
    /// `tan(X)` is the tangent.
    Tan = TAN(x) => float::unary(x, f64::tan);
    /// `cot(X)` is the cotangent.
    Cot = COT(x) => float::with_poles(x, |value| value.tan().recip());
    /// `asin(X)` is the arc sine.
    Asin = ASIN(x) => float::unary(x, f64::asin);
    /// `acos(X)` is the arc cosine.
    Acos = ACOS(x) => float::unary(x, f64::acos);
    /// `atan(X)` is the arc tangent.
    Atan = ATAN(x) => float::unary(x, f64::atan);
    /// `atan2(Y, X)` is the angle of the point (X, Y).
    Atan2 = ATAN2(x, y) => float::angle(x, y);
    /// `atan(Y, X)` is `atan2(Y, X)`.
    AtanOfPoint = ATAN(x, y) => float::angle(x, y);
    /// `sinh(X)` is the hyperbolic sine.
    Sinh = SINH(x) => float::unary(x, f64::sinh);
    /// `cosh(X)` is the hyperbolic cosine.
    Cosh = COSH(x) => float::unary(x, f64::cosh);
    /// `tanh(X)` is the hyperbolic tangent.
    Tanh = TANH(x) => float::unary(x, f64::tanh);
    /// `asinh(X)` is the inverse hyperbolic sine.
    Asinh = ASINH(x) => float::unary(x, f64::asinh);
    /// `acosh(X)` is the inverse hyperbolic cosine.
    Acosh = ACOSH(x) => float::unary(x, f64::acosh);
    /// `atanh(X)` is the inverse hyperbolic tangent.
    Atanh = ATANH(x) => float::with_poles(x, f64::atanh);
    /// `pi` is 3.14159...
    Pi = PI() => Ok(Float(consts::PI));
    /// `e` is 2.71828...
    E = E() => Ok(Float(consts::E));
    /// `epsilon` is the gap between 1.0 and the next float.
    Epsilon = EPSILON() => Ok(Float(f64::EPSILON));
    /// `inf` is the float above all others.
    Infinity = INF() => Ok(Float(f64::INFINITY));
    /// `nan` is the float that is not a number.
    Nan = NAN() => Ok(Float(f64::NAN));
    /// `max_integer` is the flag of that name, 2^60 - 1, though integers have no bound.
    MaxInteger = MAX_INTEGER() => Ok(Int(Cell::MAX_INT));
    /// `min_integer` is -2^60.
    MinInteger = MIN_INTEGER() => Ok(Int(Cell::MIN_INT));
}
