//! The compiler: Prolog clauses to WAM modules.
