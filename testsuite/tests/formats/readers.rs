//! A quick, seeded run of each reader's fuzz target, and the inputs that fuzzing has found faults with.

use std::fs;
use std::panic::catch_unwind;
use wam_fuzz::Reader;
use wam_fuzz::corpus::{Corpus, files};
use wam_testsuite::random::{Dice, seeds};
use wam_testsuite::tools;

fn check(reader: Reader, input: &[u8]) -> bool {
    catch_unwind(|| reader.check(input)).unwrap_or_else(|_| panic!("{reader:?} on b\"{}\"", input.escape_ascii()))
}

/// Binary files keep their length, since nearly every other change would break their outermost layer.
fn mutate(reader: Reader, mut input: Vec<u8>, words: &[String], dice: &mut Dice) -> Vec<u8> {
    for _ in 0..=dice.below(3) {
        let start = dice.below(input.len() + 1);
        let end = input.len().min(start + dice.pick(&[0, 1, 1, 4, 12]));
        if matches!(reader, Reader::Object | Reader::Archive) {
            input[start..end].fill(dice.pick(&[0, 1, 2, 3, b'9', 0x7f, 0xff]));
        } else {
            let word = words[dice.below(words.len())].as_str();
            input.splice(start..end, dice.pick(&[word, word, ""]).bytes());
        }
    }
    input
}

#[test]
fn mutated_inputs_are_read_or_refused() {
    let corpus = Corpus::gather().thinned(16);
    for reader in Reader::all() {
        let (mut inputs, words) = (corpus.seeds(reader), corpus.words(reader));
        inputs.sort_by_key(Vec::len);
        let mut outcomes = [0; 2];
        for seed in seeds(0..100).unwrap() {
            let dice = &mut Dice::new(seed);
            // Short inputs are quicker, and so are chosen more often.
            let input = inputs[dice.below(inputs.len()).min(dice.below(inputs.len()))].clone();
            outcomes[usize::from(check(reader, &mutate(reader, input, &words, dice)))] += 1;
        }
        assert!(!outcomes.contains(&0), "{reader:?} refused and accepted {outcomes:?}");
    }
}

#[test]
fn findings_stay_fixed() {
    let folder = tools::root().join("testsuite/fuzz/findings");
    let mut count = 0;
    for reader in Reader::all() {
        for path in files(&folder.join(reader.name())) {
            check(reader, &fs::read(path).unwrap());
            count += 1;
        }
    }
    assert!(count > 0);
}
