//! Seeded random assembly that passes the verifier, in shapes that no compiler would write.
//!
//! Between statements every one of the first registers is set, and each slot is set at most once. A predicate calls only
//! earlier ones, and loops count, so every query ends. Terms may be cyclic, and switches may leave out any clause.

use super::Dice;

/// More than native code keeps in the processor.
const REGISTERS: usize = 9;
const PREDICATES: usize = 6;
const CONSTANTS: &[&str] = &["a", "b", "[]", "0", "1", "2", "7", "-3", "1.5"];
const NUMBERS: &[&str] = &[
    "0",
    "1",
    "2",
    "3",
    "-1",
    "-7",
    "10",
    "64",
    "4294967297",
    "1152921504606846975",
    "-1152921504606846976",
    "4611686018427387904",
    "9007199254740993",
    "0.5",
    "-2.0",
    "0.0",
    "1.0e308",
];
const FUNCTORS: &[(&str, usize)] = &[("'.'", 2), ("'.'", 2), ("f", 1), ("f", 2), ("g", 3), ("+", 2)];
const FUNCTIONS: &[(&str, usize)] = &[
    ("+", 2),
    ("-", 2),
    ("*", 2),
    ("/", 2),
    ("//", 2),
    ("mod", 2),
    ("rem", 2),
    ("min", 2),
    ("max", 2),
    (">>", 2),
    ("/\\", 2),
    ("\\/", 2),
    ("xor", 2),
    ("-", 1),
    ("abs", 1),
    ("\\", 1),
    ("float", 1),
    ("sqrt", 1),
    ("cos", 1),
    ("sign", 1),
];
const RELATIONS: &[&str] = &["eq", "ne", "lt", "le", "gt", "ge"];
const TYPES: &[&str] = &["var", "nonvar", "atom", "integer", "float", "number", "atomic", "compound", "callable"];

/// The text of one program, and a `query/2` fact for each of its queries. Programs with different seeds share no name.
pub fn program(seed: u64) -> (String, String) {
    let mut writer = Writer { dice: Dice::new(seed), text: String::new(), callees: Vec::new(), labels: 0, slots: 0 };
    let mut queries = String::new();
    for number in 0..PREDICATES {
        let (name, arity) = (format!("p{seed}_{number}"), 1 + writer.dice.below(4));
        writer.predicate(&name, arity);
        for _ in 0..4 {
            let samples =
                ["_", "_", "X", "a", "1", "2", "-3", "1.5", "[]", "[a|X]", "[1,2]", "f(_)", "f(X,2)", "g(a,X,_)"];
            let arguments: Vec<_> = (0..arity).map(|_| writer.dice.pick(&samples)).collect();
            queries += &format!("query({seed}, t({name}({}), X, X)).\n", arguments.join(","));
        }
        writer.callees.push((name, arity));
    }
    (writer.text, queries)
}

/// What the code may rely on at one point of a clause.
#[derive(Clone, Default)]
struct Scope {
    /// The slots that hold terms, if there is an environment.
    slots: Option<Vec<usize>>,
    /// The slot that holds the clause's cut level.
    level: Option<usize>,
    /// In a condition, a loop or a catch region, which the code must leave by its end.
    is_enclosed: bool,
    depth: usize,
}

struct Writer {
    dice: Dice,
    text: String,
    callees: Vec<(String, usize)>,
    labels: usize,
    slots: usize,
}

macro_rules! emit {
    ($writer:ident, $($format:tt)*) => {{
        let line = format!($($format)*);
        $writer.text += &line;
        $writer.text.push('\n');
    }};
}

impl Writer {
    fn label(&mut self) -> String {
        self.labels += 1;
        format!("L{}", self.labels)
    }

    fn register(&mut self) -> String {
        format!("X{}", 1 + self.dice.below(REGISTERS))
    }

    fn variable(&mut self, scope: &Scope) -> String {
        match &scope.slots {
            Some(slots) if !slots.is_empty() && self.dice.below(3) == 0 => format!("Y{}", self.dice.pick(slots)),
            _ => self.register(),
        }
    }

    fn new_slot(&mut self) -> usize {
        self.slots += 1;
        self.slots
    }

    fn predicate(&mut self, name: &str, arity: usize) {
        emit!(self, "{name}/{arity}:");
        let count = self.dice.pick(&[1, 2, 2, 3, 4, 9]);
        let (chain, bodies): (Vec<_>, Vec<_>) = (0..count).map(|_| (self.label(), self.label())).unzip();
        let keys: Vec<_> = (0..count)
            .map(|_| self.dice.pick(&["", "", "a", "b", "1", "2", "7", "[]", "'.'/2", "f/1", "f/2"]))
            .collect();
        if self.dice.below(2) == 0 {
            self.switch(&chain[0], &bodies, &keys);
        }
        for index in 0..count {
            match (index, chain.get(index + 1)) {
                (0, None) => emit!(self, "{}: noop", chain[0]),
                (0, Some(next)) => emit!(self, "{}: try_me_else {next}", chain[0]),
                (_, Some(next)) => emit!(self, "{}: retry_me_else {next}", chain[index]),
                (_, None) => emit!(self, "{}: trust_me", chain[index]),
            }
            emit!(self, "{}:", bodies[index]);
            self.clause(arity, keys[index], count > 4);
        }
    }

    /// A switch that is faithful to the clauses' keys, or else picks clauses at random.
    fn switch(&mut self, all: &str, bodies: &[String], keys: &[&str]) {
        let (is_faithful, mut chains) = (self.dice.below(3) > 0, String::new());
        let mut chain = |writer: &mut Writer, key: &str| {
            let fits =
                |index: &usize| if is_faithful { ["", key].contains(&keys[*index]) } else { writer.dice.below(2) == 0 };
            let tried: Vec<_> = (0..bodies.len()).filter(fits).map(|index| &bodies[index]).collect();
            let [first, middle @ .., last] = &tried[..] else {
                return tried.first().map_or("fail".into(), |only| only.to_string());
            };
            let (label, retries) =
                (writer.label(), middle.iter().map(|body| format!("retry {body}\n")).collect::<String>());
            chains += &format!("{label}: try {first}\n{retries}trust {last}\n");
            label
        };
        let mut table = |writer: &mut Writer, keys: &[&str]| {
            let cases: Vec<_> = keys.iter().map(|key| format!("{key}: {}", chain(writer, key))).collect();
            format!("{{{}}}, {}", cases.join(", "), chain(writer, ""))
        };
        let (constants, structures) = (table(self, &["a", "b", "1", "2", "7", "[]"]), table(self, &["f/1", "f/2"]));
        let (on_constant, on_list, on_structure) = (self.label(), chain(self, "'.'/2"), self.label());
        emit!(self, "switch_on_term {all}, {on_constant}, {on_list}, {on_structure}");
        emit!(
            self,
            "{on_constant}: switch_on_constant {constants}\n{on_structure}: switch_on_structure {structures}\n{chains}"
        );
    }

    fn clause(&mut self, arity: usize, key: &str, is_brief: bool) {
        let mut scope = Scope::default();
        self.slots = 0;
        if self.dice.below(2) == 0 {
            scope = Scope { slots: Some(Vec::new()), level: Some(self.new_slot()), ..scope };
            emit!(self, "allocate 400\nget_level Y1");
        }
        self.fill_registers(arity, &scope);
        match FUNCTORS.iter().find(|(name, arity)| format!("{name}/{arity}") == key) {
            Some(&functor) => self.structure("get", functor, "X1", &scope),
            None if key.is_empty() => {}
            None => emit!(self, "get_constant {key}, X1"),
        }
        if self.dice.below(3) == 0 {
            (0..self.dice.below(4)).for_each(|_| self.pure_statement(&scope));
            emit!(self, "neck_cut");
        }
        self.statements(&mut scope, if is_brief { 2 } else { 7 });
        self.ending(&scope);
    }

    fn fill_registers(&mut self, set: usize, scope: &Scope) {
        for register in set + 1..=REGISTERS {
            match (self.dice.below(5), scope.slots.as_deref()) {
                (0 | 1, Some(slots @ [_, ..])) => emit!(self, "put_value Y{}, X{register}", self.dice.pick(slots)),
                (0, _) if set > 0 => emit!(self, "put_value X{}, X{register}", 1 + self.dice.below(set)),
                (0..=2, _) => emit!(self, "put_variable X{register}, X{register}"),
                _ => emit!(self, "put_constant {}, X{register}", self.dice.pick(&NUMBERS[..7])),
            }
        }
    }

    fn ending(&mut self, scope: &Scope) {
        if self.dice.below(2) == 0 {
            self.note(scope);
        }
        if scope.slots.is_some() {
            emit!(self, "deallocate");
        }
        match self.callee().filter(|_| self.dice.below(3) == 0) {
            Some(callee) => emit!(self, "execute {callee}"),
            None => emit!(self, "proceed"),
        }
    }

    fn callee(&mut self) -> Option<String> {
        let (name, arity) = self.callees.get(self.dice.below(self.callees.len().max(1)))?;
        Some(format!("{name}/{arity}"))
    }

    fn note(&mut self, scope: &Scope) {
        let operands: Vec<_> = (0..3).map(|_| self.variable(scope)).collect();
        emit!(self, "invoke note/3, {}", operands.join(", "));
    }

    fn structure(&mut self, verb: &str, (name, mut left): (&str, usize), register: &str, scope: &Scope) {
        emit!(self, "{verb}_structure {name}/{left}, {register}");
        while left > 0 {
            left -= 1;
            match self.dice.below(10) {
                0..=3 => emit!(self, "unify_variable {}", self.register()),
                4..=6 => emit!(self, "unify_value {}", self.variable(scope)),
                7 => emit!(self, "unify_constant {}", self.dice.pick(CONSTANTS)),
                8 if left == 0 => {
                    let name;
                    (name, left) = self.dice.pick(FUNCTORS);
                    emit!(self, "unify_structure {name}/{left}");
                }
                _ => emit!(self, "unify_void 1"),
            }
        }
    }

    fn number(&mut self, scope: &Scope) -> String {
        if self.dice.below(2) == 0 { self.variable(scope) } else { self.dice.pick(NUMBERS).into() }
    }

    /// A chain of operations, each on the result of the last and on values that are not known until it runs.
    fn arithmetic(&mut self, scope: &Scope) {
        let result = self.register();
        emit!(self, "invoke numeric/2, {}, {}", self.variable(scope), self.dice.pick(NUMBERS));
        emit!(self, "put_variable X20, X21\ninvoke numeric/2, X20, {}", self.dice.pick(NUMBERS));
        for _ in 0..=self.dice.below(4) {
            let (name, arity) = self.dice.pick(FUNCTIONS);
            let mut operands = vec!["X20".to_owned()];
            if arity == 2 {
                let other = if self.dice.below(4) == 0 {
                    self.number(scope)
                } else {
                    self.dice.pick(&[NUMBERS, &["X21"; 8]].concat()).into()
                };
                operands.insert(self.dice.below(2), other);
            }
            emit!(self, "compute X20, '{}'/{arity}, {}", name.replace('\\', "\\\\"), operands.join(", "));
        }
        emit!(self, "put_value X20, {result}");
    }

    fn test(&mut self, scope: &Scope, otherwise: &str) {
        let (left, right) = (self.variable(scope), self.number(scope));
        match self.dice.below(4) {
            0 => emit!(self, "test_number {}, {left}, {right}, {otherwise}", self.dice.pick(RELATIONS)),
            1 => emit!(self, "test_order {}, {left}, {right}, {otherwise}", self.dice.pick(&RELATIONS[..2])),
            2 => emit!(
                self,
                "test_order {}, {left}, {}, {otherwise}",
                self.dice.pick(RELATIONS),
                self.dice.pick(CONSTANTS)
            ),
            _ => emit!(self, "test_type {}, {left}, {otherwise}", self.dice.pick(TYPES)),
        }
    }

    fn pure_statement(&mut self, scope: &Scope) {
        let (register, functor) = (self.register(), self.dice.pick(FUNCTORS));
        match self.dice.below(12) {
            0..=2 => self.structure("get", functor, &register, scope),
            3 | 4 => self.structure("put", functor, &register, scope),
            5 | 6 => emit!(self, "get_value {}, {register}", self.variable(scope)),
            7 => emit!(self, "get_constant {}, {register}", self.dice.pick(CONSTANTS)),
            8 => emit!(self, "put_value {}, {register}", self.variable(scope)),
            9 => emit!(self, "put_variable {}, {register}", self.register()),
            10 => emit!(self, "add {register}, {}, {}", self.number(scope), self.dice.pick(NUMBERS)),
            _ => self.test(scope, "fail"),
        }
    }

    fn statements(&mut self, scope: &mut Scope, most: usize) {
        (0..self.dice.below(most + 1)).for_each(|_| self.statement(scope));
    }

    /// Statements whose slots are forgotten afterwards.
    fn inner(&mut self, scope: &Scope, is_enclosed: bool) -> Scope {
        let mut inner =
            Scope { depth: scope.depth + 1, is_enclosed: scope.is_enclosed || is_enclosed, ..scope.clone() };
        self.statements(&mut inner, 3);
        inner
    }

    /// A branch that ends the clause, or goes on at `join`.
    fn branch(&mut self, scope: &Scope, join: &str) {
        let inner = self.inner(scope, false);
        if !inner.is_enclosed && self.dice.below(3) == 0 { self.ending(&inner) } else { emit!(self, "jump {join}") }
    }

    fn statement(&mut self, scope: &mut Scope) {
        let (other, join, register) = (self.label(), self.label(), self.register());
        match (self.dice.below(if scope.depth < 3 { 24 } else { 17 }), scope.slots.is_some(), self.callee()) {
            (0, ..) => self.note(scope),
            (1 | 2, ..) => self.arithmetic(scope),
            (3 | 4, true, _) => {
                let slot = self.new_slot();
                emit!(self, "get_variable Y{slot}, {register}");
                scope.slots.iter_mut().for_each(|slots| slots.push(slot));
            }
            (5, true, Some(callee)) => {
                emit!(self, "call {callee}");
                self.fill_registers(0, scope);
            }
            (6, _, Some(callee)) => emit!(self, "call_builtin {callee}"),
            (7, true, _) if !scope.is_enclosed => emit!(self, "cut Y{}", scope.level.unwrap_or(1)),
            (8, ..) => emit!(
                self,
                "test_type compound, {register}, {join}\ninvoke arg/3, {}, {register}, {}\n{join}: noop",
                self.dice.below(4),
                self.register()
            ),
            (9, ..) => emit!(
                self,
                "put_variable X20, X20\ninvoke compare/3, X20, {register}, {}\nput_value X20, {register}",
                self.dice.pick(CONSTANTS)
            ),
            (10, ..) if self.dice.below(3) == 0 => emit!(self, "test_type nonvar, X1, {join}\nthrow\n{join}: noop"),
            (17 | 18, ..) => {
                self.test(scope, &other);
                self.branch(scope, &join);
                self.last_branch(scope, &format!("{other}: noop"), &join);
            }
            (19, ..) => {
                emit!(self, "try_me_else {other}");
                self.branch(scope, &join);
                self.last_branch(scope, &format!("{other}: trust_me"), &join);
            }
            (kind @ (20 | 21), has_frame, _) => {
                let level = if has_frame { format!("Y{}", self.new_slot()) } else { format!("X{}", 30 + scope.depth) };
                let is_soft = kind == 21 && self.dice.below(2) == 0;
                let (mark, choose) = (format!("get_choice {level}"), format!("try_me_else {other}"));
                if is_soft {
                    emit!(self, "{choose}\n{mark}")
                } else {
                    emit!(self, "{mark}\n{choose}")
                }
                self.inner(scope, true);
                emit!(self, "{} {level}", if is_soft { "soft_cut" } else { "cut" });
                self.branch(scope, &join);
                self.last_branch(scope, &format!("{other}: trust_me"), &join);
            }
            (22, ..) => {
                let catcher = if self.dice.below(2) == 0 {
                    format!("put_structure f/1, X20\nset_value {register}\ncatch_setup {other}, X20")
                } else {
                    format!("catch_setup {other}")
                };
                emit!(self, "{catcher}");
                self.inner(scope, true);
                // What an error's term holds besides its kind is each executor's own.
                self.last_branch(scope, &format!("catch_cleanup\njump {join}\n{other}: put_variable X20, X20\ninvoke caught/2, X1, X20\nput_value X20, X1"), &join);
            }
            (23, ..) => {
                emit!(self, "put_constant 3, X29\n{other}: noop");
                (0..3).for_each(|_| self.pure_statement(scope));
                emit!(self, "sub X29, X29, 1\ntest_number le, X29, 0, {other}");
            }
            _ => self.pure_statement(scope),
        }
    }

    fn last_branch(&mut self, scope: &Scope, opening: &str, join: &str) {
        emit!(self, "{opening}");
        self.inner(scope, false);
        emit!(self, "{join}: noop");
    }
}
