//! Reads an operand of each kind that the instruction table knows.

use super::Reader;
use crate::codes::BAD_OPERAND;
use crate::cursor::Cursor;
use crate::fault::{Fault, Parsed, at_most};
use crate::native::program::{Bank, LabelUse, Name, Register, Tag};
use crate::stored;
use wam_object::instr::{Label, Opcode, Operand, OperandKind, Relation, Target, TermType, Value, Var, X};
use wam_object::limits::{MAX_FUNCTOR_ARITY, MAX_PREDICATE_ARITY, MAX_REGISTERS};
use wam_object::{Constant, ConstantId, Float, FunctorId, Linkage, PredicateId};
use wam_syntax::{Number, chars, near_miss};

/// Stands in for a register until the file's numbering is known.
const UNSET: Var = Var::X(0);

/// Whether an operand that may be left out is.
pub(super) fn is_absent(cursor: &mut Cursor) -> bool {
    cursor.at_end() || cursor.peek() == Some(')')
}

/// No less than the verifier accepts, so that every listing of sound code assembles.
fn largest_count(opcode: Opcode) -> u32 {
    match opcode {
        Opcode::Allocate | Opcode::SetVoid | Opcode::UnifyVoid => MAX_FUNCTOR_ARITY,
        _ => u32::MAX,
    }
}

impl Reader<'_, '_> {
    pub(super) fn operand(&mut self, opcode: Opcode, kind: OperandKind, cursor: &mut Cursor) -> Parsed<Operand> {
        use OperandKind as Kind;
        let count = |cursor: &mut Cursor| cursor.count(largest_count(opcode), "a count");
        Ok(match kind {
            Kind::Read => Operand::Read(self.var(cursor)?),
            Kind::Write => Operand::Write(self.var(cursor)?),
            Kind::ReadArg => Operand::ReadArg(self.argument(cursor)?),
            Kind::WriteArg => Operand::WriteArg(self.argument(cursor)?),
            Kind::MaybeRead => Operand::MaybeRead((!is_absent(cursor)).then(|| self.var(cursor)).transpose()?),
            Kind::Input => Operand::Input(self.input(cursor)?),
            Kind::Inputs => Operand::Inputs(self.inputs(cursor)?),
            Kind::Constant => Operand::Constant(self.constant(cursor)?),
            Kind::Functor => Operand::Functor(self.functor(cursor)?),
            Kind::Predicate => Operand::Predicate(self.reference(cursor)?),
            Kind::Count => Operand::Count(count(cursor)?),
            Kind::MaybeCount => Operand::MaybeCount((!is_absent(cursor)).then(|| count(cursor)).transpose()?),
            Kind::Goto => Operand::Goto(self.label_use(cursor)?),
            Kind::Alternative => Operand::Alternative(self.label_use(cursor)?),
            Kind::Branch => Operand::Branch(self.target(cursor)?),
            Kind::Otherwise if is_absent(cursor) => Operand::Otherwise(Target::Fail),
            Kind::Otherwise => Operand::Otherwise(self.target(cursor)?),
            Kind::ConstantCases => Operand::ConstantCases(self.table(cursor, Self::key)?),
            Kind::FunctorCases => Operand::FunctorCases(self.table(cursor, Self::functor)?),
            Kind::Comparison => Operand::Comparison(choice(cursor, Relation::ALL, Relation::keyword)?),
            Kind::Type => Operand::Type(choice(cursor, TermType::ALL, TermType::keyword)?),
            Kind::List(&item) => {
                cursor.expect('[')?;
                let mut items = Vec::new();
                while !cursor.eat(']') {
                    items.push(self.operand(opcode, item, cursor)?);
                    if cursor.eat(',') {
                        cursor.skip_lines();
                    }
                }
                Operand::List(items.into())
            }
            Kind::Pair(&[first, second]) => {
                let first = cursor.expect('(').and_then(|()| self.operand(opcode, first, cursor))?;
                let second = cursor.expect(',').and_then(|()| self.operand(opcode, second, cursor))?;
                cursor.expect(')')?;
                Operand::Pair([first, second].into())
            }
        })
    }

    /// Reads `A1`, `x1`, `y(1)` or, if `bare`, `1`.
    fn register(&mut self, cursor: &mut Cursor, bare: bool) -> Parsed<Option<Bank>> {
        let start = cursor.start();
        let Some((bank, digits)) = cursor.attempt(|ahead| {
            let letter = match ahead.peek()?.to_ascii_uppercase() {
                'A' => Some(Bank::A),
                'X' => Some(Bank::X),
                'Y' => Some(Bank::Y),
                'R' if self.current_machine() == wam_object::Machine::Lam => Some(Bank::Argument),
                _ => None,
            };
            ahead.offset += usize::from(letter.is_some());
            let bracketed = letter.is_some() && ahead.eat_adjacent('(');
            let digits = ahead.rest().starts_with(|c: char| c.is_ascii_digit()).then(|| ahead.word())??;
            let is_register = digits.bytes().all(|byte| byte.is_ascii_digit()) && (!bracketed || ahead.eat(')'));
            Some((letter.or(bare.then_some(Bank::X))?, digits)).filter(|_| is_register)
        }) else {
            return Ok(None);
        };
        let span = cursor.span_from(start);
        let number = at_most(digits.parse().unwrap_or(i64::MAX), MAX_REGISTERS, "a register or slot number", span)?;
        self.program.registers.push(Register { bank, number, at: self.at(span) });
        Ok(Some(bank))
    }

    pub(super) fn var(&mut self, cursor: &mut Cursor) -> Parsed<Var> {
        self.register(cursor, true)?
            .map(|_| UNSET)
            .ok_or_else(|| cursor.expected("a register or slot, such as X3 or Y1"))
    }

    fn argument(&mut self, cursor: &mut Cursor) -> Parsed<X> {
        let start = cursor.start();
        match self.register(cursor, true)? {
            Some(Bank::Y) => Err(Fault::new(BAD_OPERAND, cursor.span_from(start), "this operand cannot be a slot")
                .help("give an A or X register; `put_value` copies a slot to one, and `get_variable` copies it back")),
            Some(_) => Ok(X(0)),
            None => Err(cursor.expected("a register, such as A1 or X3")),
        }
    }

    fn input(&mut self, cursor: &mut Cursor) -> Parsed<Value> {
        match self.register(cursor, false)? {
            Some(_) => Ok(Value::Var(UNSET)),
            None => self.constant(cursor).map(Value::Constant),
        }
    }

    fn inputs(&mut self, cursor: &mut Cursor) -> Parsed<Box<[Value]>> {
        let listed = !{ *cursor }.atom().is_ok_and(|atom| atom.is_some()) && cursor.eat('[');
        let mut values = Vec::new();
        while !(if listed { cursor.eat(']') } else { is_absent(cursor) }) {
            values.push(self.input(cursor)?);
            cursor.eat(',');
        }
        Ok(values.into())
    }

    pub(super) fn constant(&mut self, cursor: &mut Cursor) -> Parsed<ConstantId> {
        let (start, mut before) = (cursor.start(), *cursor);
        if let Some(number) = cursor.number()? {
            return Ok(self.builder.constant(match number {
                Number::Integer(value) => Constant::Integer(value.into()),
                Number::BigInteger(value) => Constant::Integer(value),
                Number::Float(value) => Constant::Float(Float(value)),
            }));
        }
        let name = cursor.atom()?.ok_or_else(|| before.expected("an atom or a number"))?;
        if before.rest().starts_with(chars::starts_variable) {
            return Err(before.expected("an atom or a number").help(format!("if it is an atom, quote it: '{name}'")));
        }
        if cursor.arity(MAX_FUNCTOR_ARITY)?.is_some_and(|arity| arity > 0) {
            return Err(Fault::new(BAD_OPERAND, cursor.span_from(start), "a constant has no arguments")
                .help("for a structure, use `get_structure`, `put_structure` or `switch_on_structure`"));
        }
        Ok(stored::atom_constant(self.builder, &name))
    }

    /// A constant that a `:` follows, which a symbolic atom must not swallow.
    fn key(&mut self, cursor: &mut Cursor) -> Parsed<ConstantId> {
        let symbols = cursor.attempt(|ahead| {
            ahead.start();
            ahead.take_while(chars::is_symbol).strip_suffix(':').filter(|name| !name.is_empty())
        });
        let Some(name) = symbols else { return self.constant(cursor) };
        cursor.offset -= 1;
        Ok(stored::atom_constant(self.builder, name))
    }

    fn functor(&mut self, cursor: &mut Cursor) -> Parsed<FunctorId> {
        let name = cursor.atom()?.ok_or_else(|| cursor.expected("a functor, such as f/2"))?;
        let arity = cursor.arity(MAX_FUNCTOR_ARITY)?.ok_or_else(|| cursor.expected("`/` and an arity"))?;
        Ok(stored::functor(self.builder, &name, arity))
    }

    pub(super) fn unqualified(&mut self, name: &str, arity: Option<u32>) -> Name {
        Name { module: self.module, qualified: false, name: self.builder.atom(name), arity, tag: None }
    }

    /// `module:name/arity@tag`, of which only the name is needed.
    pub(super) fn name(&mut self, cursor: &mut Cursor) -> Parsed<Name> {
        let first = cursor.atom()?.ok_or_else(|| cursor.expected("a predicate, such as p/2"))?;
        // A blank after the colon would make the first part a label.
        let second = cursor.attempt(|ahead| {
            let adjacent = ahead.eat_adjacent(':') && ahead.offset == ahead.start();
            adjacent.then(|| ahead.atom().ok()?)?
        });
        let (module, name) = match second {
            Some(name) => (Some(first), name),
            None => (None, first),
        };
        let arity = cursor.arity(MAX_PREDICATE_ARITY)?;
        let tag = cursor.eat_adjacent('@').then(|| tag(cursor)).transpose()?;
        let qualified = module.is_some();
        let module = module.map_or(self.module, |module| self.builder.atom(&module));
        Ok(Name { module, qualified, name: self.builder.atom(&name), arity, tag })
    }

    fn reference(&mut self, cursor: &mut Cursor) -> Parsed<PredicateId> {
        let start = cursor.start();
        let name = self.name(cursor)?;
        self.program.references.push((name, self.site(cursor.span_from(start))));
        Ok(PredicateId(self.program.references.len() as u32 - 1))
    }

    fn label_use(&mut self, cursor: &mut Cursor) -> Parsed<Label> {
        let (start, mut before) = (cursor.start(), *cursor);
        cursor.offset += usize::from(matches!(cursor.rest().as_bytes(), [b'+' | b'-', b'0'..=b'9', ..]));
        cursor.word().ok_or_else(|| before.expected("a label"))?;
        if cursor.arity(u32::MAX)?.is_some() {
            return Err(Fault::new(
                BAD_OPERAND,
                cursor.span_from(start),
                "a branch goes to a label, not to a predicate",
            )
            .help("`execute` goes to a predicate"));
        }
        let site = self.site(cursor.span_from(start));
        let (block, statement) = (self.current_block(site.at.span), self.program.statements.len());
        self.program.label_uses.push(LabelUse { block, statement, site });
        Ok(Label(self.program.label_uses.len() as u32 - 1))
    }

    pub(super) fn target(&mut self, cursor: &mut Cursor) -> Parsed<Target> {
        if cursor.keyword("fail") { Ok(Target::Fail) } else { self.label_use(cursor).map(Target::Label) }
    }
}

fn tag(cursor: &mut Cursor) -> Parsed<Tag> {
    Ok(match () {
        _ if cursor.keyword("import") => Tag::Import(Linkage::Import),
        _ if cursor.keyword("qualified") => Tag::Import(Linkage::QualifiedImport),
        _ => Tag::Number(cursor.count(u32::MAX, "a number, `import` or `qualified`")?),
    })
}

/// One of `choices`, by its keyword.
pub(super) fn choice<T: Copy>(cursor: &mut Cursor, choices: &[T], keyword: impl Fn(T) -> &'static str) -> Parsed<T> {
    choices.iter().copied().find(|&choice| cursor.keyword(keyword(choice))).ok_or_else(|| {
        let words: Vec<_> = choices.iter().map(|&choice| keyword(choice)).collect();
        let near = { *cursor }.word().and_then(|word| near_miss(word, words.iter().copied()));
        cursor.expected(&format!("one of {}", words.join(", "))).suggest(near)
    })
}
