//! How a machine is set up.

use crate::engine;

/// Start from `Options::default()` and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Compile to native code where the processor and the system allow it. On by default.
    pub jit: bool,
    /// The bytes that stacks, atoms and clauses may take together; 1 GiB by default. More raises `resource_error`.
    pub memory: usize,
    /// The most calls, retries and backward jumps in the machine's life. More is [`Error::StepLimit`](crate::Error).
    pub max_steps: Option<u64>,
    /// Leave the program only the standard streams: no files, processes or environment.
    pub sandbox: bool,
    /// The program's name, and then its arguments.
    pub arguments: Vec<String>,
    /// Count inferences for [`Statistics`](crate::Statistics), which costs a little time.
    pub count_inferences: bool,
    /// Write `/tmp/perf-PID.map`, so that `perf` names predicates.
    pub perf_map: bool,
    /// Off, code runs clause by clause as it was written. For testing the optimiser.
    #[doc(hidden)]
    pub optimise: bool,
    /// Run the program's WAM code one instruction at a time, as an observer would see it. For testing the optimiser.
    #[doc(hidden)]
    pub literal: bool,
    /// Collect garbage at every opportunity. For testing the collector.
    #[doc(hidden)]
    pub collect_always: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            jit: true,
            memory: 1 << 30,
            max_steps: None,
            sandbox: false,
            arguments: vec!["wam".to_owned()],
            count_inferences: false,
            perf_map: false,
            optimise: true,
            literal: false,
            collect_always: false,
        }
    }
}

impl From<Options> for engine::Options {
    fn from(options: Options) -> Self {
        let Options { memory, max_steps, sandbox, arguments, count_inferences, optimise, collect_always, .. } = options;
        engine::Options {
            memory,
            max_steps,
            count_steps: count_inferences,
            collect_always,
            optimise,
            sandbox,
            arguments,
        }
    }
}
