//! Seeded random Prolog programs whose answers the standard fixes.
//!
//! A predicate calls only earlier ones, so every query ends. Each variable and argument has a depth, and a structure
//! holds only shallower terms, so no unification makes a cycle. Nothing depends on the order of unbound variables.

use super::Dice;

const PREDICATES: usize = 5;
const DEPTHS: usize = 3;
const VARIABLES_PER_DEPTH: [usize; DEPTHS] = [5, 3, 2];

/// Whether a `!` may stand in a condition, where `pl2wam` 1.4.5 compiles it wrongly.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CutsInConditions {
    Allowed,
    Avoided,
}

/// The clauses of one program, and a `query/2` fact for each of its queries. Programs with different seeds share no name.
pub fn program(seed: u64, cuts: CutsInConditions) -> (String, String) {
    let mut generator = Generator { dice: Dice::new(seed), cuts, signatures: Vec::new(), notes: 0 };
    let (mut clauses, mut queries) = (String::new(), String::new());
    for number in 0..PREDICATES {
        let depths = (0..generator.dice.below(5)).map(|_| generator.dice.pick(&[0, 0, 1, 1, 2])).collect();
        let signature = Signature { name: format!("p{seed}_{number}"), depths };
        let is_table = !signature.depths.is_empty() && generator.dice.below(4) == 0;
        for _ in 0..=generator.dice.below(if is_table { 14 } else { 3 }) {
            let head = generator.call(&signature, if is_table { 25 } else { 75 });
            let size = if is_table { generator.dice.below(2) } else { generator.dice.below(9) };
            clauses += &format!("{head} :- {}.\n", generator.body(size, true));
        }
        for variable_share in [100, 70, 40] {
            queries += &format!("query({seed}, {}).\n", generator.call(&signature, variable_share));
        }
        generator.signatures.push(signature);
    }
    (clauses, queries)
}

#[derive(Clone)]
struct Signature {
    name: String,
    depths: Vec<usize>,
}

struct Generator {
    dice: Dice,
    cuts: CutsInConditions,
    /// The predicates that a body may call.
    signatures: Vec<Signature>,
    notes: usize,
}

impl Generator {
    fn variable(&mut self, depth: usize) -> String {
        format!("_{}{}", ["A", "B", "C"][depth], self.dice.below(VARIABLES_PER_DEPTH[depth]))
    }

    fn constant(&mut self) -> String {
        self.dice.pick(&["0", "1", "1", "2", "2", "3", "-1", "a", "b", "[]", "0.5"]).into()
    }

    /// A variable in `variable_share` cases of 100.
    fn term(&mut self, depth: usize, variable_share: usize) -> String {
        if self.dice.below(100) < variable_share {
            return if self.dice.below(10) == 0 { "_".into() } else { self.variable(depth) };
        }
        if depth == 0 || self.dice.below(5) == 0 {
            return self.constant();
        }
        let [first, second] = [(); 2].map(|()| self.term(depth - 1, 65));
        match self.dice.below(4) {
            0 => format!("f({first})"),
            1 => format!("g({first},{second})"),
            2 => format!("[{first}|{second}]"),
            _ => format!("[{first}]"),
        }
    }

    fn call(&mut self, Signature { name, depths }: &Signature, variable_share: usize) -> String {
        let arguments: Vec<_> = depths.iter().map(|&depth| self.term(depth, variable_share)).collect();
        if arguments.is_empty() { name.clone() } else { format!("{name}({})", arguments.join(",")) }
    }

    /// Only `leaf` can be at fault, so the order of evaluation does not decide which error is raised.
    fn expression(&mut self, leaf: &str, size: usize) -> String {
        if size == 0 {
            return leaf.into();
        }
        let inner = self.expression(leaf, size - 1);
        let small = self.dice.pick(&[1, 2, 3]);
        match self.dice.below(8) {
            0 => format!("-({inner})"),
            1 => format!("abs({inner})"),
            2 => format!("({inner}) + ({})", self.expression(leaf, size - 1)),
            3 => format!("{small} - ({inner})"),
            4 => format!("({inner}) * {small}"),
            5 => format!("({inner}) // {small}"),
            6 => format!("({inner}) mod {small}"),
            _ => format!("({inner}) + {small}"),
        }
    }

    /// `goal`, mostly made safe for arithmetic on `variable`.
    fn guarded(&mut self, variable: &str, goal: &str) -> String {
        match self.dice.below(6) {
            // `pl2wam` refuses a variable that first occurs in arithmetic.
            0 => format!("among({variable}, [_]), {goal}"),
            1 | 2 => format!("integer({variable}), {goal}"),
            _ => format!("among({variable}, [1,2,0]), integer({variable}), {goal}"),
        }
    }

    fn test(&mut self) -> String {
        let depth = self.dice.below(DEPTHS);
        let variable = self.variable(depth);
        match self.dice.below(6) {
            0 => format!("{variable} {} {}", self.dice.pick(&["==", "\\==", "\\=="]), self.term(depth, 50)),
            1 => format!(
                "{variable} {} {}",
                self.dice.pick(&["@<", "@=<", "@>", "@>="]),
                self.dice.pick(&["a", "b", "[]"])
            ),
            2 => {
                let (variable, relation) = (self.variable(0), self.dice.pick(&["<", "=<", ">", ">=", "=:=", "=\\="]));
                let goal = format!("{} {relation} {}", self.expression(&variable, depth), self.dice.below(3));
                self.guarded(&variable, &goal)
            }
            3 => format!("\\+ {}({variable})", self.dice.pick(&["atom", "integer", "float", "number", "callable"])),
            _ => format!("{}({variable})", self.dice.pick(&["var", "var", "nonvar", "atomic", "compound"])),
        }
    }

    fn simple_goal(&mut self, may_cut: bool) -> String {
        let depth = self.dice.below(DEPTHS);
        match self.dice.below(40) {
            0..=9 if !self.signatures.is_empty() => {
                let which = self.dice.below(self.signatures.len());
                self.call(&self.signatures[which].clone(), 85)
            }
            0..=13 => format!("among({}, [{},{}])", self.variable(depth), self.term(depth, 20), self.term(depth, 20)),
            14..=20 => format!("{} = {}", self.term(depth, 85), self.term(depth, 35)),
            21 => format!("{} \\= {}", self.term(depth, 40), self.term(depth, 20)),
            22..=24 => self.test(),
            25..=28 => {
                let variable = self.variable(0);
                let goal = format!("{} is {}", self.term(0, 90), self.expression(&variable, depth));
                self.guarded(&variable, &goal)
            }
            29..=32 if may_cut => "!".into(),
            33 => self.dice.pick(&["fail", "true", "throw(ball(_))", "throw(ball(f(_A0)))"]).into(),
            _ => {
                self.notes += 1;
                format!("note({})", self.notes)
            }
        }
    }

    fn condition(&mut self, size: usize) -> String {
        match self.dice.below(5) {
            0 => self.test(),
            1 => format!("({}, {})", self.test(), self.test()),
            _ => self.body(size, self.cuts == CutsInConditions::Allowed),
        }
    }

    fn body(&mut self, size: usize, may_cut: bool) -> String {
        if size <= 1 {
            return if size == 0 { "true".into() } else { format!("({})", self.simple_goal(may_cut)) };
        }
        let first = 1 + self.dice.below(size - 1);
        let (rest, half) = (size - first, first.div_ceil(2));
        match self.dice.below(24) {
            0..=2 => format!("({} ; {})", self.disjunct(first, may_cut), self.body(rest, may_cut)),
            3..=7 => {
                let (condition, arrow) = (self.condition(half), self.dice.pick(&["->", "->", "->", "*->"]));
                format!("(({condition}) {arrow} {} ; {})", self.body(half, may_cut), self.body(rest, may_cut))
            }
            8 => {
                format!("(({}) {} {})", self.condition(first), self.dice.pick(&["->", "*->"]), self.body(rest, may_cut))
            }
            9 => format!("{}(({}))", self.dice.pick(&["\\+", "\\+ \\+", "once", "call"]), self.condition(size - 1)),
            10 | 11 => {
                let catcher = self.dice.pick(&["_", "ball(_B0)", "ball(f(_))", "error(_C0,_)"]);
                format!("catch({}, {catcher}, {})", self.body(first, true), self.body(rest, true))
            }
            _ => format!("({}, {})", self.body(first, may_cut), self.body(rest, may_cut)),
        }
    }

    /// A body that cannot turn the `;` after it into an if-then-else.
    fn disjunct(&mut self, size: usize, may_cut: bool) -> String {
        format!("({}, true)", self.body(size, may_cut))
    }
}
