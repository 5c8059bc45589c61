//! The atom table: interning, and freeing the atoms that nothing mentions.

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom(pub(super) u32);

macro_rules! known_atoms {
    ($($name:ident = $text:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Known { $($name),* }

        impl Atom {
            $(pub const $name: Atom = Atom(Known::$name as u32);)*
        }

        const KNOWN: &[&str] = &[$($text),*];
    };
}

known_atoms! {
    NIL = "[]",
    // The evaluable functions.
    PLUS = "+",
    STAR = "*",
    DOUBLE_SLASH = "//",
    DIV = "div",
    MOD = "mod",
    REM = "rem",
    INC = "inc",
    DEC = "dec",
    ABS = "abs",
    SIGN = "sign",
    COPYSIGN = "copysign",
    MIN = "min",
    MAX = "max",
    GCD = "gcd",
    CARET = "^",
    DOUBLE_STAR = "**",
    SHIFT_LEFT = "<<",
    SHIFT_RIGHT = ">>",
    WEDGE = "/\\",
    VEE = "\\/",
    XOR = "xor",
    BACKSLASH = "\\",
    MSB = "msb",
    LSB = "lsb",
    POPCOUNT = "popcount",
    FLOAT = "float",
    INTEGER = "integer",
    ROUND = "round",
    TRUNCATE = "truncate",
    FLOOR = "floor",
    CEILING = "ceiling",
    FLOAT_INTEGER_PART = "float_integer_part",
    FLOAT_FRACTIONAL_PART = "float_fractional_part",
    SQRT = "sqrt",
    EXP = "exp",
    LOG = "log",
    LOG2 = "log2",
    LOG10 = "log10",
    SIN = "sin",
    COS = "cos",
    TAN = "tan",
    COT = "cot",
    ASIN = "asin",
    ACOS = "acos",
    ATAN = "atan",
    ATAN2 = "atan2",
    SINH = "sinh",
    COSH = "cosh",
    TANH = "tanh",
    ASINH = "asinh",
    ACOSH = "acosh",
    ATANH = "atanh",
    PI = "pi",
    E = "e",
    EPSILON = "epsilon",
    INF = "inf",
    NAN = "nan",
    MAX_INTEGER = "max_integer",
    MIN_INTEGER = "min_integer",
    // Other names.
    DOT = ".",
    BOX = "$box",
    PORT = "$port",
    COLLECTOR = "$collector",
    ABSTRACTION = "$abstraction",
    TRUE = "true",
    COMMA = ",",
    SEMICOLON = ";",
    ARROW = "->",
    SOFT_ARROW = "*->",
    NECK = ":-",
    COLON = ":",
    CUT = "!",
    SLASH = "/",
    MINUS = "-",
    LESS = "<",
    EQUAL = "=",
    GREATER = ">",
    CALL = "call",
    ERROR = "error",
    IS = "is",
    STREAM = "$stream",
    END_OF_FILE = "end_of_file",
    G_ARRAY = "g_array",
    G_ARRAY_AUTO = "g_array_auto",
    G_ARRAY_EXTEND = "g_array_extend",
    USER = "user",
    SYSTEM = "system",
}

/// What the table itself spends on an atom, beside its text.
const OVERHEAD_BYTES: usize = 80;

/// Half of a text's hash, which is all that an entry has room for.
#[derive(Clone, Copy, Debug)]
struct TextHash(u32);

impl TextHash {
    fn of(text: &str) -> TextHash {
        TextHash(FxBuildHasher.hash_one(text) as u32)
    }

    /// The table looks at both ends of a word.
    fn wide(self) -> u64 {
        u64::from(self.0) << u32::BITS | u64::from(self.0)
    }
}

#[derive(Debug)]
struct Entry {
    text: Rc<str>,
    hash: TextHash,
    characters: usize,
    /// Code or a predicate's name mentions it, so it is never freed.
    pinned: bool,
    marked: bool,
}

#[derive(Debug)]
pub struct Atoms {
    entries: Vec<Entry>,
    /// Holds no more than numbers, so that it stays in the processor's cache for as long as can be.
    by_text: HashTable<Atom>,
    /// The atoms of one ASCII character that have been asked for. Text is made of them, so they skip the hash table.
    ascii: Box<[Option<Atom>; 128]>,
    free: Vec<Atom>,
    /// Stands in the entries of freed atoms.
    blank: Rc<str>,
    /// Held by the atoms that were made at run time.
    bytes: usize,
}

impl Atoms {
    pub(super) fn new() -> Atoms {
        let mut atoms = Atoms {
            entries: Vec::new(),
            by_text: HashTable::new(),
            ascii: Box::new([None; 128]),
            free: Vec::new(),
            blank: "".into(),
            bytes: 0,
        };
        KNOWN.iter().for_each(|text| _ = atoms.permanent(text));
        atoms
    }

    pub fn reserve(&mut self, additional: usize) {
        self.entries.reserve(additional);
        self.by_text.reserve(additional, |atom| self.entries[atom.0 as usize].hash.wide());
    }

    pub fn find(&self, text: &str) -> Option<Atom> {
        self.find_hashed(text, TextHash::of(text))
    }

    #[inline]
    fn find_hashed(&self, text: &str, hash: TextHash) -> Option<Atom> {
        self.by_text.find(hash.wide(), |&atom| **self.text(atom) == *text).copied()
    }

    /// Interns an atom that is never freed. Its text is part of the program, and does not count against the limit.
    pub fn permanent(&mut self, text: &str) -> Atom {
        let before = self.bytes;
        let atom = self.intern(text);
        self.pin(atom);
        self.bytes = before;
        atom
    }

    pub fn pin(&mut self, atom: Atom) {
        self.entries[atom.0 as usize].pinned = true;
    }

    #[inline]
    pub(super) fn intern(&mut self, text: &str) -> Atom {
        let &[byte] = text.as_bytes() else { return self.intern_by_hash(text) };
        self.ascii[usize::from(byte)].unwrap_or_else(|| {
            let atom = self.intern_by_hash(text);
            self.pin(atom);
            *self.ascii[usize::from(byte)].insert(atom)
        })
    }

    fn intern_by_hash(&mut self, text: &str) -> Atom {
        let hash = TextHash::of(text);
        if let Some(atom) = self.find_hashed(text, hash) {
            return atom;
        }
        let entry = Entry { text: text.into(), hash, characters: text.chars().count(), pinned: false, marked: false };
        let atom = self.free.pop().unwrap_or(Atom(self.entries.len() as u32));
        self.bytes += text.len() + OVERHEAD_BYTES;
        match self.entries.get_mut(atom.0 as usize) {
            Some(slot) => *slot = entry,
            None => self.entries.push(entry),
        }
        self.by_text.insert_unique(hash.wide(), atom, |atom| self.entries[atom.0 as usize].hash.wide());
        atom
    }

    /// Clone it to keep the text while changing the store.
    pub fn text(&self, atom: Atom) -> &Rc<str> {
        &self.entries[atom.0 as usize].text
    }

    /// The length in characters. If that equals the length in bytes, the text is ASCII.
    pub fn length(&self, atom: Atom) -> usize {
        self.entries[atom.0 as usize].characters
    }

    pub(super) fn has(&self, atom: Atom) -> bool {
        (atom.0 as usize) < self.entries.len()
    }

    /// Those that have not been freed, by their numbers.
    pub fn all(&self) -> impl Iterator<Item = Atom> {
        (0..).zip(&self.entries).filter(|(_, entry)| !Rc::ptr_eq(&entry.text, &self.blank)).map(|(at, _)| Atom(at))
    }

    pub fn count(&self) -> usize {
        self.by_text.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// Keeps `atom` through the next sweep.
    pub fn mark(&mut self, atom: Atom) {
        let entry = &mut self.entries[atom.0 as usize];
        debug_assert!(!Rc::ptr_eq(&entry.text, &self.blank), "{atom:?} is in use, but has been freed");
        entry.marked = true;
    }

    pub(super) fn sweep(&mut self) {
        for (index, entry) in self.entries.iter_mut().enumerate() {
            let kept = std::mem::take(&mut entry.marked) || entry.pinned;
            if !kept && !Rc::ptr_eq(&entry.text, &self.blank) {
                let text = std::mem::replace(&mut entry.text, self.blank.clone());
                let atom = Atom(index as u32);
                self.by_text.find_entry(entry.hash.wide(), |&other| other == atom).expect("it is interned").remove();
                self.bytes -= text.len() + OVERHEAD_BYTES;
                self.free.push(atom);
            }
        }
    }
}
