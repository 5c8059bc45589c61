//! The texts of one assembly (the file, its includes and each macro expansion), and reports about places in them.

use crate::codes::ENDLESS_EXPANSION;
use crate::fault::{Fault, Parsed};
use crate::origins::Trail;
use rustc_hash::FxHashSet;
use std::borrow::Cow;
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use wam_syntax::limits::MAX_EXPANSION_BYTES;
use wam_syntax::{Diagnostic, Diagnostics, Location, Source, Span, near_miss};

/// A report lists no more of the macro uses and includes behind a place.
const MAX_TRAIL: usize = 8;
/// A suggestion compares a word with all of its kind, so only the first reports get one.
const MAX_SUGGESTIONS: usize = 100;
/// How often errors in macros and includes may be met again, unreported, before reading stops.
const MAX_REPEATED_ERRORS: usize = 100_000;

/// A stretch of one of the texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct At {
    pub text: u32,
    pub span: Span,
}

/// A stretch of text, and the `.loc` in force there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    pub at: At,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Loc {
    /// The assembly text is the source.
    Own,
    Unknown,
    /// `file` is a row of [`Texts::source_files`].
    Source {
        file: u32,
        line: u32,
        column: u32,
    },
}

pub(super) enum Origin {
    Root,
    Include(At),
    Macro { call: At, pieces: Vec<Piece> },
}

/// A part of a macro expansion, which lasts until the next.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub start: u32,
    /// Where it stands in the macro's body.
    pub body: At,
    /// Where its text comes from, if it replaces a parameter.
    pub argument: Option<At>,
}

pub(super) struct Texts<'a> {
    texts: Vec<(Rc<Cow<'a, Source>>, Origin)>,
    /// The names given by `.file`.
    pub source_files: Vec<Arc<str>>,
    expanded_bytes: usize,
    diagnostics: Diagnostics,
    repeated_errors: usize,
    reported: FxHashSet<(Location, String)>,
    suggestions: Cell<usize>,
}

impl<'a> Texts<'a> {
    pub fn new(root: &'a Source) -> Self {
        let texts = vec![(Rc::new(Cow::Borrowed(root)), Origin::Root)];
        let (source_files, expanded_bytes, diagnostics, repeated_errors, reported, suggestions) = Default::default();
        Texts { texts, source_files, expanded_bytes, diagnostics, repeated_errors, reported, suggestions }
    }

    pub fn add(&mut self, source: Source, origin: Origin) -> u32 {
        self.texts.push((Rc::new(Cow::Owned(source)), origin));
        self.texts.len() as u32 - 1
    }

    pub fn source(&self, text: u32) -> &Rc<Cow<'a, Source>> {
        &self.texts[text as usize].0
    }

    pub fn slice(&self, at: At) -> &str {
        &self.source(at.text).text[at.span.range()]
    }

    /// Counts `bytes` that the file gains at `span` against the limit.
    pub fn grow(&mut self, bytes: usize, span: Span) -> Parsed<()> {
        self.expanded_bytes = self.expanded_bytes.saturating_add(bytes);
        if self.is_full() {
            let message = format!("macros, includes and shared code add more than {} MiB", MAX_EXPANSION_BYTES >> 20);
            return Err(Fault::new(ENDLESS_EXPANSION, span, message).help("use fewer copies, or split the file"));
        }
        Ok(())
    }

    pub fn is_full(&self) -> bool {
        self.expanded_bytes > MAX_EXPANSION_BYTES
    }

    /// Whether the text is refused without reading the rest of it.
    pub fn is_past_a_limit(&self) -> bool {
        self.is_full() || self.diagnostics.has_overflowed()
    }

    /// The `.include` or macro use that brought in `text`.
    pub fn parent(&self, text: u32) -> Option<At> {
        match self.texts[text as usize].1 {
            Origin::Root => None,
            Origin::Include(at) | Origin::Macro { call: at, .. } => Some(at),
        }
    }

    /// In a macro expansion: the piece that `at` starts in, and the text that it was copied from.
    fn piece(&self, at: At) -> Option<(Piece, At)> {
        let Origin::Macro { pieces, .. } = &self.texts[at.text as usize].1 else { return None };
        let piece = pieces[pieces.partition_point(|piece| piece.start <= at.span.start).saturating_sub(1)];
        let from = piece.argument.unwrap_or(piece.body);
        let shifted = |offset: u32| from.span.start.saturating_add(offset - piece.start).min(from.span.end);
        Some((piece, At { text: from.text, span: Span { start: shifted(at.span.start), end: shifted(at.span.end) } }))
    }

    /// The macro expansion whose body holds `at`, or 0 outside all. An argument belongs to whoever passed it.
    pub fn scope(&self, mut at: At) -> u32 {
        loop {
            at = match (self.piece(at), self.parent(at.text)) {
                (Some((Piece { argument: Some(_), .. }, argument)), _) => argument,
                (None, Some(include)) => include,
                _ => return at.text,
            };
        }
    }

    /// Where the characters of `at` stand in a file.
    pub fn location(&self, mut at: At) -> Location {
        while let Some((_, original)) = self.piece(at) {
            at = original;
        }
        self.source(at.text).location(at.span)
    }

    /// `at`, or in a macro expansion the use of the outermost macro.
    pub fn outside_macros(&self, mut at: At) -> At {
        while let Origin::Macro { call, .. } = self.texts[at.text as usize].1 {
            at = call;
        }
        at
    }

    /// The places besides its own that explain `site`.
    pub fn trail(&self, site: Site) -> Trail {
        let mut trail = Trail::new();
        let own = self.location(site.at);
        if let Some((Piece { body, argument: Some(_), .. }, _)) = self.piece(site.at) {
            trail.push((self.location(body), "the macro uses it here".into()));
        }
        let mut text = site.at.text;
        while let Some(parent) = self.parent(text) {
            let is_include = matches!(self.texts[text as usize].1, Origin::Include(_));
            let location = self.location(parent);
            text = parent.text;
            let on_line = |other: &Location| (&other.file, other.line) == (&location.file, location.line);
            if !on_line(&own) && !trail.iter().any(|(other, _)| on_line(other)) {
                trail.truncate(MAX_TRAIL - 1);
                trail.push((
                    location,
                    if is_include { "included from here" } else { "in this use of the macro" }.into(),
                ));
            }
        }
        if let Loc::Source { file, line, column } = site.loc {
            let location = Location { line, column, ..Location::file(self.source_files[file as usize].clone()) };
            trail.push((location, "compiled from here".into()));
        }
        trail
    }

    /// What is wrong with a macro or an included file is reported for its first use only.
    pub fn report(&mut self, site: Site, mut diagnostic: Diagnostic) {
        let location = self.location(site.at);
        if site.at.text == 0 || self.reported.insert((location.clone(), diagnostic.message.clone())) {
            diagnostic.related.extend(self.trail(site));
            self.diagnostics.push(diagnostic.at(location));
        } else if diagnostic.is_error() {
            self.repeated_errors += 1;
            if self.repeated_errors > MAX_REPEATED_ERRORS {
                self.diagnostics.overflow(Some(location));
            }
        }
    }

    /// Reports `fault`, whose span lies in the text of `site`.
    pub fn report_fault(&mut self, site: Site, fault: Fault) {
        self.report(Site { at: At { span: fault.span, ..site.at }, ..site }, fault.diagnostic);
    }

    pub fn near_miss<'c>(&self, word: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
        self.wants_suggestions().then(|| near_miss(word, candidates))?
    }

    /// Counts one more search for a suggestion, and says whether to make it.
    pub fn wants_suggestions(&self) -> bool {
        self.suggestions.replace(self.suggestions.get() + 1) < MAX_SUGGESTIONS
    }

    pub fn into_diagnostics(mut self) -> Diagnostics {
        self.diagnostics.sort();
        self.diagnostics
    }
}
