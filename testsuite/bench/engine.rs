//! The ways to build and run a Prolog program.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use wam_testsuite::process::Finished;
use wam_testsuite::{peers, tools};

use crate::{Result, measure, own_files, own_programs};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Engine {
    /// wam-vm on pl2wam's default output
    Native,
    /// wam-vm --no-jit on pl2wam's default output
    Interpreter,
    /// wam-vm on wam-cc's output
    Source,
    /// gplc --fast-math
    Gplc,
    /// swipl -O, precompiled, with the lists and strings of ISO Prolog
    Swipl,
}

/// `gplc --fast-math` takes every number for an integer, so these are compiled without it.
const USES_FLOATS: [&str; 1] = ["floats"];

/// GNU Prolog's stacks do not grow. These sizes, in KiB, cost nothing until they are touched.
const GNU_STACKS: [(&str, &str); 2] = [("GLOBALSZ", "262144"), ("LOCALSZ", "65536")];

/// A program, ready to run on one engine.
pub struct Built {
    engine: Engine,
    folder: PathBuf,
}

pub fn program_name(source: &Path) -> String {
    source.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

impl Engine {
    pub fn name(self) -> &'static str {
        match self {
            Engine::Native => "native",
            Engine::Interpreter => "interpreter",
            Engine::Source => "source",
            Engine::Gplc => "gplc",
            Engine::Swipl => "swipl",
        }
    }

    pub fn is_installed(self) -> bool {
        match self {
            Engine::Native | Engine::Interpreter => peers::find("pl2wam").is_some(),
            Engine::Source => true,
            Engine::Gplc | Engine::Swipl => peers::find(self.name()).is_some(),
        }
    }

    /// Builds `source` in a folder of its own under `parent`, beside all that it may include.
    pub fn build(self, source: &Path, parent: &Path) -> Result<Built> {
        let name = program_name(source);
        let folder = parent.join(&name).join(self.name());
        fs::create_dir_all(&folder)?;
        let common = Some(source.with_file_name("common.pl")).filter(|path| path.exists());
        for included in own_programs("support")?.into_iter().chain(common) {
            fs::copy(&included, folder.join(included.file_name().unwrap_or_default()))?;
        }
        let hook = if self == Engine::Swipl { "swi-hook.pl" } else { "gnu-hook.pl" };
        fs::copy(own_files("support").join(hook), folder.join("hook.pl"))?;
        // SWI-Prolog would take a program's `string/1` for its own type test, and so skip the program's work.
        let text = fs::read(source)?;
        let renamed = || String::from_utf8_lossy(&text).replace("string(", "a_string(").into_bytes();
        fs::write(folder.join("main.pl"), if self == Engine::Swipl { renamed() } else { text.clone() })?;

        let script = match self {
            Engine::Native | Engine::Interpreter => "pl2wam main.pl && wam build main.wam -o main.wx",
            Engine::Source => "wam build main.pl -o main.wx",
            Engine::Gplc if USES_FLOATS.contains(&&*name) => "gplc --no-top-level -o main main.pl",
            Engine::Gplc => "gplc --no-top-level --fast-math -o main main.pl",
            Engine::Swipl => "swipl --traditional -O -q -g 'qcompile(main)' -t halt",
        };
        measure::once(Command::new("sh").args(["-c", script]).env("PATH", tools::search_path()).current_dir(&folder))?;
        Ok(Built { engine: self, folder })
    }
}

impl Built {
    /// Runs the program with `count` as its argument.
    pub fn run(&self, count: u64) -> Result<Finished> {
        let (mut command, arguments): (_, &[&str]) = match self.engine {
            Engine::Native | Engine::Source => (tools::command("wam-vm"), &["main.wx", "--"]),
            Engine::Interpreter => (tools::command("wam-vm"), &["--no-jit", "main.wx", "--"]),
            Engine::Gplc => (Command::new(self.folder.join("main")), &[]),
            Engine::Swipl => {
                (Command::new("swipl"), &["--traditional", "-q", "-g", "q", "-t", "halt", "main.qlf", "--"])
            }
        };
        measure::once(command.args(arguments).arg(count.to_string()).envs(GNU_STACKS).current_dir(&self.folder))
    }
}
