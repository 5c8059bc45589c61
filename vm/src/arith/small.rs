//! The commonest functions on 64-bit integers, for callers that have a general case to fall back on.

use super::Function;

/// None if the function takes other operands, or if the result is not plain.
#[inline(always)]
pub fn on_integers(function: Function, left: i64, right: i64) -> Option<i64> {
    // Many processors divide 32-bit numbers much faster.
    let narrow = || Some((u32::try_from(left).ok()?, u32::try_from(right).ok().filter(|&right| right > 0)?));
    match function {
        Function::Add => left.checked_add(right),
        Function::Sub => left.checked_sub(right),
        Function::Mul => left.checked_mul(right),
        Function::IntDiv => {
            narrow().map_or_else(|| left.checked_div(right), |(left, right)| Some((left / right).into()))
        }
        Function::Mod if let Some((left, right)) = narrow() => Some((left % right).into()),
        Function::Mod => (right > 0).then(|| left.rem_euclid(right)),
        Function::Rem => left.checked_rem(right),
        Function::ShiftRight => left.checked_shr(right.try_into().ok()?),
        Function::ShiftLeft => (0..63).contains(&right).then(|| left.checked_mul(1 << right))?,
        Function::And => Some(left & right),
        Function::Or => Some(left | right),
        Function::Xor => Some(left ^ right),
        Function::Min => Some(left.min(right)),
        Function::Max => Some(left.max(right)),
        _ => None,
    }
}
