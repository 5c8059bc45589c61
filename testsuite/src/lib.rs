//! The end-to-end tests and the benchmark of wam-tools.
