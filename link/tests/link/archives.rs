//! Which members of an archive are linked.

use crate::fixture::*;
use wam_link::Options;
use wam_object::{Linkage, Phase};

#[test]
fn members_are_taken_by_need_in_any_order() {
    let inputs = [
        unit("q").define("q/0", &["p/0"]).member(),
        unit("unused").define("unused/0", &["missing/0"]).init(Phase::Goal, "unused/0").member(),
        unit("main").define("main/0", &["p/0"]).object(),
        unit("p").define("p/0", &["q/0"]).member(),
    ];
    let image = image(inputs);
    assert_eq!(defined(&image), ["q/0", "main/0", "p/0"]);
    assert_eq!(image.inits, []);
}

#[test]
fn an_object_comes_before_a_member_and_a_member_before_the_system() {
    let image = image([
        unit("first").define("append/3", &[]).member(),
        unit("second").define("append/3", &[]).member(),
        unit("p").module("lib").define("p/0", &[]).member(),
        unit("main").define("main/0", &["append/3", "p/0"]).object(),
        unit("mine").define("p/0", &[]).object(),
    ]);
    assert_eq!(callees(&image, "main/0"), ["append/3@first.pl", "p/0@mine.pl"]);
    assert_eq!(defined(&image).len(), 3);
}

#[test]
fn the_rest_of_a_module_is_found() {
    let image = image([
        unit("a").module("m").define("go/0", &["p/0"]).object(),
        unit("b").define("p/0", &[]).object(),
        unit("c").module("m").define("p/0", &[]).linkage(Linkage::Private).member(),
    ]);
    assert_eq!(callees(&image, "m:go/0"), ["m:p/0@c.pl"]);
}

#[test]
fn the_entry_and_kept_names_are_needs() {
    let members = || ["main/0", "start/0", "extra/2"].map(|head| unit(&head[..1]).define(head, &[]).member());
    assert_eq!(defined(&image(members())), ["main/0"]);
    let options = Options { entry: Some(name("start")), keep: vec![name("extra")], ..Options::default() };
    assert_eq!(defined(&linked(members(), &options).module), ["start/0", "extra/2"]);
}

#[test]
fn a_multifile_predicate_gets_all_its_parts() {
    let part = |file| unit(file).store("h/1", MULTIFILE, &[file]).member();
    let image = image([part("a"), unit("main").define("main/0", &["h/1"]).object(), part("b")]);
    assert_eq!(facts(&image, find(&image, "h/1")), ["a", "b"]);
}

#[test]
fn a_term_takes_a_member_that_it_could_call_unless_that_breaks_the_link() {
    let image = image([
        unit("main").define("main/0", &["&goal/1", "&clash/0", "&dangling/0", "call/1"]).object(),
        unit("fewer").define("goal/0", &[]).member(),
        unit("more").define("goal/2", &[]).member(),
        unit("clash").define("clash/0", &[]).define("main/0", &[]).member(),
        unit("dangling").define("dangling/0", &["missing/0"]).member(),
    ]);
    assert_eq!(defined(&image), ["main/0", "goal/2"]);
}
