//! What pruning keeps, and how a link is explained.

use crate::fixture::*;
use wam_link::{Input, Options, codes};
use wam_object::{Linkage, Phase};

fn pruning() -> Options {
    Options { prune: true, ..Options::default() }
}

#[test]
fn dead_code_goes_with_its_atoms_and_undefined_calls() {
    let input =
        unit("a").define("used/0", &[]).define("dead/0", &["&secret/0", "missing/0"]).define("main/0", &["used/0"]);
    let image = linked([input.object()], &pruning()).module;
    assert_eq!(defined(&image), ["used/0", "main/0"]);
    assert!(image.atoms.iter().all(|atom| !["dead", "secret", "missing"].contains(&atom)));
}

#[test]
fn a_term_keeps_its_name_at_its_arity_and_above() {
    let library = ["p/0", "p/1", "p/2", "p/12"]
        .iter()
        .fold(unit("b").module("m"), |unit, head| unit.define(head, &[]).linkage(Linkage::Private));
    let image = linked([unit("a").define("main/0", &["&p/2", "&p/1"]).object(), library.object()], &pruning()).module;
    assert_eq!(defined(&image), ["main/0", "m:p/1", "m:p/2", "m:p/12"]);
}

#[test]
fn only_the_stored_clauses_of_live_predicates_keep_names() {
    let tables = unit("a").store("live/1", DYNAMIC, &["p"]).store("dead/1", DYNAMIC, &["q"]);
    let input = tables.define("p/3", &[]).define("q/0", &[]).define("main/0", &["live/1"]);
    let image = linked([input.object()], &pruning()).module;
    assert_eq!(defined(&image), ["live/1", "p/3", "main/0"]);
    assert_eq!(image.clauses.len(), 1);
}

#[test]
fn every_kind_of_root_is_kept() {
    let heads = ["dead/0", "init/0", "named/1", "portray/1", "marked/0"];
    let input = heads.iter().fold(unit("a"), |unit, head| unit.define(head, &[])).with(|last| last.flags.keep = true);
    let options = Options { keep: vec![name("named/1")], ..pruning() };
    assert_eq!(defined(&linked([input.init(Phase::Goal, "init/0").object()], &options).module), heads[1..]);
}

#[test]
fn a_partial_link_prunes_only_local_predicates() {
    let input = unit("a").define("dead/0", &[]).linkage(Linkage::Local).define("p/0", &[]).object();
    assert_eq!(defined(&linked([input], &Options { relocatable: true, ..pruning() }).module), ["p/0"]);
}

#[test]
fn pruning_everything_is_a_warning() {
    let reported = try_link([unit("a").define("p/0", &[]).object()], &pruning());
    assert!(reported.value.is_some());
    assert_eq!(reported.diagnostics.iter().map(|found| found.code).collect::<Vec<_>>(), [codes::NOTHING_KEPT]);
}

#[test]
fn a_long_chain_of_objects_needs_no_deep_stack() {
    let link = |number: u32| unit("a").define(&format!("p{number}/0"), &[&format!("p{}/0", number + 1)]).member();
    let mut inputs: Vec<Input> = (0..20_000).rev().map(link).collect();
    inputs.push(unit("a").define("p20000/0", &[]).define("main/0", &["p0/0"]).object());
    assert_eq!(linked(inputs, &pruning()).module.predicates.len(), 20_002);
}

fn explained() -> [Input; 2] {
    [
        unit("a").define("dead/0", &[]).define("main/0", &["step/0"]).object(),
        unit("b").define("goal/1", &[]).define("step/0", &["&goal/0", "call/1"]).member(),
    ]
}

#[test]
fn why_prints_the_chain_to_a_root() {
    let why = linked(explained(), &Options { why: vec![name("goal/1"), name("dead")], ..pruning() }).why;
    let expected = [
        "goal/1 is kept:",
        "  goal/1 is named by a term in step/0 at b.pl:2",
        "  step/0 is called by main/0 at a.pl:2",
        "  main/0 is the entry",
        "dead/0 is pruned: nothing reaches it",
    ];
    assert_eq!(why.lines().collect::<Vec<_>>(), expected);
}

#[test]
fn the_map_gives_origins_sizes_and_the_start() {
    let linked = linked(explained(), &Options { map: true, ..pruning() });
    let size = linked.module[find(&linked.module, "step/0")].code.as_ref().unwrap().bytes.len();
    let map = linked.map.unwrap();
    let lines: Vec<String> = map.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let step = format!("step/0 {size} 0 exported lib.a(b.wo) b.pl:2");
    for line in ["lib.a(b.wo) step/0, called in a.wo", "entry main/0 a.wo a.pl:2", &step, "call/1"] {
        assert!(lines.iter().any(|found| found == line), "{line} is not in\n{map}");
    }
    assert!(map.split_once("Pruned").unwrap().1.contains("dead/0"));
}
