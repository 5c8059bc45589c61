//! Makes the rule by which make and ninja learn what an output was made from.

use std::path::Path;

use crate::Context;

impl Context {
    /// Says that `target` depends on every file read so far.
    pub(crate) fn dependency_rule(&self, target: &Path) -> String {
        let inputs: Vec<_> = self.ledger.inputs.iter().map(|path| escape(path)).collect();
        let mut rule = escape(target) + ":";
        rule.extend(inputs.iter().map(|input| format!(" {input}")));
        rule.push('\n');
        // An empty rule for each, so that make carries on when one has been deleted.
        rule.extend(inputs.iter().skip(1).map(|input| format!("\n{input}:\n")));
        rule
    }
}

fn escape(path: &Path) -> String {
    path.to_string_lossy().replace('$', "$$").replace(' ', "\\ ").replace('#', "\\#").replace(':', "\\:")
}
