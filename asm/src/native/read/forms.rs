//! The ways to write each instruction: its row of the instruction table, and other people's names and operand orders.

use crate::native::program::UNSIZED;
use Slot::*;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;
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
pub(super) static FORMS: LazyLock<FxHashMap<&str, Vec<Form>>> = LazyLock::new(|| {
    let variants = |name: &'static str| {
        let named = VARIANTS.iter().filter(move |(other, ..)| *other == name);
        named.map(|&(_, opcode, slots)| Form { opcode, slots: slots.into() })
    };
    let all_forms = |opcode: Opcode| {
        let own = Form { opcode, slots: (0..opcode.spec().operands.len()).map(Given).collect() };
        [own].into_iter().chain(variants(opcode.spec().mnemonic)).collect()
    };
    let mut forms: FxHashMap<_, _> = VARIANTS.iter().map(|&(name, ..)| (name, variants(name).collect())).collect();
    forms.extend(Opcode::ALL.iter().map(|&opcode| (opcode.spec().mnemonic, all_forms(opcode))));
    for &(opcode, names) in SYNONYMS {
        forms.extend(names.iter().map(|&name| (name, all_forms(opcode))));
    }
    forms
});

pub(super) fn normalized(word: &str) -> String {
    word.to_ascii_lowercase().replace('-', "_")
}

pub(super) fn forms_of(word: &str) -> Option<&'static [Form]> {
    FORMS.get(word).or_else(|| FORMS.get(&*normalized(word))).map(Vec::as_slice)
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
