//! Reads the table of a switch: in braces, in brackets or bare, with cases as `key: Label` or `(key, Label)`.

use super::Reader;
use super::operands::is_absent;
use crate::cursor::Cursor;
use crate::fault::Parsed;
use wam_object::instr::Target;

/// How far to look for the end of a table that has a fault, so that its other lines are not read as instructions.
const RECOVERY_BYTES: usize = 4096;

type ReadKey<R, Key> = fn(&mut R, &mut Cursor) -> Parsed<Key>;

impl Reader<'_, '_> {
    pub(super) fn table<Key>(&mut self, cursor: &mut Cursor, key: ReadKey<Self, Key>) -> Parsed<Box<[(Key, Target)]>> {
        // The size that may come first adds nothing.
        let sized = cursor.attempt(|ahead| {
            ahead.count(u32::MAX, "").ok()?;
            (ahead.peek() != Some(':')).then(|| ahead.eat(','))
        });
        if sized.is_some() || cursor.at_line_end() {
            cursor.skip_lines();
        }
        let close = match cursor.peek() {
            _ if is_case(*cursor) => return self.bare_cases(cursor, key),
            Some('{') => '}',
            Some('[') => ']',
            _ => return Err(cursor.expected("a table, such as {a: L1, b: L2}")),
        };
        cursor.offset += 1;
        self.enclosed_cases(cursor, key, close).inspect_err(|_| {
            let mut rest = cursor.rest().bytes().take(RECOVERY_BYTES).enumerate();
            if let Some((length, b'}' | b']')) = rest.find(|(_, byte)| b"{}[]".contains(byte)) {
                cursor.offset += length;
            }
        })
    }

    fn enclosed_cases<Key>(
        &mut self,
        cursor: &mut Cursor,
        key: ReadKey<Self, Key>,
        close: char,
    ) -> Parsed<Box<[(Key, Target)]>> {
        let mut cases = Vec::new();
        loop {
            cursor.skip_lines();
            if cursor.eat(close) {
                return Ok(cases.into());
            }
            cases.push(self.case(cursor, key)?);
            cursor.skip_lines();
            cursor.eat(',');
        }
    }

    /// A bare table goes on to the next line only after a comma.
    fn bare_cases<Key>(&mut self, cursor: &mut Cursor, key: ReadKey<Self, Key>) -> Parsed<Box<[(Key, Target)]>> {
        let mut cases = Vec::new();
        loop {
            cases.push(self.case(cursor, key)?);
            let mut ahead = *cursor;
            if ahead.eat(',') {
                ahead.skip_lines();
            }
            if is_absent(&mut ahead) || !is_case(ahead) {
                return Ok(cases.into());
            }
            *cursor = ahead;
        }
    }

    fn case<Key>(&mut self, cursor: &mut Cursor, read_key: ReadKey<Self, Key>) -> Parsed<(Key, Target)> {
        let paired = starts_with_pair(*cursor) && cursor.eat('(');
        let key = read_key(self, cursor)?;
        cursor.expect(if paired { ',' } else { ':' })?;
        let target = self.target(cursor)?;
        if paired {
            cursor.expect(')')?;
        }
        Ok((key, target))
    }
}

/// Skips a constant or a functor.
fn skip_key(cursor: &mut Cursor) -> Option<()> {
    if cursor.number().ok()?.is_none() {
        let name = cursor.atom().ok()??;
        cursor.offset -= usize::from(name.len() > 1 && cursor.source.text[..cursor.offset].ends_with(':'));
        cursor.arity(u32::MAX).ok()?;
    }
    Some(())
}

/// Whether `(key, Label)` comes next.
pub(super) fn starts_with_pair(mut cursor: Cursor) -> bool {
    cursor.eat('(') && skip_key(&mut cursor).is_some() && cursor.eat(',') && cursor.word().is_some() && cursor.eat(')')
}

fn is_case(mut cursor: Cursor) -> bool {
    starts_with_pair(cursor) || (skip_key(&mut cursor).is_some() && cursor.eat(':'))
}
