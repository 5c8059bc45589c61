//! Decisions read from a fuzzer's bytes, so that a small change to the bytes is a small change to the mutant.

pub struct Choices<'a>(std::slice::Iter<'a, u8>);

impl<'a> Choices<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Choices(bytes.iter())
    }

    /// It is 0 once the bytes have run out, and for a limit of 0.
    pub fn below(&mut self, limit: usize) -> usize {
        let bytes = self.0.by_ref().take(if limit > 64 { 2 } else { 1 });
        bytes.fold(0, |number, &byte| number << 8 | usize::from(byte)) % limit.max(1)
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }
}
