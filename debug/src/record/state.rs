//! The machine's state as the page's script reads it. Little changes in a step, so little is stored for each.

use crate::{Listing, narration};
use indexmap::IndexSet;
use serde_json::{Value as Json, json};
use wam_object::instr::Var;
use wam_vm::debug::{ChoicePoint, Environment, Position, Scene, Value, Word};

/// How many environments, choice points, trail entries and calls are kept of each state.
const NEWEST: usize = 24;

#[derive(Default)]
pub struct States {
    /// Each different part of a state. A state lists their numbers.
    parts: IndexSet<Json>,
    heap: Vec<(usize, Word)>,
}

fn cell(word: &Word) -> Json {
    json!(narration::of_word(word))
}

fn held(name: String, value: Option<&Value>) -> Json {
    json!({ "name": name, "cell": value.map(|value| cell(&value.word)), "text": value.map(|value| &value.text) })
}

impl States {
    pub fn parts(&self) -> Vec<&Json> {
        self.parts.iter().collect()
    }

    fn numbers(&mut self, parts: impl Iterator<Item = Json>) -> Vec<usize> {
        parts.map(|part| self.parts.insert_full(part).0).collect()
    }

    /// Of the heap it holds only the cells that differ from those of the state before.
    pub fn capture(&mut self, listing: &Listing, at: Position, scene: &Scene) -> Json {
        let (extent, stack) = (scene.heap_extent(), scene.stack(NEWEST));
        let heap = scene.heap(extent.clone());
        let changed = heap.iter().enumerate().filter(|&(index, new)| self.heap.get(index) != Some(new));
        let changed: Vec<_> = changed.map(|(_, (address, word))| json!([address, cell(word)])).collect();
        self.heap = heap;

        let place = |at: Option<Position>| at.map(|at| listing.place(at));
        let environment = |frame: &Environment| {
            let name = |index| listing.register(frame.position.unwrap_or(at), Var::Y(index));
            json!({
                "number": frame.number, "owner": frame.owner, "active": frame.is_active,
                "previous": frame.previous, "continuation": place(frame.continuation),
                "slots": Vec::from_iter((0..).zip(&frame.slots).map(|(index, slot)| held(name(index), slot.as_ref()))),
            })
        };
        let choice = |choice: &ChoicePoint| {
            let saved = |(var, value): &(Var, Value)| {
                held(listing.register(choice.alternative.unwrap_or(at), *var), Some(value))
            };
            json!({
                "number": choice.number, "owner": choice.owner, "catches": choice.is_catch,
                "alternative": place(choice.alternative), "environment": choice.environment,
                "heap": choice.heap, "trail": choice.trail, "slots": Vec::from_iter(choice.registers.iter().map(saved)),
            })
        };
        // Slots are shown in their environment, if the machine has such.
        let registers =
            scene.registers().into_iter().filter(|(var, _)| matches!(var, Var::X(_)) || stack.current.is_none());
        json!({
            "heap": changed,
            "H": extent.end,
            "S": scene.structure().map(|open| json!({ "next": open.next, "writing": open.is_writing })),
            "E": stack.current,
            "CP": place(stack.continuation),
            "registers": self.numbers(registers.map(|(var, value)| held(listing.register(at, var), Some(&value)))),
            "environments": self.numbers(stack.environments.iter().map(environment)),
            "choices": self.numbers(stack.choice_points.iter().map(choice)),
            "trail": self.numbers(scene.trail(NEWEST).iter().map(|entry| json!([entry.offset, entry.address]))),
            "calls": self.numbers(scene.calls(NEWEST).into_iter().map(|call| json!(call))),
            "others": self.numbers(scene.parts().into_iter().map(|part| json!(part))),
        })
    }
}
