//! Links that must fail, and what they say.

use crate::fixture::*;
use wam_link::{Input, Options, codes};
use wam_object::{AtomId, Diagnostic, FunctorId, Init, Linkage, Module, Phase, PredicateId};

fn plain_error(inputs: impl Into<Vec<Input>>) -> Diagnostic {
    error(inputs, &Options::default())
}

#[test]
fn an_undefined_predicate_lists_its_callers() {
    let fault = plain_error([
        unit("a").define("ok/0", &[]).define("p/0", &["gone/1"]).object(),
        unit("b").module("m").define("q/0", &["gone/1", "gone/1"]).object(),
    ]);
    assert_eq!((fault.code, &*fault.message), (codes::UNDEFINED, "undefined predicate `gone/1`, called by `p/0`"));
    assert_eq!(places(&fault), ["a.pl:2", "b.pl:1"]);
}

#[test]
fn an_undefined_predicate_gets_the_fitting_advice() {
    let library = || {
        let private = unit("b").module("m").define("inner/0", &[]).linkage(Linkage::Private);
        private.define("own/0", &[]).linkage(Linkage::Local).define("helper/1", &[]).define("helpe/2", &[]).object()
    };
    for (body, advice, place) in [
        (&["helpr/1"][..], "did you mean `m:helper/1`?", Some("b.pl:3")),
        (&["helper/2"], "did you mean `m:helper/1`?", Some("b.pl:3")),
        (&["inner/0"], "private to module `m`", Some("b.pl:1")),
        (&["own/0"], "local to b.wo", Some("b.pl:2")),
        (&["n:helper/1"], "in module `m`, not `n`", Some("b.pl:3")),
        (&["wirte/1"], "did you mean `write/1`?", None),
        (&["append/2"], "did you mean `append/3`?", None),
        (&["&helpr/1", "assertz/1", "helpr/1"], "`:- dynamic(helpr/1).`", None),
    ] {
        let fault = plain_error([unit("a").define("main/0", body).object(), library()]);
        assert!(fault.help.as_ref().unwrap().contains(advice), "{fault:?}");
        assert_eq!(places(&fault).get(1).map(|place| &**place), place, "{fault:?}");
    }
}

#[test]
fn the_search_for_near_misses_is_bounded() {
    let count = 3000;
    let object = |number| unit("a").define(&format!("{number}_name/0"), &[&format!("{number}_nmae/0")]).object();
    let faults = try_link((0..count).map(object).collect::<Vec<_>>(), &Options::default()).diagnostics;
    let suggestions = faults.iter().filter(|fault| fault.help.as_ref().unwrap().starts_with("did you mean")).count();
    assert_eq!(faults.len(), count);
    assert!((1..count / 10).contains(&suggestions), "{suggestions}");
}

#[test]
fn clashes_show_both_places() {
    let code_in = |file, module| unit(file).module(module).define("h/1", &[]);
    let code = |file| code_in(file, "user");
    let stored = |file, flags| unit(file).store("h/1", flags, &[]);
    let meta = |file, bits| stored(file, MULTIFILE).with(|predicate| predicate.meta_arguments = bits);
    let options = Options { verify: false, ..Options::default() };
    for (first, second, code) in [
        (code("a"), code("b"), codes::DUPLICATE),
        (code_in("a", "m"), code_in("b", "m").linkage(Linkage::Private), codes::DUPLICATE),
        (code_in("a", "m"), code_in("b", "n"), codes::EXPORTED_TWICE),
        (code("a"), stored("b", DYNAMIC), codes::INCONSISTENT),
        (stored("a", MULTIFILE), code("b"), codes::INCONSISTENT),
        (stored("a", MULTIFILE), stored("b", DYNAMIC), codes::INCONSISTENT),
        (
            unit("a").store("h/2", MULTIFILE, &[]).with(|predicate| predicate.meta_arguments = 2),
            unit("b").store("h/2", MULTIFILE, &[]).with(|predicate| predicate.meta_arguments = 1),
            codes::INCONSISTENT,
        ),
    ] {
        let fault = error([first.object(), second.object()], &options);
        assert_eq!((fault.code, places(&fault)), (code, vec!["b.pl:1".into(), "a.pl:1".into()]));
    }
    let image = image([meta("a", 0).object(), meta("b", 1).object()]);
    assert_eq!(image[find(&image, "h/1")].meta_arguments, 1);
}

#[test]
fn an_iso_built_in_cannot_be_replaced() {
    let fault = plain_error([unit("a").define("write/1", &[]).object()]);
    assert_eq!((fault.code, places(&fault)), (codes::PROTECTED, vec!["a.pl:1".into()]));
}

#[test]
fn the_entry_must_be_one_defined_predicate_without_arguments() {
    let starts = |file: &str| unit(file).module(file).define("start/0", &[]).linkage(Linkage::Private);
    assert_eq!(plain_error(["a", "b"].map(|file| starts(file).entry("start/0").object())).code, codes::BAD_ENTRY);
    for entry in ["start", "start/1", "strat/0"] {
        let options = Options { entry: Some(name(entry)), ..Options::default() };
        assert_eq!(error([starts("a").object(), starts("b").object()], &options).code, codes::BAD_ENTRY);
    }
}

#[test]
fn an_option_must_name_a_predicate() {
    let options = Options { keep: vec![name("mian")], ..Options::default() };
    let fault = error([unit("a").define("main/0", &[]).object()], &options);
    assert_eq!((fault.code, fault.help.as_deref()), (codes::NO_SUCH_PREDICATE, Some("did you mean `main/0`?")));
}

#[test]
fn a_malformed_input_is_refused_even_without_verification() {
    let damages: [fn(&mut Module); 8] = [
        |module| module.functors[0].name = AtomId(99),
        |module| module.predicates[0].functor = FunctorId(99),
        |module| module.clauses[0].predicate = PredicateId(99),
        |module| module.entry = Some(PredicateId(99)),
        |module| module.inits.push(Init { phase: Phase::Goal, goal: PredicateId(99) }),
        |module| module.predicates[0].code.as_mut().unwrap().bytes.push(0xff),
        |module| module.predicates.truncate(1),
        |module| module.constants.clear(),
    ];
    for damage in damages {
        let mut input = unit("a").define("main/0", &["write/1"]).store("h/1", DYNAMIC, &["x"]).object();
        damage(&mut input.module);
        let reported = try_link([input], &Options { verify: false, ..Options::default() });
        assert!(reported.value.is_none());
        assert!(places(&reported.diagnostics[0]).contains(&"a.wo".into()), "{:?}", reported.diagnostics);
    }
}

#[test]
fn the_image_is_verified_unless_that_is_turned_off() {
    // Without its last instruction, control runs off the end.
    let unsound =
        || [unit("a").define("main/0", &[]).with(|main| _ = main.code.as_mut().unwrap().bytes.pop()).object()];
    assert!(plain_error(unsound()).code.id.starts_with('V'));
    assert_eq!(defined(&linked(unsound(), &Options { verify: false, ..Options::default() }).module), ["main/0"]);
}

#[test]
fn advice_quotes_a_name_as_prolog_text_must() {
    let fault = plain_error([unit("a").define("main/0", &["'Two\\nlines'/1"]).object()]);
    assert!(fault.help.as_ref().unwrap().contains(":- dynamic('Two\\nlines'/1)."), "{fault:?}");
}
