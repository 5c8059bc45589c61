//! Generates `docs/instructions.md` from the instruction table. `WAM_UPDATE_DOCS=1` rewrites the file.

use std::{env, fs};
use wam_object::Machine;
use wam_object::instr::{Flow, Opcode, OperandKind, Relation, TermType};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/instructions.md");

const INTRODUCTION: &str = "\
# Instructions

<!-- Generated from object/src/instr/table/ by `WAM_UPDATE_DOCS=1 cargo test -p wam-object --test instruction_reference`. -->

An instruction is its mnemonic, then its operands with commas between them. A call passes its arguments in `A1`, `A2`
and so on, which are the registers `X1`, `X2` under another name. `Y1`, `Y2` are the slots of the environment.
An instruction that fails to unify backtracks. [The verifier](verifier.md) says where each may stand.

The column *Then* tells where control goes, apart from the instruction's labels and failure.

| Then | Control goes |
|---|---|
";

const FLOWS: [Flow; 4] = [Flow::Next, Flow::Call, Flow::Retry, Flow::End];

fn describe_flow(flow: Flow) -> (&'static str, &'static str) {
    match flow {
        Flow::Next => ("next", "to the next instruction"),
        Flow::Call => ("call", "to the next instruction, with every X register unset"),
        Flow::Retry => ("retry", "to the next instruction on backtracking"),
        Flow::End => ("end", "nowhere else in this predicate"),
    }
}

fn describe_kind(kind: OperandKind) -> (String, String) {
    let one_of = |words: Vec<&str>| format!("one of `{}`", words.join("`, `"));
    let (name, meaning) = match kind {
        OperandKind::Read => ("in", "a register or slot that is read"),
        OperandKind::Write => ("out", "a register or slot that is set"),
        OperandKind::ReadArg => ("A in", "a register that is read"),
        OperandKind::WriteArg => ("A out", "a register that is set"),
        OperandKind::MaybeRead => ("in?", "a register or slot that is read; it may be left out"),
        OperandKind::Input => ("value", "a register or slot that is read, or a constant"),
        OperandKind::Inputs => ("values", "a value for each argument of the predicate or function"),
        OperandKind::Constant => ("constant", "an atom, an integer of any size, or a float"),
        OperandKind::Functor => ("functor", "`name/arity`"),
        OperandKind::Predicate => ("predicate", "`name/arity` or `module:name/arity`"),
        OperandKind::Count => ("count", "a whole number"),
        OperandKind::MaybeCount => ("count?", "a whole number that may be left out"),
        OperandKind::Goto => ("label", "a label of the same predicate"),
        OperandKind::Branch => ("branch", "a label, or `fail`"),
        OperandKind::Otherwise => ("branch?", "a label, or `fail`, which may be left out"),
        OperandKind::Alternative => ("later", "a label that is reached by backtracking or by an exception"),
        OperandKind::ConstantCases => ("constants", "a table such as `{a: L1, 2: L2}`"),
        OperandKind::FunctorCases => ("functors", "a table such as `{f/1: L1, g/2: L2}`"),
        OperandKind::Comparison => {
            return ("relation".into(), one_of(Relation::ALL.iter().map(|r| r.keyword()).collect()));
        }
        OperandKind::Type => return ("type".into(), one_of(TermType::ALL.iter().map(|t| t.keyword()).collect())),
        OperandKind::List(item) => {
            return (format!("\\[{}\\]", describe_kind(*item).0), "any number of those, in square brackets".into());
        }
        OperandKind::Pair(parts) => {
            let [first, second] = parts.map(|part| describe_kind(part).0);
            return (format!("({first}, {second})"), "the two, in parentheses".into());
        }
    };
    (name.into(), meaning.into())
}

fn reference() -> String {
    let mut page = String::from(INTRODUCTION);
    page.extend(FLOWS.map(describe_flow).map(|(name, meaning)| format!("| {name} | {meaning} |\n")));

    page += "\n## Operands\n\n| Kind | Written as |\n|---|---|\n";
    let mut kinds: Vec<_> = Opcode::ALL.iter().flat_map(|opcode| opcode.spec().operands).map(|o| o.kind).collect();
    kinds.sort();
    kinds.dedup();
    page.extend(kinds.into_iter().map(describe_kind).map(|(name, meaning)| format!("| {name} | {meaning} |\n")));

    for group in Opcode::ALL.chunk_by(|a, b| a.spec().group == b.spec().group) {
        page += &format!("\n## {} ({})\n\n", group[0].spec().group, group[0].spec().machine);
        page += "| Opcode | Mnemonic | Operands | Then | Meaning |\n|---|---|---|---|---|\n";
        for &opcode in group {
            let spec = opcode.spec();
            let operands: Vec<_> =
                spec.operands.iter().map(|o| format!("`{}`: {}", o.name, describe_kind(o.kind).0)).collect();
            let (byte, operands, flow) = (opcode as u8, operands.join(", "), describe_flow(spec.flow).0);
            let meaning = spec.meaning.trim().replace('|', "\\|");
            page += &format!("| {byte:#04x} | `{}` | {operands} | {flow} | {meaning} |\n", spec.mnemonic);
        }
    }
    for machine in Machine::ALL {
        let shared = Opcode::of(machine).map(Opcode::spec).filter(|spec| spec.machine != machine);
        let shared: Vec<_> = shared.map(|spec| spec.mnemonic).collect();
        if !shared.is_empty() {
            page += &format!("\n## WAM instructions that the {machine} has too\n\n`{}`.\n", shared.join("`, `"));
        }
    }
    page
}

#[test]
fn no_machine_has_two_instructions_of_one_name() {
    for machine in Machine::ALL {
        let mut names = std::collections::HashSet::new();
        Opcode::of(machine).for_each(|opcode| assert!(names.insert(opcode.spec().mnemonic), "{opcode:?}"));
    }
}

#[test]
fn the_reference_matches_the_table() {
    if env::var_os("WAM_UPDATE_DOCS").is_some() {
        fs::write(PAGE, reference()).unwrap();
    }
    let is_current = fs::read_to_string(PAGE).is_ok_and(|page| page == reference());
    assert!(is_current, "docs/instructions.md is stale: run this test with WAM_UPDATE_DOCS=1");
}
