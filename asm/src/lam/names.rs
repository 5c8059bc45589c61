//! Settles what each address and each predicate's name means, once all the text is read.

use super::{Address, Assembler, Name};
use crate::Options;
use crate::codes::{
    BAD_OPERAND, CONFLICT, LAM_HIDDEN_CLAUSE, LAM_UNKNOWN_PREDICATE, UNDEFINED_LABEL, UNDEFINED_PREDICATE,
};
use crate::fault::Fault;
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem::take;
use wam_object::instr::{Instr, Label, LamBuiltin, Operand};
use wam_object::{Constant, ConstantId, Linkage, PredicateId, USER_MODULE};
use wam_syntax::{Span, near_miss};

/// Only the first few faults get a suggestion, since each looks at every name.
const MOST_SUGGESTIONS: usize = 20;

/// The names that a directive or an instruction gives a clause.
type Defined = FxHashSet<String>;

impl Assembler<'_> {
    fn similar<'a>(&self, word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
        (self.faults.error_count() < MOST_SUGGESTIONS).then(|| {
            let mut known = Vec::from_iter(known);
            known.sort_unstable();
            near_miss(word, known)
        })?
    }

    pub(super) fn settle_addresses(&mut self) {
        let end = self.code.len() as u32;
        let mut numbers = Vec::new();
        for (address, span) in take(&mut self.addresses) {
            let found = match address {
                Address::Number(number) if number <= end => Ok(number),
                Address::Number(_) => Err(Fault::new(
                    UNDEFINED_LABEL,
                    span,
                    format!("this address is past the file's {end} instructions"),
                )
                .help("addresses count instructions from 0, without comments, labels and directives")),
                Address::Label(name) => self.labels.get(name).map(|&(number, _)| number).ok_or_else(|| {
                    Fault::new(UNDEFINED_LABEL, span, format!("there is no label `{name}`"))
                        .help(format!("put `{name}:` before the instruction that it should lead to"))
                        .suggest(self.similar(name, self.labels.keys().copied()))
                }),
            };
            numbers.push(Label(found.map_err(|fault| self.report(*fault)).unwrap_or(0)));
        }
        for (instr, _) in self.code.iter_mut().chain(&mut self.declarations) {
            *instr = instr.rewritten(|operand| {
                if let Operand::Alternative(label) = operand {
                    *label = numbers[label.0 as usize];
                }
            });
        }
        self.check_keys();
    }

    /// A key that stands anywhere but at the start of a clause would never be used.
    fn check_keys(&mut self) {
        let starts = self.code.iter().chain(&self.declarations).filter_map(|(instr, _)| match *instr {
            Instr::LamClause { address, .. } | Instr::LamAssertClause { address, .. } => Some(address),
            _ => None,
        });
        let starts: FxHashSet<Label> = starts.collect();
        let is_sound = self.faults.error_count() == 0;
        for (instr, span) in &self.declarations {
            if is_sound && matches!(instr, Instr::LamKey { address, .. } if !starts.contains(address)) {
                let fault = Fault::new(BAD_OPERAND, *span, "no clause starts at this key");
                self.faults.push(fault.help("put it before the first instruction of its clause").located(self.source));
            }
        }
    }

    fn text_of(&self, name: ConstantId) -> String {
        let &Constant::Atom(atom) = self.tables.constant_value(name) else { return String::new() };
        self.tables.atom_name(atom).into()
    }

    pub(super) fn settle_names(&mut self, program: PredicateId, options: &Options) {
        let defined = self.defined_names();
        self.export(program, &defined);
        let mut imports = FxHashMap::default();
        for import in take(&mut self.imports) {
            let first = imports.entry(import.name.clone()).or_insert_with(|| import.clone());
            let is_taken = defined.contains(&*import.name) || LamBuiltin::from_keyword(&import.name).is_some();
            if is_taken || (&first.module, first.arity) != (&import.module, import.arity) {
                let fault = Fault::new(CONFLICT, import.span, format!("`{}` already has a meaning here", import.name));
                self.report(*fault.help("give the module and arity in the call, as in `CALL user:p/2`"));
            }
        }
        let mut rows = FxHashMap::default();
        for (address, mut callee) in take(&mut self.calls) {
            let is_builtin = callee.arity.is_none() && LamBuiltin::from_keyword(&callee.name).is_some();
            if is_builtin || (callee.module.is_none() && defined.contains(&*callee.name)) {
                continue;
            }
            if let Some(import) = imports.get(&callee.name).filter(|_| callee.arity.is_none()) {
                callee = Name { span: callee.span, ..import.clone() };
            }
            let only_arity = || <[u32; 1]>::try_from(options.system_arities?(&callee.name)).ok().map(|[only]| only);
            let Some(arity) = callee.arity.or_else(only_arity) else {
                let help = format!("give it clauses with `.clause`, or call another file's as `{}/ARITY`", callee.name);
                self.unknown(&callee.name, callee.span, &defined, help);
                continue;
            };
            let Name { module, name, span, .. } = callee;
            let callee = *rows.entry((module, name, arity)).or_insert_with_key(|(module, name, _)| match module {
                Some(module) => self.add_row(module, name, arity, Linkage::QualifiedImport, span),
                None => self.add_row(USER_MODULE, name, arity, Linkage::Import, span),
            });
            self.code[address].0 = match self.code[address].0 {
                Instr::LamCall { .. } => Instr::LamCallExternal { callee },
                _ => Instr::LamTailCallExternal { callee },
            };
        }
        self.check_indexed_calls(&defined);
    }

    fn defined_names(&mut self) -> Defined {
        let mut defined = Defined::default();
        for (instr, span) in self.code.iter().chain(&self.declarations) {
            let (Instr::LamClause { name, .. } | Instr::LamAssertClause { name, .. }) = *instr else { continue };
            let name = self.text_of(name);
            if LamBuiltin::from_keyword(&name).is_some() && !defined.contains(&name) {
                let message = format!("`CALL {name}` goes to the built-in, not to this clause");
                self.faults.push(
                    Fault::new(LAM_HIDDEN_CLAUSE, *span, message).help("rename the predicate").located(self.source),
                );
            }
            defined.insert(name);
        }
        defined
    }

    fn check_indexed_calls(&mut self, defined: &Defined) {
        for address in 0..self.code.len() {
            if let (Instr::LamIndexedCall { name, .. } | Instr::LamMultiIndexedCall { name, .. }, span) =
                self.code[address]
                && let name = self.text_of(name)
                && !defined.contains(&name)
            {
                self.unknown(&name, span, defined, "an indexed call needs clauses in this file".into());
            }
        }
    }

    fn unknown(&mut self, name: &str, span: Span, defined: &Defined, help: String) {
        let known = defined.iter().map(String::as_str).chain(LamBuiltin::ALL.iter().map(|builtin| builtin.keyword()));
        let fault = Fault::new(LAM_UNKNOWN_PREDICATE, span, format!("nothing in this file gives `{name}` a clause"));
        self.report(*fault.help(help).suggest(self.similar(name, known)));
    }

    fn export(&mut self, program: PredicateId, defined: &Defined) {
        let mut seen = FxHashSet::default();
        for Name { module, name, arity, span } in take(&mut self.exports) {
            if !defined.contains(&*name) {
                let fault = Fault::new(UNDEFINED_PREDICATE, span, format!("this file does not define `{name}`"))
                    .help(format!("put `.clause {name}` before each of its clauses"));
                self.report(*fault.suggest(self.similar(&name, defined.iter().map(String::as_str))));
            } else if seen.insert((module.clone(), name.clone(), arity)) {
                let module = module.as_deref().unwrap_or(USER_MODULE);
                let row = self.add_row(module, &name, arity.unwrap_or(0), Linkage::Exported, span);
                let name = self.constant(&name);
                self.define(row, &[(Instr::LamEnter { program, name }, span)]);
            }
        }
    }
}
