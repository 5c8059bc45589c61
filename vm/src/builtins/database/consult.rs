//! What `consult/1` stands on: a file's text and terms, and predicates that remember the file that they came from.

use super::change::indicator;
use super::split_clause;
use crate::builtins::arguments::{Cells, atom, compound, natural};
use crate::builtins::{Runtime, builtins};
use crate::database::{End, Source, strip_module};
use crate::load::{Definition, PredicateId, Program};
use crate::store::{Atom, Cell, Error, ErrorKind, Functor, Result};
use std::fs;
use std::io::Read;
use wam_object::{Flags, Place};
use wam_syntax::{Reader, Terms};

builtins! {
    "$source_name" / 2 => source_name;
    "$source_text" / 2 => source_text;
    "$source_term" / 4 => source_term;
    "$is_loaded" / 1 => is_loaded;
    "$forget_source" / 1 => forget_source;
    "$add_source_clause" / 5 => add_clause;
    "$export" / 1 => export;
    "$meta_predicate" / 1 => meta_predicate;
}

/// What the parser may spend on one byte of text.
const PARSED_BYTES: usize = 16;

/// The one name that a file goes by. It fails if there is no such file.
fn source_name(runtime: &mut Runtime, [path, name]: [Cell; 2]) -> Result<bool> {
    let Some(found) = fs::canonicalize(runtime.path(path)?).ok().filter(|path| !path.is_dir()) else {
        return Ok(false);
    };
    let found = runtime.store.atom_cell(&found.to_string_lossy());
    Ok(runtime.store.unify(name, found))
}

fn source_text(runtime: &mut Runtime, [name, text]: [Cell; 2]) -> Result<bool> {
    let (path, mut bytes) = (runtime.path(name)?, Vec::new());
    let room = runtime.store.free_bytes() / PARSED_BYTES;
    let read = fs::File::open(&path).and_then(|file| file.take(room as u64).read_to_end(&mut bytes));
    if read.map_err(|_| ErrorKind::Permission("open", "source_sink", name))? == room {
        return Err(Error::memory());
    }
    let source = wam_syntax::decode(&**runtime.store.atoms.text(atom(name)?), bytes);
    let decoded = runtime.store.atom_cell(&source.map_err(|fault| ErrorKind::Syntax(fault.to_string()))?.text);
    Ok(runtime.store.unify(text, decoded))
}

/// Reads on from a position `Offset-Line`. The result is `term(Term, Line, Singletons)` or
/// `error(Line, Column, Message)`. It fails at the end of the text.
fn source_term(runtime: &mut Runtime, [text, from, result, to]: [Cell; 4]) -> Result<bool> {
    let Runtime { store, ops, flags, .. } = runtime;
    let text = store.atoms.text(atom(text)?).clone();
    let [offset, line] = from.unpack(Atom::MINUS).ok_or_else(|| Error::expected("pair", from))?;
    let (offset, line) = (natural(offset)?, natural(line)?.min(text.len()));
    if !text.is_char_boundary(offset) {
        return Ok(false);
    }
    let before = |end: usize| text.get(offset..end).unwrap_or_default();
    let line_at = |end| Cell::int((line + before(end).bytes().filter(|&byte| byte == b'\n').count()) as i64);
    let (mut reader, mut terms) = (Reader::at(&text, offset), Terms::new());
    let read = match reader.read(&mut terms, ops, &flags.read) {
        Ok(None) => return Ok(false),
        Ok(Some(read)) => {
            let names: Vec<_> = read.singletons().map(|variable| store.atom_cell(&variable.name)).collect();
            let parts = [
                store.import(&terms, read.term, &mut Vec::new())?,
                line_at(read.span.start as usize),
                store.list(names, Cell::NIL)?,
            ];
            store.named("term", &parts)?
        }
        Err(error) => {
            let at = error.span.start as usize;
            let column = text.get(..at).unwrap_or_default().chars().rev().take_while(|&c| c != '\n').count() + 1;
            let message = store.atom_cell(&error.to_string());
            store.compound(Atom::ERROR, &[line_at(at), Cell::int(column as i64), message])?
        }
    };
    let next = store.compound(Atom::MINUS, &[Cell::int(reader.offset() as i64), line_at(reader.offset())])?;
    Ok(store.unify(result, read) && store.unify(to, next))
}

/// Whether the file has been consulted, or is part of the image.
fn is_loaded(runtime: &mut Runtime, [name]: [Cell; 1]) -> Result<bool> {
    Ok(!runtime.files_at(name)?.is_empty())
}

fn file_number(program: &mut Program, name: &str) -> u32 {
    program.files.iter().rposition(|file| &**file == name).unwrap_or_else(|| {
        program.files.push(name.into());
        program.files.len() - 1
    }) as u32
}

/// Removes what an earlier consulting of the file added, and notes the file as loaded.
fn forget_source(runtime: &mut Runtime, [name]: [Cell; 1]) -> Result<bool> {
    let (source, known) = (atom(name)?, runtime.program.files.len());
    runtime.store.atoms.pin(source);
    if file_number(&mut runtime.program, runtime.store.atoms.text(source)) as usize == known {
        return Ok(true);
    }
    for id in runtime.program.ids() {
        let Some(table) = runtime.program[id].table else { continue };
        if runtime.takes_clauses(id) {
            runtime
                .database
                .erase_where(&mut runtime.store, table, |clause| clause.source == Source::Consulted(source));
        } else if runtime.database[table].source == Some(source) {
            runtime.undefine(id);
        }
    }
    Ok(true)
}

/// Adds a clause of the consulted file `source`, read at `line` of `file`. `replaced` becomes `[]`, or
/// `Indicator-File` if this ends another file's definition.
fn add_clause(runtime: &mut Runtime, [clause, source, file, line, replaced]: [Cell; 5]) -> Result<bool> {
    let (clause, source, file, line) = (split_clause(clause)?, atom(source)?, atom(file)?, natural(line)? as u32);
    let (functor, mut roots, mut note) = (clause.functor()?, Cells::new(), Cell::NIL);
    clause.take_apart(&mut runtime.store, clause.module, &mut roots)?;
    let id = runtime.predicate_for_source(clause.module, functor)?;
    let table = runtime.table_of(id)?;
    let is_shared = runtime.takes_clauses(id);
    let Runtime { store, database, program, .. } = runtime;
    store.atoms.pin(source);
    if !is_shared && let Some(other) = database[table].source.replace(source).filter(|&other| other != source) {
        database.erase_where(store, table, |_| true);
        program[id].place = None;
        let indicator = store.indicator(functor)?;
        note = store.compound(Atom::MINUS, &[indicator, Cell::atom(other)])?;
    }
    if program[id].place.is_none() {
        program[id].place = Some(Place { file: file_number(program, store.atoms.text(file)), line, column: 0 });
    }
    clause.move_to(store, database[table].module, &mut roots)?;
    let added = database.add(store, table, &roots, End::Back)?;
    database[table][added].source = Source::Consulted(source);
    Ok(store.unify(replaced, note))
}

impl Runtime {
    /// Which of the program's files have this canonical path.
    pub fn files_at(&self, name: Cell) -> Result<Vec<u32>> {
        let path = self.path(name)?;
        let is_it = |file: &str| fs::canonicalize(file).is_ok_and(|file| file == path);
        Ok((0..).zip(&self.program.files).filter(|(_, file)| is_it(file)).map(|(number, _)| number).collect())
    }

    fn predicate_for_source(&mut self, module: Atom, functor: Functor) -> Result<PredicateId> {
        match self.program.resolve(module, functor) {
            Some(id) if self.takes_clauses(id) => Ok(id),
            Some(id) if self.program[id].module == module => match self.program[id].definition {
                Definition::Stored => Ok(id),
                _ => Err(self.refusal_to_modify(functor)),
            },
            _ => self.define(module, functor, Flags::default()),
        }
    }

    /// A module's own predicate, defined or not, for a consulted directive to say something about.
    fn declared(&mut self, module: Atom, functor: Functor) -> Result<PredicateId> {
        let own = self.program.own(module, functor).map(|id| &self.program[id].definition);
        if !matches!(own, None | Some(Definition::Undefined | Definition::Stored)) {
            return Err(self.refusal_to_modify(functor));
        }
        self.claim_name(module, functor)
    }
}

fn export(runtime: &mut Runtime, [term]: [Cell; 1]) -> Result<bool> {
    let (module, functor) = indicator(Atom::USER, term)?;
    let id = runtime.declared(module, functor)?;
    runtime.program.export(id);
    Ok(true)
}

fn meta_predicate(runtime: &mut Runtime, [head]: [Cell; 1]) -> Result<bool> {
    let (module, head) = strip_module(Atom::USER, head)?;
    let modes = compound(head)?;
    let is_goal = |mode: Cell| {
        mode.as_int().is_some() || matches!(mode.as_atom(), Some(Atom::COLON | Atom::CARET | Atom::DOUBLE_SLASH))
    };
    let id = runtime.declared(module, modes.functor)?;
    let bits = (0..u32::BITS).zip(modes.args()).map(|(position, mode)| u32::from(is_goal(mode)) << position);
    runtime.program[id].meta_arguments = bits.sum();
    runtime.program.version += 1;
    Ok(true)
}
