//! Embeds every page in `explain/`, so that adding a page needs no list to be edited.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=explain");
    let mut names =
        fs::read_dir("explain")?.map(|entry| Ok(entry?.file_name())).collect::<std::io::Result<Vec<_>>>()?;
    names.sort();
    let mut table = String::from("&[\n");
    for code in names.iter().filter_map(|name| name.to_str()?.strip_suffix(".md")) {
        writeln!(table, r#"("{code}", include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/explain/{code}.md"))),"#)?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("pages.rs"), table + "]")?)
}
