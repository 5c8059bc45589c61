//! Keeps the table of `docs/limits.md` equal to the constants. `WAM_UPDATE_DOCS=1` rewrites it.

use std::{env, fs};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/limits.md");
const HEADING: &str = "| Limit on | Value | Constant |\n|---|--:|---|\n";

fn with_commas(value: u64) -> String {
    if value < 1000 { value.to_string() } else { format!("{},{:03}", with_commas(value / 1000), value % 1000) }
}

#[test]
fn the_table_of_limits_is_current() {
    let page = fs::read_to_string(PAGE).unwrap();
    let (before, rest) = page.split_once(HEADING).unwrap();
    let (_, after) = rest.split_once("\n\n").unwrap();
    let limits = wam_syntax::limits::ALL.iter().chain(wam_object::limits::ALL);
    let rows = limits.map(|&(name, value, meaning)| format!("|{meaning} | {} | `{name}` |\n", with_commas(value)));
    let wanted = format!("{before}{HEADING}{}\n{after}", String::from_iter(rows));
    if env::var_os("WAM_UPDATE_DOCS").is_some() {
        fs::write(PAGE, wanted).unwrap();
    } else {
        assert!(page == wanted, "docs/limits.md is stale: run with WAM_UPDATE_DOCS=1");
    }
}
