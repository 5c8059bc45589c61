//! Properties of the file format and of `wam-objdump`'s views, over generated modules.

mod assembly;
mod editors;
mod elf;
mod generate;
mod readers;
mod released;
mod views;
