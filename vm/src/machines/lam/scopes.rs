//! Finds which variables an activation needs: those of all the code that it can run.

use crate::store::Atom;
use rustc_hash::FxHashMap;
use wam_object::instr::{Flow, Instr};

/// Instructions are in one scope if falling through or a `choice` joins them.
pub struct Scopes {
    /// For each address, the address that stands for its scope.
    roots: Vec<u32>,
    /// By that address: each variable's id and name.
    variables: Vec<Vec<(u32, Atom)>>,
}

/// Gives each id its position among the variables of its scope.
pub struct Numbering {
    pub scopes: Scopes,
    positions: FxHashMap<(u32, u32), usize>,
}

impl Scopes {
    pub fn variables(&self, address: u32) -> &[(u32, Atom)] {
        &self.variables[self.roots[address as usize] as usize]
    }
}

impl Numbering {
    pub fn new(instrs: &[Instr]) -> Numbering {
        let mut roots: Vec<u32> = (0..instrs.len() as u32).collect();
        for (address, instr) in (0..).zip(instrs) {
            if instr.opcode().spec().flow != Flow::End {
                join(&mut roots, address, address + 1);
            }
            if let Instr::LamChoice { alternative } = instr {
                join(&mut roots, address, alternative.0);
            }
        }
        // A parent precedes its children.
        (0..roots.len()).for_each(|address| roots[address] = roots[roots[address] as usize]);
        Numbering { scopes: Scopes { roots, variables: vec![Vec::new(); instrs.len()] }, positions: Default::default() }
    }

    pub fn position(&mut self, address: u32, id: u32, name: Atom) -> usize {
        let root = self.scopes.roots[address as usize];
        let variables = &mut self.scopes.variables[root as usize];
        *self.positions.entry((root, id)).or_insert_with(|| {
            variables.push((id, name));
            variables.len() - 1
        })
    }
}

fn join(parents: &mut [u32], one: u32, other: u32) {
    let [one, other] = [one, other].map(|mut address| {
        while parents[address as usize] != address {
            parents[address as usize] = parents[parents[address as usize] as usize];
            address = parents[address as usize];
        }
        address
    });
    parents[one.max(other) as usize] = one.min(other);
}
