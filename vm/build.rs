//! Compiles the Prolog library into the one object that the VM embeds.

use std::path::{Path, PathBuf};
use std::{env, fs};

use wam_object::verify;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=library");
    let mut paths: Vec<PathBuf> =
        fs::read_dir("library")?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<_>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "pl"));
    paths.sort();
    assemble_akl(Path::new(&env::var("OUT_DIR")?))?;
    let mut sources = Vec::new();
    for path in &paths {
        sources.push(wam_syntax::decode(path.to_string_lossy(), fs::read(path)?)?);
    }
    let options = wam_compile::Options { module: Some(wam_object::SYSTEM_MODULE.into()) };
    let compiled = wam_compile::compile_sources(&sources, &options, &mut wam_syntax::MemoryFiles::default());
    let module = compiled.value.map(|compiled| compiled.module);
    let mut faults = compiled.diagnostics;
    faults.extend(module.iter().flat_map(verify::check).filter(|fault| !verify::is_for_hand_written_code(fault)));
    match module {
        Some(module) if faults.is_empty() => Ok(write(module, Path::new(&env::var("OUT_DIR")?))?),
        _ => {
            faults.iter().for_each(|fault| println!("cargo::error={fault}"));
            Err("the library does not compile cleanly".into())
        }
    }
}

/// Beside the object goes the list of its names, so that linking a program need not read it.
fn write(library: wam_object::Module, folder: &Path) -> std::io::Result<()> {
    let exported = library.predicate_ids().filter(|&id| library[id].linkage == wam_object::Linkage::Exported);
    let names: Vec<_> = exported.map(|id| library.indicator(id)).map(|named| (named.name, named.arity)).collect();
    fs::write(folder.join("library_predicates.rs"), format!("&{names:?}"))?;
    // As an image it has no relocations, which every start would check against the code.
    let image = wam_object::Module { kind: wam_object::ModuleKind::Image, ..library };
    fs::write(folder.join("library.wo"), wam_object::elf::write_stripped(&image))
}

/// The PAM's library is an object of its own, private to a module `akl`, so that other programs never load it.
fn assemble_akl(folder: &Path) -> Result<(), Box<dyn std::error::Error>> {
    let source = wam_syntax::decode("library/akl.pam", fs::read("library/akl.pam")?)?;
    let assembled = wam_asm::assemble(&source, &Default::default(), &mut wam_syntax::MemoryFiles::default());
    let mut faults = assembled.diagnostics;
    faults.extend(assembled.value.iter().flat_map(verify::check));
    faults.iter().for_each(|fault| println!("cargo::error={fault}"));
    let mut module = assembled.value.ok_or("the AKL library does not assemble")?;
    let akl = wam_object::AtomId(module.atoms.len() as u32);
    module.atoms.push("akl");
    for row in &mut module.predicates {
        row.module = akl;
        row.linkage = if row.linkage.is_import() { row.linkage } else { wam_object::Linkage::Private };
    }
    Ok(fs::write(folder.join("akl.wo"), wam_object::elf::write_stripped(&module))?)
}
