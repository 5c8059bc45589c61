//! Symbols and relocations. Both follow from the predicates, and exist for tools that know only ELF.

use super::SectionKind;
use super::records::{Output, RelocationRecord, SymbolRecord};
use crate::instr::TableRef;
use crate::{Linkage, Module, Predicate, PredicateId, USER_MODULE};
use goblin::elf::sym::*;
use std::fmt::Write;
use wam_syntax::chars::is_invisible;

/// Many symbols can share one long atom, so each takes only this many characters of it.
const MAX_NAME_CHARS: usize = 255;

const R_WAM_CONSTANT: u32 = 1;
const R_WAM_FUNCTOR: u32 = 2;
const R_WAM_PREDICATE: u32 = 3;

/// `name/arity`, with the module in front where a caller would have to give it.
fn push_symbol_name(name: &mut String, module: &Module, predicate: &Predicate) {
    let owner = module.atoms.get(predicate.module.index()).unwrap_or("?");
    let qualified = match predicate.linkage {
        Linkage::Import | Linkage::Exported => false,
        Linkage::QualifiedImport | Linkage::Private | Linkage::Local => owner != USER_MODULE,
    };
    if qualified {
        push_printable(name, owner);
        name.push(':');
    }
    match module.functors.get(predicate.functor.index()) {
        Some(functor) => {
            push_printable(name, module.atoms.get(functor.name.index()).unwrap_or("?"));
            let _ = write!(name, "/{}", functor.arity);
        }
        None => name.push('?'),
    }
}

fn push_printable(name: &mut String, atom: &str) {
    if atom.len() <= MAX_NAME_CHARS && atom.bytes().all(|byte| byte.is_ascii_graphic()) {
        return name.push_str(atom);
    }
    let mut chars = atom.chars();
    for char in chars.by_ref().take(MAX_NAME_CHARS) {
        if is_invisible(char) {
            let _ = write!(name, "\\x{:x}\\", u32::from(char));
        } else {
            name.push(char);
        }
    }
    name.extend(chars.next().map(|_| "..."));
}

/// Predicates in the order of their symbols: ELF wants the local ones first.
fn symbol_order(module: &Module) -> impl Iterator<Item = PredicateId> {
    let group = move |local| module.predicate_ids().filter(move |&id| (module[id].linkage == Linkage::Local) == local);
    group(true).chain(group(false))
}

/// Writes the symbols, and gives the section of their names.
pub fn put(module: &Module, code_offsets: &[u32], symbols: &mut Vec<u8>) -> String {
    let mut names = String::from("\0");
    symbols.put(SymbolRecord::default());
    for id in symbol_order(module) {
        let predicate = &module[id];
        let binding = match predicate.linkage {
            Linkage::Local => STB_LOCAL,
            _ if predicate.flags.weak => STB_WEAK,
            _ => STB_GLOBAL,
        };
        let (kind, section) = match predicate.code {
            _ if predicate.linkage.is_import() => (STT_NOTYPE, 0),
            Some(_) => (STT_FUNC, SectionKind::Text.number()),
            None => (STT_NOTYPE, SectionKind::Clauses.number()),
        };
        symbols.put(SymbolRecord {
            name: names.len() as u32,
            info: binding << 4 | kind,
            visibility: if predicate.linkage == Linkage::Private { STV_HIDDEN } else { STV_DEFAULT },
            section,
            value: code_offsets[id.index()].into(),
            size: predicate.code.as_ref().map_or(0, |code| code.bytes.len() as u64),
        });
        push_symbol_name(&mut names, module, predicate);
        names.push('\0');
    }
    names
}

/// The value of `sh_info` for a symbol table.
pub fn count_locals(symbols: &[u8]) -> u32 {
    const INFO: usize = 4;
    let size = SectionKind::Symbols.traits().entry_size as usize;
    symbols.chunks_exact(size).take_while(|symbol| st_bind(symbol[INFO]) == STB_LOCAL).count() as u32
}

/// Code that does not decode has none; the verifier refuses it.
pub fn each_relocation(module: &Module, code_offsets: &[u32], mut visit: impl FnMut(RelocationRecord)) {
    let mut symbols = vec![0; module.predicates.len()];
    (1..).zip(symbol_order(module)).for_each(|(symbol, id)| symbols[id.index()] = symbol);
    let record = |offset, target| {
        let (kind, symbol, row) = match target {
            TableRef::Constant(id) => (R_WAM_CONSTANT, 0, id.0),
            TableRef::Functor(id) => (R_WAM_FUNCTOR, 0, id.0),
            TableRef::Predicate(id) => match symbols.get(id.index()) {
                Some(&symbol) => (R_WAM_PREDICATE, symbol, 0),
                None => (R_WAM_PREDICATE, 0, id.0),
            },
        };
        RelocationRecord { offset, kind, symbol, addend: row.into() }
    };
    let mut sites = Vec::new();
    for (predicate, &start) in module.predicates.iter().zip(code_offsets) {
        sites.clear();
        if predicate.code.as_ref().is_some_and(|code| code.each_relocation(|site| sites.push(site)).is_ok()) {
            sites.iter().for_each(|site| visit(record(u64::from(start) + site.offset as u64, site.target)));
        }
    }
}
