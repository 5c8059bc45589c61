//! The top-level terms of a file: predicates, directives and the rest.

use super::operands::Operand;
use super::{Assembler, ITEMS};
use crate::codes::{BAD_OPERAND, DUPLICATE_PREDICATE, UNKNOWN_DIRECTIVE};
use crate::fault::{Fault, Parsed, file_name};
use crate::stored;
use wam_object::{Flags, Init, Linkage, Phase, PredicateId};
use wam_syntax::{Diagnostic, Span, Term, TermId, Terms, indicator, near_miss};

/// Every file with foreign predicates asks for this, which has no meaning here.
const FOREIGN_SUPPORT: &str = "$force_foreign_link";

impl Assembler<'_> {
    pub(super) fn item(&mut self, terms: &Terms, id: TermId) -> Parsed<()> {
        let item = Operand { terms, id };
        let (name, arguments) = terms.callable(id).unwrap_or_default();
        if name != "clause" {
            self.close_predicate();
            self.line = 0;
        }
        match (name, arguments) {
            ("file_name", &[file]) => {
                let file = file_name(item.at(file).atom()?, item.at(file).span())?;
                self.prolog_file = Some((file.into(), self.builder.file(file)));
                Ok(())
            }
            ("predicate", &[name, line, dynamic, public, multifile, scope, body]) => {
                self.line = item.at(line).number(u32::MAX, "a line number")?;
                let flags = Flags {
                    dynamic: item.at(dynamic).one_of(&["static", "dynamic"])? == 1,
                    public: item.at(public).one_of(&["private", "public"])? == 1,
                    multifile: item.at(multifile).one_of(&["monofile", "multifile"])? == 1,
                    ..Flags::default()
                };
                let local = item.at(scope).one_of(&["local", "global", "user", "built_in", "built_in_fd"])? == 0;
                self.predicate(item.at(name), flags, local, item.at(body))
            }
            ("directive", &[line, kind, body]) => {
                self.line = item.at(line).number(u32::MAX, "a line number")?;
                let phase = [Phase::Declaration, Phase::Goal][item.at(kind).one_of(&["system", "user"])?];
                self.directive(phase, item.at(body))
            }
            ("clause", &[term, code]) => self.byte_code_clause(item.at(term), item.at(code)),
            ("ensure_linked", &[predicates]) => item.at(predicates).elements().try_for_each(|predicate| {
                let (module, name, arity) = predicate?.predicate()?;
                if name != FOREIGN_SUPPORT {
                    let place = self.place(item.span());
                    let id = self.symbols.reference(&mut self.builder, module, name, arity, place);
                    self.symbols.require(id);
                }
                Ok(())
            }),
            _ if ITEMS.contains(&name) => Err(Fault::new(
                BAD_OPERAND,
                item.span(),
                format!("`{name}` does not take {} arguments", arguments.len()),
            )),
            _ => Err(Fault::new(UNKNOWN_DIRECTIVE, item.span(), "this is not one of the terms that `pl2wam` writes")
                .help(format!("a file holds only {} terms", ITEMS.join(", ")))
                .suggest(near_miss(name, ITEMS))),
        }
    }

    fn predicate(&mut self, indicator_term: Operand, mut flags: Flags, local: bool, body: Operand) -> Parsed<()> {
        let (_, name, arity) = indicator_term.predicate()?;
        let span = indicator_term.span();
        flags.auxiliary = local && is_auxiliary(name);
        flags.public &= !flags.dynamic;
        // Each file has a local stub for a multifile predicate, but all share its clauses.
        let linkage = if local && !flags.multifile { Linkage::Local } else { Linkage::Exported };
        let functor = stored::functor(&mut self.builder, name, arity);
        let place = self.place(span);
        let id = match self.symbols.define(&mut self.builder, functor, span) {
            Ok(id) => id,
            Err(first) => {
                let message = format!("{} is defined twice", indicator(name, arity));
                let duplicate = Diagnostic::new(DUPLICATE_PREDICATE, message).at(self.source.location(span));
                self.diagnostics.push(duplicate.also(self.source.location(first), "first defined here"));
                self.symbols.add_unnamed(&mut self.builder, functor)
            }
        };
        let row = self.builder.predicate(id);
        (row.linkage, row.flags, row.place) = (linkage, flags, Some(place));
        if let Term::Integer(_) = body.get() {
            self.open_predicate(id, body)
        } else if flags.dynamic || flags.multifile {
            // The code is only a stub that calls the stored clauses.
            Ok(())
        } else {
            self.translate(body);
            self.builder.predicate(id).code = Some(self.body.encode());
            Ok(())
        }
    }

    fn directive(&mut self, phase: Phase, body: Operand) -> Parsed<()> {
        if !matches!(body.get(), Term::Compound(".", [_, _])) {
            let id = self.add_init(phase, body.span());
            self.byte_code_directive(id, body);
            return Ok(());
        }
        let errors = self.diagnostics.error_count();
        self.translate(body);
        if self.diagnostics.error_count() > errors
            || (phase == Phase::Declaration && self.add_built_clause(body.span())?)
        {
            return Ok(());
        }
        let id = self.add_init(phase, body.span());
        self.builder.predicate(id).code = Some(self.body.encode());
        Ok(())
    }

    /// Adds a start-up predicate under the name that GNU Prolog gives it in error terms.
    fn add_init(&mut self, phase: Phase, span: Span) -> PredicateId {
        let name = if phase == Phase::Goal { "$exe_user" } else { "$exe_system" };
        let functor = stored::functor(&mut self.builder, name, 0);
        let (goal, place) = (self.symbols.add_unnamed(&mut self.builder, functor), self.place(span));
        let row = self.builder.predicate(goal);
        (row.flags.auxiliary, row.place) = (true, Some(place));
        self.builder.module.inits.push(Init { phase, goal });
        self.symbols.require(goal);
        goal
    }
}

/// Whether `name` has the form `$Name/Arity_$auxK`.
fn is_auxiliary(name: &str) -> bool {
    name.starts_with('$') && name.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with("_$aux")
}
