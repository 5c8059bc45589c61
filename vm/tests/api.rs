//! The Rust API, as an embedding program uses it. These are programs against the release, so they must keep compiling.

use std::cell::RefCell;
use std::io::{self, Write};
use std::panic;
use std::rc::Rc;
use std::sync::mpsc;
use std::thread;

use wam_vm::{Error, Image, Machine, Options, Term};

mod support;

fn image(program: &str) -> Image {
    Image::from_bytes("test.wx", &support::build(program)).unwrap()
}

/// Runs `test` on each tier, with and without collection at every opportunity.
fn in_every_mode(program: &str, test: impl Fn(Machine)) {
    for (jit, collect_always) in [(true, false), (true, true), (false, false), (false, true)] {
        let mut options = Options::default();
        (options.jit, options.collect_always) = (jit, collect_always);
        test(Machine::new(image(program), options).unwrap());
    }
}

fn answers(machine: &mut Machine, query: &str) -> Vec<String> {
    let shown =
        |answer: Result<_, Error>| answer.map_or_else(|error| error.to_string(), |a: wam_vm::Answer| a.to_string());
    machine.query(query).unwrap().map(shown).collect()
}

#[derive(Clone, Default)]
struct Captured(Rc<RefCell<Vec<u8>>>);

impl Write for Captured {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn answers_come_on_demand_and_outlive_their_query() {
    in_every_mode("natural(z). natural(s(N)) :- natural(N).", |mut machine| {
        let first: Vec<_> = machine.query("natural(N)").unwrap().take(3).map(Result::unwrap).collect();
        assert_eq!(answers(&mut machine, "natural(s(z))"), ["true"]);
        drop(machine);
        assert_eq!(first[2].get("N").unwrap().to_string(), "s(s(z))");
    });
}

#[test]
fn values_cross_both_ways_unchanged() {
    in_every_mode("", |mut machine| {
        let numbers = [i64::MAX.into(), (-1i128 << 100).into(), 7.into(), 0.5.into()];
        let value = Term::compound(
            "it's",
            [Term::list::<Term>(numbers), "a\0). halt. %".into(), Term::Variable(0), Term::Variable(0)],
        );
        let query = "copy_term(In, Out), arg(2, Out, Atom), atom_length(Atom, Length)";
        let answer = machine.query_with(query, [("In", value.clone())]).unwrap().next().unwrap().unwrap();
        assert_eq!(answer.get("In"), Some(&value));
        assert_eq!(answer.get("Length").and_then(Term::as_i64), Some(12));
        assert!(matches!(machine.query_with(query, [("Typo", value)]), Err(Error::Refused(_))));
    });
}

#[test]
fn shared_terms_cross_in_linear_time() {
    in_every_mode("left(f(L, _), N) :- !, left(L, M), N is M + 1. left(_, 0).", |mut machine| {
        let doubled = (0..200).fold(Term::atom("a"), |inner, _| Term::compound("f", [inner.clone(), inner]));
        let query = "left(Term, Depth)";
        let answer = machine.query_with(query, [("Term", doubled)]).unwrap().next().unwrap().unwrap();
        assert_eq!(answer.get("Depth"), Some(&200.into()));
    });
}

#[test]
fn a_closure_succeeds_fails_throws_and_keeps_state() {
    in_every_mode("twice(A, B) :- tick(A), tick(B).", |mut machine| {
        let mut count = 0;
        let tick = move |call: &mut wam_vm::Call| {
            count += 1;
            call.unify(0, count);
            Ok(true)
        };
        machine.define("tick", 1, tick).unwrap();
        let wrap = |call: &mut wam_vm::Call| match call.arguments()[0].clone() {
            Term::Integer(_) => Ok(false),
            Term::Float(_) => panic::resume_unwind(Box::new(())),
            ball @ Term::Atom(_) => Err(ball),
            other => {
                call.unify(1, Term::compound("box", [other]));
                Ok(true)
            }
        };
        machine.define("wrap", 2, wrap).unwrap();

        assert_eq!(answers(&mut machine, "twice(A, B), \\+ tick(0), tick(C)"), ["A = 1, B = 2, C = 4"]);
        assert_eq!(answers(&mut machine, "wrap(X, B), X = 1"), ["X = 1, B = box(1)"]);
        assert_eq!(answers(&mut machine, "wrap(1, _) ; catch(wrap(up, _), E, true)"), ["E = up"]);
        assert_eq!(answers(&mut machine, "catch(wrap(1.0, _), error(system_error(_), _), true)"), ["true"]);
        for (name, arity) in [("tick", 1), ("twice", 2), ("atom", 1), ("wide", 5000)] {
            assert!(machine.define(name, arity, |_| Ok(true)).is_err(), "{name}");
        }
    });
}

#[test]
fn an_exception_has_its_ball_and_backtrace_and_ends_the_answers() {
    in_every_mode("outer :- inner(_), nl.\ninner(N) :- atom_length(f(x), N), write(N).", |mut machine| {
        let mut answers = machine.query("outer ; true").unwrap();
        let Some(Err(Error::Exception(exception))) = answers.next() else { panic!("no exception") };
        assert!(answers.next().is_none());
        assert_eq!(exception.ball.as_callable().unwrap().1[0].to_string(), "type_error(atom,f(x))");
        let frames = exception.backtrace.iter().map(|frame| (&*frame.predicate, frame.location.as_ref().unwrap().line));
        assert_eq!(frames.collect::<Vec<_>>(), [("inner/1", 2), ("outer/0", 1)]);
    });
}

#[test]
fn the_streams_can_be_replaced_and_dropping_a_query_cleans_up() {
    in_every_mode(":- initialization((read(X), write(X))).", |mut machine| {
        let output = Captured::default();
        machine.set_input(&b"given."[..]);
        machine.set_output(output.clone());
        machine.initialize().unwrap();
        machine.query("setup_call_cleanup(true, repeat, write(-))").unwrap().next().unwrap().unwrap();
        assert!(matches!(machine.query("write(last), halt(3)").unwrap().next(), Some(Err(Error::Halt(3)))));
        machine.flush().unwrap();
        assert_eq!(*output.0.borrow(), b"given-last");
    });
}

#[test]
fn another_thread_interrupts_a_loop_and_the_machine_goes_on() {
    in_every_mode("spin :- spin.", |mut machine| {
        let (interrupter, (started, wait)) = (machine.interrupter(), mpsc::channel());
        machine.define("started", 0, move |_| Ok(started.send(()).is_ok())).unwrap();
        let stopper = thread::spawn(move || wait.recv().map(|()| interrupter.interrupt()));
        assert_eq!(answers(&mut machine, "started, catch(spin, _, true)"), ["interrupted"]);
        stopper.join().unwrap().unwrap();
        assert_eq!(answers(&mut machine, "X = 1"), ["X = 1"]);
    });
}

#[test]
fn machines_on_different_threads_share_nothing() {
    let image = image(":- dynamic(mine/1).");
    let work = |number: u64| {
        let mut machine = Machine::new(image.clone(), Options::default()).unwrap();
        let priority = 200 + number;
        answers(
            &mut machine,
            &format!("op({priority}, xfx, own), forall(between(1, 500, _), assertz(mine({number})))"),
        );
        let found = answers(&mut machine, "setof(_N, mine(_N), L), current_op(P, _, own)");
        assert_eq!(found, [format!("L = [{number}], P = {priority}")]);
    };
    thread::scope(|scope| (0..4).for_each(|number| drop(scope.spawn(move || work(number)))));
}

#[test]
fn bytes_that_are_no_image_are_refused() {
    let bytes = support::build("main.");
    assert!(Machine::from_bytes("whole", &bytes, Options::default()).unwrap().run_entry().is_ok());
    assert!(matches!(Machine::from_bytes("cut", &bytes[..100], Options::default()), Err(Error::Refused(_))));
}
