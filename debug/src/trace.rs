//! `--trace`: a line for each instruction, binding, backtrack and port.

use crate::listing::Mode;
use crate::{Listing, narration};
use rustc_hash::FxHashSet;
use std::io::Write;
use std::ops::ControlFlow;
use std::rc::Rc;
use wam_object::instr::Instr;
use wam_vm::debug::{Event, Interests, Observer, Port, Position, Scene};

pub struct Tracer<W> {
    listing: Rc<Listing>,
    output: W,
    shows_instructions: bool,
    ports: Vec<Port>,
    /// The names of the predicates to show. Empty for all.
    predicates: FxHashSet<String>,
    /// Whether the latest instruction was shown, and so what it causes is.
    is_inside: bool,
    /// An instruction and the values that it read, until those that it writes are known.
    waiting: Option<(Position, Vec<String>)>,
    text: String,
}

impl<W: Write> Tracer<W> {
    /// Each filter is `instructions`, `ports`, a port or a predicate. The error says what is wrong with one.
    pub fn new(listing: Rc<Listing>, filters: &[String], output: W) -> Result<Self, String> {
        let (mut shows_instructions, mut ports, mut predicates) = (false, Vec::new(), FxHashSet::default());
        let all_ports = narration::PORTS.map(|(port, _)| port);
        for filter in filters {
            match narration::PORTS.iter().find(|(_, name)| name.eq_ignore_ascii_case(filter)) {
                Some(&(port, _)) => ports.push(port),
                None if filter == "ports" => ports.extend(all_ports),
                None if filter == "instructions" => shows_instructions = true,
                None => predicates
                    .extend(listing.find(filter)?.iter().map(|row| listing.predicates[row.index()].name.clone())),
            }
        }
        if !shows_instructions && ports.is_empty() {
            (shows_instructions, ports) = (true, all_ports.to_vec());
        }
        let (is_inside, waiting, text) = (predicates.is_empty(), None, String::new());
        Ok(Tracer { listing, output, shows_instructions, ports, predicates, is_inside, waiting, text })
    }

    fn shows(&self, name: &str) -> bool {
        self.predicates.is_empty() || self.predicates.contains(name)
    }

    fn begin(&mut self, at: Position, scene: &Scene) {
        self.is_inside = self.shows(&self.listing.predicate(at).name);
        if self.is_inside {
            let line = self.listing.line(at);
            let (read, written) = line.accesses();
            self.waiting = Some((at, narration::values(&self.listing, at, scene, &read, "=")));
            // Whatever the instruction prints must follow its line.
            if written.is_empty() && !opens_structure(&line.instr) {
                self.release();
            }
        }
    }

    fn end(&mut self, scene: &Scene) {
        let Some((at, values)) = &mut self.waiting else { return };
        let line = self.listing.line(*at);
        values.extend(narration::values(&self.listing, *at, scene, &line.accesses().1, ":="));
        match Mode::from(scene.structure()) {
            Mode::Reading if opens_structure(&line.instr) => values.push("read mode".to_owned()),
            Mode::Writing if opens_structure(&line.instr) => values.push("write mode".to_owned()),
            _ => {}
        }
    }

    /// Puts the waiting instruction before the bindings that it made.
    fn release(&mut self) {
        if let Some((at, values)) = self.waiting.take() {
            self.text.insert_str(0, &narration::instruction(&self.listing, at, &values));
        }
    }

    /// Writes the text so far, after what the program has printed. Returns whether the reader has gone.
    fn write(&mut self, scene: &mut Scene) -> bool {
        if self.text.is_empty() {
            return false;
        }
        scene.flush_output();
        let written = self.output.write_all(std::mem::take(&mut self.text).as_bytes());
        written.is_err_and(|error| error.kind() == std::io::ErrorKind::BrokenPipe)
    }
}

fn opens_structure(instr: &Instr) -> bool {
    matches!(
        instr,
        Instr::GetList { .. } | Instr::GetStructure { .. } | Instr::UnifyList | Instr::UnifyStructure { .. }
    )
}

impl<W: Write> Observer for Tracer<W> {
    fn interests(&self) -> Interests {
        Interests { instructions: self.shows_instructions, ports: !self.ports.is_empty(), terms: true }
    }

    fn observe(&mut self, event: &Event, scene: &mut Scene) -> ControlFlow<()> {
        if let Event::Done(_) = event {
            self.end(scene);
        }
        if !matches!(event, Event::Binding { .. }) {
            self.release();
        }
        let is_shown = match *event {
            Event::Port(passage) => self.ports.contains(&passage.port) && self.shows(&passage.callee.name),
            Event::Note(_) => self.is_inside,
            _ => self.shows_instructions && self.is_inside,
        };
        self.text.extend(is_shown.then(|| narration::line(event)).flatten());
        let mut is_lost = self.waiting.is_none() && self.write(scene);
        if let (&Event::Instruction(at), true) = (event, self.shows_instructions) {
            self.begin(at, scene);
            is_lost |= self.write(scene);
        }
        if is_lost { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
