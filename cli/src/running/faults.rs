//! Tells the user why a run stopped, and chooses the exit status.

use std::sync::Arc;

use wam_syntax::{Diagnostic, Location, near_miss};
use wam_vm::{Error, Exception, Frame, Term, codes};

use crate::{Context, Status, Stop};

/// How many different frames of a backtrace are shown.
const MAX_FRAMES: usize = 10;

pub fn report(context: &mut Context, image: &Arc<str>, error: Error) -> Stop {
    report_with(context, image, error, Vec::new(), &[])
}

/// The same, with more places to look at if the program is at fault, and the names of its predicates.
pub fn report_with(
    context: &mut Context,
    image: &Arc<str>,
    error: Error,
    notes: Vec<(Location, String)>,
    names: &[String],
) -> Stop {
    let (mut diagnostics, status) = match error {
        // Only the low byte reaches the parent process.
        Error::Halt(code) => (Vec::new(), Status::Halted(code as u8)),
        Error::Aborted => (Vec::new(), Status::Failed),
        Error::Output(error) => return Stop::unwritable("the program's output", &error),
        Error::Refused(diagnostics) => (diagnostics, Status::Refused),
        Error::Failed(ref frame) => {
            let location = frame.location.clone().unwrap_or_else(|| Location::file(image.clone()));
            (vec![Diagnostic::new(codes::GOAL_FAILED, error.to_string()).at(location)], Status::Failed)
        }
        Error::Suspended(_) => (vec![Diagnostic::new(codes::GOAL_FAILED, error.to_string())], Status::Failed),
        Error::Exception(exception) => (vec![uncaught(&exception, image, names)], Status::Aborted),
        Error::StepLimit => {
            let fault = Diagnostic::new(codes::STOPPED, error.to_string());
            (vec![fault.help("look for a loop, or raise `--max-steps`")], Status::Aborted)
        }
        _ => (vec![Diagnostic::new(codes::STOPPED, error.to_string())], Status::Aborted),
    };
    if let Some(fault) = diagnostics.first_mut().filter(|_| status != Status::Refused) {
        fault.related.extend(notes);
    }
    diagnostics.iter().for_each(|diagnostic| context.report(diagnostic));
    Stop::Exit(status)
}

fn uncaught(exception: &Exception, image: &Arc<str>, names: &[String]) -> Diagnostic {
    let sentence = exception.sentence().map(|sentence| sentence + "\n").unwrap_or_default();
    let mut message = format!("{sentence}uncaught exception: {}", exception.written_ball());
    let place = |frame: &Frame| frame.location.clone().unwrap_or_else(|| Location::file(image.clone()));
    let mut runs = exception.backtrace.chunk_by(PartialEq::eq);
    let mut calls: Vec<_> = (runs.by_ref().take(MAX_FRAMES))
        .map(|run| match run.len() {
            1 => (place(&run[0]), run[0].predicate.clone()),
            count => (place(&run[0]), format!("{}, {count} calls deep", run[0].predicate)),
        })
        .collect();
    if let Some((_, outermost)) = calls.last_mut().filter(|_| exception.is_backtrace_full || runs.next().is_some()) {
        *outermost += ", and so on";
    }

    let mut calls = calls.into_iter();
    let (location, innermost) = calls.next().unzip();
    message.extend(innermost.map(|call| format!("\nin {call}")));
    let fault = Diagnostic::new(codes::UNCAUGHT_EXCEPTION, message).at(location);
    let fault = calls.fold(fault, |fault, (location, call)| fault.also(location, format!("called from {call}")));
    advice(&exception.ball, names).into_iter().fold(fault, Diagnostic::help)
}

/// What to do about the errors whose cause is nearly always the same.
fn advice(ball: &Term, names: &[String]) -> Option<String> {
    let ("error", [formal, _]) = ball.as_callable()? else { return None };
    let (class, details) = formal.as_callable()?;
    let words: Vec<_> = details.iter().map_while(Term::as_atom).collect();
    let culprit = details.last()?;
    Some(match (class, &words[..]) {
        ("resource_error", ["memory"]) => "look for a recursion without end, or raise `--memory`".to_owned(),
        ("permission_error", ["access", "private_procedure"]) => {
            "to read a predicate's clauses, declare it `public` or `dynamic` before them".to_owned()
        }
        ("permission_error", ["modify", "running_procedure"]) => {
            "consult the file from a query, or as the last goal of its clause".to_owned()
        }
        ("existence_error", ["procedure"]) => match culprit.as_callable()?.1.first()?.as_atom()? {
            "trace" | "spy" | "debug" => "run the program with `--trace`, or under `wam debug`".to_owned(),
            name if names.iter().any(|known| known == name) => format!("`{name}` is defined with another arity"),
            name => format!("did you mean `{}`?", near_miss(name, names.iter().map(String::as_str))?),
        },
        _ => return None,
    })
}
