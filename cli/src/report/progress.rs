//! A line on the terminal that says what a slow tool is doing.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::{Format, takes_escapes};
use crate::Context;

const PATIENCE: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);
const CLEAR_LINE: &str = "\x1b[K";

/// Shows nothing in the first second, or off a terminal. Dropping it clears the line.
pub struct Meter {
    activity: Arc<Mutex<String>>,
    /// A thread draws, so that the time moves on during one long step. Dropping the sender ends it.
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Context {
    /// Does `work`, and says `activity` meanwhile if it takes long.
    pub fn with_progress<T>(&mut self, activity: &str, work: impl FnOnce(&mut Self) -> T) -> T {
        let meter = Meter::start(self.reporter.format);
        meter.show(activity);
        work(self)
    }
}

impl Meter {
    pub fn start(format: Format) -> Self {
        let activity = Arc::<Mutex<String>>::default();
        let painter =
            (format == Format::Human && takes_escapes(&io::stderr())).then(|| spawn_painter(activity.clone()));
        Meter { activity, painter: painter.flatten() }
    }

    pub fn show(&self, activity: impl Display) {
        if let (Some(_), Ok(mut shown)) = (&self.painter, self.activity.lock()) {
            *shown = activity.to_string();
        }
    }
}

fn spawn_painter(activity: Arc<Mutex<String>>) -> Option<(Sender<()>, JoinHandle<()>)> {
    let (started, (sender, receiver)) = (Instant::now(), mpsc::channel());
    let paint = move || {
        let mut wait = PATIENCE;
        while receiver.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
            wait = REDRAW;
            let activity = activity.lock().map(|text| text.clone()).unwrap_or_default();
            // The cursor goes back to the margin, so a diagnostic, which is longer, overwrites the line.
            let line = format!("{activity} ({} s){CLEAR_LINE}\r", started.elapsed().as_secs());
            let _ = io::stderr().write_all(line.as_bytes());
        }
        if wait == REDRAW {
            let _ = io::stderr().write_all(CLEAR_LINE.as_bytes());
        }
    };
    Some((sender, thread::Builder::new().spawn(paint).ok()?))
}

impl Drop for Meter {
    fn drop(&mut self) {
        if let Some((sender, painter)) = self.painter.take() {
            drop(sender);
            let _ = painter.join();
        }
    }
}
