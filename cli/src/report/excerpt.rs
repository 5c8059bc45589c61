//! Has miette draw one source line, with a place in it marked.

use std::fmt;

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan,
    SpanContents,
};
use wam_syntax::Location;

/// How many characters of a long line are shown, and how many of them come before the mark.
const WINDOW: usize = 140;
const LEAD: usize = 50;

pub fn draw(line: &str, location: &Location, colour: bool) -> String {
    let theme = if colour { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
    let mut text = String::new();
    match GraphicalReportHandler::new_themed(theme).render_report(&mut text, &Excerpt::new(line, location)) {
        // The first line is miette's own heading.
        Ok(()) => text.lines().skip(1).flat_map(|line| [line.trim_end(), "\n"]).collect(),
        Err(_) => String::new(),
    }
}

#[derive(Debug)]
struct Excerpt {
    text: String,
    line: u32,
    mark: SourceSpan,
}

impl Excerpt {
    fn new(line: &str, location: &Location) -> Self {
        let column = match location.column {
            0 => line.chars().take_while(|c| c.is_whitespace()).count(),
            column => column as usize - 1,
        };
        let skipped = if column + LEAD > WINDOW { column - LEAD } else { 0 };
        let mut rest = line.chars().skip(skipped);
        let mut take = |count| super::printable(&rest.by_ref().take(count).collect::<String>()).into_owned();
        let before = if skipped > 0 { "…" } else { "" }.to_owned() + &take(column - skipped);
        let mut after = take(WINDOW - (column - skipped));
        let marked = match (location.column, location.width) {
            (0, _) => after.trim_end().len(),
            (_, 0) => after.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(after.len()),
            (_, width) => after.chars().take(width as usize).map(char::len_utf8).sum(),
        };
        // The space gives a mark at the end of the line something to stand under.
        after.push(if rest.next().is_some() { '…' } else { ' ' });
        let marked = after.ceil_char_boundary(marked.max(1));
        Excerpt { mark: (before.len(), marked).into(), text: before + &after, line: location.line }
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let whole = (0, self.text.len()).into();
        Ok(Box::new(MietteSpanContents::new(self.text.as_bytes(), whole, self.line as usize - 1, 0, 1)))
    }
}

impl miette::Diagnostic for Excerpt {
    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(std::iter::once(LabeledSpan::underline(self.mark))))
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("excerpt")
    }
}

impl std::error::Error for Excerpt {}

#[cfg(test)]
mod tests {
    use super::*;

    fn marked(line: &str, column: u32, width: u32) -> (String, usize) {
        let excerpt = Excerpt::new(line, &Location { file: "f".into(), line: 1, column, width });
        (excerpt.text[excerpt.mark.offset()..][..excerpt.mark.len()].to_owned(), excerpt.text.chars().count())
    }

    #[test]
    fn columns_count_characters() {
        assert_eq!(marked("añ€ föö bar", 5, 3).0, "föö");
    }

    #[test]
    fn an_unknown_width_marks_a_word_and_an_unknown_column_the_line() {
        assert_eq!(marked("  get_list A1", 3, 0).0, "get_list");
        assert_eq!(marked("  get_list A1", 0, 0).0, "get_list A1");
    }

    #[test]
    fn a_huge_line_is_cut_around_the_mark() {
        let line = format!("{}here{}", "é".repeat(100_000), "x".repeat(100_000));
        assert_eq!(marked(&line, 100_001, 4), ("here".to_owned(), WINDOW + 2));
    }

    #[test]
    fn a_place_past_the_end_of_a_changed_line_is_harmless() {
        assert_eq!(marked("ab", u32::MAX, u32::MAX).0, " ");
    }
}
