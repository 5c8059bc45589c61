//! The WAM instruction table, modules, their ELF form and the verifier.
