//! `--record`: keeps the machine's state after each step, and makes a page of them.
//!
//! The page is `page.html`, with `page.css`, `page.js` and the recording put inside it.

mod state;

use crate::listing::Mode;
use crate::{Listing, narration};
use indexmap::IndexSet;
use serde_json::{Value as Json, json};
use state::States;
use std::ops::ControlFlow;
use std::rc::Rc;
use wam_object::PredicateId;
use wam_vm::debug::{Event, Interests, Observer, Port, Position, Scene};

const MOST_STEPS: usize = 5000;
const MOST_HEAP_CELLS: usize = 3000;
/// A call into the library may pass any number of ports.
const MOST_NOTES: usize = 24;

pub struct Recorder {
    listing: Rc<Listing>,
    /// Those that have run, in the order in which they first did.
    predicates: IndexSet<PredicateId>,
    steps: Vec<Step>,
    states: States,
    /// The limit that was reached.
    cut: Option<String>,
}

#[derive(Default)]
struct Step {
    /// The instruction that ran. The first step and those that backtrack have none.
    at: Option<Position>,
    /// The instruction that follows.
    next: Option<Position>,
    /// Before and after.
    modes: Option<[Mode; 2]>,
    notes: Vec<(&'static str, String)>,
    /// The state after it, once that is known.
    state: Option<Json>,
}

impl Recorder {
    pub fn new(listing: Rc<Listing>) -> Recorder {
        Recorder {
            listing,
            predicates: IndexSet::new(),
            steps: vec![Step::default()],
            states: States::default(),
            cut: None,
        }
    }

    pub fn page(&self, title: &str) -> String {
        let spot = |at: Option<Position>| at.map(|at| json!([self.predicates.get_index_of(&at.predicate), at.index]));
        let step = |step: &Step| {
            let sentence = step.at.zip(step.modes).map(|(at, modes)| self.listing.sentence(at, modes, step.next));
            json!({ "at": spot(step.at), "next": spot(step.next), "sentence": sentence, "notes": step.notes, "state": step.state })
        };
        let recording = json!({
            "title": title,
            "cut": self.cut,
            "predicates": Vec::from_iter(self.predicates.iter().map(|&row| self.code(row))),
            "parts": self.states.parts(),
            "steps": Vec::from_iter(self.steps.iter().map(step)),
        });
        // No text in the recording can then close its element, or open a comment.
        let recording = recording.to_string().replace('<', "\\u003c");
        include_str!("page.html")
            .replace("/*page.css*/", include_str!("page.css"))
            .replace("/*page.js*/", include_str!("page.js"))
            .replacen("/*recording*/", &recording, 1)
    }

    fn code(&self, row: PredicateId) -> Json {
        let predicate = &self.listing.predicates[row.index()];
        let lines = predicate.lines.iter().map(|line| {
            let number = line.place.map(|place| place.line);
            json!({ "number": number, "label": line.label, "text": line.text, "source": line.source, "comment": line.comment })
        });
        json!({ "name": predicate.name, "place": predicate.place.map(|place| self.listing.short(place)), "lines": Vec::from_iter(lines) })
    }

    fn latest(&mut self) -> &mut Step {
        self.steps.last_mut().expect("there is a first step")
    }

    /// Gives the latest step its state, unless it has one. Registers get the names that they have at `at`.
    fn settle(&mut self, at: Position, scene: &Scene) {
        if self.latest().state.is_none() {
            let state = self.states.capture(&self.listing, at, scene);
            let step = self.latest();
            step.state = Some(state);
            step.modes.iter_mut().for_each(|[_, after]| *after = scene.structure().into());
        }
    }

    fn record(&mut self, event: &Event, scene: &Scene) {
        let running = self.latest().at;
        match *event {
            Event::Instruction(at) => {
                self.predicates.insert(at.predicate);
                self.settle(at, scene);
                self.latest().next = Some(at);
                self.steps.push(Step {
                    at: Some(at),
                    modes: Some([scene.structure().into(), Mode::Neither]),
                    ..Step::default()
                });
            }
            Event::Done(at) => self.settle(at, scene),
            Event::Backtrack(_) => {
                running.into_iter().for_each(|at| self.settle(at, scene));
                self.latest().modes.iter_mut().for_each(|[_, after]| *after = Mode::Neither);
            }
            // Going back is a step of its own, so that the one before shows what is about to be undone.
            Event::Port(passage) if !matches!(passage.port, Port::Call | Port::Exit) && running.is_some() => {
                let is_in_place =
                    passage.callee.is_system && passage.port == Port::Fail && !scene.registers().is_empty();
                self.steps.extend((!is_in_place).then(Step::default));
            }
            _ => {}
        }
        let notes = &mut self.latest().notes;
        notes.extend(narration::of_event(event));
        if notes.len() > MOST_NOTES {
            notes.splice(MOST_NOTES / 2..MOST_NOTES / 2 + 2, [("note", "and more".to_owned())]);
        }
        if matches!(event, Event::Backtrack(_)) {
            self.steps.push(Step::default());
        }
    }
}

impl Observer for Recorder {
    fn interests(&self) -> Interests {
        if self.cut.is_some() { Interests::default() } else { Interests::ALL }
    }

    fn observe(&mut self, event: &Event, scene: &mut Scene) -> ControlFlow<()> {
        if self.cut.is_some() {
            return ControlFlow::Continue(());
        }
        if scene.heap_extent().len() > MOST_HEAP_CELLS {
            self.cut = Some(format!("{MOST_HEAP_CELLS} heap cells"));
        } else {
            self.record(event, scene);
            self.cut = (self.steps.len() > MOST_STEPS + 1).then(|| format!("{MOST_STEPS} steps"));
        }
        if self.cut.is_some() {
            self.steps.truncate(MOST_STEPS + 1);
            scene.ask_interests_again();
        }
        ControlFlow::Continue(())
    }
}
