//! Arithmetic: the evaluable functions, and evaluating terms.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Add,
}
