//! Templates for arithmetic on floats, unboxed within an expression.
//!
//! An operand may turn out to be an integer. It is then held as the float of the same value, while that is exact, and
//! a bit of `edx` for each register says which values are true floats.

use super::emitter::*;
use super::integers::{Escapes, is_integral};
use crate::arith::Function;
use crate::ir::{Expr, Loc};
use crate::store::{Cell, Number, REGISTER_COUNT, SCRATCH_REGISTERS, TAG_BITS, Tag};
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};
use wam_object::instr::Relation;

/// The register after those that hold operands.
const SPARE: u8 = 15;
/// Integers of fewer bits than this, with their sign, are floats too.
const EXACT_BITS: u32 = 53;

/// Whether an expression's value is a float.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Floatness {
    Never,
    Maybe,
    Always,
}

/// None if these templates cannot work it out.
pub fn floatness(expr: &Expr) -> Option<Floatness> {
    floatness_within(expr, SPARE - 1)
}

/// The address of a function of one float whose only errors show as a result that is not finite.
fn library_function(function: Function) -> Option<usize> {
    macro_rules! method {
        ($name:ident) => {{
            extern "C" fn call(operand: f64) -> f64 {
                operand.$name()
            }
            Some(call as *const () as usize)
        }};
    }
    match function {
        Function::Sin => method!(sin),
        Function::Cos => method!(cos),
        Function::Atan => method!(atan),
        Function::Exp => method!(exp),
        Function::Log => method!(ln),
        _ => None,
    }
}

fn floatness_within(expr: &Expr, registers: u8) -> Option<Floatness> {
    use Function::*;
    let most = |operands: &[Expr]| {
        let kinds = (1..).zip(operands).map(|(taken, operand)| {
            floatness_within(operand, (registers + 1).checked_sub(taken).filter(|&left| left > 0)?)
        });
        kinds.collect::<Option<Vec<_>>>()?.into_iter().max()
    };
    match expr {
        Expr::Value(_) => Some(Floatness::Maybe),
        Expr::Number(Number::Float(value)) => value.is_finite().then_some(Floatness::Always),
        Expr::Number(Number::Int(value)) => (value.unsigned_abs() < 1 << (EXACT_BITS - 1)).then_some(Floatness::Never),
        Expr::Apply(Add | Sub | Mul | Neg | Abs | Plus, operands) => most(operands),
        Expr::Apply(Divide | Float | Sqrt, operands) => most(operands).map(|_| Floatness::Always),
        Expr::Apply(function, operands) if library_function(*function).is_some() => {
            most(operands).map(|_| Floatness::Always)
        }
        Expr::Apply(Min | Max, _) => None,
        _ => is_integral(expr).then_some(Floatness::Never),
    }
}

impl<'a> Emitter<'a> {
    pub fn evaluate_float(&mut self, to: Loc, expr: &Expr, slow: DynamicLabel) {
        if self.float(expr, 0, slow) != Floatness::Always {
            asm!(self; test dl, 1; jz =>slow);
        }
        self.require_finite(0, slow);
        self.set_constant(Place::Memory(HEAP, 0), Cell::FLOAT_HEADER, RAX);
        asm!(self; movsd [heap + 8], xmm0);
        self.set_with(to, RAX, |emitter, register| emitter.address(register, HEAP, Tag::Float as i32));
        self.take_heap(2);
    }

    pub fn compare_floats(
        &mut self,
        relation: Relation,
        left: &Expr,
        right: &Expr,
        exit: DynamicLabel,
        slow: DynamicLabel,
    ) {
        for (register, side) in (0..).zip([left, right]) {
            self.float(side, register, slow);
            if let Expr::Apply(..) = side {
                self.require_finite(register, slow);
            }
        }
        asm!(self; ucomisd xmm0, xmm1; jp =>slow);
        let fails = match relation {
            Relation::Eq => Condition::EQUAL.negated(),
            Relation::Ne => Condition::EQUAL,
            Relation::Lt => Condition::BELOW.negated(),
            Relation::Ge => Condition::BELOW,
            Relation::Gt => Condition::ABOVE.negated(),
            Relation::Le => Condition::ABOVE,
        };
        self.jump_if(fails, exit);
    }

    /// What is not finite stays so through every operation here, but as a divisor.
    fn require_finite(&mut self, register: u8, slow: DynamicLabel) {
        asm!(self; movaps Rx(SPARE), Rx(register); subsd Rx(SPARE), Rx(register); ucomisd Rx(SPARE), Rx(SPARE); jp =>slow);
    }

    /// Converts the integer in `rax`, if that is exact.
    fn convert(&mut self, register: u8, slow: DynamicLabel) {
        asm!(self
            ; mov rcx, rax
            ; sar rcx, EXACT_BITS as i8 - 1
            ; inc rcx
            ; cmp rcx, 1
            ; ja =>slow
            ; xorps Rx(register), Rx(register)
            ; cvtsi2sd Rx(register), rax
        );
    }

    /// Leaves the value in a register. Its bit of `edx` is right only if the answer is `Maybe`.
    fn float(&mut self, expr: &Expr, register: u8, slow: DynamicLabel) -> Floatness {
        let (kind, bit) = (floatness(expr).unwrap_or(Floatness::Never), 1 << register);
        match expr {
            Expr::Value(loc) => self.float_value(*loc, register, slow),
            Expr::Number(number) => {
                let value = match *number {
                    Number::Int(value) => value as f64,
                    Number::Float(value) => value,
                    Number::Big(_) => f64::NAN,
                };
                self.constant(RAX, value.to_bits());
                asm!(self; movq Rx(register), rax);
            }
            Expr::Apply(..) if kind == Floatness::Never && is_integral(expr) => {
                let kept = Place::in_bank(REGISTER_COUNT + SCRATCH_REGISTERS - 1);
                self.store(kept, RDX);
                self.integer(expr, 0, Escapes { unbound: slow, operand: slow, result: slow });
                self.load(RDX, kept);
                self.convert(register, slow);
            }
            Expr::Apply(function, operands) => {
                let kinds: Vec<_> =
                    (register..).zip(operands).map(|(register, operand)| self.float(operand, register, slow)).collect();
                self.operate(*function, register, slow);
                if kind == Floatness::Maybe {
                    if kinds[0] == Floatness::Never {
                        asm!(self; and edx, !bit);
                    }
                    if kinds.get(1) == Some(&Floatness::Maybe) {
                        asm!(self; mov ecx, edx; shr ecx, 1; and ecx, bit; or edx, ecx);
                    }
                    self.keep_exact(register, slow);
                }
            }
        }
        kind
    }

    fn float_value(&mut self, loc: Loc, register: u8, slow: DynamicLabel) {
        let (term, done, bit) = (self.changeable(loc, RAX), self.label(), 1 << register);
        let other = self.rarely(move |emitter| {
            emitter.test_tag(term, Tag::Int, RAX);
            asm!(emitter; jnz =>slow; sar rax, TAG_BITS as i8; and edx, !bit);
            emitter.convert(register, slow);
            emitter.jump(done);
        });
        self.expect_tag(term, Tag::Float, RCX, slow, other);
        asm!(self; movsd Rx(register), [rcx + 8]; or edx, bit; =>done);
    }

    /// The result of an operation on integers must be exact too, and is never `-0.0`.
    fn keep_exact(&mut self, register: u8, slow: DynamicLabel) {
        let done = self.label();
        let integer = self.rarely(move |emitter| {
            asm!(emitter; cvttsd2si rax, Rx(register));
            emitter.convert(register, slow);
            emitter.jump(done);
        });
        asm!(self; test edx, 1 << register; jz =>integer; =>done);
    }

    /// Applies `function` to a register and, if it takes two operands, the next.
    fn operate(&mut self, function: Function, left: u8, slow: DynamicLabel) {
        let right = left + 1;
        match function {
            Function::Add => asm!(self; addsd Rx(left), Rx(right)),
            Function::Sub => asm!(self; subsd Rx(left), Rx(right)),
            Function::Mul => asm!(self; mulsd Rx(left), Rx(right)),
            Function::Divide => {
                self.require_finite(right, slow);
                asm!(self; divsd Rx(left), Rx(right));
            }
            Function::Sqrt => asm!(self; sqrtsd Rx(left), Rx(left)),
            Function::Neg => asm!(self; movq rax, Rx(left); btc rax, 63; movq Rx(left), rax),
            Function::Abs => asm!(self; movq rax, Rx(left); btr rax, 63; movq Rx(left), rax),
            _ => library_function(function).into_iter().for_each(|address| self.call_library(address, left, slow)),
        }
    }

    /// Calls a function of one float on a register, keeping those below it.
    fn call_library(&mut self, function: usize, register: u8, slow: DynamicLabel) {
        self.require_finite(register, slow);
        let kept = i32::from(register.next_multiple_of(2)) * CELL;
        asm!(self; sub rsp, kept);
        (0..register).for_each(|lower| asm!(self; movsd [rsp + i32::from(lower) * CELL], Rx(lower)));
        asm!(self; movaps xmm0, Rx(register); mov rax, QWORD function as i64);
        self.call(self.stubs.call_keeping_registers);
        asm!(self; movaps Rx(register), xmm0);
        (0..register).for_each(|lower| asm!(self; movsd Rx(lower), [rsp + i32::from(lower) * CELL]));
        asm!(self; add rsp, kept);
    }
}
