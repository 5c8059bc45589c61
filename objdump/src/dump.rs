//! One object or image, read as far as it can be, with everything that is wrong with it.

use crate::text::{Palette, Role, visible};
use std::fmt::{self, Display};
use wam_object::elf::{self, Detail, Inspection, SectionKind};
use wam_object::verify::{self, Fault};
use wam_object::{Diagnostic, Location, Module, ModuleKind, PredicateId, archive};

pub struct Dump<'a> {
    pub(crate) name: String,
    pub(crate) bytes: &'a [u8],
    pub(crate) member: Option<Member<'a>>,
    pub(crate) file: Inspection<'a>,
    /// What the verifier says, ordered by predicate and instruction.
    findings: Vec<Fault>,
}

/// Where a file lies in an archive. The objects of an archive, with the bytes around each, make up all of it.
pub(crate) struct Member<'a> {
    pub name: &'a str,
    /// All since the object before it: headers, the index, and members that are no objects.
    pub before: &'a [u8],
    /// For the last object, the rest of the archive.
    pub after: &'a [u8],
}

impl<'a> Dump<'a> {
    pub fn open(name: &str, bytes: &'a [u8]) -> Result<Dump<'a>, Diagnostic> {
        let file = elf::inspect(name, bytes)?;
        let mut findings = verify::faults(&file.module);
        findings.retain(|fault| !verify::is_for_hand_written_code(&fault.diagnostic));
        findings.sort_by_key(site);
        Ok(Dump { name: name.into(), bytes, member: None, file, findings })
    }

    /// The file itself or, if it is an archive, each member and then any fault of the archive.
    pub fn open_all(name: &'a str, bytes: &'a [u8]) -> Box<dyn Iterator<Item = Result<Dump<'a>, Diagnostic>> + 'a> {
        if !archive::is_archive(bytes) {
            return Box::new([Dump::open(name, bytes)].into_iter());
        }
        let (members, fault) = archive::inspect(name, bytes);
        let last = members.iter().rposition(|member| elf::inspect(name, member.bytes).is_ok());
        let mut covered = 0;
        let open = move |(index, member): (usize, archive::Member<'a>)| {
            let dump = Dump::open(&member.path(name), member.bytes)?;
            let start = member.bytes.as_ptr().addr() - bytes.as_ptr().addr();
            let before = &bytes[covered..start];
            covered = start + member.bytes.len();
            let after = if Some(index) == last { &bytes[covered..] } else { &[] };
            Ok(Dump { member: Some(Member { name: member.name, before, after }), ..dump })
        };
        Box::new(members.into_iter().enumerate().map(open).chain(fault.map(Err)))
    }

    /// Why the other tools would refuse the file. The verifier's errors in a damaged file only follow from the damage.
    pub fn errors(&self) -> Vec<Diagnostic> {
        if !self.file.faults.is_empty() {
            return self.file.faults.clone();
        }
        let errors = self.findings.iter().map(|fault| fault.diagnostic.clone()).filter(Diagnostic::is_error);
        let here = Location::file(&*self.name);
        errors.map(|error| if error.location.is_none() { error.at(here.clone()) } else { error }).collect()
    }

    pub(crate) fn module(&self) -> &Module {
        &self.file.module
    }

    pub(crate) fn kind_word(&self) -> &'static str {
        if self.module().kind == ModuleKind::Image { "image" } else { "object" }
    }

    pub(crate) fn has_section(&self, kind: SectionKind) -> bool {
        self.file.sections.iter().any(|section| section.kind == Some(kind))
    }

    pub(crate) fn detail(&self) -> Detail {
        if self.has_section(SectionKind::Lines) { Detail::Full } else { Detail::Stripped }
    }

    /// The faults of the file's form, and then the verifier's, each with the predicate and instruction it is about.
    pub(crate) fn faults(&self) -> impl Iterator<Item = (Site, &Diagnostic)> {
        let damage = self.file.faults.iter().map(|fault| ((None, None), fault));
        damage.chain(self.findings.iter().map(|fault| (site(fault), &fault.diagnostic)))
    }

    /// What the verifier says of one instruction or, given None, of the predicate as a whole.
    pub(crate) fn faults_at(&self, id: PredicateId, instruction: Option<u32>) -> impl Iterator<Item = &Diagnostic> {
        let wanted = (Some(id), instruction);
        let rest = &self.findings[self.findings.partition_point(|fault| site(fault) < wanted)..];
        rest.iter().take_while(move |fault| site(fault) == wanted).map(|fault| &fault.diagnostic)
    }
}

pub(crate) type Site = (Option<PredicateId>, Option<u32>);

fn site(fault: &Fault) -> Site {
    (fault.predicate, fault.instruction)
}

/// The line that marks a fault in any output.
pub(crate) fn mark(fault: &Diagnostic, palette: Palette) -> impl Display {
    let (role, word) = if fault.is_error() { (Role::Fault, "error") } else { (Role::Warning, "warning") };
    palette.paint(role, fmt::from_fn(move |f| write!(f, "!! {word} {}: {}", fault.code.id, visible(&fault.message))))
}
