//! Arithmetic: the evaluable functions, and evaluating terms.
