//! Reads chains of choice instructions as lists of alternatives, and sees through switches that only speed them up.
//!
//! Such a switch leaves out just clauses whose first argument could not match. Selection then builds its own.

use crate::load::Image;
use crate::store::{Cell, Functor, Tag};
use rustc_hash::{FxHashMap, FxHashSet};
use wam_object::instr::{Flow, Instr, Label, Opcode, Operand, Target, Var, X};
use wam_object::verify::VerifiedCode;
use wam_object::{Constant, ConstantId, FunctorId};

/// Proving switches needless may look at each instruction about this often; what is not proved stays as written.
const EFFORT: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Cell(Cell),
    Boxed(&'a Constant),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Atom,
    Integer,
    Float,
    List,
    Structure,
}

impl Key<'_> {
    fn class(self) -> Class {
        match self {
            Key::Boxed(Constant::Float(_)) => Class::Float,
            Key::Cell(cell) if cell == Functor::LIST.cell() => Class::List,
            Key::Cell(cell) if cell.tag() == Tag::Header => Class::Structure,
            Key::Cell(cell) if cell.tag() == Tag::Atom => Class::Atom,
            _ => Class::Integer,
        }
    }
}

/// The clauses that a switch tries for a variable: each one's position among them, and its key.
struct Clauses<'a> {
    by_start: FxHashMap<Label, (usize, Option<Key<'a>>)>,
    counts: FxHashMap<Option<Key<'a>>, usize>,
}

pub struct Chains<'a> {
    image: &'a Image,
    instrs: &'a [Instr],
    /// How many instructions lead to each.
    references: Vec<u32>,
    /// A soft cut names one choice point, so a chain within a chain must stay one.
    keeps_nesting: bool,
    needless: FxHashSet<Label>,
    effort: usize,
}

/// Passes `visit` each instruction that `instr`, at `here`, leads to.
pub fn each_successor(instr: &Instr, here: Label, mut visit: impl FnMut(Label)) {
    let spec = instr.opcode().spec();
    if spec.flow != Flow::End {
        visit(Label(here.0 + 1));
    }
    let mut branch = |target| {
        if let Target::Label(label) = target {
            visit(label);
        }
    };
    instr.each_operand(|operand| match operand {
        Operand::Goto(label) | Operand::Alternative(label) => branch(Target::Label(label)),
        Operand::Branch(target) | Operand::Otherwise(target) => branch(target),
        Operand::ConstantCases(cases) => cases.iter().for_each(|&(_, target)| branch(target)),
        Operand::FunctorCases(cases) => cases.iter().for_each(|&(_, target)| branch(target)),
        _ => {}
    });
}

impl<'a> Chains<'a> {
    pub fn new(image: &'a Image, code: &'a VerifiedCode, optimise: bool) -> Chains<'a> {
        let instrs = code.instrs();
        let mut references = vec![0; instrs.len() + 1];
        references[0] = 1;
        let labelled = || (0..).map(Label).zip(instrs);
        labelled().for_each(|(here, instr)| each_successor(instr, here, |next| references[next.0 as usize] += 1));
        let keeps_nesting = instrs.iter().any(|instr| matches!(instr, Instr::SoftCut { .. }));
        let effort = if optimise { EFFORT * instrs.len() } else { 0 };
        let mut chains = Chains { image, instrs, references, keeps_nesting, needless: FxHashSet::default(), effort };
        let needless = labelled().filter(|(here, instr)| code.is_reachable(*here) && chains.is_needless(instr));
        chains.needless = needless.map(|(here, _)| here).collect();
        labelled().for_each(|(here, _)| chains.forget_shortcuts(here));
        chains
    }

    /// A needless switch sends some keys to its whole chain. Those ways are never taken, and must not make it shared.
    fn forget_shortcuts(&mut self, switch: Label) {
        let Some((all, _)) = self.parts(switch).filter(|_| self.needless.contains(&switch)) else { return };
        let mut ways = 0;
        each_successor(&self.instrs[switch.0 as usize], switch, |next| match &self.instrs[next.0 as usize] {
            _ if next == all => ways += 1,
            table @ (Instr::SwitchOnConstant { .. } | Instr::SwitchOnStructure { .. }) if self.is_private(next) => {
                each_successor(table, next, |case| ways += u32::from(case == all));
            }
            _ => {}
        });
        self.references[all.0 as usize] -= ways - 1;
    }

    /// Whether a chain starts or goes on here.
    pub fn is_chain(&self, here: Label) -> bool {
        self.parts(here).is_some()
    }

    /// What a choice instruction tries first, and what on backtracking.
    fn parts(&self, here: Label) -> Option<(Label, Option<Label>)> {
        let next = Label(here.0 + 1);
        match self.instrs[here.0 as usize] {
            Instr::TryMeElse { alternative } | Instr::RetryMeElse { alternative } => Some((next, Some(alternative))),
            Instr::TrustMe => Some((next, None)),
            Instr::Try { clause } | Instr::Retry { clause } => Some((clause, Some(next))),
            Instr::Trust { clause } => Some((clause, None)),
            Instr::SwitchOnTerm { variable: Target::Label(all), .. }
            | Instr::SwitchOnType { variable: Target::Label(all), .. } => {
                self.needless.contains(&here).then_some((all, None))
            }
            _ => None,
        }
    }

    /// Where each alternative of the chain at `start` begins. A part that others lead to as well counts as one.
    pub fn alternatives(&self, start: Label) -> Vec<Label> {
        let (mut found, mut pending, mut first) = (Vec::new(), vec![(start, true)], true);
        while let Some((here, may_open)) = pending.pop() {
            let opens = std::mem::take(&mut first) || (may_open && here != start && self.is_private(here));
            match self.parts(here).filter(|_| opens) {
                Some((now, later)) => {
                    pending.extend(later.map(|later| (later, true)));
                    pending.push((now, later.is_none() || !self.keeps_nesting));
                }
                None => found.push(here),
            }
        }
        found
    }

    fn is_private(&self, here: Label) -> bool {
        self.references[here.0 as usize] == 1
    }

    fn spend(&mut self, amount: usize) -> bool {
        self.effort = self.effort.saturating_sub(amount);
        self.effort > 0
    }

    fn is_needless(&mut self, switch: &Instr) -> bool {
        let (variable, targets) = match *switch {
            Instr::SwitchOnTerm { variable, constant, list, structure } => {
                (variable, [constant, constant, constant, list, structure])
            }
            Instr::SwitchOnType { variable, atom, integer, float, list, structure } => {
                (variable, [atom, integer, float, list, structure])
            }
            _ => return false,
        };
        let Target::Label(variable) = variable else { return false };
        let mut clauses = Clauses { by_start: FxHashMap::default(), counts: FxHashMap::default() };
        for (position, start) in self.alternatives(variable).into_iter().enumerate() {
            let key = self.first_key(start);
            *clauses.counts.entry(key).or_default() += 1;
            if clauses.by_start.insert(start, (position, key)).is_some() || !self.spend(1) {
                return false;
            }
        }
        let classes = [Class::Atom, Class::Integer, Class::Float, Class::List, Class::Structure];
        classes.into_iter().zip(targets).all(|(class, target)| self.serves_class(&clauses, class, target))
    }

    fn serves_class(&mut self, clauses: &Clauses<'a>, class: Class, target: Target) -> bool {
        let (cases, default): (Vec<_>, _) = match target {
            Target::Label(label) => match &self.instrs[label.0 as usize] {
                Instr::SwitchOnConstant { cases, default } => {
                    (cases.iter().map(|&(id, target)| (self.constant_key(id), target)).collect(), *default)
                }
                Instr::SwitchOnStructure { cases, default } => {
                    (cases.iter().map(|&(id, target)| (self.functor_key(id), target)).collect(), *default)
                }
                _ => (Vec::new(), target),
            },
            Target::Fail => (Vec::new(), target),
        };
        if !self.spend(cases.len() + clauses.counts.len()) {
            return false;
        }
        let mut listed = FxHashSet::default();
        for (key, target) in cases.into_iter().filter(|(key, _)| key.class() == class) {
            let count = clauses.counts.get(&Some(key)).copied().unwrap_or(0);
            if listed.insert(key) && !self.serves(clauses, target, count, |other| other == key) {
                return false;
            }
        }
        let is_left = |key: Key| key.class() == class && !listed.contains(&key);
        let count = clauses.counts.iter().filter(|(key, _)| key.is_some_and(is_left)).map(|(_, count)| count).sum();
        self.serves(clauses, default, count, is_left)
    }

    /// Whether `target` tries, in order, only some of `clauses`, among them those without a key and the `keyed` wanted ones.
    fn serves(&mut self, clauses: &Clauses, target: Target, keyed: usize, is_wanted: impl Fn(Key) -> bool) -> bool {
        let tried = match target {
            Target::Label(label) if clauses.by_start.contains_key(&label) => vec![label],
            Target::Label(label) => self.alternatives(label),
            Target::Fail => Vec::new(),
        };
        let found: Option<Vec<_>> = tried.iter().map(|start| clauses.by_start.get(start)).collect();
        self.spend(tried.len())
            && found.is_some_and(|found| {
                let wanted = found.iter().filter(|(_, key)| key.is_none_or(&is_wanted)).count();
                found.is_sorted_by(|one, next| one.0 < next.0)
                    && wanted == keyed + clauses.counts.get(&None).unwrap_or(&0)
            })
    }

    /// The key that the first argument must have for the clause at `start` to get as far as doing anything.
    fn first_key(&mut self, start: Label) -> Option<Key<'a>> {
        let mut copies = vec![Var::X(0)];
        for instr in &self.instrs[start.0 as usize..] {
            let is_first = |arg: X| copies.contains(&arg.into());
            let copy = match *instr {
                _ if !self.spend(copies.len()) => return None,
                Instr::GetConstant { constant, arg } if is_first(arg) => return Some(self.constant_key(constant)),
                Instr::GetStructure { functor, arg } if is_first(arg) => return Some(self.functor_key(functor)),
                Instr::GetList { arg } if is_first(arg) => return Some(Key::Cell(Functor::LIST.cell())),
                Instr::GetVariable { var, arg } if is_first(arg) => Some(var),
                Instr::PutValue { var, arg } | Instr::PutUnsafeValue { var, arg } if copies.contains(&var) => {
                    Some(arg.into())
                }
                Instr::Allocate { .. } | Instr::GetLevel { .. } | Instr::Noop => None,
                // The get, put, set and unify instructions come first in the table.
                _ if instr.opcode() as u8 <= Opcode::UnifyList as u8 => None,
                _ => return None,
            };
            instr.each_operand(|operand| match operand {
                Operand::Write(var) => copies.retain(|other| *other != var),
                Operand::WriteArg(arg) => copies.retain(|other| *other != arg.into()),
                _ => {}
            });
            copies.extend(copy);
        }
        None
    }

    fn constant_key(&self, id: ConstantId) -> Key<'a> {
        self.image.immediate(id).map_or(Key::Boxed(&self.image.tables[id]), Key::Cell)
    }

    fn functor_key(&self, id: FunctorId) -> Key<'a> {
        Key::Cell(self.image.functor(id).key())
    }
}
