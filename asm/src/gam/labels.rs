//! The labels of one predicate. The report numbers them by position, and so may leave one unprinted.

use super::arguments::{Argument, Value};
use crate::codes::{DUPLICATE_LABEL, UNDEFINED_LABEL};
use crate::fault::{Fault, Parsed};
use rustc_hash::FxHashMap;
use wam_object::instr::Label;
use wam_syntax::Span;

/// The name and the planes come before the first instruction.
const FIRST_NUMBER: usize = 2;

#[derive(Default)]
pub(super) struct Labels<'s> {
    defined: FxHashMap<&'s str, usize>,
    mentions: Vec<(&'s str, Span)>,
}

/// The instruction that a label such as `L4` counts to.
fn position(name: &str) -> Option<usize> {
    name.strip_prefix('L')?.parse::<usize>().ok()?.checked_sub(FIRST_NUMBER)
}

impl<'s> Labels<'s> {
    pub fn define(&mut self, name: &'s str, span: Span, instruction: usize) -> Parsed<()> {
        match self.defined.insert(name, instruction) {
            None => Ok(()),
            Some(_) => Err(Fault::new(DUPLICATE_LABEL, span, format!("the label `{name}` is defined twice"))),
        }
    }

    /// A stand-in, which is an index into what `resolve` returns.
    pub fn mention(&mut self, argument: &Argument<'s>) -> Parsed<Label> {
        let Value::Label(name) = argument.value else { return Err(argument.expected("a label, such as `L4`")) };
        self.mentions.push((name, argument.span));
        Ok(Label(self.mentions.len() as u32 - 1))
    }

    /// Where each mention leads. One that is not defined is counted, if all the defined ones agree with counting.
    pub fn resolve(self, length: usize) -> Result<Vec<Label>, Vec<Fault>> {
        let are_counted = self.defined.iter().all(|(name, &instruction)| position(name) == Some(instruction));
        let (mut targets, mut faults) = (Vec::new(), Vec::new());
        for (name, span) in self.mentions {
            match self.defined.get(name).copied().or(position(name).filter(|&at| are_counted && at < length)) {
                Some(instruction) => targets.push(Label(instruction as u32)),
                None => {
                    let fault = Fault::new(UNDEFINED_LABEL, span, format!("the label `{name}` is not defined"));
                    faults.push(*fault.help("write it before the instruction that it stands for"));
                }
            }
        }
        if faults.is_empty() { Ok(targets) } else { Err(faults) }
    }
}
