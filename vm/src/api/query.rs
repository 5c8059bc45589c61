//! Queries, and the iterator over their answers.

use std::fmt::{self, Display};
use std::io;
use std::sync::Arc;

use wam_syntax::{Diagnostic, ReadOptions, ReadTerm, Reader, Source, Span, Terms};

use super::convert::Crossing;
use super::convert::export_limit;
use super::machine::error_of;
use super::{Answer, Error, Machine, Term};
use crate::builtins::{StreamId, Streams};
use crate::codes::NOT_ONE_GOAL;
use crate::engine::{Ending, Run};
use crate::machines;
use crate::store::{self, Cell, ListWalk, Shared, Stop};

/// Each answer is sought when it is asked for. Dropping the iterator cuts the query and undoes its bindings.
pub struct Answers<'a> {
    machine: &'a mut Machine,
    /// None once the query has ended.
    run: Option<Run>,
    names: Vec<Arc<str>>,
}

impl Machine {
    /// Starts a query such as `append(X, Y, [a])`, read with the program's operators. The full stop is optional.
    pub fn query(&mut self, text: &str) -> Result<Answers<'_>, Error> {
        self.query_with(text, [])
    }

    /// The same, with values for some of the query's variables. They are never read as text, so any atom is safe.
    pub fn query_with<'n>(
        &mut self,
        text: &str,
        values: impl IntoIterator<Item = (&'n str, Term)>,
    ) -> Result<Answers<'_>, Error> {
        self.query_source(&Source::new("<query>", text), values)
    }

    /// The same, with a name for the text in diagnostics.
    #[doc(hidden)]
    pub fn query_source<'n>(
        &mut self,
        source: &Source,
        values: impl IntoIterator<Item = (&'n str, Term)>,
    ) -> Result<Answers<'_>, Error> {
        let mut terms = Terms::new();
        let sequent = machines::read_query(self.engine(), &self.image, source, &mut terms);
        let query = sequent.transpose()?.map_or_else(|| self.read(source, &mut terms), Ok)?;
        let names: Vec<Arc<str>> = query.named_variables().map(|variable| variable.name.as_str().into()).collect();
        let mut given = Vec::new();
        for (name, value) in values {
            let unknown = || Diagnostic::new(NOT_ONE_GOAL, format!("the query has no variable `{name}`"));
            given.push((names.iter().position(|known| **known == *name).ok_or_else(unknown)?, value));
        }
        let (image, engine) = (self.image.clone(), self.engine_mut());
        let run = build_goal(engine, &image, &terms, &query, &given).and_then(|goal| engine.open(goal));
        let run = run.map_err(|error| self.error(error))?;
        Ok(Answers::new(self, run, names))
    }

    fn read(&self, source: &Source, terms: &mut Terms) -> Result<ReadTerm, Error> {
        let (engine, text) = (self.engine(), &source.text);
        let options = ReadOptions { end_of_text_ends_term: true, ..engine.flags.read.clone() };
        let mut reader =
            Reader::at(text, text.trim_start().strip_prefix("?-").map_or(0, |rest| text.len() - rest.len()));
        let mut next =
            || reader.read(terms, &engine.ops, &options).map_err(|error| Error::from(error.diagnostic(source)));
        let fault = |message, span| Diagnostic::new(NOT_ONE_GOAL, message).at(source.location(span));
        let query = next()?.ok_or_else(|| fault("there is no goal here", Span::default()))?;
        match next()? {
            None => Ok(query),
            Some(more) => {
                Err(fault("a second goal follows the full stop", more.span).help("join goals with `,`").into())
            }
        }
    }
}

/// `'$query'(Variables, Goal)`, where `Variables` lists the named ones.
fn build_goal(
    engine: &mut crate::engine::Machine,
    image: &crate::load::Image,
    terms: &Terms,
    query: &ReadTerm,
    given: &[(usize, Term)],
) -> store::Result<Cell> {
    let store = &mut engine.store;
    let ids: Vec<_> = query.named_variables().map(|variable| variable.id.index()).collect();
    let mut variables = query.variables.iter().map(|_| store.variable()).collect::<store::Result<Vec<_>>>()?;
    let mut crossing = Crossing::default();
    for (position, value) in given {
        variables[ids[*position]] = crossing.import(store, value)?;
    }
    let goal = store.import(terms, query.term, &mut variables)?;
    let named = store.list(ids.iter().map(|&id| variables[id]), Cell::NIL)?;
    let goal = machines::query_goal(engine, image, goal)?;
    engine.store.named("$query", &[named, goal])
}

impl<'a> Answers<'a> {
    pub(super) fn new(machine: &'a mut Machine, run: Run, names: Vec<Arc<str>>) -> Self {
        Answers { machine, run: Some(run), names }
    }

    /// False if the latest answer is known to be the last.
    pub fn may_have_more(&self) -> bool {
        self.run.as_ref().is_some_and(|run| self.machine.engine().has_alternatives(run))
    }

    /// Whether there is another answer. It is cheaper than `next`, since it copies no values.
    pub fn advance(&mut self) -> Result<bool, Error> {
        let solved = self.solve();
        self.conclude(solved)
    }

    /// Ends the query as dropping it does, but tells of an exception from a clean-up goal.
    pub fn close(mut self) -> Result<(), Error> {
        self.conclude(Ok(false)).map(drop)
    }

    /// Writes to the program's `user_output`, at the start of a line, and flushes it.
    #[doc(hidden)]
    pub fn print(&mut self, text: impl Display) -> Result<(), Error> {
        self.machine.print(text)
    }

    /// The same as `print`, but continuing the current line.
    #[doc(hidden)]
    pub fn append(&mut self, text: impl Display) -> Result<(), Error> {
        self.machine.append(text)
    }

    fn solve(&mut self) -> Result<bool, Ending> {
        let (Some(run), engine) = (&mut self.run, self.machine.engine_mut()) else { return Ok(false) };
        let solved = engine.solve(run);
        if let Some(watch) = engine.watch() {
            watch.run_ended(engine, matches!(solved, Err(Ending::Stop(_))));
        }
        engine.note_peak();
        solved
    }

    /// Closes the run unless it has just found a solution.
    fn conclude(&mut self, solved: Result<bool, Ending>) -> Result<bool, Error> {
        let engine = self.machine.engine_mut();
        let closed = self.run.take_if(|_| !matches!(solved, Ok(true))).map_or(Ok(()), |run| engine.close(run));
        let solved = solved.and_then(|solved| closed.map(|()| solved)).map_err(|ending| error_of(engine, ending))?;
        solved.then(|| machines::deadlock(engine)).flatten().map_or(Ok(solved), |report| Err(Error::Suspended(report)))
    }

    /// Runs to the first solution and closes. None if there is none; otherwise what a `query:` block has noted.
    pub(super) fn shown(mut self) -> Result<Option<Option<Answer>>, Error> {
        let solved = self.solve();
        let noted = |machine: &Machine| machine.engine().store.shared(Shared::Shown);
        // A block may end with `halt`.
        let has_ended_well = matches!(solved, Ok(true) | Err(Ending::Stop(Stop::Halt(0))));
        let answer = (has_ended_well && noted(self.machine) != Cell::NIL).then(|| {
            let mut terms: Vec<_> = ListWalk::new(noted(self.machine)).collect();
            terms.reverse();
            Answer::of_shown(self.machine.ops(), &self.machine.engine().store, &terms)
        });
        let solved = self.conclude(if answer.is_some() { Ok(true) } else { solved })?;
        let answer = answer.transpose().map_err(|error| self.machine.error(error))?;
        self.close().map(|()| solved.then_some(answer))
    }
}

impl Iterator for Answers<'_> {
    type Item = Result<Answer, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Err(error) = self.advance() {
            return Some(Err(error));
        }
        let values = ListWalk::new(self.run.as_ref()?.goal().as_compound()?.arg(0));
        let (ops, bindings) = (self.machine.ops(), self.names.iter().cloned().zip(values).collect());
        Some(Answer::new(ops, &self.machine.engine().store, &[], bindings).map_err(|error| self.machine.error(error)))
    }
}

impl Drop for Answers<'_> {
    fn drop(&mut self) {
        let _ = self.conclude(Ok(false));
    }
}

impl Machine {
    /// Writes to the program's `user_output`, at the start of a line, and flushes it.
    #[doc(hidden)]
    pub fn print(&mut self, text: impl Display) -> Result<(), Error> {
        let line_end = if self.engine_mut().streams.column() > 0 { "\n" } else { "" };
        self.append(format_args!("{line_end}{text}"))
    }

    fn append(&mut self, text: impl Display) -> Result<(), Error> {
        let room = Some(export_limit(&self.engine().store));
        let mut output = UserOutput { streams: &mut self.engine_mut().streams, room, written: Ok(()) };
        let _ = fmt::write(&mut output, format_args!("{text}"));
        let UserOutput { room, written, .. } = output;
        written.map_err(Error::Output).and_then(|()| self.flush())?;
        room.map(drop).ok_or_else(|| self.error(store::Error::memory()))
    }
}

/// Passes text on as it comes, and keeps the first error.
struct UserOutput<'a> {
    streams: &'a mut Streams,
    /// A small term that shares its parts can have a text without end.
    room: Option<usize>,
    written: io::Result<()>,
}

impl fmt::Write for UserOutput<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.room = self.room.and_then(|room| room.checked_sub(text.len()));
        self.room.ok_or(fmt::Error)?;
        self.written = self.streams.write(StreamId::OUTPUT, text.as_bytes());
        self.written.as_ref().copied().map_err(|_| fmt::Error)
    }
}
