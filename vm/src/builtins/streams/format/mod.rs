//! `format/2` and its directives.

mod columns;
mod numbers;

use super::characters::{code_char, evaluate_integer};
use super::memory::{TextSink, append_text};
use super::table::StreamId;
use super::write::with_write_options;
use crate::arith::evaluate;
use crate::builtins::options::{bound, text_of};
use crate::builtins::{Runtime, builtins};
use crate::store::{Atom, Cell, Error, ErrorKind, ListWalk, Number, Result, Tag};
use columns::Columns;
use std::rc::Rc;
use wam_syntax::WriteOptions;

builtins! {
    "$format" / 4 => |runtime, [template, arguments, texts, goals]| {
        let id = runtime.text_output(None)?;
        format(runtime, Target::Stream(id), [template, arguments, texts, goals])
    };
    "$format" / 5 => |runtime, [target, template, arguments, texts, goals]| {
        let target = match TextSink::of(&runtime.store, target) {
            Some(sink) => Target::Text(sink),
            None => Target::Stream(runtime.text_output(Some(target))?),
        };
        format(runtime, target, [template, arguments, texts, goals])
    };
}

const DEFAULT_COLUMN_WIDTH: usize = 8;

#[derive(Clone, Copy)]
enum Target {
    Stream(StreamId),
    Text(TextSink),
}

/// One run over a template.
struct Formatter<'a> {
    runtime: &'a mut Runtime,
    target: Target,
    text: &'a mut String,
    arguments: ListWalk,
    /// Made by the first directive that cares about columns.
    columns: Option<Columns>,
    /// What the goals of `~p` and `~@` wrote, once they have run; until then, those goals.
    texts: ListWalk,
    goals: Vec<Cell>,
}

/// Writes the text and gives `goals = []`. If goals must run first it only lists them, and is called again with
/// the `texts` that they wrote.
fn format(runtime: &mut Runtime, target: Target, [template, arguments, texts, goals]: [Cell; 4]) -> Result<bool> {
    let template = template_text(runtime, template)?;
    let mut walk = ListWalk::new(arguments);
    let count = walk.by_ref().count();
    let arguments = match bound(walk.tail())? {
        Cell::NIL => arguments,
        _ if count == 0 => runtime.store.list([arguments], Cell::NIL)?,
        _ => return Err(ErrorKind::Type("list", arguments).into()),
    };
    runtime.with_scratch(|runtime, text| {
        let (arguments, texts) = (ListWalk::new(arguments), ListWalk::new(texts));
        let mut formatter = Formatter { runtime, target, text, arguments, columns: None, texts, goals: Vec::new() };
        formatter.run(template)?;
        let pending = formatter.goals;
        let pending = runtime.store.list(pending, Cell::NIL)?;
        let written = match target {
            _ if pending != Cell::NIL => true,
            Target::Stream(id) => runtime.emit(id, text.as_bytes())?,
            Target::Text(sink) => sink.give(runtime, text)?,
        };
        Ok(written && runtime.store.unify(goals, pending))
    })
}

/// A template's text: an atom's own, or that of a list in a string that is lent by the runtime.
fn template_text(runtime: &Runtime, template: Cell) -> Result<Template> {
    if let Some(atom) = template.as_atom().filter(|&atom| atom != Atom::NIL) {
        return Ok(Template::Atom(runtime.store.atoms.text(atom).clone()));
    }
    let mut text = runtime.streams.spare_template.take();
    append_text(&runtime.store, template, &mut text)?;
    Ok(Template::List(text))
}

enum Template {
    Atom(Rc<str>),
    List(String),
}

impl Template {
    fn as_str(&self) -> &str {
        match self {
            Template::Atom(text) => text,
            Template::List(text) => text,
        }
    }
}

impl Formatter<'_> {
    fn run(&mut self, mut template: Template) -> Result<()> {
        // The templates that `~?` has interrupted, each with the offset at which it goes on.
        let (mut suspended, mut suspended_bytes, mut offset) = (Vec::new(), 0, 0);
        loop {
            let mut rest = &template.as_str()[offset..];
            let Some(tilde) = rest.bytes().position(|byte| byte == b'~') else {
                self.text.push_str(rest);
                match suspended.pop() {
                    Some(outer) => (template, offset) = outer,
                    None => break,
                }
                continue;
            };
            self.text.push_str(&rest[..tilde]);
            rest = &rest[tilde + 1..];
            let count = self.count(&mut rest)?;
            let letter = take_char(&mut rest);
            offset = template.as_str().len() - rest.len();
            if letter == Some('?') {
                let inner = self.argument().and_then(|inner| template_text(self.runtime, inner))?;
                suspended_bytes += inner.as_str().len();
                suspended.push((std::mem::replace(&mut template, inner), std::mem::take(&mut offset)));
            } else {
                self.directive(letter, count)?;
            }
            self.runtime.store.check_room(self.text.len() + suspended_bytes)?;
        }
        if let Template::List(mut text) = template {
            text.clear();
            text.shrink_to(1 << 10);
            self.runtime.streams.spare_template.set(text);
        }
        Ok(())
    }

    /// The number between the tilde and the letter: digits, `*` for the next argument, or a back quote and a character.
    fn count(&mut self, rest: &mut &str) -> Result<Option<usize>> {
        match rest.as_bytes().first() {
            Some(b'*') => {
                *rest = &rest[1..];
                Ok(Some(usize::try_from(self.integer()?).unwrap_or(0)))
            }
            Some(b'`') => {
                *rest = &rest[1..];
                Ok(take_char(rest).map(|c| c as usize))
            }
            Some(b'0'..=b'9') => {
                let digits;
                (digits, *rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
                digits.parse().map(Some).map_err(|_| Error::memory())
            }
            _ => Ok(None),
        }
    }

    fn argument(&mut self) -> Result<Cell> {
        self.arguments.next().map(Cell::deref).ok_or_else(|| Error::domain("non_empty_list", Cell::NIL))
    }

    fn integer(&mut self) -> Result<i64> {
        let expression = self.argument()?;
        evaluate_integer(&mut self.runtime.store, expression)
    }

    fn number(&mut self) -> Result<Number> {
        let expression = self.argument()?;
        expression.as_number().map_or_else(|| evaluate(&mut self.runtime.store, expression), Ok)
    }

    fn directive(&mut self, letter: Option<char>, count: Option<usize>) -> Result<()> {
        if let (Some(count), Some('c' | 'n' | 'd' | 'D' | 'e' | 'E' | 'f' | 's' | 'S' | '|' | '+')) = (count, letter) {
            self.runtime.store.check_room(count.saturating_mul(char::MAX_LEN_UTF8))?;
        }
        match letter {
            Some('~') => self.text.push('~'),
            Some('w') => self.term(&WriteOptions::WRITE)?,
            Some('q') => self.term(&WriteOptions::WRITEQ)?,
            Some('k') => self.term(&WriteOptions::CANONICAL)?,
            Some('p') if !self.runtime.has_portray() => self.term(&WriteOptions::WRITE)?,
            Some('p') => self.goal_output("print")?,
            Some('@') => self.goal_output("$call_for_output")?,
            Some('W') => {
                let (term, options, runtime) = (self.argument()?, self.argument()?, &*self.runtime);
                with_write_options(&runtime.store, options, |options, _| runtime.render(self.text, term, options))??;
            }
            Some('a') => match self.argument()? {
                term if matches!(term.tag(), Tag::Ref | Tag::List | Tag::Struct) => {
                    return Err(Error::expected("atom", term));
                }
                atomic => self.runtime.render(self.text, atomic, &WriteOptions::WRITE)?,
            },
            Some('s' | 'S') => self.string(count)?,
            Some('c') => {
                let c = code_char(self.integer()?)?;
                self.text.extend(std::iter::repeat_n(c, count.unwrap_or(1)));
            }
            Some('i') => (0..count.unwrap_or(1)).try_for_each(|_| self.argument().map(drop))?,
            Some('n') => self.text.extend(std::iter::repeat_n('\n', count.unwrap_or(1))),
            Some(letter @ ('d' | 'D' | 'r' | 'R')) => {
                let number = self.number()?;
                numbers::integer(&mut self.runtime.store, self.text, &number, letter, count)?;
            }
            Some(letter @ ('e' | 'E' | 'f' | 'g' | 'G')) => {
                let number = self.number()?;
                numbers::real(self.text, &number, letter, count);
            }
            Some(letter @ ('N' | 't' | '|' | '+')) => self.column_directive(letter, count)?,
            unknown => {
                let culprit = self.runtime.store.atom_cell(&String::from_iter(unknown));
                return Err(Error::domain("format_control_sequence", culprit));
            }
        }
        Ok(())
    }

    fn term(&mut self, options: &WriteOptions) -> Result<()> {
        let term = self.argument()?;
        self.runtime.render(self.text, term, options)
    }

    /// What calling `name` on the next argument writes.
    fn goal_output(&mut self, name: &str) -> Result<()> {
        let argument = self.argument()?;
        match self.texts.next() {
            Some(text) => self.text.push_str(text_of(&self.runtime.store, text).unwrap_or_default()),
            None => {
                let store = &mut self.runtime.store;
                let goal = store.named(name, &[argument])?;
                self.goals.push(store.compound(Atom::COLON, &[Cell::atom(Atom::SYSTEM), goal])?);
            }
        }
        Ok(())
    }

    /// A count cuts the string or pads it to so many characters.
    fn string(&mut self, count: Option<usize>) -> Result<()> {
        let (string, start) = (self.argument()?, self.text.len());
        match text_of(&self.runtime.store, string) {
            Some(text) if string != Cell::NIL => self.text.push_str(text),
            _ => append_text(&self.runtime.store, string, self.text)?,
        }
        if let Some(count) = count {
            let string = self.text.split_off(start);
            self.text.extend(string.chars().chain(std::iter::repeat(' ')).take(count));
        }
        Ok(())
    }

    fn column_directive(&mut self, letter: char, count: Option<usize>) -> Result<()> {
        let columns = self.columns.get_or_insert_with(|| match self.target {
            Target::Stream(id) => Columns::new(self.runtime.streams[id].position().column),
            Target::Text(_) => Columns::new(0),
        });
        let column = columns.catch_up(self.text);
        match letter {
            'N' if column > 0 => self.text.push('\n'),
            'N' => {}
            't' => columns.fill_here(count.map_or(Ok(' '), |code| code_char(code.try_into().unwrap_or(-1)))?),
            '|' => columns.stop_at(self.text, count.unwrap_or(column)),
            _ => columns.stop_at(self.text, columns.last_stop() + count.unwrap_or(DEFAULT_COLUMN_WIDTH)),
        }
        Ok(())
    }
}

fn take_char(rest: &mut &str) -> Option<char> {
    let mut chars = rest.chars();
    let c = chars.next();
    *rest = chars.as_str();
    c
}
