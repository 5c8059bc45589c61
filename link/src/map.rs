//! Explains a link to people: the map, and the chain that keeps a predicate.

use crate::prune::{Liveness, Reason, Root, Site};
use crate::resolve::{Kind, Program, Row, Symbol, SymbolId, bare};
use crate::{Options, undefined};
use wam_object::text::visible;
use wam_object::{Diagnostic, Flags, Linkage, Phase};

/// A wider cell pushes the rest of its own line to the right, and no other.
const MAX_COLUMN_WIDTH: usize = 48;

pub fn map(program: &Program, liveness: &Liveness) -> String {
    let kept = |kind| liveness.kept(program).map(|id| &program[id]).filter(move |symbol| symbol.kind == kind);
    let names = |kind| {
        let name = |symbol: &Symbol| if kind == Kind::System { bare(symbol.name) } else { symbol.name }.to_string();
        let mut names: Vec<_> = kept(kind).map(|symbol| [name(symbol)]).collect();
        names.sort();
        names
    };
    let pruned = program.symbol_ids().filter(|&id| program[id].kind == Kind::Defined && liveness.is_pruned(id));
    let inputs =
        program.objects.iter().map(|object| [object.name.into(), object.needed_for.clone().unwrap_or_default()]);
    [
        section("Inputs, in link order", ["input", "needed for"], inputs.collect()),
        section("Start-up order", ["step", "predicate", "input", "source"], start_up(program)),
        predicates("Predicates", program, kept(Kind::Defined)),
        predicates("Pruned", program, pruned.map(|id| &program[id])),
        section("From the system", ["predicate"], names(Kind::System)),
        section("Left open", ["predicate"], names(Kind::Undefined)),
    ]
    .into_iter()
    .flatten()
    .collect::<Vec<_>>()
    .join("\n")
}

fn start_up(program: &Program) -> Vec<[String; 4]> {
    let inits = program.inits.iter().map(|&(phase, row)| match phase {
        Phase::Declaration => ("declaration", row),
        Phase::Goal => ("goal", row),
    });
    let entry = program.entry.map(|entry| ("entry", program[entry].rows[0]));
    let line = |(step, row): (&str, Row)| {
        let name = program[program.symbol_of(row)].name.to_string();
        [step.into(), name, program.objects[row.object].name.into(), program.location(row).to_string()]
    };
    inits.chain(entry).map(line).collect()
}

/// A line for each definition, so a predicate that several objects add to has several.
fn predicates<'s>(title: &str, program: &Program, symbols: impl Iterator<Item = &'s Symbol<'s>>) -> Option<String> {
    let (mut lines, mut total_bytes, mut total_clauses) = (Vec::new(), 0, 0);
    for symbol in symbols {
        for &row in &symbol.rows {
            let object = &program.objects[row.object];
            let bytes = program.predicate(row).code.as_ref().map_or(0, |code| code.bytes.len());
            let clauses = object.clauses(row.id).len();
            (total_bytes, total_clauses) = (total_bytes + bytes, total_clauses + clauses);
            let (name, source) = (symbol.name.to_string(), program.location(row).to_string());
            lines.push([name, bytes.to_string(), clauses.to_string(), kind(symbol), object.name.into(), source]);
        }
    }
    let title = format!("{title} (bytes of code: {total_bytes}, stored clauses: {total_clauses})");
    section(&title, ["predicate", "bytes", "clauses", "kind", "input", "source"], lines)
}

fn kind(symbol: &Symbol) -> String {
    let Flags { dynamic, multifile, public, weak, .. } = symbol.flags;
    let linkage = match symbol.linkage {
        Linkage::Local => "local",
        Linkage::Private => "private",
        _ => "exported",
    };
    let words = [(true, linkage), (dynamic, "dynamic"), (multifile, "multifile"), (public, "public"), (weak, "weak")];
    words.iter().filter(|(is_set, _)| *is_set).map(|(_, word)| *word).collect::<Vec<_>>().join(" ")
}

/// A titled table, unless it has no lines.
fn section<const N: usize>(title: &str, heads: [&str; N], lines: Vec<[String; N]>) -> Option<String> {
    if lines.is_empty() {
        return None;
    }
    let mut lines: Vec<_> = lines.into_iter().map(|line| line.map(|cell| format!("{}", visible(&cell)))).collect();
    if N > 1 {
        lines.insert(0, heads.map(String::from));
    }
    let widths: [usize; N] = std::array::from_fn(|column| {
        let widths = lines.iter().map(|line| line[column].chars().count());
        widths.filter(|&width| width <= MAX_COLUMN_WIDTH).max().unwrap_or(0)
    });
    let mut text = format!("{title}\n");
    for line in &lines {
        let cells: String = line.iter().zip(widths).map(|(cell, width)| format!("  {cell:width$}")).collect();
        text += cells.trim_end();
        text.push('\n');
    }
    Some(text)
}

pub fn why(program: &Program, liveness: &Liveness, options: &Options, diagnostics: &mut Vec<Diagnostic>) -> String {
    let mut text = String::new();
    for name in &options.why {
        let imported = program.symbol_ids().filter(|&id| matches!(program[id].kind, Kind::System | Kind::Undefined));
        let mut found: Vec<_> = imported.filter(|&id| name.matches(program[id].name)).collect();
        if found.is_empty() || !program.definitions_matching(name).is_empty() {
            found.extend(undefined::named_by_option(program, "--why", name, diagnostics));
        }
        text.extend(found.into_iter().map(|id| chain(program, liveness, id)));
    }
    text
}

fn chain(program: &Program, liveness: &Liveness, mut id: SymbolId) -> String {
    let name = program[id].name;
    let mut text = match liveness.reason(id) {
        Some(_) => format!("{name} is kept:\n"),
        None if liveness.pruning => format!("{name} is pruned: nothing reaches it\n"),
        None => format!("{name} is kept only because pruning is off: nothing reaches it\n"),
    };
    while let Some(reason) = liveness.reason(id) {
        let (verb, Site { row, place }) = match reason {
            Reason::Called(site) => ("called by", site),
            Reason::Named(site) => ("named by a term in", site),
            Reason::Root(root) => {
                text += &format!("  {} {}\n", program[id].name, describe(root));
                break;
            }
        };
        let (user, location) = (program.symbol_of(row), program.objects[row.object].location(place).to_string());
        text += &format!("  {} is {verb} {} at {}\n", program[id].name, program[user].name, visible(&location));
        id = user;
    }
    text
}

fn describe(root: Root) -> &'static str {
    match root {
        Root::Entry => "is the entry",
        Root::Init => "runs at start-up",
        Root::KeepOption => "is named by --keep",
        Root::KeepFlag => "is marked .keep",
        Root::Hook => "is a hook that the system calls",
        Root::Visible => "is visible to a later link",
    }
}
