//! Compares what a command did with what a case expects.

use crate::process::Finished;

#[derive(Clone, Default)]
pub struct Expectation {
    /// None accepts any status but a crash.
    pub status: Option<i32>,
    pub stdout: Text,
    pub stderr: Text,
}

/// With no condition at all, the text must be empty.
#[derive(Clone, Default)]
pub struct Text {
    pub whole: Option<String>,
    pub has: Vec<String>,
    pub lacks: Vec<String>,
}

impl Expectation {
    /// Every way in which `finished` falls short.
    pub fn faults(&self, finished: &Finished) -> Vec<String> {
        let mut faults = Vec::new();
        let code = finished.status.code();
        if finished.timed_out {
            faults.push("it did not end in time".to_owned());
        } else if finished.stderr.contains("panicked at") {
            faults.push("it panicked".to_owned());
        } else if self.status.map_or(code.is_none_or(|code| code > 3), |status| code != Some(status)) {
            faults.push(format!("it ended with {}, not {}", finished.status, self.status.unwrap_or_default()));
        }
        self.stdout.check("stdout", &finished.stdout, &mut faults);
        self.stderr.check("stderr", &finished.stderr, &mut faults);
        faults
    }
}

impl Text {
    fn check(&self, stream: &str, text: &str, faults: &mut Vec<String>) {
        let unconditional = self.has.is_empty() && self.lacks.is_empty();
        if let Some(whole) = self.whole.as_deref().or(unconditional.then_some(""))
            && !matches(whole, text)
        {
            faults.push(format!("{stream} should be{}", if whole.is_empty() { " empty" } else { ":\n" }) + whole);
        }
        let holds = |fragment: &&String| contains(fragment, text);
        faults.extend(self.has.iter().filter(|part| !holds(part)).map(|part| format!("{stream} should hold: {part}")));
        faults.extend(self.lacks.iter().filter(holds).map(|part| format!("{stream} should not hold: {part}")));
    }
}

/// Stands for any text within a line.
const WILDCARD: &str = "[..]";

fn matches(pattern: &str, text: &str) -> bool {
    let (patterns, lines) = (pattern.split('\n'), text.split('\n'));
    patterns.clone().count() == lines.clone().count() && patterns.zip(lines).all(|(p, line)| line_matches(p, line))
}

fn contains(fragment: &str, text: &str) -> bool {
    let padded = format!("{WILDCARD}{fragment}{WILDCARD}");
    let (patterns, lines): (Vec<_>, Vec<_>) = (padded.split('\n').collect(), text.split('\n').collect());
    lines.windows(patterns.len()).any(|lines| patterns.iter().zip(lines).all(|(p, line)| line_matches(p, line)))
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let mut parts = pattern.split(WILDCARD).collect::<Vec<_>>().into_iter();
    let Some(rest) = line.strip_prefix(parts.next().unwrap_or_default()) else { return false };
    let Some(last) = parts.next_back() else { return rest.is_empty() };
    parts.try_fold(rest, |rest, part| Some(rest.split_once(part)?.1)).is_some_and(|rest| rest.ends_with(last))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wildcard_stays_within_its_line() {
        assert!(matches("X = f(_[..],a)\n", "X = f(_G12,a)\n"));
        assert!(!matches("a[..]b", "a\nb"));
        assert!(!matches("ab[..]bc", "abc"));
        assert!(!matches("a\n", "a"));
    }

    #[test]
    fn a_fragment_may_span_lines() {
        assert!(contains("b\nc[..]e", "ab\ncdef\n"));
        assert!(!contains("b\nd", "ab\ncd\n"));
    }
}
