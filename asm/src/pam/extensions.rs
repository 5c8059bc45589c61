//! The instructions that are refused by name, and the forms that descriptions of the PAM often get wrong.

use crate::codes::UNSUPPORTED_EXTENSION;
use crate::fault::Fault;
use wam_syntax::Span;

/// Each of the BAM's remaining opcodes is one of these, or starts with one that ends in `_`.
#[rustfmt::skip]
const BAM: &[&str] = &[
    "atom_with_", "integer_with_", "known_", "atom_type_with_else", "integer_type_with_else", "list_type_with_else",
    "struct_type_with_else", "int_compare_", "eq_reg_reg", "match_reg_", "match_yvar_", "push_", "set_reg_h",
    "set_yvar_h", "set_reg_h_and_push_void", "set_yvar_h_and_push_void", "set_reg_and_yvar_h_and_push_void", "btry",
    "btrust", "test_try", "test_trust", "s_try", "s_trust", "back", "gen_try", "gen_trust", "choice_quiet_cut",
    "bexecute", "bexecute_simple", "bcall", "jump", "jump_", "bproceed", "bproceed_simple", "create_cont",
    "test_level", "constraint_stack_test", "alias_check", "alias_check_reg", "fail_on_alias", "suspend_lone_var",
    "bsuspend", "suspend_without_reg", "create_guard", "flat_quiet_", "flat_noisy_wait", "shortcut_", "deep_",
];

pub(super) fn refusal(mnemonic: &str, span: Span) -> Option<Box<Fault>> {
    let (extension, help) = if mnemonic == "fd_code" {
        ("finite-domain", "state the constraint with `dif/2` and comparisons, which wait for their inputs")
    } else if BAM.iter().any(|name| if name.ends_with('_') { mnemonic.starts_with(name) } else { mnemonic == *name }) {
        ("BAM", "compile the program with the standard AGENTS compiler, in either of its modes")
    } else {
        return None;
    };
    let message = format!("`{mnemonic}` belongs to the {extension} extension, and is not supported");
    Some(Fault::new(UNSUPPORTED_EXTENSION, span, message).help(help))
}

pub(super) fn reminder(mnemonic: &str) -> Option<&'static str> {
    match mnemonic {
        "switch_on_term" => Some("it takes seven labels: variable, atom, integer, float, big, list and structure"),
        "try" | "retry" | "trust" => Some("it takes the label of the clause to run now"),
        "guard_order" | "guard_unorder" | "guard_unit" => {
            Some("it serves aggregates and takes slots; a clause's guard ends with `guard_wait` or the like")
        }
        _ => None,
    }
}
