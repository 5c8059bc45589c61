//! `wam debug`: stops the run, and takes commands until one resumes it.

mod breakpoints;
mod commands;
mod views;

use crate::{Listing, narration};
use breakpoints::Breakpoint;
use commands::{Command, number};
use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::rc::Rc;
use views::Views;
use wam_vm::debug::{Event, Interests, Observer, Port, Position, Scene};

/// How many entries a view shows unless it is told.
const USUAL_COUNT: usize = 20;

/// Where commands come from and answers go.
pub trait Console {
    /// None at the end of the input.
    fn read_command(&mut self) -> Option<String>;
    fn write(&mut self, text: &str);
    /// Whether the user has asked for a stop since the last time.
    fn take_interrupt(&mut self) -> bool;
}

pub struct Debugger<C> {
    listing: Rc<Listing>,
    console: C,
    breakpoints: BTreeMap<usize, Breakpoint>,
    last_breakpoint: usize,
    motion: Motion,
    /// The latest instruction.
    here: Option<Position>,
    /// Whether it has stopped yet.
    has_started: bool,
    /// Where the program's output stood at the latest message.
    column: u64,
}

/// When to stop next, breakpoints apart.
#[derive(Clone, Copy)]
enum Motion {
    /// After this many instructions that are no deeper in calls than `depth`.
    Step {
        count: usize,
        depth: u64,
    },
    /// When the call at this depth is left.
    Finish(u64),
    Continue,
}

const ONE_STEP: Motion = Motion::Step { count: 1, depth: u64::MAX };

impl<C: Console> Debugger<C> {
    /// It stops before the first instruction.
    pub fn new(listing: Rc<Listing>, console: C) -> Self {
        let breakpoints = BTreeMap::new();
        Debugger {
            listing,
            console,
            breakpoints,
            last_breakpoint: 0,
            motion: ONE_STEP,
            here: None,
            has_started: false,
            column: 0,
        }
    }

    /// Writes after what the program has printed, on a line of its own.
    fn say(&mut self, scene: &mut Scene, text: &str) {
        let column = scene.flush_output();
        if std::mem::replace(&mut self.column, column) != column && column > 0 {
            self.console.write("\n");
        }
        self.console.write(text);
    }

    /// Whether the motion ends at this event, and whether the event is worth telling on the way.
    fn advance(&mut self, event: &Event, scene: &Scene) -> (bool, bool) {
        match (&mut self.motion, event) {
            (Motion::Step { count, depth }, Event::Instruction(_)) if scene.depth() <= *depth => {
                *count -= 1;
                (*count == 0, true)
            }
            (Motion::Step { depth, .. }, Event::Port(passage)) => {
                // A program of stored clauses has no instruction to stop at.
                let is_first = !self.has_started && self.listing.is_codeless(&passage.callee.name);
                (is_first, passage.depth <= depth.saturating_add(1))
            }
            (Motion::Step { depth, .. }, _) => (false, scene.depth() <= *depth || matches!(event, Event::Throw(_))),
            (Motion::Finish(depth), Event::Port(passage))
                if passage.depth <= *depth && !matches!(passage.port, Port::Call | Port::Redo) =>
            {
                self.motion = ONE_STEP;
                (false, true)
            }
            _ => (false, false),
        }
    }

    fn converse(&mut self, scene: &mut Scene) -> ControlFlow<()> {
        self.has_started = true;
        loop {
            let Some(line) = self.console.read_command() else { return ControlFlow::Break(()) };
            let answer = match commands::parse(&line) {
                _ if line.trim().is_empty() || line.trim_start().starts_with(['#', '%']) => continue,
                Ok((Command::Quit, _)) => return ControlFlow::Break(()),
                parsed => parsed.and_then(|(command, argument)| self.obey(command, argument, scene)),
            };
            match answer {
                Ok(None) => return ControlFlow::Continue(()),
                Ok(Some(text)) => self.console.write(&text),
                Err(fault) => self.console.write(&format!("error: {fault}\n")),
            }
        }
    }

    /// None if the run goes on.
    fn obey(&mut self, command: Command, argument: &str, scene: &Scene) -> Result<Option<String>, String> {
        let listing = self.listing.clone();
        let views = Views { listing: &listing, scene, here: self.here };
        let steps = |depth| number(argument, 1).map(|count| Motion::Step { count: count.max(1), depth });
        let motion = match command {
            Command::Step => Some(steps(u64::MAX)?),
            Command::Next => Some(steps(scene.depth())?),
            Command::Finish => Some(Motion::Finish(scene.depth())),
            Command::Continue => Some(Motion::Continue),
            _ => None,
        };
        if let Some(motion) = motion {
            self.motion = motion;
            return Ok(None);
        }
        Ok(Some(match (command, argument) {
            (Command::Break | Command::Catch, "fail" | "failure") => self.add(Breakpoint::Failure),
            (Command::Break | Command::Catch, "throw") => self.add(Breakpoint::Throw),
            (Command::Catch, _) => return Err("say `catch fail` or `catch throw`".to_owned()),
            (Command::Break, _) => self.add(Breakpoint::at(&listing, self.here, argument)?),
            (Command::Delete, _) => self.delete(argument)?,
            (Command::Breakpoints, _) => {
                views::or_none(self.breakpoints.keys().map(|&n| self.describe(n)), "breakpoints")
            }
            (Command::Registers, _) => views.registers(),
            (Command::Print, _) => views.print(argument)?,
            (Command::Heap, _) => {
                let (start, count) = argument.split_once(' ').unwrap_or((argument, ""));
                let count = number(count.trim(), USUAL_COUNT)?;
                let start = number(start.trim_start_matches('_'), scene.heap_extent().end.saturating_sub(count))?;
                views.heap(start..start.saturating_add(count))
            }
            (Command::Frames, _) => views.frames(number(argument, USUAL_COUNT)?),
            (Command::Choices, _) => views.choices(number(argument, USUAL_COUNT)?),
            (Command::Trail, _) => views.trail(number(argument, USUAL_COUNT)?),
            (Command::Backtrace, _) => views.backtrace(number(argument, USUAL_COUNT)?),
            (Command::Snapshots, _) => views.snapshots(),
            (Command::List, _) => match Breakpoint::at(&listing, self.here, argument)? {
                Breakpoint::At(positions, _) if !positions.is_empty() => views.list(positions[0]),
                _ => return Err(format!("{argument} has no instructions to list")),
            },
            _ => commands::help(),
        }))
    }

    fn add(&mut self, breakpoint: Breakpoint) -> String {
        self.last_breakpoint += 1;
        self.breakpoints.insert(self.last_breakpoint, breakpoint);
        self.describe(self.last_breakpoint)
    }

    fn describe(&self, number: usize) -> String {
        format!("Breakpoint {number} {}\n", self.breakpoints[&number].describe(&self.listing))
    }

    fn delete(&mut self, argument: &str) -> Result<String, String> {
        if argument.is_empty() {
            self.breakpoints.clear();
        } else {
            self.breakpoints
                .remove(&number(argument, 0)?)
                .ok_or_else(|| format!("there is no breakpoint {argument}"))?;
        }
        Ok(String::new())
    }
}

impl<C: Console> Observer for Debugger<C> {
    fn interests(&self) -> Interests {
        Interests::ALL
    }

    fn observe(&mut self, event: &Event, scene: &mut Scene) -> ControlFlow<()> {
        let is_instruction = matches!(event, Event::Instruction(_));
        if let Event::Instruction(at) = *event {
            self.here = Some(at);
        }
        let (has_arrived, is_told) = self.advance(event, scene);
        let hit =
            self.breakpoints.iter().find(|(_, breakpoint)| breakpoint.is_hit_by(event)).map(|(&number, _)| number);
        let is_interrupted = (is_instruction || matches!(event, Event::Port(_))) && self.console.take_interrupt();
        let stops = has_arrived || hit.is_some() || is_interrupted;
        if !stops && !is_told {
            return ControlFlow::Continue(());
        }
        let mut text = String::new();
        if hit.is_some() || is_interrupted {
            let reason = hit.map_or("Interrupted".to_owned(), |number| format!("Breakpoint {number}"));
            let goal = scene.calls(1).pop().map(|(depth, goal)| format!(" in ({depth}) {goal}"));
            text = format!("{reason}{}\n", goal.unwrap_or_default());
        }
        let has_failed = stops && matches!(event, Event::Backtrack(_) | Event::Throw(_));
        if let Some(at) = self.here.filter(|_| is_instruction || has_failed) {
            text += &Views { listing: &self.listing, scene, here: self.here }.instruction(at, stops && !has_arrived);
        }
        text.extend(narration::line(event));
        if !text.is_empty() {
            self.say(scene, &text);
        }
        if stops { self.converse(scene) } else { ControlFlow::Continue(()) }
    }
}
