//! Properties over random terms and random text.

use std::fs;
use std::process::{Command, Stdio};

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use wam_syntax::*;

use crate::{EXTRA_OPS, ops, read, rewrite};

const NAMES: &[&str] = &[
    "a", "B", "", "[]", "{}", ".", ",", "|", ";", "!", "-", "+", "*", "^", "=", ":-", "\\+", "mod", "/*", "@@", "$x",
    "dynamic", "fy", "yf", "yfx", "fx", "++", "X y", "N t", "a'\\\n",
];

fn name() -> impl Strategy<Value = String> {
    select(NAMES).prop_map(|name| quoted(name).to_string())
}

/// Terms in functional notation.
fn term(leaf: impl Strategy<Value = String> + 'static) -> impl Strategy<Value = String> {
    leaf.prop_recursive(5, 40, 2, |inner| {
        (name(), prop::collection::vec(inner, 1..=2)).prop_map(|(name, parts)| format!("{name}({})", parts.join(",")))
    })
}

fn ordinary_leaf() -> impl Strategy<Value = String> {
    prop_oneof![
        3 => name(),
        2 => (-1..3i8).prop_map(|n| n.to_string()),
        1 => prop::num::f64::NORMAL.prop_map(|x| format!("{x:.20e}")),
    ]
}

fn any_leaf() -> impl Strategy<Value = String> {
    prop_oneof![
        8 => ordinary_leaf(),
        1 => any::<i128>().prop_map(|n| n.to_string()),
        1 => prop::collection::vec(any::<char>(), 0..3).prop_map(|name| quoted(&String::from_iter(name)).to_string()),
        1 => Just("X".to_owned()),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_written_term_reads_back(text in term(any_leaf())) {
        let (terms, clause) = read(&text, &ReadOptions::goal()).unwrap();
        for options in [WriteOptions::WRITEQ, WriteOptions::CANONICAL] {
            let written = format!("{} .", display(&terms, clause.term, &ops(), options));
            let (again, clause_again) = read(&written, &ReadOptions::default()).expect(&written);
            prop_assert!(terms.identical(clause.term, &again, clause_again.term), "{written}");
            prop_assert_eq!(ClauseScanner::new().feed(&format!("{written}\n")), Some(written.len()));
        }
    }

    #[test]
    fn a_float_reads_back_to_its_bits(bits: u64, fill_exponent: bool) {
        let bits = if fill_exponent { bits | f64::INFINITY.to_bits() } else { bits };
        let again = parse_number(&float(f64::from_bits(bits)).to_string());
        prop_assert!(matches!(again, Ok(Number::Float(value)) if value.to_bits() == bits));
    }

    #[test]
    fn any_text_is_read_to_its_end(text in "[a0x1eX_.,|'\"`\\\\/*%(){}\\[\\] \né’-]{0,24}", convert: bool) {
        let options = ReadOptions { char_conversions: convert.then_some(('é', '.')).into_iter().collect(), ..ReadOptions::default() };
        let source = Source::new("f", text);
        let (mut reader, mut offset) = (Reader::new(&source.text), 0);
        while let Some(outcome) = reader.read(&mut Terms::new(), &ops(), &options).transpose() {
            let span = outcome.map_or_else(|error| error.span, |clause| clause.span);
            prop_assert!(source.text.get(span.range()).is_some() && reader.offset() > offset);
            offset = reader.offset();
        }
        prop_assert_eq!(reader.offset(), source.text.len());
    }
}

#[test]
#[ignore = "needs gprolog 1.4.5"]
fn gnu_prolog_writes_the_same() {
    let (strategy, mut runner) = (term(ordinary_leaf()), TestRunner::deterministic());
    let texts: Vec<_> = (0..3000).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect();
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("in"), texts.join(" .\n") + " .\n").unwrap();
    let definitions =
        EXTRA_OPS.map(|(priority, kind, name)| format!("op({priority},{},'{name}'),", kind.name())).concat();
    let goal = definitions
        + "see(in), tell(out), repeat, read(T), (T == end_of_file -> told, halt ; \
           writeq(T), put_code(1), write(T), put_code(1), write_canonical(T), put_code(1), \
           write_term(T, [max_depth(3)]), put_code(1), fail)";
    Command::new("gprolog").args(["--init-goal", &goal]).current_dir(&directory).stdin(Stdio::null()).output().unwrap();

    let output = fs::read_to_string(directory.path().join("out")).unwrap();
    let mut theirs = output.split('\x01');
    let shallow = WriteOptions { max_depth: 3, ..WriteOptions::default() };
    let mut differences = Vec::new();
    for text in &texts {
        for options in [WriteOptions::WRITEQ, WriteOptions::WRITE, WriteOptions::CANONICAL, shallow] {
            let (ours, theirs) = (rewrite(text, &ReadOptions::goal(), options), theirs.next().unwrap());
            if ours != theirs {
                differences.push(format!("{text:?}: {ours:?}, not {theirs:?}"));
            }
        }
    }
    differences.sort_by_key(String::len);
    assert!(differences.is_empty(), "{} differ:\n{}", differences.len(), differences.join("\n"));
}
