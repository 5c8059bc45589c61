//! The shape of a description. `file`, `faults`, and every `text` and `offset` are for readers, and are ignored as input.

use super::operands::{Datum, instruction};
use crate::text::{flag_slots, flag_words, float, meta_positions};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use wam_object::instr::Encoder;
use wam_object::*;
use wam_syntax::{Number, parse_number};

/// The long tables are parameters, so that writing can make their rows one at a time.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "the description of one object or image")]
pub struct Description<'a, Predicates = Vec<PredicateRow<Encoded>>, Clauses = Vec<ClauseRow>> {
    #[serde(default)]
    pub file: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub member: Option<MemberRow>,
    #[serde(with = "KindWord", default)]
    pub kind: ModuleKind,
    pub version: Option<u32>,
    #[serde(default)]
    pub stripped: bool,
    /// Only if it is wrong.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub checksum: Option<u32>,
    #[serde(default)]
    pub faults: Vec<FaultRow>,
    #[serde(default)]
    pub atoms: Vec<Cow<'a, str>>,
    #[serde(default)]
    pub functors: Vec<FunctorRow>,
    #[serde(default)]
    pub constants: Vec<ConstantRow>,
    #[serde(default)]
    pub files: Vec<Cow<'a, str>>,
    #[serde(default)]
    pub predicates: Predicates,
    #[serde(default)]
    pub clauses: Clauses,
    #[serde(default)]
    pub inits: Vec<InitRow>,
    pub entry: Option<u32>,
    /// Sections that differ from what the tables above would give.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sections: Vec<SectionRow>,
    /// The whole file, if nothing less would give it back.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bytes: Option<Hex>,
}

macro_rules! words {
    ($($name:ident for $remote:literal { $($variant:ident),* })*) => {$(
        #[derive(Serialize, Deserialize)]
        #[serde(remote = $remote, rename_all = "snake_case")]
        enum $name {
            $($variant),*
        }
    )*};
}

words! {
    KindWord for "ModuleKind" { Object, Image }
    LinkageWord for "Linkage" { Import, QualifiedImport, Local, Private, Exported }
    MachineWord for "Machine" { Wam, Lam, Gam, Pam }
    PhaseWord for "Phase" { Declaration, Goal }
}

/// The bytes of an archive that lie around one of its objects.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MemberRow {
    #[serde(default)]
    pub name: String,
    pub before: Hex,
    pub after: Hex,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FaultRow {
    pub code: String,
    pub severity: String,
    pub message: String,
    pub predicate: Option<u32>,
    pub instruction: Option<u32>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FunctorRow {
    #[serde(default)]
    pub text: String,
    pub name: u32,
    pub arity: u32,
}

/// Numbers are strings, since many readers would round them.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct ConstantFields {
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    atom: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    integer: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    float: Option<String>,
}

#[derive(Clone, Serialize)]
#[serde(into = "ConstantFields")]
pub struct ConstantRow {
    pub text: String,
    pub value: Constant,
}

impl From<ConstantRow> for ConstantFields {
    fn from(ConstantRow { text, value }: ConstantRow) -> Self {
        let fields = ConstantFields { text, ..Self::default() };
        match value {
            Constant::Atom(atom) => ConstantFields { atom: Some(atom.0), ..fields },
            Constant::Integer(integer) => ConstantFields { integer: Some(integer.to_string()), ..fields },
            Constant::Float(Float(nan)) if nan.is_nan() => {
                ConstantFields { float: Some(format!("bits {:016x}", nan.to_bits())), ..fields }
            }
            Constant::Float(Float(value)) => ConstantFields { float: Some(float(value)), ..fields },
        }
    }
}

impl TryFrom<ConstantFields> for ConstantRow {
    type Error = String;

    fn try_from(ConstantFields { text, atom, integer, float }: ConstantFields) -> Result<Self, String> {
        let value = match (atom, integer, float) {
            (Some(atom), None, None) => Constant::Atom(AtomId(atom)),
            (None, Some(digits), None) => {
                Constant::Integer(digits.parse().map_err(|_| format!("{digits:?} is not an integer"))?)
            }
            (None, None, Some(digits)) => {
                Constant::Float(Float(parse_float(&digits).ok_or(format!("{digits:?} is not a float"))?))
            }
            _ => return Err("a constant has exactly one of `atom`, `integer` and `float`".into()),
        };
        Ok(ConstantRow { text, value })
    }
}

fn parse_float(text: &str) -> Option<f64> {
    match (text.strip_prefix("bits "), parse_number(text)) {
        (Some(bits), _) => u64::from_str_radix(bits, 16).ok().map(f64::from_bits),
        (None, Ok(Number::Float(value))) => Some(value),
        _ => None,
    }
}

/// `[file, line, column]`.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct PlaceRow(u32, u32, u32);

impl From<Place> for PlaceRow {
    fn from(Place { file, line, column }: Place) -> Self {
        PlaceRow(file, line, column)
    }
}

impl From<PlaceRow> for Place {
    fn from(PlaceRow(file, line, column): PlaceRow) -> Self {
        Place { file, line, column }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PredicateRow<Instruction = InstructionRow> {
    #[serde(default)]
    pub text: String,
    pub module: u32,
    pub functor: u32,
    #[serde(with = "LinkageWord")]
    pub linkage: Linkage,
    #[serde(with = "MachineWord", default)]
    pub machine: Machine,
    #[serde(default)]
    pub flags: FlagWords,
    #[serde(default)]
    pub meta_arguments: Positions,
    pub place: Option<PlaceRow>,
    pub code: Option<Vec<Instruction>>,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(try_from = "Vec<String>", into = "Vec<&str>")]
pub struct FlagWords(pub Flags);

impl From<FlagWords> for Vec<&str> {
    fn from(FlagWords(flags): FlagWords) -> Self {
        flag_words(flags)
    }
}

impl TryFrom<Vec<String>> for FlagWords {
    type Error = String;

    fn try_from(words: Vec<String>) -> Result<Self, String> {
        let mut flags = Flags::default();
        for word in words {
            let mut slots = flag_slots(&mut flags);
            let known = slots.each_ref().map(|(name, _)| *name).join(", ");
            let slot = slots.iter_mut().find(|(name, _)| *name == word);
            *slot.ok_or(format!("{word:?} is not a flag; the flags are {known}"))?.1 = true;
        }
        Ok(FlagWords(flags))
    }
}

/// A bit for each argument, written as the list of their numbers from 1.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(try_from = "Vec<u32>", into = "Vec<u32>")]
pub struct Positions(pub u32);

impl From<Positions> for Vec<u32> {
    fn from(Positions(bits): Positions) -> Self {
        meta_positions(bits).collect()
    }
}

impl TryFrom<Vec<u32>> for Positions {
    type Error = &'static str;

    fn try_from(positions: Vec<u32>) -> Result<Self, Self::Error> {
        let bits = positions.iter().try_fold(0, |bits, at| Some(bits | 1u32.checked_shl(at.checked_sub(1)?)?));
        bits.map(Positions).ok_or("meta-arguments are numbered from 1 to 32")
    }
}

/// `op` with its `operands`, or raw `bytes`.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct InstructionRow {
    pub offset: u64,
    pub text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub op: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operands: Option<Vec<Datum>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bytes: Option<Hex>,
    /// Holds until the next instruction that has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<PlaceRow>,
}

/// An [`InstructionRow`] that has been read.
pub struct Encoded {
    pub bytes: Vec<u8>,
    pub place: Option<Place>,
}

impl TryFrom<InstructionRow> for Encoded {
    type Error = String;

    fn try_from(row: InstructionRow) -> Result<Self, String> {
        let bytes = match (row.op, row.operands, row.bytes) {
            (Some(mnemonic), operands, None) => {
                let mut encoder = Encoder::default();
                instruction(&mnemonic, &operands.unwrap_or_default())?.encode(&mut encoder);
                encoder.into_bytes()
            }
            (None, None, Some(Hex(bytes))) => bytes,
            _ => return Err("an instruction has either `op` and `operands`, or `bytes`".into()),
        };
        Ok(Encoded { bytes, place: row.place.map(Into::into) })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ClauseRow {
    #[serde(default)]
    pub text: String,
    pub predicate: u32,
    pub place: Option<PlaceRow>,
    pub nodes: Vec<(NodeKind, u32)>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum NodeKind {
    Variable,
    Constant,
    Compound,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct InitRow {
    #[serde(default)]
    pub text: String,
    #[serde(with = "PhaseWord")]
    pub phase: Phase,
    pub goal: u32,
}

/// Replaces the section of that name, or adds one. Without `bytes`, removes it.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SectionRow {
    pub name: String,
    #[serde(default)]
    pub required: bool,
    pub bytes: Option<Hex>,
}

/// Two hexadecimal digits a byte. Input may have spaces between them.
#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Hex(pub Vec<u8>);

impl From<Hex> for String {
    fn from(Hex(bytes): Hex) -> String {
        hex::encode(bytes)
    }
}

impl TryFrom<String> for Hex {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Hex, Self::Error> {
        let digits: String = text.split_whitespace().collect();
        hex::decode(digits).map(Hex).map_err(|_| "bytes are written as pairs of hexadecimal digits")
    }
}
