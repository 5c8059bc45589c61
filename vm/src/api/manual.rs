//! Generates `docs/builtins.md` from the tables and the library. `WAM_UPDATE_DOCS=1` rewrites the file.

use std::collections::BTreeSet;
use std::path::Path;
use std::{env, fs};

use indexmap::IndexMap;

use crate::arith::Function;
use crate::builtins::TOPICS;
use crate::engine::PRIMITIVES;

const PREFACE: &str = "\
# Built-in predicates

<!-- Generated from vm/src/builtins and vm/library by `WAM_UPDATE_DOCS=1 cargo test -p wam-vm --lib manual`. -->

`+` marks an input, `-` an output, `?` either, and `:` a goal. A program may define any name here for itself, except
the control constructs and built-ins of ISO Prolog.
";

/// The entries under each heading. An entry starts with a sample call in backquotes.
fn entries() -> IndexMap<String, Vec<String>> {
    let mut topics = IndexMap::<String, Vec<String>>::new();
    let mut add = |topic: &str, entry: &str| {
        let (entries, entry) = (topics.entry(topic.to_owned()).or_default(), entry.trim().to_owned());
        if !entry.is_empty() && !entries.contains(&entry) {
            entries.push(entry);
        }
    };
    PRIMITIVES.iter().for_each(|primitive| add("Control", primitive.summary));
    TOPICS.iter().for_each(|(topic, builtins)| builtins.iter().for_each(|builtin| add(topic, builtin.summary)));

    let library = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("library")).unwrap();
    for path in library.map(|entry| entry.unwrap().path()).collect::<BTreeSet<_>>() {
        // A file opens with `% Heading: ...`. An entry opens with `%!`, and goes on over comment lines.
        let text = fs::read_to_string(path).unwrap();
        let topic = text.trim_start_matches("% ").split([':', '.', '\n']).next().unwrap();
        for entry in text.split("\n%!").skip(1) {
            let mut lines = entry.lines();
            let first = lines.next().unwrap_or_default().to_owned();
            add(topic, &lines.map_while(|line| line.strip_prefix('%')).fold(first, |entry, more| entry + more));
        }
    }
    Function::ALL.iter().for_each(|function| add("Arithmetic functions", function.summary()));
    topics.retain(|_, entries| !entries.is_empty());
    topics
}

#[test]
fn the_manual_is_current() {
    let section = |(topic, entries): (String, Vec<String>)| format!("\n## {topic}\n\n- {}\n", entries.join("\n- "));
    let text = PREFACE.to_owned() + &entries().into_iter().map(section).collect::<String>();
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/builtins.md");
    if env::var_os("WAM_UPDATE_DOCS").is_some() {
        fs::write(&path, &text).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == text, "docs/builtins.md is stale: run with WAM_UPDATE_DOCS=1");
}

#[test]
fn the_manual_names_every_public_predicate() {
    let text = entries().into_values().flatten().collect::<Vec<_>>().join("\n");
    let code: Vec<_> = text.split('`').skip(1).step_by(2).collect();
    let is_named = |name: &str| match name.starts_with(char::is_alphabetic) {
        true => code.iter().any(|code| code.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)),
        false => code.iter().any(|code| code.contains(name)),
    };
    let public = super::system_predicates().map(|(name, ..)| name).filter(|name| !name.starts_with('$'));
    assert_eq!(public.filter(|name| !is_named(name)).collect::<BTreeSet<_>>(), BTreeSet::new());
}
