//! Which definition a call reaches, and what runs at start-up.

use crate::fixture::*;
use wam_link::{Input, Options};
use wam_object::{Linkage, ModuleKind, Phase};

#[test]
fn a_call_goes_to_its_module_then_to_exports_then_to_the_system() {
    let image = image([
        unit("a").module("m").define("go/0", &["p/0", "q/0", "append/3", "write/1"]).object(),
        unit("b").define("p/0", &[]).define("q/0", &[]).define("append/3", &[]).object(),
        unit("c").module("m").define("p/0", &[]).linkage(Linkage::Private).object(),
    ]);
    assert_eq!(callees(&image, "m:go/0"), ["m:p/0@c.pl", "q/0@b.pl", "append/3@b.pl", "system:write/1"]);
    assert_eq!(image[find(&image, "system:write/1")].linkage, Linkage::QualifiedImport);
    assert_eq!(image.kind, ModuleKind::Image);
}

#[test]
fn a_qualified_call_names_its_module() {
    let image = image([
        unit("a")
            .module("k")
            .define("go/0", &["m:p/0", "n:p/0", "user:q/0", "system:append/3", "lists:append/3"])
            .object(),
        unit("b").module("m").define("p/0", &[]).linkage(Linkage::Private).define("q/0", &[]).object(),
        unit("c").module("n").define("p/0", &[]).linkage(Linkage::Private).define("append/3", &[]).object(),
    ]);
    assert_eq!(
        callees(&image, "k:go/0"),
        ["m:p/0@b.pl", "n:p/0@c.pl", "m:q/0@b.pl", "system:append/3", "system:append/3"]
    );
}

#[test]
fn local_predicates_of_one_name_stay_apart() {
    let with_helper = |file, head| unit(file).define("aux/0", &[]).linkage(Linkage::Local).define(head, &["aux/0"]);
    let image = image([with_helper("a", "p/0").object(), with_helper("b", "q/0").object()]);
    assert_eq!(callees(&image, "p/0"), ["aux/0@a.pl"]);
    assert_eq!(callees(&image, "q/0"), ["aux/0@b.pl"]);
}

#[test]
fn a_strong_definition_replaces_a_weak_one_even_for_its_own_object() {
    for module in ["user", "lib"] {
        let weak =
            || unit("w").module(module).define("p/0", &["missing/0"]).flags(WEAK).define("go/0", &["p/0"]).object();
        let strong = || unit("s").define("p/0", &[]).object();
        let go = if module == "user" { "go/0" } else { "lib:go/0" };
        let options = Options { prune: true, keep: vec![name("go/0")], ..Options::default() };
        for inputs in [[weak(), strong()], [strong(), weak()]] {
            assert_eq!(callees(&linked(inputs, &options).module, go), ["p/0@s.pl"]);
        }
    }
}

#[test]
fn the_first_of_two_weak_definitions_wins() {
    let weak = |file| unit(file).define("p/0", &[]).flags(WEAK).object();
    let image = image([weak("a"), weak("b"), unit("c").define("go/0", &["p/0"]).object()]);
    assert_eq!(callees(&image, "go/0"), ["p/0@a.pl"]);
}

#[test]
fn an_undefined_name_may_be_left_to_run_time() {
    let options = Options { allow_undefined: true, ..Options::default() };
    let image = linked([unit("a").module("m").define("go/0", &["later/1"]).object()], &options).module;
    assert_eq!(image[find(&image, "m:later/1")].linkage, Linkage::Import);
}

#[test]
fn declarations_run_before_goals_and_each_in_link_order() {
    let with_inits = |file: &str| {
        let (goal, declaration) = (format!("{file}_goal/0"), format!("{file}_op/0"));
        let defined = unit(file).define(&goal, &[]).define(&declaration, &[]);
        defined.init(Phase::Goal, &goal).init(Phase::Declaration, &declaration).object()
    };
    let image = image([with_inits("b"), with_inits("a")]);
    let order: Vec<_> = image.inits.iter().map(|init| image.indicator(init.goal).name).collect();
    assert_eq!(order, ["b_op", "a_op", "b_goal", "a_goal"]);
}

#[test]
fn the_entry_is_the_option_then_the_declaration_then_main() {
    let program = || unit("a").define("main/0", &[]).define("start/0", &[]).define("other/0", &[]);
    let entry = |input: Input, options: Options| {
        let image = linked([input], &options).module;
        image.entry.map(|id| image.indicator(id).name.to_owned()).unwrap_or_default()
    };
    let chosen = Options { entry: Some(name("other")), ..Options::default() };
    assert_eq!(entry(program().entry("start/0").object(), chosen), "other");
    assert_eq!(entry(program().entry("start/0").object(), Options::default()), "start");
    assert_eq!(entry(program().object(), Options::default()), "main");
    assert_eq!(entry(program().init(Phase::Declaration, "start/0").object(), Options::default()), "main");
    assert_eq!(entry(program().init(Phase::Goal, "start/0").object(), Options::default()), "");
    assert_eq!(entry(program().object(), Options { relocatable: true, ..Options::default() }), "");
}

#[test]
fn a_partial_link_leaves_open_what_a_later_input_may_define() {
    let partial = partial_link([
        unit("a").module("m").define("go/0", &["p/0", "append/3", "later/0"]).object(),
        unit("b").define("p/0", &[]).object(),
    ]);
    assert_eq!(partial.module.kind, ModuleKind::Object);
    let private = unit("c").module("m").define("p/0", &[]).linkage(Linkage::Private).object();
    let image = image([partial, private, unit("d").define("append/3", &[]).define("later/0", &[]).object()]);
    assert_eq!(callees(&image, "m:go/0"), ["m:p/0@c.pl", "append/3@d.pl", "later/0@d.pl"]);
}
