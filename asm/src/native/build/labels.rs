//! Finds the statement that each use of a label means.

use super::Builder;
use crate::codes::{AMBIGUOUS_TARGET, UNDEFINED_LABEL};
use crate::native::program::{LabelDefinition, LabelUse, Program, Targets};
use wam_object::instr::Label;
use wam_syntax::Diagnostic;

/// The mark of a label that stands after a block's last statement.
pub(super) fn end_mark(program: &Program, block: usize) -> Label {
    Label((program.statements.len() + block) as u32)
}

impl Builder<'_, '_> {
    /// A mark for each row of `label_uses`.
    pub(super) fn resolve_labels(&mut self) -> Vec<Label> {
        let uses = &self.program.label_uses;
        let resolve = |usage: &LabelUse| {
            self.resolve_label(usage).unwrap_or_else(|diagnostic| {
                self.texts.report(usage.site, diagnostic);
                Label(usage.statement as u32)
            })
        };
        uses.iter().map(resolve).collect()
    }

    /// Looks in the macro expansions around the use, from the inside out, and then outside macros.
    fn resolve_label(&self, usage: &LabelUse) -> Result<Label, Diagnostic> {
        let mut key = (self.texts.slice(usage.site.at).into(), self.texts.scope(usage.site.at));
        loop {
            if let Some(definitions) = self.program.labels.get(&key) {
                return self.choose(&key.0, definitions, usage.block);
            }
            let Some(call) = self.texts.parent(key.1) else { return self.undefined_label(&key.0, usage) };
            key.1 = self.texts.scope(call);
        }
    }

    /// The definition in `block`, or else the file's only one.
    fn choose(&self, name: &str, definitions: &[LabelDefinition], block: usize) -> Result<Label, Diagnostic> {
        match (definitions.binary_search_by_key(&block, |definition| definition.block), definitions) {
            (Ok(own), _) if definitions[own].statement == self.program.extent(block).end => {
                Ok(end_mark(self.program, block))
            }
            (Ok(own), _) => Ok(Label(definitions[own].statement as u32)),
            (_, [only]) if only.statement < self.program.statements.len() => Ok(Label(only.statement as u32)),
            _ => {
                let mut fault = Diagnostic::new(UNDEFINED_LABEL, format!("this predicate has no label `{name}`"));
                for definition in definitions.iter().take(2) {
                    fault = fault.also(self.texts.location(definition.at), "another predicate has one");
                }
                Err(fault.help("define it in this predicate"))
            }
        }
    }

    fn undefined_label(&self, name: &str, usage: &LabelUse) -> Result<Label, Diagnostic> {
        let count = self.program.statements.len();
        let position = match (name.parse::<i64>(), self.program.settings.targets) {
            (Ok(offset), Some((Targets::Relative, _))) => offset.saturating_add(usage.statement as i64),
            (Ok(number), Some((Targets::Absolute(first), _))) => number.saturating_sub(first),
            (Ok(_), None) => {
                let message = format!("there is no label `{name}`, and as a position it could be relative or absolute");
                return Err(Diagnostic::new(AMBIGUOUS_TARGET, message).help(
                    "define the label, or say how instructions are counted: `.targets relative`, \
                     `.targets absolute 0` or `.targets absolute 1`",
                ));
            }
            // In some compilers' tables, this word means the next instruction.
            _ if name == "default" => usage.statement as i64 + 1,
            _ => {
                let fault = Diagnostic::new(UNDEFINED_LABEL, format!("there is no label `{name}`"));
                return Err(match self.similar_label(name, usage.block) {
                    Some(similar) => fault.help(format!("did you mean `{similar}`?")),
                    None => fault.help(format!("put `{name}:` before the instruction that it should lead to")),
                });
            }
        };
        match usize::try_from(position) {
            Ok(position) if position < count => Ok(Label(position as u32)),
            _ => {
                Err(Diagnostic::new(UNDEFINED_LABEL, format!("`{name}` leads outside the file's {count} instructions")))
            }
        }
    }

    fn similar_label(&self, name: &str, block: usize) -> Option<&str> {
        let labels = self.texts.wants_suggestions().then_some(&self.program.labels)?;
        let own =
            labels.iter().filter(|(_, definitions)| definitions.iter().any(|definition| definition.block == block));
        let own: Vec<&str> = own.map(|((name, _), _)| &**name).chain(["fail"]).collect();
        let other_case = own.iter().copied().filter(|other| *other != name && other.eq_ignore_ascii_case(name)).min();
        other_case.or_else(|| self.texts.near_miss(name, own))
    }
}
