//! A diagnostic as one line of JSON. docs/tools.md describes the fields.

use serde::Serialize;
use wam_syntax::chars::is_invisible;
use wam_syntax::{Diagnostic, Location};

#[derive(Serialize)]
struct Record<'a> {
    code: &'a str,
    severity: &'a str,
    #[serde(flatten)]
    main: Message<'a>,
    related: Vec<Message<'a>>,
    help: Option<&'a str>,
}

#[derive(Serialize)]
struct Message<'a> {
    message: &'a str,
    file: Option<&'a str>,
    line: Option<u32>,
    column: Option<u32>,
    width: Option<u32>,
}

impl<'a> Message<'a> {
    fn new(message: &'a str, location: Option<&'a Location>) -> Self {
        let known = |field: fn(&Location) -> u32| location.map(field).filter(|&number| number != 0);
        let file = location.map(|location| &*location.file);
        Message { message, file, line: known(|l| l.line), column: known(|l| l.column), width: known(|l| l.width) }
    }
}

pub fn line(diagnostic: &Diagnostic) -> String {
    let record = Record {
        code: diagnostic.code.id,
        severity: super::severity_name(diagnostic.code.severity),
        main: Message::new(&diagnostic.message, diagnostic.location.as_ref()),
        related: diagnostic.related.iter().map(|(location, note)| Message::new(note, Some(location))).collect(),
        help: diagnostic.help.as_deref(),
    };
    let json = serde_json::to_string(&record).expect("strings and integers always serialize");
    // JSON lets through some characters that terminals act on, or that readers take for line breaks.
    let escaped = |c| if is_invisible(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
    (if json.contains(is_invisible) { json.chars().map(escaped).collect() } else { json }) + "\n"
}

pub fn statistics(statistics: &wam_vm::Statistics) -> String {
    let record = serde_json::json!({ "statistics": {
        "seconds": statistics.elapsed.as_secs_f64(),
        "inferences": statistics.inferences,
        "peak_bytes": statistics.peak_bytes,
        "collections": statistics.collections,
        "collection_seconds": statistics.collection_time.as_secs_f64(),
        "compiled_predicates": statistics.compiled_predicates,
        "compile_seconds": statistics.compile_time.as_secs_f64(),
    }});
    format!("{record}\n")
}
