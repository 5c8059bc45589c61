//! A number off the heap, as arithmetic sees it.

use dashu_int::IBig;

/// `Big` holds only what `Int` cannot.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Int(i64),
    Float(f64),
    Big(Box<IBig>),
}

impl From<IBig> for Number {
    fn from(value: IBig) -> Number {
        i64::try_from(&value).map_or_else(|_| Number::Big(Box::new(value)), Number::Int)
    }
}
