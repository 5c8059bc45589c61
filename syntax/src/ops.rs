//! The operator table, and the rules for changing it.

use std::fmt;

use rustc_hash::FxHashMap;

/// The priority of a whole clause.
pub const MAX_PRIORITY: u16 = 1200;
/// The priority of an argument or a list element.
pub const ARGUMENT_PRIORITY: u16 = 999;

const STANDARD: &[(u16, Specifier, &[&str])] = &[
    (1200, Specifier::Xfx, &[":-", "-->"]),
    (1200, Specifier::Fx, &[":-", "?-"]),
    (1105, Specifier::Xfy, &["|"]),
    (1100, Specifier::Xfy, &[";"]),
    (1050, Specifier::Xfy, &["->", "*->"]),
    (1000, Specifier::Xfy, &[","]),
    (900, Specifier::Fy, &["\\+"]),
    (700, Specifier::Xfx, &["=", "\\=", "==", "\\==", "@<", "@=<", "@>", "@>=", "=.."]),
    (700, Specifier::Xfx, &["is", "=:=", "=\\=", "<", "=<", ">", ">="]),
    (600, Specifier::Xfy, &[":"]),
    (500, Specifier::Yfx, &["+", "-", "/\\", "\\/"]),
    (400, Specifier::Yfx, &["*", "/", "//", "rem", "mod", "div", "<<", ">>"]),
    (200, Specifier::Xfx, &["**"]),
    (200, Specifier::Xfy, &["^"]),
    (200, Specifier::Fy, &["-", "+", "\\"]),
];

/// Prefix operators that ISO lacks and people write. They never change how ISO text is read or written.
const DECLARATIONS: &[&str] = &["dynamic", "discontiguous", "initialization", "multifile", "meta_predicate", "public"];
const DECLARATION: Op = Op { priority: 1150, specifier: Specifier::Fx };

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Specifier {
    Xfx,
    Xfy,
    Yfx,
    Fy,
    Fx,
    Xf,
    Yf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

impl Specifier {
    pub const ALL: [Specifier; 7] = [Self::Xfx, Self::Xfy, Self::Yfx, Self::Fy, Self::Fx, Self::Xf, Self::Yf];

    pub fn name(self) -> &'static str {
        ["xfx", "xfy", "yfx", "fy", "fx", "xf", "yf"][self as usize]
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|specifier| specifier.name() == name)
    }

    pub fn fixity(self) -> Fixity {
        match self {
            Self::Fy | Self::Fx => Fixity::Prefix,
            Self::Xfx | Self::Xfy | Self::Yfx => Fixity::Infix,
            Self::Xf | Self::Yf => Fixity::Postfix,
        }
    }
}

/// One definition of an operator. Its priority is never 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Op {
    pub priority: u16,
    pub specifier: Specifier,
}

impl Op {
    pub(crate) const COMMA: Op = Op { priority: 1000, specifier: Specifier::Xfy };

    /// The highest priority that the left operand may have.
    pub fn left(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Specifier::Yfx | Specifier::Yf))
    }

    /// The highest priority that the right operand may have.
    pub fn right(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Specifier::Xfy | Specifier::Fy))
    }
}

/// Why `op/3` is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OpError {
    /// `domain_error(operator_priority, Priority)`
    Priority,
    /// `permission_error(modify, operator, ',')`
    Modify,
    /// `permission_error(create, operator, Name)`
    Create,
}

impl fmt::Display for OpError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            OpError::Priority => "an operator's priority must be from 0 to 1200",
            OpError::Modify => "the comma operator cannot be changed",
            OpError::Create => {
                "no operator may be both infix and postfix, or be named `[]` or `{}`; `|` must be infix and above 1000"
            }
        })
    }
}

impl std::error::Error for OpError {}

/// All that one name means as an operator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Definitions {
    by_fixity: [Option<Op>; 3],
    /// The prefix definition is one of [`DECLARATIONS`], which the program has not asked for.
    pub declaration: bool,
}

impl Definitions {
    pub fn get(self, fixity: Fixity) -> Option<Op> {
        self.by_fixity[fixity as usize]
    }

    /// The definition that takes a left operand. A name has at most one.
    pub fn after_operand(self) -> Option<Op> {
        self.get(Fixity::Infix).or(self.get(Fixity::Postfix))
    }
}

/// An operator table. The default holds the standard operators.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ops(FxHashMap<Box<str>, Definitions>);

impl Default for Ops {
    fn default() -> Self {
        let mut ops = Ops(FxHashMap::default());
        for &(priority, specifier, names) in STANDARD {
            for name in names {
                ops.set(name, specifier.fixity(), Some(Op { priority, specifier }));
            }
        }
        for name in DECLARATIONS {
            ops.set(name, Fixity::Prefix, Some(DECLARATION)).declaration = true;
        }
        ops
    }
}

impl Ops {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn get(&self, name: &str, fixity: Fixity) -> Option<Op> {
        self.definitions(name).get(fixity)
    }

    pub fn is_operator(&self, name: &str) -> bool {
        self.definitions(name).by_fixity.iter().any(Option::is_some)
    }

    /// Whether the name has ever been defined, and so has an entry.
    pub fn knows(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// Whether [`Ops::define`] would succeed, so that a list of names can be checked before any is defined.
    pub fn check(&self, priority: i64, specifier: Specifier, name: &str) -> Result<(), OpError> {
        let fixity = specifier.fixity();
        let clashes = self.definitions(name).after_operand().is_some_and(|op| op.specifier.fixity() != fixity);
        match name {
            _ if !(0..=MAX_PRIORITY.into()).contains(&priority) => Err(OpError::Priority),
            "," => Err(OpError::Modify),
            "[]" | "{}" => Err(OpError::Create),
            "|" if fixity != Fixity::Infix || (1..=1000).contains(&priority) => Err(OpError::Create),
            _ if priority > 0 && fixity != Fixity::Prefix && clashes => Err(OpError::Create),
            _ => Ok(()),
        }
    }

    /// `op/3` for one name. Priority 0 removes the definition.
    pub fn define(&mut self, priority: i64, specifier: Specifier, name: &str) -> Result<(), OpError> {
        self.check(priority, specifier, name)?;
        self.set(name, specifier.fixity(), (priority > 0).then_some(Op { priority: priority as u16, specifier }));
        Ok(())
    }

    /// Every definition, for `current_op/3`, in an order that depends only on the table's history.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Op)> {
        self.0.iter().flat_map(|(name, all)| all.by_fixity.into_iter().flatten().map(move |op| (&**name, op)))
    }

    /// The operator in whose notation a term of this name and arity is written.
    pub(crate) fn written_as(&self, name: &str, arity: usize) -> Option<Op> {
        let definitions = self.definitions(name);
        match arity {
            1 => definitions
                .get(Fixity::Prefix)
                .filter(|_| !definitions.declaration)
                .or(definitions.get(Fixity::Postfix)),
            2 => definitions.get(Fixity::Infix),
            _ => None,
        }
    }

    /// Whether the atom needs parentheses as an operand.
    pub(crate) fn is_written_as_operator(&self, name: &str) -> bool {
        (1..=2).any(|arity| self.written_as(name, arity).is_some())
    }

    pub(crate) fn definitions(&self, name: &str) -> Definitions {
        self.0.get(name).copied().unwrap_or_default()
    }

    fn set(&mut self, name: &str, fixity: Fixity, op: Option<Op>) -> &mut Definitions {
        let definitions = self.0.entry(name.into()).or_default();
        definitions.by_fixity[fixity as usize] = op;
        definitions.declaration &= fixity != Fixity::Prefix;
        definitions
    }
}
