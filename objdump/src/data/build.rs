//! A description as the bytes of a file. Nothing is verified, so that it can describe files that tools must refuse.

use super::screen::screen;
use super::shape::*;
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, Deserialize, Deserializer, MapAccess, Visitor};
use std::fmt;
use std::marker::PhantomData;
use wam_object::codes::BAD_DESCRIPTION;
use wam_object::elf::{Container, Detail, Section, VERSION};
use wam_object::limits::MAX_SECTIONS;
use wam_object::*;
use wam_syntax::Source;

/// Enough to describe a file with too many sections.
pub const MOST_SECTION_ROWS: usize = 2 * MAX_SECTIONS;

/// The file that `wam-objdump --yaml` described, or that someone described in the same shape.
pub fn from_yaml(source: &Source) -> Result<Vec<u8>, Diagnostic> {
    let descriptions = parse(source)?;
    let is_archive = descriptions.iter().all(|description| description.member.is_some());
    let opens_archive = |member: &MemberRow| archive::is_archive(&member.before.0);
    let archives = descriptions.iter().flat_map(|description| &description.member).filter(|row| opens_archive(row));
    let message = match (descriptions.len(), is_archive, archives.count()) {
        (0, ..) => "this describes no file",
        (1, false, _) | (_, true, 1) => {
            let mut bytes = Vec::new();
            for mut description in descriptions {
                let (before, after) =
                    description.member.take().map(|row| (row.before.0, row.after.0)).unwrap_or_default();
                bytes.extend([before, object(description, source)?, after].concat());
            }
            return Ok(bytes);
        }
        (_, true, 0) => {
            "this describes members without the start of their archive; leave out `member` to get an object"
        }
        _ => "this describes several files",
    };
    Err(refusal(message.into(), Location::file(source.name.clone())))
}

fn object(description: Description, source: &Source) -> Result<Vec<u8>, Diagnostic> {
    let Description { kind, atoms, functors, constants, files, predicates, clauses, inits, entry, .. } = description;
    if let Some(Hex(bytes)) = description.bytes {
        return Ok(bytes);
    }
    if description.sections.len() > MOST_SECTION_ROWS {
        let message = format!("`sections` has more than {MOST_SECTION_ROWS} rows");
        return Err(refusal(message, Location::file(source.name.clone())));
    }
    let module = Module {
        kind,
        atoms: atoms.iter().collect(),
        functors: functors.iter().map(|row| Functor { name: AtomId(row.name), arity: row.arity }).collect(),
        constants: constants.into_iter().map(|row| row.value).collect(),
        predicates: predicates.into_iter().map(predicate).collect(),
        files: files.iter().collect(),
        clauses: clauses.into_iter().map(clause).collect(),
        inits: inits.iter().map(|row| Init { phase: row.phase, goal: PredicateId(row.goal) }).collect(),
        entry: entry.map(PredicateId),
    };
    let mut container = Container::new(&module, if description.stripped { Detail::Stripped } else { Detail::Full });
    (container.version, container.checksum) = (description.version.unwrap_or(VERSION), description.checksum);
    description.sections.into_iter().for_each(|row| apply(row, &mut container));
    Ok(container.to_bytes())
}

/// `--json` puts the descriptions in an array.
fn parse(source: &Source) -> Result<Vec<Description<'static>>, Diagnostic> {
    let text = screen(&source.text).map_err(|(span, message)| refusal(message, source.location(span)))?;
    let parsed = match text.trim_start().starts_with('[') {
        true => serde_yaml::from_str(&text),
        false => serde_yaml::Deserializer::from_str(&text).map(Description::deserialize).collect(),
    };
    parsed.map_err(|error| {
        let (line, column) = error.location().map_or((0, 0), |at| (at.line() as u32, at.column() as u32));
        let message = error.to_string().replacen(&format!(" at line {line} column {column}"), "", 1);
        refusal(message, Location { file: source.name.clone(), line, column, width: 0 })
    })
}

fn refusal(message: String, location: Location) -> Diagnostic {
    let help = "describe one object, image or archive, as `wam-objdump --yaml` does";
    Diagnostic::new(BAD_DESCRIPTION, message).at(location).help(help)
}

pub fn apply(SectionRow { name, required, bytes }: SectionRow, container: &mut Container) {
    let sections = &mut container.sections;
    match (sections.iter().position(|section| section.name == name), bytes) {
        (Some(index), Some(Hex(bytes))) => sections[index].bytes = bytes,
        (None, Some(Hex(bytes))) => sections.push(Section { name: name.into(), required, bytes }),
        (_, None) => sections.retain(|section| section.name != name),
    }
}

fn predicate(row: PredicateRow<Encoded>) -> Predicate {
    let code = row.code.map(|instructions| {
        let mut code = Code::default();
        for (number, Encoded { bytes, place }) in (0..).zip(instructions) {
            code.bytes.extend(bytes);
            code.places.extend(place.map(|place| (number, place)));
        }
        code
    });
    Predicate {
        module: AtomId(row.module),
        functor: FunctorId(row.functor),
        linkage: row.linkage,
        machine: row.machine,
        flags: row.flags.0,
        meta_arguments: row.meta_arguments.0,
        place: row.place.map(Into::into),
        code,
    }
}

fn clause(row: ClauseRow) -> Clause {
    let node = |(kind, value)| match kind {
        NodeKind::Variable => TermNode::Variable(value),
        NodeKind::Constant => TermNode::Constant(ConstantId(value)),
        NodeKind::Compound => TermNode::Compound(FunctorId(value)),
    };
    let nodes = row.nodes.into_iter().map(node).collect();
    Clause { predicate: PredicateId(row.predicate), place: row.place.map(Into::into), nodes }
}

/// Reads a mapping as `Fields` and converts it before leaving it, so that an error has the line of that mapping.
struct Converted<Fields, Row>(PhantomData<(Fields, Row)>);

impl<'de, Fields: Deserialize<'de>, Row: TryFrom<Fields, Error = String>> Visitor<'de> for Converted<Fields, Row> {
    type Value = Row;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a mapping")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Row, A::Error> {
        Fields::deserialize(MapAccessDeserializer::new(map))?.try_into().map_err(de::Error::custom)
    }
}

impl<'de> Deserialize<'de> for ConstantRow {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_map(Converted::<ConstantFields, Self>(PhantomData))
    }
}

impl<'de> Deserialize<'de> for Encoded {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_map(Converted::<InstructionRow, Self>(PhantomData))
    }
}
