//! The options that set up a machine.

use std::env;
use std::ffi::OsString;

use super::watching::WatchOptions;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "The machine")]
pub struct MachineOptions {
    /// Interpret the code instead of compiling it to native code
    #[arg(long)]
    pub(super) no_jit: bool,
    /// Raise resource_error past SIZE bytes, such as 64M or 2G [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub(super) memory: Option<usize>,
    /// End the run after N calls, retries and backward jumps
    #[arg(long, value_name = "N")]
    pub(super) max_steps: Option<u64>,
    /// Leave the program only the standard streams: no files, processes or environment
    #[arg(long)]
    pub(super) sandbox: bool,
    /// Print time, inferences, memory and collections to standard error
    #[arg(long)]
    pub(super) stats: bool,
    /// Write /tmp/perf-PID.map, so that `perf` names predicates
    #[arg(long)]
    pub(super) perf_map: bool,
    /// Arguments for the program
    #[arg(last = true, value_name = "ARG", help_heading = None)]
    pub(super) arguments: Vec<OsString>,
    #[command(flatten)]
    pub(super) watching: WatchOptions,
}

impl MachineOptions {
    pub(super) fn for_machine(&self, program: &str) -> wam_vm::Options {
        let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty() && value != "0");
        let arguments = self.arguments.iter().map(|argument| argument.to_string_lossy().into_owned());
        let mut options = wam_vm::Options::default();
        options.jit = !self.no_jit && !is_set("WAM_NO_JIT");
        options.collect_always = is_set("WAM_COLLECT_ALWAYS");
        options.optimise = !is_set("WAM_NO_OPTIMISE");
        options.literal = is_set("WAM_LITERAL");
        options.memory = self.memory.unwrap_or(options.memory);
        options.max_steps = self.max_steps;
        options.sandbox = self.sandbox;
        options.count_inferences = self.stats;
        options.perf_map = self.perf_map;
        options.arguments = [program.to_owned()].into_iter().chain(arguments).collect();
        options
    }
}

/// `K`, `KB` and `KiB` all mean 1024.
fn parse_size(text: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a size such as 500000, 64M or 1.5G";
    let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
    let unit = unit.trim().to_uppercase();
    let prefix =
        unit.strip_suffix("IB").filter(|prefix| !prefix.is_empty()).or(unit.strip_suffix('B')).unwrap_or(&unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|known| *known == prefix).ok_or(EXPECTED)?;
    match number.parse::<f64>().map_err(|_| EXPECTED)? * 1024f64.powi(power as i32) {
        ..1.0 => Err("the size must be more than zero"),
        bytes if bytes >= isize::MAX as f64 => Err("no machine has that much memory"),
        bytes => Ok(bytes as usize),
    }
}

#[cfg(test)]
mod tests {
    use super::parse_size;

    #[test]
    fn sizes_take_binary_units_in_any_spelling() {
        for (text, bytes) in
            [("4096", 4096), ("64k", 64 << 10), ("64MB", 64 << 20), ("1.5GiB", 3 << 29), ("2 m", 2 << 20)]
        {
            assert_eq!(parse_size(text), Ok(bytes), "{text}");
        }
        for text in ["", "M", "0", "-1", "1.2.3", "12Q", "1iB", "99999999999T"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }
}
