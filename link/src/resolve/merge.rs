//! What becomes of two definitions of one name: one wins, they join, or it is an error.

use super::{Kind, Program, Row, SymbolId};
use crate::codes;
use wam_object::{Diagnostic, Flags, Indicator, Linkage, Predicate};

/// Adds the definition `row` to the symbol `id`, which has the same module, name and arity.
pub fn merge(program: &mut Program, id: SymbolId, row: Row) -> Option<Diagnostic> {
    let (old, new) = (program[id].flags, program.predicate(row));
    let fault = if old.weak || new.flags.weak { None } else { conflict(program, id, row) };
    let symbol = &mut program.symbols[id.index()];
    if new.linkage == Linkage::Exported {
        symbol.linkage = Linkage::Exported;
    }
    if fault.is_some() || new.flags.weak {
        return fault;
    }
    if old.weak {
        (symbol.rows, symbol.flags, symbol.meta_arguments) = (smallvec::smallvec![row], new.flags, new.meta_arguments);
    } else {
        symbol.rows.push(row);
        symbol.flags.multifile |= new.flags.multifile;
        symbol.flags.public |= new.flags.public;
        symbol.meta_arguments |= new.meta_arguments;
    }
    None
}

/// Adds the clauses that an object stores for the import `row` to the symbol `id`, which that stands for.
pub fn add_imported_clauses(program: &mut Program, id: SymbolId, row: Row) -> Option<Diagnostic> {
    let symbol = &program[id];
    let definition = match symbol.kind {
        Kind::Undefined => return None,
        Kind::Defined if Sharing::of(symbol.flags) != Sharing::Static => {
            program.symbols[id.index()].rows.push(row);
            return None;
        }
        Kind::Defined => Some(program.location(symbol.rows[0])),
        Kind::System | Kind::Replaced => None,
    };
    let fault =
        Diagnostic::new(codes::INCONSISTENT, format!("this adds clauses to `{}`, which is static", symbol.name));
    let help = "only a dynamic or multifile predicate takes clauses from another file";
    Some(fault.at(program.location(row)).also(definition, "defined here").help(help))
}

/// How a predicate may be shared between objects.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sharing {
    Dynamic,
    Multifile,
    Static,
}

impl Sharing {
    fn of(flags: Flags) -> Self {
        match flags {
            Flags { dynamic: true, .. } => Sharing::Dynamic,
            Flags { multifile: true, .. } => Sharing::Multifile,
            _ => Sharing::Static,
        }
    }

    fn word(self) -> &'static str {
        match self {
            Sharing::Dynamic => "dynamic",
            Sharing::Multifile => "multifile",
            Sharing::Static => "static",
        }
    }
}

fn conflict(program: &Program, id: SymbolId, row: Row) -> Option<Diagnostic> {
    let symbol = &program[id];
    let (name, first) = (symbol.name, symbol.rows[0]);
    let &Predicate { flags, machine, meta_arguments, .. } = program.predicate(row);
    let both = |code, message: String, other: Row, note: &str| {
        Diagnostic::new(code, message).at(program.location(row)).also(program.location(other), note)
    };
    let bare = bare(name);
    let (earlier, later) = (Sharing::of(symbol.flags), Sharing::of(flags));
    if earlier != later {
        let (earlier_word, later_word) = (earlier.word(), later.word());
        let wanted = if earlier == Sharing::Dynamic || later == Sharing::Dynamic { "dynamic" } else { "multifile" };
        let message =
            format!("`{name}` is {later_word} here, but {earlier_word} in {}", program.objects[first.object].name);
        let fault = both(codes::INCONSISTENT, message, first, &format!("{earlier_word} here"));
        return Some(
            fault
                .help(format!("declare it in each file that defines it: `:- {wanted}({bare}).` or `.{wanted} {bare}`")),
        );
    }
    if later == Sharing::Static {
        let (one, other) = (program.objects[first.object].name, program.objects[row.object].name);
        let fault = both(codes::DUPLICATE, format!("`{name}` is defined twice"), first, "first defined here");
        return Some(if program.location(first) == program.location(row) {
            fault.help(format!("{one} and {other} hold the same definition; link only one of them"))
        } else {
            fault.help(format!(
                "rename one, or join them: put `:- multifile({bare}).` or `.multifile {bare}` in both files"
            ))
        });
    }
    if machine != program.predicate(first).machine {
        let message = format!("the parts of `{name}` are written for different machines");
        return Some(both(codes::INCONSISTENT, message, first, "the first part"));
    }
    if symbol.meta_arguments != 0 && meta_arguments != 0 && symbol.meta_arguments != meta_arguments {
        let declared = symbol.rows.iter().find(|&&row| program.predicate(row).meta_arguments != 0);
        let message = format!("`{name}` is declared with different meta-arguments");
        let fault = both(codes::INCONSISTENT, message, *declared.unwrap_or(&first), "first declared here");
        return Some(fault.help("give it the same `meta_predicate` declaration in each file"));
    }
    None
}

pub fn protected(program: &Program, row: Row) -> Diagnostic {
    let name = bare(program.indicator(row));
    Diagnostic::new(codes::PROTECTED, format!("`{name}` is an ISO built-in predicate and cannot be replaced"))
        .at(program.location(row))
        .help("give this predicate another name, or remove it to use the built-in")
}

pub fn exported_twice(program: &Program, first: SymbolId, second: SymbolId) -> Diagnostic {
    let (first, second) = (&program[first], &program[second]);
    let (name, one, other) = (bare(first.name), first.name.module, second.name.module);
    Diagnostic::new(codes::EXPORTED_TWICE, format!("`{name}` is exported by both `{one}` and `{other}`"))
        .at(program.location(second.rows[0]))
        .also(program.location(first.rows[0]), format!("`{one}` exports this one"))
        .help("rename one, or take it off its module's exports and call it as `module:name`")
}

/// The name as its own module writes it.
pub fn bare(name: Indicator) -> Indicator {
    Indicator { module: wam_object::USER_MODULE, ..name }
}
