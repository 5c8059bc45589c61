//! `--coverage`: how often each source line ran, in lcov's format.

use crate::Listing;
use crate::listing::Line;
use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::ControlFlow;
use std::rc::Rc;
use wam_vm::debug::{Event, Interests, Observer, Scene};

pub struct Coverage {
    listing: Rc<Listing>,
    /// By predicate, and then by instruction.
    counts: Vec<Vec<u64>>,
}

#[derive(Default)]
struct File {
    /// The line and the calls of each predicate.
    predicates: BTreeMap<String, (u32, u64)>,
    /// The highest count among a line's instructions of the latest stage that it has.
    lines: BTreeMap<u32, (Stage, u64)>,
}

/// A clause that was only considered, or whose head did not match, has not run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Selection,
    Head,
    Body,
}

impl Stage {
    fn of(line: &Line) -> Stage {
        let is_of = |family: &&str| line.instr.opcode().spec().mnemonic.starts_with(family);
        match ["allocate", "get_", "unify_"].iter().any(is_of) {
            _ if line.selects_clause() => Stage::Selection,
            true => Stage::Head,
            false => Stage::Body,
        }
    }
}

impl Coverage {
    pub fn new(listing: Rc<Listing>) -> Coverage {
        Coverage {
            counts: listing.predicates.iter().map(|predicate| vec![0; predicate.lines.len()]).collect(),
            listing,
        }
    }

    pub fn lcov(&self) -> String {
        let mut text = String::new();
        for (name, File { predicates, lines }) in self.files() {
            let path = std::path::absolute(name).map_or_else(|_| name.to_owned(), |path| path.display().to_string());
            let _ = writeln!(text, "TN:\nSF:{}", path.replace('\n', " "));
            text.extend(predicates.iter().map(|(name, (line, _))| format!("FN:{line},{name}\n")));
            text.extend(predicates.iter().map(|(name, (_, calls))| format!("FNDA:{calls},{name}\n")));
            let called = predicates.values().filter(|(_, calls)| *calls > 0).count();
            let _ = writeln!(text, "FNF:{}\nFNH:{called}", predicates.len());
            text.extend(lines.iter().map(|(line, (_, count))| format!("DA:{line},{count}\n")));
            let run = lines.values().filter(|(_, count)| *count > 0).count();
            let _ = writeln!(text, "LF:{}\nLH:{run}\nend_of_record", lines.len());
        }
        text
    }

    fn files(&self) -> BTreeMap<&str, File> {
        let mut files = BTreeMap::<&str, File>::new();
        for (at, line) in self.listing.positions() {
            let Some(place) = line.place else { continue };
            let (predicate, count) = (self.listing.predicate(at), self.counts[at.predicate.index()][at.index as usize]);
            let file = files.entry(&self.listing.files[place.file as usize]).or_default();
            let known = file.lines.entry(place.line).or_insert((Stage::Selection, 0));
            *known = (Stage::of(line), count).max(*known);
            if at.index == 0 && !predicate.is_auxiliary {
                // A comma would end the name.
                file.predicates.entry(predicate.name.replace(',', "\\x2c\\")).or_insert((place.line, 0)).1 += count;
            }
        }
        files
    }
}

impl Observer for Coverage {
    fn interests(&self) -> Interests {
        Interests { instructions: true, ..Interests::default() }
    }

    fn observe(&mut self, event: &Event, _: &mut Scene) -> ControlFlow<()> {
        if let Event::Instruction(at) = event {
            self.counts[at.predicate.index()][at.index as usize] += 1;
        }
        ControlFlow::Continue(())
    }
}
