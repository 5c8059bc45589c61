//! The dispatch loop. The hot registers go to the store only around calls out of it.

use super::arithmetic::quotient;
use super::instr::{Instr, Table};
use super::registers::{Pc, Registers, field, key};
use crate::arith::on_integers;
use crate::engine::{Continuation, Machine};
use crate::ir::satisfies;
use crate::store::{Cell, Code, Store, Tag, choice};
use std::hint::cold_path;

pub extern "C" fn run(machine: &mut Machine, start: Code) {
    let store = &machine.store;
    let mut r = Registers { h: store.h, e: store.e, b: store.b, s: store.h, x: store.x };
    let mut pc = start.address() as Pc;
    // SAFETY: `start` is code that the encoder made of lowered operations, so all that `registers` lists holds.
    unsafe {
        loop {
            macro_rules! go {
                ($target:expr) => {{
                    pc = $target;
                    continue;
                }};
            }
            macro_rules! jump {
                ($jump:expr) => {
                    pc.byte_offset($jump.0 as isize)
                };
            }
            macro_rules! require {
                ($condition:expr, $exit:expr) => {
                    if !$condition {
                        go!(r.exit(pc, $exit))
                    }
                };
            }
            /// The value, or else the general case.
            macro_rules! plain {
                ($value:expr, $slow:expr) => {
                    match $value {
                        Some(value) => value,
                        None => {
                            cold_path();
                            go!(jump!($slow))
                        }
                    }
                };
            }
            macro_rules! compare {
                ($left:ident $relation:tt $right:ident, $exit:expr, $slow:expr) => {{
                    let (left, right) = plain!(r.integers($left, $right), $slow);
                    require!(left $relation right, $exit)
                }};
            }
            let tagged = |bits: i64| Cell::from_bits(bits as u64);
            const INT: i64 = Tag::Int as i64;
            match *pc {
                Instr::Copy(ref moves) => r.copy(moves),
                Instr::Save(ref moves) => r.save(moves),
                Instr::Fetch(ref moves) => r.fetch(moves),
                Instr::Move { to, from } => *r.place(to) = *r.place(from),
                Instr::Load { to, cell } => r.set(to, cell),
                Instr::NewVariable { to } => {
                    r.set(to, r.fresh(r.h));
                    r.h = r.h.add(1);
                }
                Instr::NewVariableSaved { to, slot } => {
                    let var = r.fresh(r.h);
                    r.set(to, var);
                    *r.e.offset(slot.into()) = var;
                    r.h = r.h.add(1);
                }

                Instr::GetStruct { subject, functor, cells, write, exit } => {
                    let term = r.get(subject).deref();
                    if term.tag() == Tag::Ref {
                        r.reserve(cells);
                        *r.s = functor;
                        r.bind(term, Cell::pointer(Tag::Struct, r.s));
                        go!(jump!(write));
                    }
                    r.s = term.untagged(Tag::Struct);
                    require!(term.tag() == Tag::Struct && *r.s == functor, exit);
                }
                Instr::GetList { subject, cells, write, exit } => {
                    let term = r.get(subject).deref();
                    if term.tag() == Tag::Ref {
                        r.reserve(cells);
                        r.bind(term, Cell::pointer(Tag::List, r.s));
                        go!(jump!(write));
                    }
                    r.s = term.untagged(Tag::List);
                    require!(term.tag() == Tag::List, exit);
                }
                Instr::Open { subject } => r.s = r.get(subject).address(),
                Instr::OpenRead2 { subject, ref to, ref at } => {
                    r.s = r.get(subject).address();
                    (0..2).for_each(|index| r.set(to[index], *r.s.add(at[index] as usize)));
                }
                Instr::Read { to, at } => r.set(to, *r.s.add(at as usize)),
                Instr::Read2 { ref to, ref at } => {
                    (0..2).for_each(|index| r.set(to[index], *r.s.add(at[index] as usize)))
                }
                Instr::Read3 { ref to, ref at } => {
                    (0..3).for_each(|index| r.set(to[index], *r.s.add(at[index] as usize)))
                }
                Instr::ReadValue { from, at, exit } => {
                    require!(r.unify(*r.s.add(at as usize), r.get(from), exit), exit)
                }
                Instr::ReadConstant { at, cell, exit } => require!(r.unify_constant(*r.s.add(at as usize), cell), exit),
                Instr::GetListFreshFresh { subject, head, tail, exit } => {
                    require!(r.get_list::<false, false>(subject, head, tail, exit), exit)
                }
                Instr::GetListValueFresh { subject, head, tail, exit } => {
                    require!(r.get_list::<true, false>(subject, head, tail, exit), exit)
                }
                Instr::GetListFreshValue { subject, head, tail, exit } => {
                    require!(r.get_list::<false, true>(subject, head, tail, exit), exit)
                }
                Instr::GetListValueValue { subject, head, tail, exit } => {
                    require!(r.get_list::<true, true>(subject, head, tail, exit), exit)
                }

                Instr::Reserve { cells, first } => {
                    r.reserve(cells);
                    *r.s = first;
                }
                Instr::WriteFresh { to, at } => r.set(to, r.fresh(r.s.add(at as usize))),
                Instr::WriteValue { from, at } => *r.s.add(at as usize) = r.get(from),
                Instr::WriteValue2 { ref from, ref at } => {
                    (0..2).for_each(|index| *r.s.add(at[index] as usize) = r.get(from[index]))
                }
                Instr::WriteValue3 { ref from, ref at } => {
                    (0..3).for_each(|index| *r.s.add(at[index] as usize) = r.get(from[index]))
                }
                Instr::WriteConstant { at, cell } => *r.s.add(at as usize) = cell,
                Instr::WritePointer { at, pointer } => {
                    *r.s.add(at as usize) = Cell::from_bits(r.s as u64 + u64::from(pointer))
                }
                Instr::WriteConstantPointer { at, pointer, cell } => {
                    *r.s.add(at[0] as usize) = cell;
                    *r.s.add(at[1] as usize) = Cell::from_bits(r.s as u64 + u64::from(pointer));
                }
                Instr::Finish { to, tag } => r.set(to, Cell::from_bits(r.s as u64 + u64::from(tag))),
                Instr::PutList { to, head, tail } => {
                    (*r.h, *r.h.add(1)) = (r.get(head), r.get(tail));
                    r.set(to, Cell::pointer(Tag::List, r.h));
                    r.h = r.h.add(2);
                }

                Instr::Unify { left, right, exit } => require!(r.unify(r.get(left), r.get(right), exit), exit),
                Instr::UnifyConstant { subject, cell, exit } => require!(r.unify_constant(r.get(subject), cell), exit),
                Instr::Type { class, subject, exit } => {
                    require!(Tag::set_of(class) >> r.get(subject).deref().tag() as u8 & 1 == 1, exit)
                }
                Instr::MayUnifyValues { left, right, exit } => {
                    let (left, right) = (r.get(left).deref(), r.get(right).deref());
                    require!(left == right || left.is_pointer() || right.is_pointer(), exit);
                }
                Instr::MayUnify { subject, key: wanted, exit } => {
                    let term = r.get(subject).deref();
                    require!(term.tag() == Tag::Ref || key(term) == wanted, exit);
                }
                Instr::SwitchList { subject, head, tail, unbound, other } => {
                    let term = r.get(subject).deref();
                    r.set(subject, term);
                    require!(term.tag() == Tag::List, if term.tag() == Tag::Ref { unbound } else { other });
                    r.set(head, *term.untagged(Tag::List));
                    r.set(tail, *term.untagged(Tag::List).add(1));
                }
                Instr::LoopList { subject, head, tail, body, entry } => {
                    let term = r.get(subject);
                    if term.tag() != Tag::List || !r.is_below_limit() {
                        go!(r.enter(jump!(entry)));
                    }
                    r.set(head, *term.untagged(Tag::List));
                    r.set(tail, *term.untagged(Tag::List).add(1));
                    go!(jump!(body));
                }
                Instr::SwitchKey { subject, key: wanted, found, unbound, other } => {
                    let term = r.get(subject).deref();
                    r.set(subject, term);
                    require!(term.tag() != Tag::Ref, unbound);
                    require!(key(term) == wanted, other);
                    go!(r.exit(pc, found));
                }
                Instr::SwitchTable { subject, unbound, table } => {
                    let term = r.get(subject).deref();
                    r.set(subject, term);
                    require!(term.tag() != Tag::Ref, unbound);
                    let (table, key) = (&*table, key(term));
                    let mut row = table.rows.as_ptr().add(Table::first_row(key, table.shift));
                    while (*row).0 != key.bits() && (*row).0 != Table::VACANT {
                        row = row.add(1);
                    }
                    go!(r.exit(pc, (*row).1));
                }

                Instr::Integer { to, from, slow } => r.set(to, plain!(r.integer(from), slow)),
                Instr::Add { to, left, right, slow } => {
                    r.set(
                        to,
                        tagged(plain!(
                            r.integers(left, right).and_then(|(left, right)| left.checked_add(right - INT)),
                            slow
                        )),
                    );
                }
                Instr::Sub { to, left, right, slow } => {
                    r.set(
                        to,
                        tagged(plain!(
                            r.integers(left, right).and_then(|(left, right)| left.checked_sub(right - INT)),
                            slow
                        )),
                    );
                }
                Instr::Mul { to, left, right, slow } => {
                    let (left, right) = plain!(r.integers(left, right), slow);
                    r.set(to, tagged(plain!(tagged(left).small_value().checked_mul(right - INT), slow) + INT));
                }
                Instr::AddConstant { to, left, slow, amount } => {
                    r.set(
                        to,
                        tagged(plain!(r.integer(left).and_then(|left| (left.bits() as i64).checked_add(amount)), slow)),
                    );
                }
                Instr::Binary { function, to, left, right, slow } => {
                    let (left, right) = plain!(r.integers(left, right), slow);
                    let result = on_integers(function, tagged(left).small_value(), tagged(right).small_value());
                    r.set(to, plain!(result.and_then(Cell::try_int), slow));
                }
                Instr::BinaryConstant { function, to, left, slow, right } => {
                    let result = on_integers(function, plain!(r.integer(left), slow).small_value(), right);
                    r.set(to, plain!(result.and_then(Cell::try_int), slow));
                }
                Instr::MulConstant { to, left, slow, right } => {
                    let left = plain!(r.integer(left), slow).bits() as i64 - INT;
                    r.set(to, tagged(plain!(left.checked_mul(right), slow) + INT));
                }
                Instr::DivConstant { to, left, slow, divisor, reciprocal } => {
                    let left = plain!(r.integer(left), slow).small_value();
                    let narrow = u32::try_from(left).map(|left| quotient(left, reciprocal).into());
                    r.set(to, Cell::int(narrow.unwrap_or_else(|_| left / i64::from(divisor))));
                }
                Instr::ModConstant { to, left, slow, divisor, reciprocal } => {
                    let left = plain!(r.integer(left), slow).small_value();
                    let narrow = u32::try_from(left).map(|left| i64::from(left - quotient(left, reciprocal) * divisor));
                    r.set(to, Cell::int(narrow.unwrap_or_else(|_| left.rem_euclid(divisor.into()))));
                }
                Instr::Less { left, right, exit, slow } => compare!(left < right, exit, slow),
                Instr::NotLess { left, right, exit, slow } => compare!(left >= right, exit, slow),
                Instr::Equal { left, right, exit, slow } => compare!(left == right, exit, slow),
                Instr::NotEqual { left, right, exit, slow } => compare!(left != right, exit, slow),
                Instr::InRange { left, exit, slow, first, span } => {
                    require!(plain!(r.integer(left), slow).bits().wrapping_sub(first) <= span, exit)
                }
                Instr::Order { mask, left, right, exit } => {
                    r.store().h = r.h;
                    require!(satisfies(mask, r.store().compare(r.get(left), r.get(right))), exit);
                }
                Instr::OrderAtom { to, left, right } => {
                    r.store().h = r.h;
                    r.set(to, Cell::of_order(r.store().compare(r.get(left), r.get(right))));
                }
                Instr::Functor { wants_name, to, term, slow } => {
                    let (name, arity) = plain!(r.get(term).name_and_arity(), slow);
                    r.set(to, if wants_name { name } else { arity });
                }
                Instr::Arg { to, index, term, slow } => {
                    let (index, term) = (
                        plain!(r.integer(index), slow).small_value().wrapping_sub(1) as usize,
                        r.get(term).as_compound(),
                    );
                    r.set(to, plain!(term.filter(|term| index < term.arity()), slow).arg(index));
                }

                Instr::Jump { target } => go!(r.exit(pc, target)),
                Instr::Loop { entry } => go!(r.enter(jump!(entry))),
                Instr::CopyLoop { ref moves, entry } => {
                    r.copy(moves);
                    go!(r.enter(jump!(entry)));
                }
                Instr::Poll { assist } => {
                    if !r.is_below_limit() {
                        cold_path();
                        let next = r.outside(|machine| machine.assist(&*assist));
                        if next != Continuation::NEXT {
                            go!(next.0 as Pc);
                        }
                    }
                }
                Instr::AllocateSave { ref moves, cells, slow } => {
                    plain!(r.allocate(cells).then_some(()), slow);
                    r.save(moves);
                }
                Instr::FetchDeallocate(ref moves) => {
                    r.fetch(moves);
                    r.deallocate();
                }
                Instr::FetchLoop { ref moves, entry } => {
                    r.fetch(moves);
                    r.deallocate();
                    go!(r.enter(jump!(entry)));
                }
                Instr::PollProceed if r.is_below_limit() => go!(r.store().cp.address() as Pc),
                Instr::PollProceed => cold_path(),
                Instr::Call { ref fetched, callee, .. } => {
                    r.fetch(fetched);
                    r.store().cp = Code::at(pc.add(1) as usize);
                    go!(r.call(callee));
                }
                Instr::Execute { callee } => go!(r.call(callee)),
                Instr::FetchExecute { ref moves, callee } => {
                    r.fetch(moves);
                    r.deallocate();
                    go!(r.call(callee));
                }
                Instr::Proceed => go!(r.store().cp.address() as Pc),
                Instr::DeallocateProceed => {
                    r.deallocate();
                    go!(r.store().cp.address() as Pc);
                }

                Instr::Try { ref saved, alternative, slow } => {
                    let register = |index| (*saved.registers.get_unchecked::<usize>(index)).into();
                    plain!(r.push_choice(jump!(alternative), saved.count.into(), register).then_some(()), slow);
                }
                Instr::TryAny { alternative, slow, site } => {
                    let registers = &(*site).registers;
                    plain!(
                        r.push_choice(jump!(alternative), registers.len(), |index| registers[index] as usize)
                            .then_some(()),
                        slow
                    );
                }
                Instr::Resume { ref saved } => r.resume_saved(saved),
                Instr::ResumeAny { site } => {
                    let registers = &(*site).registers;
                    r.resume(registers.len(), |index| registers[index] as usize);
                }
                Instr::ResumeRetry { ref saved, alternative } => {
                    r.resume_saved(saved);
                    *field(r.b, choice::ALTERNATIVE) = jump!(alternative);
                }
                Instr::ResumePop { ref saved } => {
                    r.resume_saved(saved);
                    r.pop();
                }
                Instr::Retry { alternative } => *field(r.b, choice::ALTERNATIVE) = jump!(alternative),
                Instr::Pop => r.pop(),
                Instr::Mark { to, depth } => {
                    let level = (0..depth).fold(r.b, |newer, _| *field(newer, choice::PREVIOUS));
                    r.set(to, tagged(level as i64 + INT));
                }
                Instr::Cut { level, slow } => {
                    let level = plain!(
                        r.integer(level)
                            .map(|level| level.bits() as i64 - INT)
                            .filter(|&level| level >= r.store().floor as i64),
                        slow
                    );
                    while r.b as i64 > level {
                        r.pop();
                    }
                }
                Instr::BeginGuard => (r.machine().guard_mark, r.machine().guard_mask) = (r.store().tr, usize::MAX),
                Instr::CommitGuard => {
                    r.machine().guard_mask = 0;
                    r.store().tr = Store::tidy(r.store().tr, r.machine().guard_mark, r.boundary());
                }
                Instr::UndoGuard => {
                    r.machine().guard_mask = 0;
                    r.store().undo_to(r.machine().guard_mark);
                }

                Instr::Assist { next, exit, doubt, assist } => {
                    go!(match r.outside(|machine| machine.assist(&*assist)) {
                        Continuation::NEXT => jump!(next),
                        Continuation::EXIT => r.exit(pc, exit),
                        Continuation::DOUBT => jump!(doubt),
                        Continuation(code) => code as Pc,
                    })
                }
                Instr::Routine { routine } => go!(r.outside(|machine| machine.run_routine(&*routine)).address() as Pc),
                Instr::Site { .. } | Instr::Exit => return r.outside(|_| ()),
            }
            pc = pc.add(1);
        }
    }
}
