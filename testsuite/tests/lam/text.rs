//! Reading LAM text: expressions against their meaning.

use crate::{Ending, run};
use proptest::prelude::*;

/// The text, how tightly it binds, and its value unless that is an error. `R1` holds 7.
fn expressions() -> impl Strategy<Value = (String, u8, Option<i32>)> {
    let number = prop_oneof![8 => -9..10, 1 => Just(i32::MAX), 1 => Just(i32::MIN)];
    let leaf = prop_oneof![number.prop_map(|n: i32| (n.to_string(), 3, Some(n))), Just(("R1".to_owned(), 3, Some(7)))];
    leaf.prop_recursive(4, 16, 2, |inner| {
        (0..5usize, inner.clone(), inner, any::<bool>()).prop_map(|(operator, left, right, is_spaced)| {
            let part = |(text, strength, _): &(String, u8, _), least| {
                if *strength < least { format!("({text})") } else { text.clone() }
            };
            if operator == 4 {
                return (format!("- {}", part(&left, 3)), 3, left.2.and_then(i32::checked_neg));
            }
            let apply = [i32::checked_add, i32::checked_sub, i32::checked_mul, i32::checked_div][operator];
            let (sign, strength, space) =
                (["+", "-", "*", "/"][operator], 1 + operator as u8 / 2, if is_spaced { " " } else { "" });
            let text = format!("{}{space}{sign}{space}{}", part(&left, strength), part(&right, strength + 1));
            (text, strength, left.2.zip(right.2).and_then(|(left, right)| apply(left, right)))
        })
    })
}

proptest! {
    #[test]
    fn expressions_mean_what_they_do_in_school((text, _, value) in expressions()) {
        let expected = value.map_or((Ending::Threw, String::new()), |value| (Ending::Succeeded, value.to_string()));
        prop_assert_eq!(run(&format!("PUT_CONST R1, 7\nARITHMETIC_IS R0, {text}\nCALL write")), expected);
    }
}

#[test]
fn an_expression_may_nest_deeply() {
    let text = format!("ARITHMETIC_IS R0, {}0{}\nCALL write", "1 + (".repeat(100_000), ")".repeat(100_000));
    assert_eq!(run(&text), (Ending::Succeeded, "100000".into()));
}
