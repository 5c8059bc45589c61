//! The template for a switch: by tag first, then by comparisons or a jump table.

use super::emitter::*;
use crate::ir::{Exit, Loc, Op};
use crate::store::{Cell, Functor, TAG_BITS, Tag};
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

const MOST_KEYS_IN_TURN: usize = 4;
/// A jump table may have this many rows, or this many for each key.
const TABLE_ROWS: (i64, i64) = (1024, 8);
const NAME_SHIFT: u32 = 32;

type Case = (Cell, DynamicLabel);

/// The cases of a switch, by the tag of the terms that take them.
#[derive(Default)]
struct Cases {
    list: Option<DynamicLabel>,
    structures: Vec<Case>,
    atoms: Vec<Case>,
    integers: Vec<Case>,
}

impl<'a> Emitter<'a> {
    pub fn switch(&mut self, subject: Loc, unbound: Exit, cases: &[(Cell, Exit)], default: Exit, next: Option<&Op>) {
        let unbound = self.exit(unbound);
        self.mode.has_switched = true;
        let (default, mut sorted) = (self.exit(default), Cases::default());
        let follows =
            |exit: Exit| matches!((exit, next), (Exit::Goto(label), Some(Op::Label(first))) if label == *first);
        for &(key, exit) in cases {
            let label = self.exit(exit);
            match key.tag() {
                _ if key == Functor::LIST.cell() => sorted.list = Some(label),
                Tag::Header => sorted.structures.push((key, label)),
                Tag::Atom => sorted.atoms.push((key, label)),
                _ => sorted.integers.push((key, label)),
            }
        }
        let (term, again) = (self.readable(subject, RDX), self.here());
        self.store(subject, term);
        if cases.iter().any(|&(key, exit)| key == Functor::LIST.cell() && follows(exit)) {
            let other = self.rarely(move |emitter| {
                emitter.on_tag(term, Cases { list: None, ..sorted }, default);
                emitter.follow(term, again, unbound, default);
            });
            self.test_tag(term, Tag::List, RCX);
            asm!(self; jnz =>other);
        } else {
            self.on_tag(term, sorted, default);
            self.follow(term, again, unbound, default);
        }
    }

    /// Goes to a case or to `default`; or else goes on, with what may be a reference.
    fn on_tag(&mut self, term: Gpr, cases: Cases, default: DynamicLabel) {
        let Cases { list, structures, atoms, integers } = cases;
        if !structures.is_empty() {
            let other = self.label();
            self.test_tag(term, Tag::Struct, RAX);
            asm!(self; jnz =>other; mov rax, [rax]);
            self.on_key(RAX, structures, NAME_SHIFT, default);
            self.place(other);
        }
        if let Some(list) = list {
            self.test_tag(term, Tag::List, RAX);
            asm!(self; jz =>list);
        }
        for (tag, keys) in [(Tag::Atom, atoms), (Tag::Int, integers)] {
            if keys.len() <= MOST_KEYS_IN_TURN {
                self.in_turn(term, &keys);
                continue;
            }
            let other = self.label();
            self.test_tag(term, tag, RAX);
            asm!(self; jnz =>other);
            self.on_key(term, keys, TAG_BITS, default);
            self.place(other);
        }
    }

    fn in_turn(&mut self, key: Gpr, cases: &[Case]) {
        for &(wanted, label) in cases {
            self.compare_constant(key, wanted.bits(), RCX);
            asm!(self; je =>label);
        }
    }

    /// Goes to a case or to `default`. All keys have the tag of `key`, and a number above their low `shift` bits.
    fn on_key(&mut self, key: Gpr, mut cases: Vec<Case>, shift: u32, default: DynamicLabel) {
        let number = move |case: &Case| case.0.bits() as i64 >> shift;
        cases.sort_unstable_by_key(|case| case.0.bits() as i64);
        let (first, last) = (number(&cases[0]), number(&cases[cases.len() - 1]));
        let fits = last - first < TABLE_ROWS.0.max(TABLE_ROWS.1 * cases.len() as i64) && i32::try_from(first).is_ok();
        if cases.len() <= MOST_KEYS_IN_TURN || !fits {
            return self.search(key, &cases, default);
        }
        let mut targets = vec![default; (last - first + 1) as usize];
        for namesakes in cases.chunk_by(|one, other| number(one) == number(other)) {
            let (row, namesakes) = ((number(&namesakes[0]) - first) as usize, namesakes.to_vec());
            // A name does not settle the arity.
            targets[row] = if shift == NAME_SHIFT {
                self.rarely(move |emitter| emitter.search(RDX, &namesakes, default))
            } else {
                namesakes[0].1
            };
        }
        if shift == NAME_SHIFT {
            self.load(RDX, Place::Register(key));
        }
        self.load(RAX, Place::Register(key));
        asm!(self; sar rax, shift as i8; sub rax, first as i32; cmp rax, targets.len() as i32; jae =>default);
        self.jump_through(targets);
    }

    fn search(&mut self, key: Gpr, cases: &[Case], default: DynamicLabel) {
        if cases.len() <= MOST_KEYS_IN_TURN {
            self.in_turn(key, cases);
            return self.jump(default);
        }
        let ((lower, upper), above) = (cases.split_at(cases.len() / 2), self.label());
        self.compare_constant(key, upper[0].0.bits(), RCX);
        asm!(self; jge =>above);
        self.search(key, lower, default);
        self.place(above);
        self.search(key, upper, default);
    }
}
