//! What a machine has used so far.

use std::fmt;
use std::time::Duration;

/// It displays as a few lines for people.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Statistics {
    /// Since the machine was made.
    pub elapsed: Duration,
    /// Calls, retries and backward jumps. None unless the options count or limit them.
    pub inferences: Option<u64>,
    /// The most seen in use, at a collection, an exception or a solution, or now.
    pub peak_bytes: usize,
    pub collections: u64,
    pub collection_time: Duration,
    pub compiled_predicates: u64,
    pub compile_time: Duration,
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let milliseconds = |time: Duration| time.as_secs_f64() * 1000.0;
        writeln!(f, "time         {:.2} ms", milliseconds(self.elapsed))?;
        if let Some(count) = self.inferences {
            writeln!(
                f,
                "inferences   {count} ({:.1} million a second)",
                count as f64 / self.elapsed.as_secs_f64() / 1e6
            )?;
        }
        writeln!(f, "memory       {} KiB at most", self.peak_bytes.div_ceil(1024))?;
        writeln!(f, "collections  {} in {:.2} ms", self.collections, milliseconds(self.collection_time))?;
        write!(f, "compiled     {} predicates in {:.2} ms", self.compiled_predicates, milliseconds(self.compile_time))
    }
}
