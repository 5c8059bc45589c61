//! An unbounded integer, which keeps the choice of a big-number crate out of the API.

use std::fmt;

use dashu_int::IBig;

/// It converts from Rust's integers, and to and from decimal text.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer(pub(super) IBig);

impl Integer {
    /// None unless `text` is decimal digits, with or without a sign.
    pub fn from_decimal(text: &str) -> Option<Integer> {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok().map(Integer))?
    }

    /// None if it does not fit.
    pub fn to_i64(&self) -> Option<i64> {
        (&self.0).try_into().ok()
    }

    /// None if it does not fit.
    pub fn to_i128(&self) -> Option<i128> {
        (&self.0).try_into().ok()
    }
}

macro_rules! conversions {
    ($($from:ty)*) => {$(
        impl From<$from> for Integer {
            fn from(value: $from) -> Integer {
                Integer(value.into())
            }
        }

        impl From<$from> for super::Term {
            fn from(value: $from) -> super::Term {
                super::Term::Integer(value.into())
            }
        }
    )*};
}

conversions!(i32 i64 i128 u32 u64 usize);

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[test]
fn decimal_text_converts_both_ways() {
    let large = Integer::from_decimal("-1267650600228229401496703205376").unwrap();
    assert_eq!((large.to_i64(), large.to_i128()), (None, Some(-1 << 100)));
    assert_eq!(large.to_string(), "-1267650600228229401496703205376");
    assert!(["", "-", "1_000", "0x10", "1.0", "--1"].iter().all(|text| Integer::from_decimal(text).is_none()));
}
