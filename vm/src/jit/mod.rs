//! The native tier: places what the back end assembles, and links calls. Nothing in this file depends on the processor.

mod helpers;
mod memory;
mod x64;

use x64 as backend;

use crate::engine::{Callees, Routine, Runner, Tier};
use crate::ir::Unit;
use crate::load::PredicateId;
use crate::store::{Code, ErrorKind, Result, UnitId};
use memory::CodeSpace;
use rustc_hash::FxHashMap;
use std::any::Any;
use std::fs::File;
use std::io::Write;
use std::ops::Range;

/// Code that can be placed anywhere, once its links are filled in.
#[derive(Default)]
struct Assembled {
    bytes: Vec<u8>,
    /// The offset at which it is entered.
    entry: usize,
    /// The offsets of jumps and calls to other code, with their targets.
    links: Vec<(usize, usize)>,
    /// The offsets of jumps that may go straight to a predicate once that is compiled.
    calls: Vec<(usize, PredicateId)>,
    /// Jump tables, which hold offsets into the code until it is placed.
    tables: Vec<Box<[usize]>>,
    /// All else that the code points to.
    held: Vec<Box<dyn Any>>,
}

struct Placed {
    addresses: Range<usize>,
    _tables: Vec<Box<[usize]>>,
    _held: Vec<Box<dyn Any>>,
}

pub struct Jit {
    space: CodeSpace,
    stubs: backend::Stubs,
    units: FxHashMap<UnitId, Vec<Placed>>,
    /// The addresses of the jumps that wait for each predicate.
    waiting: FxHashMap<PredicateId, Vec<usize>>,
    perf_map: Option<File>,
}

impl Jit {
    /// None on another processor, or where executable memory is refused.
    pub fn new(perf_map: Option<File>) -> Option<Jit> {
        let mut space = backend::IS_SUPPORTED.then(CodeSpace::new)??;
        let (bytes, stubs) = backend::Stubs::assemble(space.next_address())?;
        let addresses = space.allocate(bytes.len(), false)?;
        space.write(&mut [(addresses.start, &bytes)])?;
        let mut jit = Jit { space, stubs, units: FxHashMap::default(), waiting: FxHashMap::default(), perf_map };
        jit.name(&addresses, "wam-vm stubs");
        Some(jit)
    }

    /// A profile without names is no reason to stop the program, so errors pass.
    fn name(&mut self, addresses: &Range<usize>, name: &str) {
        if let Some(file) = &mut self.perf_map {
            _ = file
                .write_all(format!("{:x} {:x} {}\n", addresses.start, addresses.len(), name.escape_debug()).as_bytes());
        }
    }

    fn place(
        &mut self,
        code: Option<Assembled>,
        unit: UnitId,
        predicate: Option<PredicateId>,
        name: &str,
    ) -> Result<(Code, usize)> {
        let no_room = || ErrorKind::Resource("code_space");
        let Assembled { mut bytes, entry, links, calls, mut tables, held } = code.ok_or_else(no_room)?;
        let is_lasting = unit == UnitId::default();
        let addresses = self.space.allocate(bytes.len(), !is_lasting).ok_or_else(no_room)?;
        let (start, entry) = (addresses.start, addresses.start + entry);
        for (offset, target) in links {
            let link = backend::link(start + offset, target);
            bytes[offset..offset + link.len()].copy_from_slice(&link);
        }
        tables.iter_mut().flatten().for_each(|target| *target += start);
        let waiting = predicate.and_then(|predicate| self.waiting.remove(&predicate)).unwrap_or_default();
        let patches: Vec<_> = waiting.into_iter().map(|address| (address, backend::link(address, entry))).collect();
        let mut writes: Vec<_> =
            patches.iter().map(|(address, link)| (*address, &link[..])).chain([(start, &bytes[..])]).collect();
        self.space.write(&mut writes).ok_or_else(no_room)?;
        if is_lasting {
            calls.into_iter().for_each(|(offset, callee)| self.waiting.entry(callee).or_default().push(start + offset));
        }
        self.name(&addresses, name);
        let size = addresses.len() + held.len() * size_of::<crate::engine::Assist>();
        self.units.entry(unit).or_default().push(Placed { addresses, _tables: tables, _held: held });
        // SAFETY: the code is in place and executable. Its templates rely on what `interp/registers.rs` lists.
        Ok((unsafe { Code::at(entry) }, size))
    }
}

impl Tier for Jit {
    fn install(&mut self, mut unit: Unit, callees: &mut dyn Callees) -> Result<(Code, usize)> {
        let (id, predicate, name) = (unit.id, unit.predicate, std::mem::take(&mut unit.name));
        self.place(backend::unit(unit, &self.stubs, callees), id, predicate, &name)
    }

    fn takes_slot_operands(&self) -> bool {
        true
    }

    fn release(&mut self, unit: UnitId) {
        self.units.remove(&unit).into_iter().flatten().for_each(|placed| self.space.free(placed.addresses));
    }

    fn routine(&mut self, routine: Routine) -> Result<Code> {
        Ok(self.place(backend::routine(routine, &self.stubs), UnitId::default(), None, "wam-vm routine")?.0)
    }

    fn meta_call(&mut self, extra: usize, general: Code) -> Result<Code> {
        let name = format!("call/{}", extra + 1);
        Ok(self.place(backend::meta_call(extra, general, &self.stubs), UnitId::default(), None, &name)?.0)
    }

    fn exit(&self) -> Code {
        // SAFETY: the stub lasts as long as the tier.
        unsafe { Code::at(self.stubs.exit) }
    }

    fn runner(&self) -> Runner {
        // SAFETY: the stub is a function of this type.
        unsafe { std::mem::transmute::<usize, Runner>(self.stubs.enter) }
    }
}
