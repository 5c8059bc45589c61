//! Tests of the crate as its users see it, in one binary.

mod decoding;
mod large;
mod operators;
mod random;
mod reading;
mod writing;

use wam_syntax::*;

/// The standard operators and some of every other kind.
const EXTRA_OPS: [(i64, Specifier, &str); 7] = [
    (200, Specifier::Fy, "fy"),
    (200, Specifier::Yf, "yf"),
    (200, Specifier::Yfx, "yfx"),
    (200, Specifier::Xf, "++"),
    (300, Specifier::Fx, "fx"),
    (700, Specifier::Xfx, "X y"),
    (750, Specifier::Fy, "N t"),
];

fn ops() -> Ops {
    let mut ops = Ops::new();
    for (priority, specifier, name) in EXTRA_OPS {
        ops.define(priority, specifier, name).unwrap();
    }
    ops
}

fn read(text: &str, options: &ReadOptions) -> Result<(Terms, ReadTerm), SyntaxError> {
    let mut terms = Terms::new();
    let clause = Reader::new(text).read(&mut terms, &ops(), options)?.expect("a term");
    Ok((terms, clause))
}

fn rewrite(text: &str, reading: &ReadOptions, writing: WriteOptions) -> String {
    let (terms, clause) = read(text, reading).unwrap_or_else(|error| panic!("{text}: {error}"));
    display(&terms, clause.term, &ops(), writing).to_string()
}

/// The rows of a table whose two columns are set apart by ` ==> `.
fn rows(table: &str) -> impl Iterator<Item = (&str, &str)> {
    table.trim().lines().map(|row| row.trim().split_once(" ==> ").expect("two columns"))
}
