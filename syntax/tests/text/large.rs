//! Terms far too deep for the native stack.

use wam_syntax::*;

use crate::rewrite;

const DEPTH: usize = 1_000_000;

fn survives(before: &str, after: &str, count: usize) {
    let text = format!("[{}a{}]", before.repeat(count), after.repeat(count));
    assert!(rewrite(&text, &ReadOptions::goal(), WriteOptions::WRITEQ) == text);
}

#[test]
fn nested_arguments() {
    survives("f(", ")", DEPTH);
}

#[test]
fn nested_operators_and_brackets() {
    survives("", "+1", DEPTH / 10);
    survives("1^", "", DEPTH / 10);
    survives("-[{", "}]", DEPTH / 10);
}

#[test]
fn a_long_list() {
    survives("1,", "", DEPTH);
}
