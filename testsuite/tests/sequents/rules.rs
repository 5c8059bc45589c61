//! The inference rules of GCLA, interpreted directly: sequents are values, and planes are found by trying every set.

use wam_testsuite::random::gcla::{Clause, Condition, Form, NUMBER, Predicate, Sequent, Term, VARIABLES};

/// The search is given up after so many sequents, or when one proof grows so large.
const MOST_STEPS: usize = 200;
const MOST_CLAUSE_USES: usize = 16;
const MOST_ASSUMPTIONS: usize = 8;

/// The search may not end, or it has made a cyclic term.
pub struct GaveUp;

type Outcome<T = ()> = Result<T, GaveUp>;

/// The values of the query's variables in each proof, in order.
pub fn answers(program: &[Predicate], query: &Sequent) -> Outcome<Vec<Vec<Term>>> {
    let mut search = Search { program, steps: 0, answers: Vec::new() };
    search.prove(std::slice::from_ref(query), &Bindings(vec![None; VARIABLES]))?;
    Ok(search.answers)
}

#[derive(Clone, Default)]
struct Bindings(Vec<Option<Term>>);

impl Bindings {
    fn value(&self, term: &Term) -> Term {
        match term {
            Term::Variable(number) => self.0[*number].as_ref().map_or(term.clone(), |value| self.value(value)),
            Term::Apply(name, arguments) => Term::Apply(name, arguments.iter().map(|one| self.value(one)).collect()),
        }
    }

    fn unify(&mut self, left: &Term, right: &Term) -> Outcome<bool> {
        match (self.value(left), self.value(right)) {
            (left, right) if left == right => {}
            (Term::Variable(number), value) | (value, Term::Variable(number)) => {
                if variables(&value).contains(&number) {
                    return Err(GaveUp);
                }
                self.0[number] = Some(value);
            }
            (Term::Apply(name, lefts), Term::Apply(other, rights)) => {
                for (left, right) in lefts.iter().zip(&rights).filter(|_| name == other) {
                    if !self.unify(left, right)? {
                        return Ok(false);
                    }
                }
                return Ok(name == other);
            }
        }
        Ok(true)
    }

    /// Makes the variables of one use of a clause, and returns the first.
    fn fresh(&mut self) -> usize {
        self.0.resize(self.0.len() + VARIABLES, None);
        self.0.len() - VARIABLES
    }

    /// The body of a new copy of `clause`, if its head and guards accept `goal`.
    fn resolve(&mut self, clause: &Clause, goal: &Term) -> Outcome<Option<Vec<Condition>>> {
        let base = self.fresh();
        let holds = self.unify(&renamed(&clause.head, base), goal)?
            && clause.guards.iter().all(|(test, subject)| passes(test, &self.value(&renamed(subject, base))));
        Ok(holds.then(|| clause.body.iter().map(|condition| renamed_condition(condition, base)).collect()))
    }
}

fn variables(term: &Term) -> Vec<usize> {
    match term {
        Term::Variable(number) => vec![*number],
        Term::Apply(_, arguments) => arguments.iter().flat_map(variables).collect(),
    }
}

/// The same term, with its variables numbered by first occurrence.
pub fn canonical(term: &Term) -> Term {
    let order = variables(term);
    mapped(term, &|number| order.iter().take_while(|&&other| other != number).count())
}

fn mapped(term: &Term, change: &dyn Fn(usize) -> usize) -> Term {
    match term {
        Term::Variable(number) => Term::Variable(change(*number)),
        Term::Apply(name, arguments) => Term::Apply(name, arguments.iter().map(|one| mapped(one, change)).collect()),
    }
}

fn renamed(term: &Term, base: usize) -> Term {
    mapped(term, &|number| base + number)
}

fn renamed_condition(condition: &Condition, base: usize) -> Condition {
    let inner = |condition| renamed_condition(condition, base);
    let form = match &condition.form {
        Form::Term(term) => Form::Term(renamed(term, base)),
        Form::Arrow(ifs, then) => Form::Arrow(ifs.iter().map(inner).collect(), Box::new(inner(then))),
    };
    Condition { form, ..*condition }
}

fn passes(guard: &str, term: &Term) -> bool {
    match (guard, term) {
        ("ground", _) => variables(term).is_empty(),
        (_, Term::Variable(_)) => guard == "var",
        ("atomic", Term::Apply(_, arguments)) => arguments.is_empty(),
        ("atom", Term::Apply(name, arguments)) => arguments.is_empty() && *name != NUMBER,
        ("number", Term::Apply(name, _)) => *name == NUMBER,
        _ => guard == "nonvar",
    }
}

/// The most general finite term that is an instance of all of `terms`.
fn common_instance<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Option<Term> {
    let (mut bindings, common) = (Bindings(vec![None]), Term::Variable(0));
    for term in terms {
        let base = bindings.0.len();
        bindings.0.resize(base + variables(term).into_iter().max().map_or(0, |last| last + 1), None);
        bindings.unify(&common, &renamed(term, base)).ok().filter(|&unified| unified)?;
    }
    Some(canonical(&bindings.value(&common)))
}

fn planes(clauses: &[Clause]) -> Vec<Vec<Vec<usize>>> {
    let members = |bits: usize| (0..clauses.len()).filter(|clause| bits >> clause & 1 == 1).collect::<Vec<_>>();
    let is_closed = |set: &Vec<usize>| {
        common_instance(set.iter().map(|&clause| &clauses[clause].head)).is_some_and(|instance| {
            let covers = |clause: &Clause| common_instance([&instance, &clause.head]).as_ref() == Some(&instance);
            clauses.iter().enumerate().all(|(at, one)| set.contains(&at) || !one.guards.is_empty() || !covers(one))
        })
    };
    let mut sets: Vec<Vec<usize>> = (1..1 << clauses.len()).map(members).filter(is_closed).collect();
    sets.sort();
    let mut planes = Vec::new();
    while !sets.is_empty() {
        let is_within =
            |set: &Vec<usize>, other: &Vec<usize>| set != other && set.iter().all(|one| other.contains(one));
        let (rest, plane) = sets.iter().cloned().partition(|set| sets.iter().any(|other| is_within(set, other)));
        planes.push(plane);
        sets = rest;
    }
    planes
}

/// The last of `new` comes first.
fn assuming(new: &[Condition], old: &[Condition], conclusion: &Condition) -> Sequent {
    Sequent { assumptions: new.iter().rev().chain(old).cloned().collect(), conclusion: conclusion.clone() }
}

struct Search<'a> {
    program: &'a [Predicate],
    steps: usize,
    answers: Vec<Vec<Term>>,
}

impl<'a> Search<'a> {
    fn predicate(&self, goal: &Term) -> Option<&'a Predicate> {
        self.program.iter().find(|predicate| matches!(goal, Term::Apply(name, _) if *name == predicate.name))
    }

    fn prove(&mut self, sequents: &[Sequent], bindings: &Bindings) -> Outcome {
        let Some((Sequent { assumptions, conclusion }, rest)) = sequents.split_first() else {
            self.answers.push((0..VARIABLES).map(|number| bindings.value(&Term::Variable(number))).collect());
            return Ok(());
        };
        self.steps += 1;
        let is_large = bindings.0.len() > MOST_CLAUSE_USES * VARIABLES || assumptions.len() > MOST_ASSUMPTIONS;
        let goal = match &conclusion.form {
            _ if self.steps > MOST_STEPS || is_large => return Err(GaveUp),
            _ if conclusion.uses == 0 => return Ok(()),
            Form::Arrow(ifs, then) => return self.all([assuming(ifs, assumptions, then)], rest, bindings),
            Form::Term(goal) => bindings.value(goal),
        };
        for assumption in assumptions {
            let mut bindings = bindings.clone();
            if let Form::Term(term) = &assumption.form
                && bindings.unify(term, &goal)?
            {
                self.prove(rest, &bindings)?;
            }
        }
        for clause in self.predicate(&goal).into_iter().flat_map(|predicate| &predicate.clauses) {
            let mut bindings = bindings.clone();
            if let Some(body) = bindings.resolve(clause, &goal)? {
                self.all(body.iter().map(|condition| assuming(&[], assumptions, condition)), rest, &bindings)?;
            }
        }
        for (position, used) in assumptions.iter().enumerate().filter(|(_, assumption)| assumption.uses > 0) {
            let mut remaining = assumptions.clone();
            remaining[position].uses -= 1;
            if used.uses == 1 {
                remaining.remove(position);
            }
            self.left(&used.form, &assuming(&[], &remaining, conclusion), rest, bindings)?;
        }
        Ok(())
    }

    fn all(&mut self, first: impl IntoIterator<Item = Sequent>, rest: &[Sequent], bindings: &Bindings) -> Outcome {
        self.prove(&first.into_iter().chain(rest.iter().cloned()).collect::<Vec<_>>(), bindings)
    }

    fn left(&mut self, used: &Form, sequent: &Sequent, rest: &[Sequent], bindings: &Bindings) -> Outcome {
        let Sequent { assumptions, conclusion } = sequent;
        let term = match used {
            Form::Term(term) => bindings.value(term),
            Form::Arrow(ifs, then) => {
                let antecedents = ifs.iter().map(|antecedent| assuming(&[], assumptions, antecedent));
                let consequent = assuming(std::slice::from_ref(then), assumptions, conclusion);
                return self.all(antecedents.chain([consequent]), rest, bindings);
            }
        };
        let predicate = self.predicate(&term);
        let declaration = predicate.and_then(|predicate| predicate.declaration);
        if matches!(term, Term::Variable(_) | Term::Apply(NUMBER, _)) || declaration == Some("total") {
            return Ok(());
        }
        let clauses = predicate.map_or(&[][..], |predicate| &predicate.clauses);
        for plane in planes(clauses) {
            let mut has_matched = false;
            'orders: for order in plane {
                let (mut bindings, mut branches) = (bindings.clone(), Vec::new());
                for &clause in order.iter().rev() {
                    let Some(body) = bindings.resolve(&clauses[clause], &term)? else { continue 'orders };
                    branches.insert(0, assuming(&body, assumptions, conclusion));
                }
                has_matched = true;
                self.all(branches, rest, &bindings)?;
            }
            if has_matched {
                return Ok(());
            }
        }
        if declaration == Some("otherwise") { Ok(()) } else { self.prove(rest, bindings) }
    }
}
