//! Recovers from source lines what an image has forgotten: how its author spelled instructions, labels and registers.

use super::{Line, clip, each_register};
use wam_object::instr::{Instr, Var};
use wam_object::{Machine, Place};

/// Gives each line its text as written, if it was written as an instruction, and otherwise its source line.
pub fn adopt(lines: &mut [Line], source: &mut impl FnMut(Place) -> Option<String>) {
    let mut previous: Option<(Place, Option<String>)> = None;
    for line in lines {
        let Some(place) = line.place else { continue };
        let same = previous.take().filter(|(last, _)| (last.file, last.line) == (place.file, place.line));
        let is_new = same.is_none();
        let text = same.map_or_else(|| source(place).map(|text| clip(&text)), |(_, text)| text);
        let above = || source(Place { line: place.line - 1, ..place });
        if let Some(text) = &text
            && as_written(line, text, place.column, above).is_none()
            && is_new
        {
            line.source = Some(text.trim_end().to_owned());
        }
        previous = Some((place, text));
    }
}

fn as_written(line: &mut Line, text: &str, column: u32, above: impl FnOnce() -> Option<String>) -> Option<()> {
    let (before, rest) = text.split_at(text.char_indices().nth(column.checked_sub(1)? as usize)?.0);
    let (written, comment) = rest.split_at(unquoted(rest).find(['%', ';']).unwrap_or(rest.len()));
    let (written, mnemonic) = (written.trim_end(), line.instr.opcode().spec().mnemonic);
    let (word, operands) = written.split_at(written.find(|c: char| !is_word(c)).unwrap_or(written.len()));
    // `put_nil` is a `put_constant`, but the Prolog goal `call(G)` is no `call`.
    let family = |name: &str| name.split_once('_').map(|(family, _)| family.to_lowercase());
    let is_same =
        word.eq_ignore_ascii_case(mnemonic) || family(word).is_some_and(|found| Some(found) == family(mnemonic));
    let is_whole = written.matches('{').count() == written.matches('}').count();
    let is_assembly = (operands.is_empty() || operands.starts_with(' ')) && !operands.ends_with(['.', ',']);
    // Some notations put several instructions on a line.
    let is_alone = operands.is_empty() || !line.operands.is_empty();
    (is_same && is_whole && is_assembly && is_alone).then_some(())?;
    line.registers = name_registers(&line.instr, written)?;
    line.text = format!("{word} {}", operands.trim_start()).trim_end().to_owned();
    line.comment = comment.trim_end().to_owned();
    if line.label.is_some() {
        line.label = last_label(before).or_else(|| last_label(&clip(&above()?))).or(line.label.take());
    }
    Some(())
}

/// The name in `Name:`, if `text` ends so.
fn last_label(text: &str) -> Option<String> {
    let code = text[..unquoted(text).find('%').unwrap_or(text.len())].trim_end();
    let name = code.strip_suffix(':')?.rsplit([' ', ':']).next()?;
    name.chars().all(is_word).then(|| name.to_owned())
}

/// Pairs the instruction's registers with the words of `text` that look like one. None unless they are as many.
pub fn name_registers(instr: &Instr, text: &str) -> Option<Vec<(Var, String)>> {
    let banks = if instr.opcode().spec().machine == Machine::Lam { "R" } else { "AXY" };
    let is_register = |word: &&str| {
        let number = word.strip_prefix(|bank: char| banks.contains(bank.to_ascii_uppercase()));
        number.is_some_and(|number| number.parse::<u16>().is_ok())
    };
    let (text, mut vars) = (unquoted(text), Vec::new());
    let mut words: Vec<&str> = text.split(|c| !is_word(c) && c != '/').filter(is_register).collect();
    each_register(instr, |var, _| vars.push(var));
    // The atom `x1` may stand beside the register `X1`.
    if words.len() > vars.len() {
        words.retain(|word| word.starts_with(char::is_uppercase));
    }
    (words.len() == vars.len()).then(|| vars.into_iter().zip(words.into_iter().map(String::from)).collect())
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// `text` with spaces for whatever is in quotes, so that offsets stay the same.
fn unquoted(text: &str) -> String {
    let (mut plain, mut quote, mut is_escaped) = (String::new(), None, false);
    for c in text.chars() {
        match quote {
            None if !matches!(c, '\'' | '"') => plain.push(c),
            _ => plain.extend(std::iter::repeat_n(' ', c.len_utf8())),
        }
        quote = match quote {
            None => Some(c).filter(|c| matches!(c, '\'' | '"')),
            Some(open) => Some(open).filter(|&open| is_escaped || c != open),
        };
        is_escaped = c == '\\' && !is_escaped;
    }
    plain
}
