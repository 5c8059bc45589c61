//! The C functions that `pl2wam` calls for inlined built-ins, as ordinary instructions.

use super::Assembler;
use super::operands::Operand;
use crate::codes::{BAD_OPERAND, FOREIGN_CODE};
use crate::fault::{Fault, Parsed};
use crate::stored;
use wam_object::instr::{Instr, Relation, Target, TermType, Value, Var};
use wam_object::{Constant, Place};
use wam_syntax::Term;

#[derive(Clone, Copy)]
enum Meaning {
    /// An evaluable functor.
    Function(&'static str, usize),
    /// An evaluable functor whose second argument is 1.
    Step(&'static str),
    Compare(Relation),
    Order(Relation),
    Type(TermType),
    /// A system predicate.
    Predicate(&'static str, usize),
    Fail,
    Nothing,
}

/// Covers 1.4.5 and 1.6.0, which renamed some functions but gave no name a new meaning.
fn meaning(function: &str) -> Option<Meaning> {
    let without = |prefix| function.strip_prefix(prefix).map(|name| name.strip_prefix("Fast_").unwrap_or(name));
    match function {
        _ if let Some(name) = without("Pl_Fct_") => evaluable(name),
        _ if let Some(name) = without("Pl_Blt_") => built_in(name),
        "Pl_Un_Integer_Check" => Some(Meaning::Predicate("=", 2)),
        "Pl_Set_Bip_Name_Untagged_2" | "Pl_Set_Bip_Name_2" | "Pl_Emit_BC_Execute_Wrapper" => Some(Meaning::Nothing),
        _ => None,
    }
}

#[rustfmt::skip]
fn evaluable(name: &str) -> Option<Meaning> {
    const FUNCTIONS: [&[(&str, &str)]; 3] = [
        &[("PI", "pi"), ("E", "e"), ("Epsilon", "epsilon")],
        &[
            ("Neg", "-"), ("Abs", "abs"), ("Sign", "sign"), ("Not", "\\"), ("LSB", "lsb"), ("MSB", "msb"),
            ("Popcount", "popcount"), ("Sqrt", "sqrt"), ("Exp", "exp"), ("Log", "log"), ("Log10", "log10"),
            ("Sin", "sin"), ("Cos", "cos"), ("Tan", "tan"), ("Asin", "asin"), ("Acos", "acos"), ("Atan", "atan"),
            ("Sinh", "sinh"), ("Cosh", "cosh"), ("Tanh", "tanh"), ("Asinh", "asinh"), ("Acosh", "acosh"),
            ("Atanh", "atanh"), ("Float", "float"), ("Ceiling", "ceiling"), ("Floor", "floor"), ("Round", "round"),
            ("Truncate", "truncate"), ("Float_Integ_Part", "float_integer_part"),
            ("Float_Integer_Part", "float_integer_part"), ("Float_Fract_Part", "float_fractional_part"),
        ],
        &[
            ("Add", "+"), ("Sub", "-"), ("Mul", "*"), ("Div", "//"), ("Integer_Div", "//"), ("Div2", "div"),
            ("Integer_Div2", "div"), ("Rem", "rem"), ("Mod", "mod"), ("GCD", "gcd"), ("And", "/\\"), ("Or", "\\/"),
            ("Xor", "xor"), ("Shl", "<<"), ("Shr", ">>"), ("Integer_Pow", "^"), ("IPow", "^"), ("Float_Div", "/"),
            ("Pow", "**"), ("Atan2", "atan2"), ("Log_Radix", "log"), ("Min", "min"), ("Max", "max"),
        ],
    ];
    match name {
        "Inc" => Some(Meaning::Step("+")),
        "Dec" => Some(Meaning::Step("-")),
        _ => look_up(&FUNCTIONS, name).map(|(functor, arity)| Meaning::Function(functor, arity)),
    }
}

#[rustfmt::skip]
fn built_in(name: &str) -> Option<Meaning> {
    const PREDICATES: [&[(&str, &str)]; 4] = [
        &[],
        &[
            ("Ground", "ground"), ("List", "is_list"), ("Partial_List", "partial_list"),
            ("List_Or_Partial_List", "list_or_partial_list"), ("G_Inc", "g_inc"), ("G_Dec", "g_dec"),
        ],
        &[
            ("Univ", "=.."), ("G_Assign", "g_assign"), ("G_Assignb", "g_assignb"), ("G_Link", "g_link"),
            ("G_Read", "g_read"), ("G_Array_Size", "g_array_size"), ("G_Inco", "g_inco"), ("G_Deco", "g_deco"),
            ("G_Inc_2", "g_inc"), ("G_Dec_2", "g_dec"), ("G_Set_Bit", "g_set_bit"), ("G_Reset_Bit", "g_reset_bit"),
            ("G_Test_Set_Bit", "g_test_set_bit"), ("G_Test_Reset_Bit", "g_test_reset_bit"),
        ],
        &[("Functor", "functor"), ("Arg", "arg"), ("Compare", "compare"), ("G_Inc_3", "g_inc"), ("G_Dec_3", "g_dec")],
    ];
    let relation = |name: &str| {
        let position = ["Eq", "Neq", "Lt", "Lte", "Gt", "Gte"].iter().position(|&known| known == name)?;
        Some(Relation::ALL[position])
    };
    let class = TermType::ALL.iter().find(|class| class.keyword().eq_ignore_ascii_case(name));
    Some(match name {
        _ if let Some(relation) = relation(name) => Meaning::Compare(relation),
        _ if let Some(relation) = name.strip_prefix("Term_").and_then(relation) => Meaning::Order(relation),
        _ if let Some(&class) = class => Meaning::Type(class),
        // There is no constraint solver, so no term is one of its variables.
        "Generic_Var" => Meaning::Type(TermType::Var),
        "Non_Var" | "Non_Generic_Var" => Meaning::Type(TermType::Nonvar),
        "Fd_Var" => Meaning::Fail,
        "Non_Fd_Var" => Meaning::Nothing,
        _ => look_up(&PREDICATES, name).map(|(predicate, arity)| Meaning::Predicate(predicate, arity))?,
    })
}

/// The Prolog name and arity of a C name, in a table with one row for each arity.
fn look_up(table: &[&[(&str, &'static str)]], name: &str) -> Option<(&'static str, usize)> {
    let in_row = |row: &[(&str, &'static str)]| row.iter().find(|(known, _)| *known == name).map(|&(_, prolog)| prolog);
    table.iter().enumerate().rev().find_map(|(arity, row)| Some((in_row(row)?, arity)))
}

pub(super) fn refusal(function: Operand) -> Box<Fault> {
    let name = function.atom().unwrap_or("?");
    Fault::new(
        FOREIGN_CODE,
        function.span(),
        format!("this code calls the C function `{name}`, and C cannot be linked"),
    )
    .help("write the predicate in Prolog or in assembly")
}

impl Assembler<'_> {
    pub(super) fn c_call(
        &mut self,
        name: Operand,
        options: Operand,
        inputs: Operand,
        place: Place,
    ) -> Parsed<Option<Instr>> {
        let function = name.atom()?;
        let meaning = meaning(function).ok_or_else(|| refusal(name))?;
        let otherwise = Target::Fail;
        Ok(Some(match meaning {
            Meaning::Nothing => return Ok(None),
            Meaning::Fail => Instr::Fail,
            Meaning::Compare(relation) => {
                let [left, right, _] = self.inputs(function, inputs, 2)?;
                Instr::TestNumber { relation, left, right, otherwise }
            }
            Meaning::Order(relation) => {
                let [left, right, _] = self.inputs(function, inputs, 2)?;
                Instr::TestOrder { relation, left, right, otherwise }
            }
            Meaning::Type(class) => match self.inputs(function, inputs, 1)? {
                [Value::Var(term), ..] => Instr::TestType { class, term, otherwise },
                _ => return Err(inputs.expected("a register to test")),
            },
            Meaning::Predicate(name, arity) => {
                let arguments = self.inputs(function, inputs, arity)?[..arity].into();
                Instr::Invoke { callee: self.system_predicate(name, arity as u32, place), arguments }
            }
            Meaning::Step(name) => {
                let [left, ..] = self.inputs(function, inputs, 1)?;
                let one = Value::Constant(self.builder.constant(Constant::Integer(1.into())));
                self.computation(name, &[left, one], options)?
            }
            Meaning::Function(name, arity) => {
                let values = self.inputs(function, inputs, arity)?;
                self.computation(name, &values[..arity], options)?
            }
        }))
    }

    /// The `arity` elements of `list`, followed by fillers.
    fn inputs(&mut self, function: &str, list: Operand, arity: usize) -> Parsed<[Value; 3]> {
        let mut values = [Value::Var(Var::X(0)); 3];
        if list.elements().count() != arity {
            return Err(Fault::new(BAD_OPERAND, list.span(), format!("`{function}` takes {arity} arguments")));
        }
        for (value, element) in values.iter_mut().zip(list.elements()) {
            *value = element?.value(&mut self.builder)?;
        }
        Ok(values)
    }

    fn computation(&mut self, name: &str, arguments: &[Value], options: Operand) -> Parsed<Instr> {
        let register = options.elements().flatten().find(|option| matches!(option.get(), Term::Compound("x" | "y", _)));
        let result =
            register.ok_or_else(|| options.expected("`x(N)` or `y(N)` among the options, for the result"))?.var()?;
        Ok(match (name, arguments) {
            ("+", &[left, right]) => Instr::Add { result, left, right },
            ("-", &[left, right]) => Instr::Sub { result, left, right },
            ("*", &[left, right]) => Instr::Mul { result, left, right },
            _ => {
                let function = stored::functor(&mut self.builder, name, arguments.len() as u32);
                Instr::Compute { result, function, arguments: arguments.into() }
            }
        })
    }
}
