//! Reading terms, from streams and from text.

use super::access::Named;
use super::memory::append_text;
use super::position::Position;
use super::table::{Content, StreamId};
use crate::builtins::options::{Names, atom_text, bound, choice, each_option};
use crate::builtins::{Runtime, builtins};
use crate::store::{Atom, Cell, Error, ErrorKind, Result};
use wam_syntax::{ClauseScanner, ReadOptions, ReadTerm, Reader, SyntaxError, Terms, Variable, WriteOptions};

builtins! {
    /// `read(?Term)` reads a term up to its full stop, or `end_of_file`.
    "read" / 1 => |runtime, [term]| read_term(runtime, None, term, Cell::NIL);
    /// `read(+Stream, ?Term)` does so from a stream.
    "read" / 2 => |runtime, [stream, term]| read_term(runtime, Some(stream), term, Cell::NIL);
    /// `read_term(?Term, +Options)` takes `variables`, `variable_names`, `singletons`, `syntax_error` and `end_of_term`.
    "read_term" / 2 => |runtime, [term, options]| read_term(runtime, None, term, options);
    /// `read_term(+Stream, ?Term, +Options)` does so from a stream.
    "read_term" / 3 => |runtime, [stream, term, options]| read_term(runtime, Some(stream), term, options);
    /// `read_from_atom(+Atom, ?Term)` reads a term from text. The full stop may be left out.
    "read_from_atom" / 2 => |runtime, [atom, term]| read_from_atom(runtime, [atom, term, Cell::NIL]);
    /// `read_from_chars(+Chars, ?Term)` does so from characters.
    "read_from_chars" / 2 => |runtime, [list, term]| read_from_list(runtime, [list, term, Cell::NIL]);
    /// `read_from_codes(+Codes, ?Term)` does so from codes.
    "read_from_codes" / 2 => |runtime, [list, term]| read_from_list(runtime, [list, term, Cell::NIL]);
    /// `read_term_from_atom(+Atom, ?Term, +Options)` is `read_from_atom/2` with the options of `read_term/2`.
    "read_term_from_atom" / 3 => read_from_atom;
    /// `read_term_from_chars(+Chars, ?Term, +Options)` does so from characters.
    "read_term_from_chars" / 3 => read_from_list;
    /// `read_term_from_codes(+Codes, ?Term, +Options)` does so from codes.
    "read_term_from_codes" / 3 => read_from_list;
    /// `term_to_atom(?Term, ?Atom)` reads the atom if it is bound, and else writes the term with quotes.
    "term_to_atom" / 2 => term_to_atom;
    /// `atom_to_term(+Atom, ?Term, ?Bindings)` reads a term, and lists its variables as `Name = Variable`.
    "atom_to_term" / 3 => atom_to_term;
}

/// What the parser may spend on each character that is no part of a word.
const TOKEN_BYTES: usize = 32;

#[derive(Clone, Copy, PartialEq)]
enum Listed {
    Variables,
    Names,
    Singletons,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum OnError {
    #[default]
    Raise,
    Warn,
    Fail,
}

const ON_ERROR: Names<OnError> = &[("error", OnError::Raise), ("warning", OnError::Warn), ("fail", OnError::Fail)];

/// What the options ask for.
#[derive(Default)]
struct Request {
    lists: Vec<(Listed, Cell)>,
    on_error: OnError,
    /// The end of the text stands for a full stop.
    open_ended: bool,
}

fn request(runtime: &Runtime, options: Cell, open_ended: bool) -> Result<Request> {
    let (mut request, store) = (Request { open_ended, ..Request::default() }, &runtime.store);
    each_option(store, options, "read_option", |name, value| {
        let listed = match name {
            "variables" => Listed::Variables,
            "variable_names" => Listed::Names,
            "singletons" => Listed::Singletons,
            "syntax_error" => return Ok(choice(store, ON_ERROR, bound(value)?).map(|it| request.on_error = it)),
            "end_of_term" => {
                let open_ended = choice(store, &[("dot", false), ("eof", true)], bound(value)?);
                return Ok(open_ended.map(|open_ended| request.open_ended = open_ended));
            }
            _ => return Ok(None),
        };
        request.lists.push((listed, value));
        Ok(Some(()))
    })?;
    Ok(request)
}

fn read_term(runtime: &mut Runtime, stream: Named, term: Cell, options: Cell) -> Result<bool> {
    stream.map(bound).transpose()?;
    let request = request(runtime, options, false)?;
    let id = runtime.readable(stream, Content::Text)?;
    let start = runtime.streams[id].position();
    runtime.with_scratch(|runtime, text| {
        take_clause(runtime, id, text)?;
        parse(runtime, text, (runtime.streams[id].file_name, start), term, &request)
    })
}

/// Moves the text up to the next full stop out of the stream, looking only one character beyond it.
fn take_clause(runtime: &mut Runtime, id: StreamId, text: &mut String) -> Result<()> {
    let (mut scanner, room) = (ClauseScanner::new(), runtime.store.free_bytes() / 2);
    let conversions = &runtime.flags.read.char_conversions;
    let mut reading = runtime.streams.reading(id, runtime.store.interrupt());
    while text.len() <= room {
        let next = match reading.peek_char() {
            Err(error) if matches!(*error.0, ErrorKind::Representation(_)) => reading.get_char(),
            next => next,
        };
        let Some(c) = next? else {
            if scanner.is_blank() {
                reading.get_char()?;
            }
            return Ok(());
        };
        if scanner.push(conversions.get(&c).filter(|_| !scanner.in_quotes()).map_or(c, |&converted| converted)) {
            return Ok(());
        }
        text.push(c);
        reading.input.consume(c.len_utf8());
    }
    Err(Error::memory())
}

/// The file that a text comes from, if any, and where in it the text starts.
type Origin = (Option<Atom>, Position);

fn parse(runtime: &mut Runtime, text: &str, origin: Origin, term: Cell, request: &Request) -> Result<bool> {
    // The parser's memory is given back at once, and much of the heap may be garbage that cannot be collected here.
    let work_space = text.len() + TOKEN_BYTES * text.bytes().filter(u8::is_ascii_punctuation).count();
    runtime.store.check_room(work_space.saturating_sub(runtime.store.heap_bytes() / 2))?;
    let (mut terms, mut cells, mut reader) = (Terms::new(), Vec::new(), Reader::at(text, 0));
    let read = if request.open_ended {
        let options = ReadOptions { end_of_text_ends_term: true, ..runtime.flags.read.clone() };
        reader.read(&mut terms, &runtime.ops, &options)
    } else {
        reader.read(&mut terms, &runtime.ops, &runtime.flags.read)
    };
    let (value, variables) = match read {
        Ok(Some(ReadTerm { term, variables, .. })) => (runtime.store.import(&terms, term, &mut cells)?, variables),
        Ok(None) => (Cell::atom(Atom::END_OF_FILE), Vec::new()),
        Err(error) => return report(runtime, text, origin, error, request.on_error),
    };
    let store = &mut runtime.store;
    for &(listed, result) in &request.lists {
        let mut items = Vec::new();
        for (Variable { name, occurrences, .. }, &cell) in variables.iter().zip(&cells) {
            if listed == Listed::Variables {
                items.push(cell);
            } else if name != "_" && (listed == Listed::Names || *occurrences == 1) {
                let name = store.atom_cell(name);
                items.push(store.compound(Atom::EQUAL, &[name, cell])?);
            }
        }
        let list = store.list(items, Cell::NIL)?;
        if !store.unify(result, list) {
            return Ok(false);
        }
    }
    Ok(store.unify(term, value))
}

fn report(runtime: &mut Runtime, text: &str, origin: Origin, error: SyntaxError, action: OnError) -> Result<bool> {
    let at = origin.1.after(text.as_bytes().get(..error.span.start as usize).unwrap_or_default());
    let file = origin.0.map_or(String::new(), |name| format!("{}:", runtime.store.atoms.text(name)));
    let message = format!("{file}{}:{}: {error}", at.lines + 1, at.column + 1);
    match action {
        OnError::Raise => Err(ErrorKind::Syntax(message).into()),
        OnError::Warn => runtime.emit(StreamId::ERROR, format!("warning: {message}\n").as_bytes()).map(|_| false),
        OnError::Fail => Ok(false),
    }
}

fn read_from_atom(runtime: &mut Runtime, [atom, term, options]: [Cell; 3]) -> Result<bool> {
    let text = atom_text(&runtime.store, atom)?.to_owned();
    parse(runtime, &text, Origin::default(), term, &request(runtime, options, true)?)
}

fn read_from_list(runtime: &mut Runtime, [list, term, options]: [Cell; 3]) -> Result<bool> {
    runtime.with_scratch(|runtime, text| {
        append_text(&runtime.store, list, text)?;
        parse(runtime, text, Origin::default(), term, &request(runtime, options, true)?)
    })
}

fn term_to_atom(runtime: &mut Runtime, [term, atom]: [Cell; 2]) -> Result<bool> {
    if !atom.is_var() {
        return read_from_atom(runtime, [atom, term, Cell::NIL]);
    }
    runtime.with_scratch(|runtime, text| {
        runtime.render(text, term, &WriteOptions::WRITEQ)?;
        runtime.unify_atom(atom, text)
    })
}

fn atom_to_term(runtime: &mut Runtime, [atom, term, bindings]: [Cell; 3]) -> Result<bool> {
    let option = runtime.store.named("variable_names", &[bindings])?;
    let options = runtime.store.list([option], Cell::NIL)?;
    read_from_atom(runtime, [atom, term, options])
}
