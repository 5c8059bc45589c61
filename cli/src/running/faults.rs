//! Tells the user why a run stopped, and chooses the exit status.

use std::sync::Arc;

use wam_syntax::{Diagnostic, Location};
use wam_vm::{Error, Exception, Frame, codes};

use crate::{Context, Status, Stop};

/// How many different frames of a backtrace are shown.
const MAX_FRAMES: usize = 10;

pub fn report(context: &mut Context, image: &Arc<str>, error: Error) -> Stop {
    let (diagnostics, status) = match error {
        // Only the low byte reaches the parent process.
        Error::Halt(code) => (Vec::new(), Status::Halted(code as u8)),
        Error::Output(error) => return Stop::unwritable("the program's output", &error),
        Error::Refused(diagnostics) => (diagnostics, Status::Refused),
        Error::Failed(ref frame) => {
            let location = frame.location.clone().unwrap_or_else(|| Location::file(image.clone()));
            (vec![Diagnostic::new(codes::GOAL_FAILED, error.to_string()).at(location)], Status::Failed)
        }
        Error::Suspended(_) => (vec![Diagnostic::new(codes::GOAL_FAILED, error.to_string())], Status::Failed),
        Error::Exception(exception) => (vec![uncaught(&exception, image)], Status::Aborted),
        Error::StepLimit => {
            let fault = Diagnostic::new(codes::STOPPED, error.to_string());
            (vec![fault.help("look for a loop, or raise `--max-steps`")], Status::Aborted)
        }
        _ => (vec![Diagnostic::new(codes::STOPPED, error.to_string())], Status::Aborted),
    };
    diagnostics.iter().for_each(|diagnostic| context.report(diagnostic));
    Stop::Exit(status)
}

fn uncaught(exception: &Exception, image: &Arc<str>) -> Diagnostic {
    let sentence = exception.sentence().map(|sentence| sentence + "\n").unwrap_or_default();
    let mut message = format!("{sentence}uncaught exception: {}", exception.written_ball());
    let mut runs = exception.backtrace.chunk_by(PartialEq::eq).map(|run| (&run[0], run.len()));
    let place = |frame: &Frame| frame.location.clone().unwrap_or_else(|| Location::file(image.clone()));
    let repeats = |count| if count > 1 { format!(", {count} calls deep") } else { String::new() };

    let innermost = runs.next();
    if let Some((frame, count)) = innermost {
        message += &format!("\nin {}{}", frame.predicate, repeats(count));
    }
    let mut fault = Diagnostic::new(codes::UNCAUGHT_EXCEPTION, message).at(innermost.map(|(frame, _)| place(frame)));
    for (frame, count) in runs.by_ref().take(MAX_FRAMES - 1) {
        fault = fault.also(place(frame), format!("called from {}{}", frame.predicate, repeats(count)));
    }
    if let Some((_, note)) = fault.related.last_mut().filter(|_| runs.next().is_some()) {
        *note += ", and so on";
    }
    match exception.ball.as_callable() {
        Some(("error", [formal, _])) if formal.to_string() == "resource_error(memory)" => {
            fault.help("look for a recursion without end, or raise `--memory`")
        }
        _ => fault,
    }
}
