//! Properties of the LAM: the invariants of its specification, and agreement with a direct model of it.

mod invariants;
mod model;
mod text;

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;
use wam_object::verify::Verified;
use wam_object::{Module, Reported};
use wam_syntax::{MemoryFiles, Source};
use wam_vm::{Error, Machine, Options};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Ending {
    Succeeded,
    Failed,
    Threw,
    OutOfSteps,
}

#[derive(Clone, Default)]
struct Capture(Rc<RefCell<Vec<u8>>>);

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn assemble(text: &str) -> Reported<Module> {
    wam_asm::assemble(&Source::new("a.lam", text), &Default::default(), &mut MemoryFiles::default())
}

/// How the program ends and what it prints.
fn run(text: &str) -> (Ending, String) {
    run_with(text, |_| {})
}

fn run_with(text: &str, choose: impl FnOnce(&mut Options)) -> (Ending, String) {
    let mut options = Options::default();
    choose(&mut options);
    let Reported { value, diagnostics } = assemble(text);
    let module = value.unwrap_or_else(|| panic!("{text}\n{}", diagnostics[0]));
    let mut machine = Machine::new(Verified::new(module).value.unwrap(), options).unwrap();
    let output = Capture::default();
    machine.set_output(output.clone());
    let ending = match machine.run_entry() {
        Ok(_) => Ending::Succeeded,
        Err(Error::Failed(_)) => Ending::Failed,
        Err(Error::Exception(_)) => Ending::Threw,
        Err(Error::StepLimit) => Ending::OutOfSteps,
        Err(other) => panic!("{other}"),
    };
    machine.flush().unwrap();
    (ending, String::from_utf8(output.0.take()).unwrap())
}
