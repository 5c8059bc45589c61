//! The written forms of atoms, floats and predicate indicators.

use std::fmt::{self, Display, Write};
use std::io;
use std::sync::LazyLock;

use crate::Ops;
use crate::chars::{CONTROL_ESCAPES, is_alphanumeric, is_invisible, is_symbol, starts_atom};

/// Whether `atom` would not read back without quotes.
pub fn needs_quotes(atom: &str) -> bool {
    if atom.starts_with(starts_atom) {
        !atom.chars().all(is_alphanumeric)
    } else if atom.starts_with(is_symbol) {
        !atom.chars().all(is_symbol) || atom == "." || atom.starts_with("/*")
    } else {
        !matches!(atom, "[]" | "{}" | "!" | ";")
    }
}

/// An atom as `writeq/1` shows it: in quotes if it needs them.
pub fn quoted(atom: &str) -> impl Display {
    fmt::from_fn(move |f| if needs_quotes(atom) { write_in_quotes(f, atom) } else { f.write_str(atom) })
}

pub(super) fn write_in_quotes(out: &mut impl Write, atom: &str) -> fmt::Result {
    out.write_char('\'')?;
    for c in atom.chars() {
        match c {
            '\'' => out.write_str("''")?,
            '\\' => out.write_str("\\\\")?,
            _ if !is_invisible(c) => out.write_char(c)?,
            _ => match CONTROL_ESCAPES.iter().find(|&&(_, control)| control == c) {
                Some((letter, _)) => write!(out, "\\{letter}")?,
                None => write!(out, "\\x{:x}\\", c as u32)?,
            },
        }
    }
    out.write_char('\'')
}

/// `name/arity` as `writeq/1` shows it with the standard operators: `foo/2`, `'a b'/0`, `(+)/2`.
pub fn indicator(name: &str, arity: impl Display) -> impl Display {
    static STANDARD: LazyLock<Ops> = LazyLock::new(Ops::new);
    fmt::from_fn(move |f| {
        if STANDARD.is_written_as_operator(name) {
            write!(f, "({})/{arity}", quoted(name))
        } else if name.ends_with(is_symbol) && !needs_quotes(name) {
            write!(f, "{name} /{arity}")
        } else {
            write!(f, "{}/{arity}", quoted(name))
        }
    })
}

/// A float as GNU Prolog shows it: C's `%.17g`, always with a fraction. It reads back to the same bits,
/// so those that are not finite are written like `1.0Inf` and `1.5NaN`.
pub fn float(value: f64) -> impl Display {
    fmt::from_fn(move |f| {
        if value.is_sign_negative() {
            f.write_char('-')?;
        }
        let mut room = io::Cursor::new([0; 32]);
        io::Write::write_fmt(&mut room, format_args!("{:.16e}", value.abs())).map_err(|_| fmt::Error)?;
        let (length, mut room) = (room.position() as usize, room.into_inner());
        // The first digit takes the place of the point.
        room[1] = room[0];
        let scientific = str::from_utf8(&room[1..length]).map_err(|_| fmt::Error)?;
        let Some((digits, exponent)) = scientific.split_once('e') else {
            let fraction_bits = value.abs().to_bits() ^ f64::INFINITY.to_bits();
            let suffix = if value.is_nan() { "NaN" } else { "Inf" };
            return write!(f, "{:?}{suffix}", f64::from_bits(1f64.to_bits() | fraction_bits));
        };
        let exponent: i32 = exponent.parse().map_err(|_| fmt::Error)?;
        match exponent {
            -4..0 => write!(f, "0.{}{}", &"000"[..(-exponent - 1) as usize], fraction(digits)),
            0..17 => {
                let (whole, rest) = digits.split_at(exponent as usize + 1);
                write!(f, "{whole}.{}", fraction(rest))
            }
            _ => write!(f, "{}.{}e{exponent:+03}", &digits[..1], fraction(&digits[1..])),
        }
    })
}

fn fraction(digits: &str) -> &str {
    match digits.trim_end_matches('0') {
        "" => "0",
        significant => significant,
    }
}
