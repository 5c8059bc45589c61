//! Writes a clause's real instructions, with its environment and its labels.

use super::Listing;
use super::step::{Arg, Draft, Mark};
use wam_object::Place;
use wam_object::instr::{Instr, Label, Opcode, Operand, OperandKind, Target, Value, Var, X};

pub struct Output {
    listing: Listing,
    /// The instruction that each mark stands before.
    labels: Vec<Label>,
    has_frame: bool,
    pub place: Option<Place>,
}

impl Output {
    pub fn new(draft: &Draft) -> Self {
        let mut output = Output {
            listing: Vec::with_capacity(draft.steps.len() + 2),
            labels: vec![Label(0); draft.marks as usize],
            has_frame: draft.steps.iter().any(|step| step.is(Opcode::Call)),
            place: draft.place,
        };
        if output.has_frame {
            output.push(Instr::Allocate { slots: 0 });
        }
        output
    }

    pub fn push(&mut self, instr: Instr) {
        self.listing.push((instr, self.place));
    }

    pub fn label(&mut self, mark: Mark) {
        self.labels[mark.0 as usize] = Label(self.listing.len() as u32);
    }

    /// Writes a step whose registers `home` knows. Its labels hold the numbers of marks until [`finish`](Self::finish).
    pub fn instruction(&mut self, opcode: Opcode, args: &[Arg], home: impl Fn(Arg) -> Option<Var>) -> Option<()> {
        if self.has_frame && matches!(opcode, Opcode::Execute | Opcode::Proceed) {
            self.push(Instr::Deallocate);
        }
        let kinds = opcode.spec().operands.iter().enumerate();
        let operands = kinds.map_while(|(position, spec)| operand(spec.kind, &args[position..], &home));
        self.push(Instr::from_operands(opcode, operands)?);
        Some(())
    }

    pub fn finish(mut self, slots: u32) -> Listing {
        if self.has_frame {
            self.listing[0].0 = Instr::Allocate { slots };
        }
        self.listing.iter_mut().for_each(|(instr, _)| relabel(instr, |mark| self.labels[mark.0 as usize]));
        self.listing
    }
}

/// Changes the label of an instruction that can stand in a clause.
pub fn relabel(instr: &mut Instr, change: impl Fn(Label) -> Label) {
    if let Instr::Jump { label }
    | Instr::TryMeElse { alternative: label }
    | Instr::RetryMeElse { alternative: label }
    | Instr::CatchSetup { handler: label, .. }
    | Instr::TestNumber { otherwise: Target::Label(label), .. }
    | Instr::TestOrder { otherwise: Target::Label(label), .. }
    | Instr::TestType { otherwise: Target::Label(label), .. } = instr
    {
        *label = change(*label);
    } else if instr.opcode().spec().machine == wam_object::Machine::Gam {
        *instr = instr.with_labels(change);
    }
}

/// The operand of this kind that `args` starts with.
fn operand(kind: OperandKind, args: &[Arg], home: impl Fn(Arg) -> Option<Var>) -> Option<Operand> {
    let register = |arg| match home(arg)? {
        Var::X(number) => Some(X(number)),
        Var::Y(_) => None,
    };
    let value = |arg| match arg {
        Arg::Constant(constant) => Some(Value::Constant(constant)),
        _ => home(arg).map(Value::Var),
    };
    Some(match (kind, args.first().copied()) {
        (OperandKind::MaybeCount, None) => Operand::MaybeCount(None),
        (OperandKind::Inputs, _) => Operand::Inputs(args.iter().copied().map(value).collect::<Option<_>>()?),
        (OperandKind::Input, Some(arg)) => Operand::Input(value(arg)?),
        (OperandKind::Read, Some(arg)) => Operand::Read(home(arg)?),
        (OperandKind::MaybeRead, arg) => Operand::MaybeRead(arg.and_then(&home)),
        (OperandKind::Write, Some(arg)) => Operand::Write(home(arg)?),
        (OperandKind::ReadArg, Some(arg)) => Operand::ReadArg(register(arg)?),
        (OperandKind::WriteArg, Some(arg)) => Operand::WriteArg(register(arg)?),
        (OperandKind::Goto, Some(Arg::Mark(mark))) => Operand::Goto(Label(mark.0)),
        (OperandKind::Alternative, Some(Arg::Mark(mark))) => Operand::Alternative(Label(mark.0)),
        (_, Some(Arg::Mark(mark))) => Operand::Branch(Target::Label(Label(mark.0))),
        (_, Some(Arg::Fail)) => Operand::Branch(Target::Fail),
        (_, Some(Arg::Constant(constant))) => Operand::Constant(constant),
        (_, Some(Arg::Functor(functor))) => Operand::Functor(functor),
        (_, Some(Arg::Predicate(predicate))) => Operand::Predicate(predicate),
        (_, Some(Arg::Count(count))) => Operand::Count(count),
        (_, Some(Arg::Relation(relation))) => Operand::Comparison(relation),
        (_, Some(Arg::Type(class))) => Operand::Type(class),
        (_, Some(Arg::Virtual(_) | Arg::Argument(_)) | None) => return None,
    })
}
