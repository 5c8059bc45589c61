//! The ways to write each instruction: its row of the instruction table, and other people's names and operand orders.

use crate::native::program::UNSIZED;
use Slot::*;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::sync::LazyLock;
use wam_object::Machine;
use wam_object::instr::{Opcode, OperandKind};

/// One position of a written form. A number is a position among the instruction's operands.
#[derive(Clone, Copy, Debug)]
pub(super) enum Slot {
    /// The text gives this operand.
    Given(usize),
    /// This operand is `[]`.
    Nil(usize),
    /// This operand is the first argument register.
    FirstArgument(usize),
    /// This operand is a fixed count.
    Fixed(usize, u32),
    /// The text gives something that changes nothing.
    Ignored(OperandKind),
    /// The text may give this word.
    Noise(&'static str),
    /// Another instruction, without operands, follows.
    Then(Opcode),
}

#[derive(Clone)]
pub(super) struct Form {
    pub opcode: Opcode,
    pub slots: Vec<Slot>,
}

/// Other names for instructions. Each takes all the forms of the instruction's own name.
const SYNONYMS: &[(Opcode, &[&str])] = &[
    (Opcode::GetConstant, &["get_const", "get_atom", "get_integer", "get_float"]),
    (Opcode::PutConstant, &["put_const", "put_atom", "put_integer", "put_float"]),
    (Opcode::SetConstant, &["set_const", "set_atom", "set_integer", "set_float"]),
    (Opcode::UnifyConstant, &["unify_const", "unify_atom", "unify_integer", "unify_float"]),
    (Opcode::PutStructure, &["set_structure"]),
    (Opcode::UnifyLocalValue, &["unify_unsafe_value"]),
    (Opcode::SetLocalValue, &["set_unsafe_value"]),
    (Opcode::TrustMe, &["trust_me_else_fail", "trust_me_or_fail"]),
    (Opcode::CallBuiltin, &["builtin_call", "built_in", "builtin"]),
    (Opcode::SwitchOnConstant, &["switch_on_atom", "switch_on_integer"]),
    (Opcode::GetChoice, &["get_current_choice"]),
    (Opcode::Jump, &["goto"]),
    (Opcode::Noop, &["nop"]),
];

const COUNT: Slot = Ignored(OperandKind::Count);

/// Forms whose operands differ from the table's.
const VARIANTS: &[(&str, Opcode, &[Slot])] = &[
    ("get_nil", Opcode::GetConstant, &[Nil(0), Given(1)]),
    ("put_nil", Opcode::PutConstant, &[Nil(0), Given(1)]),
    ("set_nil", Opcode::SetConstant, &[Nil(0)]),
    ("unify_nil", Opcode::UnifyConstant, &[Nil(0)]),
    ("set_void", Opcode::SetVoid, &[Fixed(0, 1)]),
    ("unify_void", Opcode::UnifyVoid, &[Fixed(0, 1)]),
    ("allocate", Opcode::Allocate, &[Fixed(0, UNSIZED)]),
    ("cut", Opcode::NeckCut, &[]),
    ("throw", Opcode::PutValue, &[Given(0), FirstArgument(1), Then(Opcode::Throw)]),
    ("trust_me_else", Opcode::TrustMe, &[Noise("fail")]),
    // These repeat an arity.
    ("call_builtin", Opcode::CallBuiltin, &[Given(0), COUNT]),
    ("try_me_else", Opcode::TryMeElse, &[Given(0), COUNT]),
    ("try", Opcode::Try, &[COUNT, Given(0)]),
    ("switch_on_type", Opcode::SwitchOnTerm, &[Given(0), Given(1), Given(2), Given(3)]),
    // PyLog's has the structure before the list, and a default that no term can reach.
    ("switch_on_term", Opcode::SwitchOnTerm, &[Given(0), Given(1), Given(3), Given(2), Ignored(OperandKind::Branch)]),
];

/// Each name, in lower case with underscores, and its forms in the order to try them.
type Forms = FxHashMap<Cow<'static, str>, Vec<Form>>;

static FORMS: LazyLock<[Forms; Machine::ALL.len()]> = LazyLock::new(|| Machine::ALL.map(forms_in));

fn forms_in(machine: Machine) -> Forms {
    let own = |opcode: Opcode| Form { opcode, slots: (0..opcode.spec().operands.len()).map(Given).collect() };
    let mut forms: Forms = Opcode::ALL.iter().map(|&opcode| (opcode.name_in(machine), vec![own(opcode)])).collect();
    if machine == Machine::Wam {
        for &(name, opcode, slots) in VARIANTS {
            forms.entry(name.into()).or_default().push(Form { opcode, slots: slots.into() });
        }
        for &(opcode, names) in SYNONYMS {
            let same = forms[opcode.spec().mnemonic].clone();
            forms.extend(names.iter().map(|&name| (name.into(), same.clone())));
        }
    }
    forms
}

pub(super) fn names_in(machine: Machine) -> impl Iterator<Item = &'static str> {
    FORMS[machine as usize].keys().map(|name| &**name).filter(|name| !name.contains('.'))
}

pub(super) fn normalized(word: &str) -> Cow<'_, str> {
    let normal = |c: char| if c == '-' { '_' } else { c.to_ascii_lowercase() };
    if word.chars().all(|c| normal(c) == c) { word.into() } else { word.chars().map(normal).collect() }
}

pub(super) fn forms_of(machine: Machine, word: &str) -> Option<&'static [Form]> {
    let forms = &FORMS[machine as usize];
    forms.get(word).or_else(|| forms.get(&*normalized(word))).map(Vec::as_slice)
}

impl Form {
    /// The operands that the text gives, by the table's names, for a message.
    pub fn usage(&self, name: &str) -> String {
        let operands = self.slots.iter().filter_map(|slot| match slot {
            Given(position) => Some(self.opcode.spec().operands[*position].name.to_uppercase()),
            _ => None,
        });
        format!("{name} {}", operands.collect::<Vec<_>>().join(", ")).trim_end().into()
    }
}
