//! The benchmark: whole processes of these tools and of their peers, side by side.

mod chart;
mod engine;
mod gam;
mod lam;
mod measure;
mod memory;
mod pam;
mod report;
mod scale;
mod speed;
mod startup;

use std::path::PathBuf;
use std::process::ExitCode;
use std::{fs, io};

use clap::{Parser, ValueEnum};

use engine::Engine;
use report::Report;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Compare wam-vm with GNU Prolog and SWI-Prolog
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench benchmark --")]
struct Options {
    /// Run only these sections
    sections: Vec<Section>,
    /// Run only these programs
    #[arg(short, long, value_delimiter = ',')]
    programs: Vec<String>,
    /// Run only these engines
    #[arg(short, long, value_delimiter = ',')]
    engines: Vec<Engine>,
    /// Take the median of so many runs
    #[arg(short, long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Multiply the work in a run; at 1, gplc takes about 0.4 s for a program
    #[arg(short, long, default_value_t = 1.0)]
    scale: f64,
    /// Where to write results.md and the charts [default: target/bench]
    #[arg(short, long)]
    output: Option<PathBuf>,
    /// Keep the built programs in this folder, to profile them
    #[arg(short, long)]
    keep: Option<PathBuf>,
    /// Cargo passes this to a benchmark that it wants run.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Section {
    /// The 16 programs that GNU Prolog's ExamplesPl/PROGS lists
    Classic,
    /// Programs of other kinds, in testsuite/bench/varied
    Varied,
    /// Peak memory under gigabytes of garbage, and the cost of a collection
    Memory,
    /// A program that does nothing
    Startup,
    /// Assembling, linking and loading large programs
    Scale,
    /// Tail calls and hashed keys on the LAM
    Lam,
    /// Streams, sleeping agents and determinate code on the PAM
    Pam,
    /// Pure Prolog on the GAM, and proofs under assumptions
    Gam,
}

impl Options {
    fn wants_program(&self, name: &str) -> bool {
        self.programs.is_empty() || self.programs.iter().any(|wanted| wanted == name)
    }

    /// Those of `engines` that are installed and asked for.
    fn engines(&self, engines: &[Engine]) -> Vec<Engine> {
        let wanted = |engine: &Engine| self.engines.is_empty() || self.engines.contains(engine);
        engines.iter().copied().filter(|engine| wanted(engine) && engine.is_installed()).collect()
    }

    fn scaled(&self, count: f64) -> u64 {
        ((count * self.scale).round() as u64).max(1)
    }
}

fn main() -> Result<ExitCode> {
    let options = Options::parse();
    if !options.bench {
        return Ok(ExitCode::SUCCESS);
    }
    let root = wam_testsuite::tools::root();
    let scratch = tempfile::tempdir()?;
    let folder = options.keep.as_ref().map_or(scratch.path().to_owned(), |keep| root.join(keep));
    let output = root.join(options.output.as_deref().unwrap_or("target/bench".as_ref()));
    let mut report = Report::new(output, &options)?;
    for section in
        Section::value_variants().iter().filter(|s| options.sections.is_empty() || options.sections.contains(s))
    {
        match section {
            Section::Classic => speed::classic(&options, &folder, &mut report)?,
            Section::Varied => speed::varied(&options, &folder, &mut report)?,
            Section::Memory => memory::run(&options, &folder, &mut report)?,
            Section::Startup => startup::run(&options, &folder, &mut report)?,
            Section::Gam => gam::run(&options, &folder, &mut report)?,
            Section::Lam => lam::run(&options, &folder, &mut report)?,
            Section::Pam => pam::run(&options, &mut report),
            Section::Scale => scale::run(&options, &folder, &mut report)?,
        }
    }
    report.finish()
}

/// The folder `name` of the benchmark's own Prolog files.
fn own_files(name: &str) -> PathBuf {
    wam_testsuite::tools::root().join("testsuite/bench").join(name)
}

/// The programs in the folder `name`, in order.
fn own_programs(name: &str) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(own_files(name))?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}
