//! Where the debugger stops by itself.

use crate::Listing;
use std::path::Path;
use wam_vm::debug::{Event, Port, Position};

pub enum Breakpoint {
    /// Instructions; and by name, predicates that have none, such as built-ins and stored clauses.
    At(Vec<Position>, Vec<String>),
    Failure,
    Throw,
}

impl Breakpoint {
    /// `text` is a predicate, `FILE:LINE`, a line of the file at `here`, or empty for `here` itself.
    pub fn at(listing: &Listing, here: Option<Position>, text: &str) -> Result<Breakpoint, String> {
        if text.is_empty() {
            return Ok(Breakpoint::At(vec![here.ok_or("no instruction has run yet; name a predicate")?], Vec::new()));
        }
        let (file, line) = text.rsplit_once(':').unwrap_or(("", text));
        if let Ok(line) = line.parse() {
            let current = here.and_then(|at| listing.line(at).place).map(|place| &*listing.files[place.file as usize]);
            let file = Some(file).filter(|file| !file.is_empty()).or(current).ok_or("name a file too, as FILE:LINE")?;
            return Ok(Breakpoint::At(at_line(listing, file, line)?, Vec::new()));
        }
        let (coded, others): (Vec<_>, _) =
            listing.find(text)?.into_iter().partition(|row| !listing.predicates[row.index()].lines.is_empty());
        let entries = coded.into_iter().map(|predicate| Position { predicate, index: 0 });
        Ok(Breakpoint::At(
            entries.collect(),
            others.iter().map(|row| listing.predicates[row.index()].name.clone()).collect(),
        ))
    }

    pub fn is_hit_by(&self, event: &Event) -> bool {
        match (self, event) {
            (Breakpoint::At(positions, _), Event::Instruction(at)) => positions.contains(at),
            (Breakpoint::At(_, names), Event::Port(passage)) => {
                passage.port == Port::Call && names.contains(&passage.callee.name)
            }
            (Breakpoint::Failure, Event::Backtrack(_)) | (Breakpoint::Throw, Event::Throw(_)) => true,
            _ => false,
        }
    }

    pub fn describe(&self, listing: &Listing) -> String {
        match self {
            Breakpoint::At(positions, names) => {
                let places =
                    positions.iter().map(|&at| format!("{}, {}", listing.predicate(at).name, listing.place(at)));
                let mut all: Vec<_> = places.chain(names.iter().cloned()).collect();
                all.dedup();
                format!("at {}", all.join(" and "))
            }
            Breakpoint::Failure => "at each failure".to_owned(),
            Breakpoint::Throw => "at each throw".to_owned(),
        }
    }
}

/// In each predicate, the first instruction of the line, or of the next line that has code. Indexing may jump past a
/// clause's choice instruction, so on a line that has others those do not count.
fn at_line(listing: &Listing, file: &str, wanted: u32) -> Result<Vec<Position>, String> {
    let is_named =
        |known: &str| Path::new(known).ends_with(file.trim_start_matches("./")) || Path::new(file).ends_with(known);
    if !listing.files.iter().any(|known| is_named(known)) {
        return Err(format!("the program has no code from {file}"));
    }
    let placed = listing.positions().filter_map(|(at, line)| Some((line.place?, line.selects_clause(), at)));
    let later: Vec<_> =
        placed.filter(|(place, ..)| place.line >= wanted && is_named(&listing.files[place.file as usize])).collect();
    let best = later.iter().map(|&(place, selects, _)| (place.line, selects)).min();
    let best = best.ok_or_else(|| format!("{file} has no code from line {wanted} on"))?;
    let mut found: Vec<_> =
        later.iter().filter(|&&(place, selects, _)| (place.line, selects) == best).map(|one| one.2).collect();
    found.dedup_by_key(|at| at.predicate);
    Ok(found)
}
