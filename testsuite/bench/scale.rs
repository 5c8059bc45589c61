//! The section on large programs: building beside gplc, and what ten times the input costs.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use wam_testsuite::tools;

use crate::engine::Engine::{Gplc, Native};
use crate::measure::{self, Measurement};
use crate::report::Bound::{AtLeast, AtMost};
use crate::report::{Report, figure};
use crate::{Options, Result};

const GROWTH: u64 = 10;
const CLAUSES_PER_PREDICATE: u64 = 10;
const PREDICATES_PER_OBJECT: u64 = 50;

/// A kind of input. Every program prints `done` once it has been through all its predicates, or to its last clause.
struct Workload {
    name: &'static str,
    /// The smaller of its two sizes.
    size: f64,
    /// The text of each file.
    generate: fn(u64) -> Vec<String>,
}

const WORKLOADS: [Workload; 4] = [
    Workload { name: "predicates", size: 10_000.0, generate: |count| vec![chain(0..count, count, 1)] },
    Workload {
        name: "clauses",
        size: 100_000.0,
        generate: |count| {
            let count = count.div_ceil(CLAUSES_PER_PREDICATE);
            vec![chain(0..count, count, CLAUSES_PER_PREDICATE)]
        },
    },
    Workload { name: "facts", size: 100_000.0, generate: |count| vec![stored_facts(count)] },
    Workload {
        name: "objects",
        size: 200.0,
        generate: |count| {
            let starts = (0..count).map(|number| number * PREDICATES_PER_OBJECT);
            starts.map(|start| chain(start..start + PREDICATES_PER_OBJECT, count * PREDICATES_PER_OBJECT, 1)).collect()
        },
    },
];

/// Each step's name and command, in the order in which they depend on each other.
const STEPS: [(&str, &[&str]); 4] = [
    ("assemble", &["wam-as", "0.wam"]),
    ("link", &["wam-ld", "@objects", "-o", "main.wx"]),
    ("link and prune", &["wam-ld", "@objects", "--gc-predicates", "-o", "main.wx"]),
    ("load and run", &["wam-vm", "main.wx"]),
];

pub fn run(options: &Options, folder: &Path, report: &mut Report) -> Result<()> {
    report.paragraph("## Large programs");
    let header = ["Input", "Step", "ms", "ms at 10x", "Growth", "MiB", "MiB at 10x", "Growth"];
    let mut rows = vec![header.map(String::from).to_vec()];
    let (mut growths, mut is_complete, mut over_gplc) = (Vec::new(), true, None);
    for workload in WORKLOADS.iter().filter(|workload| options.wants_program(workload.name)) {
        eprintln!("measuring {}", workload.name);
        let size = options.scaled(workload.size);
        let folders = [size, size * GROWTH].map(|size| prepare(workload, size, folder));
        let Some(folders) =
            report.unless_failed(workload.name, Native, folders.into_iter().collect::<Result<Vec<_>>>())
        else {
            is_complete = false;
            continue;
        };
        // Each of many objects is as large as before, so assembling one shows no growth.
        for (step, words) in &STEPS[usize::from(workload.name == "objects")..] {
            let commands = folders.iter().map(|folder| tool(words, folder)).collect();
            let Some(results) = report.unless_failed(workload.name, Native, interleave(commands, options.runs)) else {
                is_complete = false;
                break;
            };
            let (small, large) = (&results[0], &results[1]);
            if words[0] == "wam-vm" && results.iter().any(|result| result.answer != "done") {
                report.unless_failed::<()>(workload.name, Native, Err("it does not print `done`".into()));
            }
            let (time, memory) = (large.seconds / small.seconds, large.peak_mib / small.peak_mib);
            growths.push([time, memory]);
            let figures =
                [small.seconds * 1000.0, large.seconds * 1000.0, time, small.peak_mib, large.peak_mib, memory];
            let labels = [format!("{size} {}", workload.name), step.to_string()];
            rows.push(labels.into_iter().chain(figures.map(|value| figure(Some(value), 1))).collect());
        }
        if workload.name == "predicates" && !options.engines(&[Gplc]).is_empty() {
            let speed = beside_gplc(&folders[0], options.runs, report);
            over_gplc = report.unless_failed(workload.name, Gplc, speed);
        }
    }
    report.paragraph("CPU time and peak resident memory, for an input and for ten times that input:");
    report.table(&rows);
    let worst = |of: usize| growths.iter().map(|growth| growth[of]).reduce(f64::max).filter(|_| is_complete);
    report.targets(&[
        ("wam-as and wam-ld over gplc", over_gplc, AtLeast(30.0)),
        ("time for ten times the input, worst step", worst(0), AtMost(13.0)),
        ("memory for ten times the input, worst step", worst(1), AtMost(13.0)),
    ]);
    Ok(())
}

/// How many times as fast as gplc the assembler and the linker are together.
fn beside_gplc(folder: &Path, runs: u32, report: &mut Report) -> Result<f64> {
    let mut gplc = Command::new("gplc");
    gplc.args(["--no-top-level", "-o", "native", "0.wam"]).current_dir(folder);
    let results = interleave(vec![tool(STEPS[0].1, folder), tool(STEPS[1].1, folder), gplc], runs)?;
    let (ours, theirs) = ((results[0].seconds + results[1].seconds) * 1000.0, results[2].seconds * 1000.0);
    let megabytes = fs::metadata(folder.join("0.wam"))?.len() as f64 / 1e6;
    report.paragraph(&format!(
        "For a `.wam` file of {megabytes:.1} MB, `wam-as` and `wam-ld` take {ours:.1} ms, and `gplc` {theirs:.0} ms."
    ));
    Ok(theirs / ours)
}

fn tool(words: &[&str], folder: &Path) -> Command {
    let mut command = tools::command(words[0]);
    command.args(&words[1..]).current_dir(folder);
    command
}

fn interleave(mut commands: Vec<Command>, runs: u32) -> Result<Vec<Measurement>> {
    let mut samples: Vec<_> = commands.iter().map(|_| Vec::new()).collect();
    for _ in 0..runs {
        for (command, samples) in commands.iter_mut().zip(&mut samples) {
            samples.push(measure::once(command)?);
        }
    }
    samples.iter().map(|runs| measure::summarise(runs)).collect()
}

/// Writes the files `0.wam`, `1.wam` and so on, their objects, and the list of those.
fn prepare(workload: &Workload, size: u64, parent: &Path) -> Result<PathBuf> {
    let folder = parent.join(format!("{size}-{}", workload.name));
    fs::create_dir_all(&folder)?;
    let mut objects = String::new();
    for (number, text) in (workload.generate)(size).into_iter().enumerate() {
        let source = format!("{number}.wam");
        fs::write(folder.join(&source), text)?;
        measure::once(&mut tool(&["wam-as", &source], &folder))?;
        objects += &format!("{number}.wo\n");
    }
    fs::write(folder.join("objects"), objects)?;
    Ok(folder)
}

/// In GNU Prolog's notation, a `part` of a chain of `length` predicates. The last clause of each calls the next.
fn chain(part: Range<u64>, length: u64, clauses: u64) -> String {
    let predicate = |name: String, line: u64, code: String| {
        format!("predicate({name},{line},static,private,monofile,global,[\n{code}]).\n\n")
    };
    let mut text = format!("file_name('part{}.pl').\n\n", part.start);
    if part.start == 0 {
        let code = "    put_atom(key0,0),\n    put_atom(done,1),\n    execute(step0/2)";
        text += &format!("directive(1,user,[\n{code}]).\n\n");
        text += &predicate(format!("step{length}/2"), 1, "    put_value(x(1),0),\n    execute(write/1)".into());
    }
    for number in part {
        let mut code = String::new();
        for clause in 1..clauses {
            let choice = if clause == 1 { "try_me_else" } else { "retry_me_else" };
            code +=
                &format!("    {choice}({clause}),\n    get_integer({clause},0),\n    proceed,\n\nlabel({clause}),\n");
        }
        code += if clauses > 1 { "    trust_me_else_fail,\n" } else { "" };
        let next = number + 1;
        code += &format!("    get_atom(key{number},0),\n    get_value(x(1),1),\n    put_atom(key{next},0),\n");
        code += &format!("    execute(step{next}/2)");
        text += &predicate(format!("step{number}/2"), number + 2, code);
    }
    text
}

fn stored_facts(count: u64) -> String {
    let mut text = format!(
        ".dynamic fact/2\nmain/0:\n    allocate 1\n    put_constant {count}, A1\n    put_variable Y1, A2\n    \
         call fact/2\n    put_unsafe_value Y1, A1\n    deallocate\n    execute write/1\n"
    );
    text.extend((1..count).map(|number| format!(".clause fact({number}, key{number}).\n")));
    text + &format!(".clause fact({count}, done).\n")
}
