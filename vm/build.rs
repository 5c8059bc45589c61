//! Compiles the Prolog library into the one object that the VM embeds.

use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=library");
    let mut paths: Vec<PathBuf> =
        fs::read_dir("library")?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<_>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "pl"));
    paths.sort();
    let mut sources = Vec::new();
    for path in &paths {
        sources.push(wam_syntax::decode(path.to_string_lossy(), fs::read(path)?)?);
    }
    let options = wam_compile::Options { module: Some(wam_object::SYSTEM_MODULE.into()) };
    let compiled = wam_compile::compile_sources(&sources, &options, &mut wam_syntax::MemoryFiles::default());
    let module = compiled.value.map(|compiled| compiled.module);
    let mut faults = compiled.diagnostics;
    faults.extend(module.iter().flat_map(wam_object::verify::check));
    match module {
        Some(module) if faults.is_empty() => Ok(fs::write(
            Path::new(&env::var("OUT_DIR")?).join("library.wo"),
            wam_object::elf::write_stripped(&module),
        )?),
        _ => {
            faults.iter().for_each(|fault| println!("cargo::error={fault}"));
            Err("the library does not compile cleanly".into())
        }
    }
}
