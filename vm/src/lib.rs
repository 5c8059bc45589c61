//! A fast, safe virtual machine for verified WAM code.
