//! `.include` and `.macro`: text that is read in the place of a line.

use super::Reader;
use super::directives::path;
use super::forms::forms_of;
use crate::codes::{BAD_MACRO, ENDLESS_EXPANSION};
use crate::cursor::Cursor;
use crate::fault::{Fault, Parsed};
use crate::native::texts::{At, Origin, Piece};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use std::sync::Arc;
use wam_syntax::chars::{is_alphanumeric, is_layout};
use wam_syntax::limits::{BYTES_PER_INCLUDE, MAX_EXPANSION_DEPTH};
use wam_syntax::{Source, Span};

/// What keeping track of an expansion and of each of its pieces costs, so that empty ones count against the limit too.
const BYTES_PER_USE: usize = 24;
const BYTES_PER_PIECE: usize = 8;

struct Macro {
    name: At,
    parameters: usize,
    /// The body, cut into plain text and the parameters that it names.
    parts: Vec<(Part, At)>,
}

#[derive(Clone, Copy)]
enum Part {
    Text,
    Parameter(usize),
    /// `\@`, a number that differs in each expansion.
    Serial,
}

#[derive(Default)]
pub(super) struct Expansions {
    macros: FxHashMap<Box<str>, Rc<Macro>>,
    included: FxHashSet<Arc<str>>,
    count: usize,
    depth: usize,
    /// A limit was hit. Each enclosing expansion would hit it again, so all of them stop.
    abandoned: bool,
}

impl Expansions {
    pub fn is_abandoned(&self) -> bool {
        self.abandoned && self.depth > 0
    }

    pub fn has_macro(&self, name: &str) -> bool {
        self.macros.contains_key(name)
    }

    pub fn macro_names(&self) -> impl Iterator<Item = &str> {
        self.macros.keys().map(|name| &**name)
    }
}

impl Reader<'_, '_> {
    fn read_nested(&mut self, source: Source, origin: Origin, span: Span) -> Parsed<()> {
        if self.expansions.depth == MAX_EXPANSION_DEPTH {
            self.expansions.abandoned = true;
            let message = format!("macros and includes are nested more than {MAX_EXPANSION_DEPTH} deep");
            return Err(Fault::new(ENDLESS_EXPANSION, span, message).help("look for a macro that uses itself"));
        }
        let text = self.texts.add(source, origin);
        self.expansions.depth += 1;
        self.expansions.abandoned = false;
        self.read_text(text);
        self.expansions.depth -= 1;
        Ok(())
    }

    pub(super) fn include(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let start = cursor.start();
        let path = path(cursor)?;
        let span = cursor.span_from(start);
        let from = self.texts.location(self.at(span)).file;
        let source = self.files.read(&path, &from).map_err(|diagnostic| Box::new(Fault { span, diagnostic }))?;
        let mut open = std::iter::successors(Some(self.text), |&text| Some(self.texts.parent(text)?.text));
        if open.any(|text| self.texts.source(text).name == source.name) {
            self.expansions.abandoned = true;
            return Err(Fault::new(ENDLESS_EXPANSION, span, format!("`{path}` would include itself")));
        }
        if !self.expansions.included.insert(source.name.clone()) {
            self.texts.grow(source.text.len() + BYTES_PER_INCLUDE, span)?;
        }
        self.read_nested(source, Origin::Include(self.at(span)), span)
    }

    /// Leaves `cursor` after `.endm`, even if the first line has a fault.
    pub(super) fn define_macro(&mut self, cursor: &mut Cursor, directive: Span) -> Parsed<()> {
        let mut first_line = *cursor;
        let body = skip_body(cursor)
            .ok_or_else(|| Fault::new(BAD_MACRO, directive, "this macro never ends").help("end it with `.endm`"))?;
        let start = first_line.start();
        let name = first_line.word().ok_or_else(|| first_line.expected("the name of the macro"))?;
        let span = first_line.span_from(start);
        if forms_of(self.current_machine(), name).is_some() || name.starts_with('.') {
            return Err(
                Fault::new(BAD_MACRO, span, format!("`{name}` cannot name a macro")).help("choose another name")
            );
        }
        if let Some(first) = self.expansions.macros.get(name) {
            let mut fault = Fault::new(BAD_MACRO, span, format!("the macro `{name}` is defined twice"));
            fault.diagnostic.related.push((self.texts.location(first.name), "first defined here".into()));
            return Err(fault);
        }
        let mut parameters = FxHashMap::default();
        for span in arguments(&mut first_line)? {
            let parameter = &cursor.source.text[span.range()];
            if !parameter.chars().all(is_alphanumeric) || parameters.insert(parameter, parameters.len()).is_some() {
                return Err(Fault::new(
                    BAD_MACRO,
                    span,
                    "each parameter needs a name of its own, of letters and digits",
                ));
            }
        }
        let parts = parts(&cursor.source.text, body, &parameters).into_iter();
        let parts = parts.map(|(part, span)| (part, self.at(span))).collect();
        let definition = Macro { name: self.at(span), parameters: parameters.len(), parts };
        self.expansions.macros.insert(name.into(), Rc::new(definition));
        Ok(())
    }

    pub(super) fn expand(&mut self, name: &str, word: Span, cursor: &mut Cursor) -> Parsed<()> {
        let definition = self.expansions.macros[name].clone();
        let arguments = arguments(cursor)?;
        let span = cursor.span_from(word.start as usize);
        if arguments.len() != definition.parameters {
            let message = format!("`{name}` takes {} arguments, not {}", definition.parameters, arguments.len());
            let mut fault = Fault::new(BAD_MACRO, span, message);
            fault.diagnostic.related.push((self.texts.location(definition.name), "the macro is defined here".into()));
            return Err(fault);
        }
        self.texts.grow(BYTES_PER_USE, span)?;
        self.expansions.count += 1;
        let (mut text, mut pieces) = (String::new(), Vec::new());
        for &(part, body) in &definition.parts {
            let argument = if let Part::Parameter(position) = part { Some(self.at(arguments[position])) } else { None };
            let start = text.len();
            match part {
                Part::Serial => text.push_str(&self.expansions.count.to_string()),
                _ => text.push_str(self.texts.slice(argument.unwrap_or(body))),
            }
            pieces.push(Piece { start: start as u32, body, argument });
            self.texts.grow(text.len() - start + BYTES_PER_PIECE, span)?;
        }
        self.read_nested(Source::new("", text), Origin::Macro { call: self.at(span), pieces }, span)
    }
}

/// Goes from the line of a `.macro` to just after its `.endm`, and returns the lines between.
fn skip_body(cursor: &mut Cursor) -> Option<Span> {
    cursor.next_line();
    let (start, mut depth) = (cursor.offset, 1usize);
    while !cursor.rest().is_empty() {
        let end = cursor.offset;
        cursor.take_while(|c| c != '\n' && is_layout(c));
        match cursor.take_while(|c| c == '.' || is_alphanumeric(c)) {
            word if word.eq_ignore_ascii_case(".macro") => depth += 1,
            word if word.eq_ignore_ascii_case(".endm") => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            return Some(Span::new(start, end));
        }
        cursor.next_line();
    }
    None
}

/// Cuts `body` at each `\parameter`, `\@` and `\()` outside quotes. The last only ends a parameter's name.
fn parts(text: &str, body: Span, parameters: &FxHashMap<&str, usize>) -> Vec<(Part, Span)> {
    let (mut parts, mut plain, mut quote) = (Vec::new(), body.start as usize, None);
    let mut characters = text[body.range()].char_indices().map(|(index, c)| (body.start as usize + index, c));
    while let Some((index, c)) = characters.next() {
        match (c, quote) {
            ('\n', _) => quote = None,
            ('\'' | '"', None) => quote = Some(c),
            (_, Some(open)) if c == open => quote = None,
            ('\\', Some(_)) => drop(characters.next()),
            ('\\', None) => {
                let rest = &text[index + 1..body.end as usize];
                let word = &rest[..rest.find(|c| !is_alphanumeric(c)).unwrap_or(rest.len())];
                let (part, length) = match parameters.get(word) {
                    Some(&position) => (Some(Part::Parameter(position)), word.len()),
                    None if rest.starts_with('@') => (Some(Part::Serial), 1),
                    None if rest.starts_with("()") => (None, 2),
                    None => continue,
                };
                parts.push((Part::Text, Span::new(plain, index)));
                plain = index + 1 + length;
                parts.extend(part.map(|part| (part, Span::new(index, plain))));
            }
            _ => {}
        }
    }
    parts.push((Part::Text, Span::new(plain, body.end as usize)));
    parts
}

/// The rest of the line, perhaps in parentheses, cut at commas and blanks outside quotes and brackets.
fn arguments(cursor: &mut Cursor) -> Parsed<Vec<Span>> {
    let bracketed = cursor.eat_adjacent('(');
    let mut arguments = Vec::new();
    while !(if bracketed { cursor.eat(')') } else { cursor.at_end() }) {
        let (start, mut depth) = (cursor.start(), 0usize);
        while let Some(c) = cursor.rest().chars().next() {
            match c {
                '\'' | '"' => {
                    cursor.quoted()?;
                    continue;
                }
                '\n' | '%' => break,
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' if depth > 0 => depth -= 1,
                _ if depth == 0 && (c == ',' || c == ')' || is_layout(c)) => break,
                _ => {}
            }
            cursor.offset += c.len_utf8();
        }
        if cursor.offset == start {
            return Err(cursor.expected(if bracketed { "an argument or `)`" } else { "an argument" }));
        }
        arguments.push(Span::new(start, cursor.offset));
        cursor.eat(',');
    }
    Ok(arguments)
}
