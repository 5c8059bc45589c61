//! A program's code as its author would recognise it: with source lines, and with the source's names for registers.

mod sentence;
mod written;

use std::sync::Arc;
use wam_objdump::Disassembled;
use wam_object::instr::{Instr, Label, Operand, Value, Var};
use wam_object::{Machine, Module, Place, PredicateId, SYSTEM_MODULE};
use wam_syntax::near_miss;
use wam_vm::debug::{Position, Snapshot};

pub use sentence::Mode;

/// The most characters of a source line or an instruction that are kept.
const WIDEST: usize = 200;

pub struct Listing {
    pub(crate) predicates: Vec<Predicate>,
    pub(crate) files: Vec<Arc<str>>,
}

pub(crate) struct Predicate {
    /// As the VM names a callee.
    pub name: String,
    /// Without the module and the arity.
    bare_name: String,
    arity: u32,
    machine: Machine,
    pub place: Option<Place>,
    pub is_auxiliary: bool,
    pub lines: Vec<Line>,
    /// The first name that the code gives each register.
    registers: Vec<(Var, String)>,
    /// What the source calls register 0, if it mentions one.
    first_number: u32,
}

/// One instruction.
pub(crate) struct Line {
    pub instr: Instr,
    pub label: Option<String>,
    pub text: String,
    operands: Vec<String>,
    pub place: Option<Place>,
    /// The line that it was compiled from, unless the instruction before it has the same.
    pub source: Option<String>,
    /// What follows it on its line of assembly.
    pub comment: String,
    registers: Vec<(Var, String)>,
}

impl Listing {
    /// `source` gives a line of a file, counted from 1, if it can be read.
    pub fn new(module: &Module, mut source: impl FnMut(&Arc<str>, u32) -> Option<String>) -> Listing {
        let files: Vec<Arc<str>> = module.files.iter().map(Arc::from).collect();
        let mut source = |place: Place| source(files.get(place.file as usize)?, place.line);
        let code = module.predicate_ids().zip(wam_objdump::disassemble(module));
        Listing { predicates: code.map(|(id, code)| Predicate::new(module, id, code, &mut source)).collect(), files }
    }

    /// The width of a column that holds most places.
    pub(crate) fn place_width(&self) -> usize {
        let widest = self.files.iter().take(8).map(|file| base_name(file).chars().count()).max();
        widest.map_or(0, |name| name + ":999".len()).clamp(15, 32)
    }

    /// Whether any instruction has a source line.
    pub fn has_places(&self) -> bool {
        self.predicates.iter().flat_map(|predicate| &predicate.lines).any(|line| line.place.is_some())
    }

    /// A snapshot in one line, without its place.
    pub fn describe(&self, snapshot: &Snapshot) -> String {
        let register = |(var, text): &(Var, String)| format!("{} = {text}, ", self.register(snapshot.position, *var));
        let registers: String = snapshot.registers.iter().map(register).collect();
        let name = &self.predicate(snapshot.position).name;
        format!("snapshot {} in {name}: {registers}H = {}", snapshot.number, snapshot.heap)
    }

    /// Whether a callee is one of the program's predicates that have only stored clauses.
    pub(crate) fn is_codeless(&self, name: &str) -> bool {
        self.predicates.iter().any(|predicate| predicate.name == name && predicate.lines.is_empty())
    }

    pub(crate) fn predicate(&self, at: Position) -> &Predicate {
        &self.predicates[at.predicate.index()]
    }

    pub(crate) fn line(&self, at: Position) -> &Line {
        &self.predicate(at).lines[at.index as usize]
    }

    pub(crate) fn positions(&self) -> impl Iterator<Item = (Position, &Line)> {
        (0..).zip(&self.predicates).flat_map(|(row, predicate)| {
            (0..)
                .zip(&predicate.lines)
                .map(move |(index, line)| (Position { predicate: PredicateId(row), index }, line))
        })
    }

    /// `file:line`, without the file's folders; or for stripped code, `name/arity+index`.
    pub(crate) fn place(&self, at: Position) -> String {
        match self.line(at).place {
            Some(place) => self.short(place),
            None => format!("{}+{}", self.predicate(at).name, at.index),
        }
    }

    pub(crate) fn short(&self, place: Place) -> String {
        format!("{}:{}", base_name(&self.files[place.file as usize]), place.line)
    }

    /// What the instruction at `at` calls a register, or else what its predicate does.
    pub(crate) fn register(&self, at: Position, var: Var) -> String {
        let predicate = self.predicate(at);
        let named = self.line(at).registers.iter().chain(&predicate.registers).find(|(known, _)| *known == var);
        let (bank, number) = match (named, var) {
            (Some((_, name)), _) => return name.clone(),
            (None, Var::X(number)) if predicate.machine == Machine::Lam => return format!("R{number}"),
            (None, Var::X(number)) => (if u32::from(number) < predicate.arity { 'A' } else { 'X' }, number),
            (None, Var::Y(number)) => ('Y', number),
        };
        format!("{bank}{}", u32::from(number) + predicate.first_number)
    }

    /// The rows that `name`, `name/arity` or `module:name/arity` may mean. The error suggests a near miss.
    pub(crate) fn find(&self, wanted: &str) -> Result<Vec<PredicateId>, String> {
        let rows = (0..).map(PredicateId).zip(&self.predicates);
        let found: Vec<_> = rows.filter(|(_, predicate)| predicate.answers_to(wanted)).map(|(row, _)| row).collect();
        if !found.is_empty() {
            return Ok(found);
        }
        let spellings =
            self.predicates.iter().map(|predicate| (format!("{}/{}", predicate.bare_name, predicate.arity), predicate));
        let spellings: Vec<_> = spellings.collect();
        let bare = wanted.rsplit_once('/').map_or(wanted, |(name, _)| name);
        let near = near_miss(bare, spellings.iter().map(|(_, predicate)| &*predicate.bare_name));
        let like = |name: &str| spellings.iter().find(|(_, predicate)| predicate.bare_name == name);
        let hint = like(bare).or_else(|| like(near?)).map(|(spelling, _)| format!("; did you mean {spelling}?"));
        Err(format!("the program has no predicate {wanted}{}", hint.unwrap_or_default()))
    }
}

impl Predicate {
    fn new(
        module: &Module,
        id: PredicateId,
        code: Vec<Disassembled>,
        source: &mut impl FnMut(Place) -> Option<String>,
    ) -> Self {
        let (row, mut indicator) = (&module[id], module.indicator(id));
        if indicator.module == SYSTEM_MODULE || row.linkage.is_import() {
            indicator.module = wam_object::USER_MODULE;
        }
        let place_of = |index| row.code.as_ref()?.place_of(index).filter(|place| place.line > 0);
        let mut lines: Vec<Line> = (0..).zip(code).map(|(index, one)| Line::new(one, place_of(index))).collect();
        written::adopt(&mut lines, source);
        let mut registers: Vec<_> = lines.iter().flat_map(|line| line.registers.iter().cloned()).collect();
        registers.sort_by_key(|(var, _)| *var);
        registers.dedup_by_key(|(var, _)| *var);
        let counts_from_zero = |(var, name): &(Var, String)| matches!(var, Var::X(n) if name[1..] == n.to_string());
        Predicate {
            name: indicator.to_string(),
            bare_name: indicator.name.to_owned(),
            arity: indicator.arity,
            machine: row.machine,
            place: row.place,
            is_auxiliary: row.flags.auxiliary,
            first_number: u32::from(!registers.iter().any(counts_from_zero)),
            lines,
            registers,
        }
    }

    fn answers_to(&self, wanted: &str) -> bool {
        let unqualified = wam_syntax::indicator(&self.bare_name, self.arity).to_string();
        let wanted = wanted.strip_prefix("user:").unwrap_or(wanted);
        let suffix = format!("/{}", self.arity);
        let name = wanted.strip_suffix(&suffix).unwrap_or(wanted);
        name == self.bare_name
            || [&self.name, &unqualified].iter().any(|known| known.strip_suffix(&suffix) == Some(name))
    }
}

impl Line {
    fn new(Disassembled { instr, label, text, operands }: Disassembled, place: Option<Place>) -> Line {
        let registers = written::name_registers(&instr, &text).unwrap_or_default();
        let mnemonic = instr.opcode().spec().mnemonic;
        let bare = text.strip_prefix(&format!("{mnemonic} {SYSTEM_MODULE}:")).map(|rest| format!("{mnemonic} {rest}"));
        let text = bare.unwrap_or(text);
        Line { instr, label, text: clip(&text), operands, place, source: None, comment: String::new(), registers }
    }

    fn is_switch(&self) -> bool {
        use Instr::*;
        matches!(
            self.instr,
            SwitchOnTerm { .. } | SwitchOnType { .. } | SwitchOnConstant { .. } | SwitchOnStructure { .. }
        )
    }

    /// Whether it is a choice or an indexing instruction.
    pub fn selects_clause(&self) -> bool {
        use Instr::*;
        self.is_switch()
            || matches!(
                self.instr,
                TryMeElse { .. } | RetryMeElse { .. } | TrustMe | Try { .. } | Retry { .. } | Trust { .. }
            )
    }

    /// The registers and slots that it reads, each once, and those that it sets.
    pub fn accesses(&self) -> (Vec<Var>, Vec<Var>) {
        let reads_first = self.is_switch() || matches!(self.instr, Instr::Throw);
        let (mut read, mut written) = (Vec::from_iter(reads_first.then_some(Var::X(0))), Vec::new());
        each_register(&self.instr, |var, is_written| {
            let list = if is_written { &mut written } else { &mut read };
            list.extend((!list.contains(&var)).then_some(var));
        });
        (read, written)
    }
}

/// Passes each register operand in order, and whether it is set.
fn each_register(instr: &Instr, mut visit: impl FnMut(Var, bool)) {
    instr.each_operand(|operand| match operand {
        Operand::Read(var) | Operand::MaybeRead(Some(var)) | Operand::Input(Value::Var(var)) => visit(var, false),
        Operand::ReadArg(arg) => visit(arg.into(), false),
        Operand::Write(var) => visit(var, true),
        Operand::WriteArg(arg) => visit(arg.into(), true),
        Operand::Inputs(values) => values.iter().for_each(|value| {
            if let Value::Var(var) = value {
                visit(*var, false);
            }
        }),
        _ => {}
    });
}

fn base_name(file: &str) -> &str {
    file.rsplit('/').next().unwrap_or(file)
}

/// The label that an operand names.
fn label_of(operand: &Operand) -> Option<Label> {
    use wam_object::instr::Target;
    match *operand {
        Operand::Goto(label) | Operand::Alternative(label) => Some(label),
        Operand::Branch(Target::Label(label)) | Operand::Otherwise(Target::Label(label)) => Some(label),
        _ => None,
    }
}

/// Text fit for one line of a terminal, whatever a file holds.
fn clip(text: &str) -> String {
    let shown = text.chars().take(WIDEST).map(|c| if c.is_control() { ' ' } else { c });
    shown.chain(text.chars().nth(WIDEST).map(|_| '…')).collect()
}
