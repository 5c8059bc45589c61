//! Binutils and a virtual machine for Warren Abstract Machine code.
