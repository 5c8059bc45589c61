//! Runs a Prolog program inside a Rust one: `cargo run -p wam-vm --example embed`.
//!
//! A shipped program would `include_bytes!` an image that `wam build` made. This one builds its image as it starts.

use std::error::Error;

use wam_syntax::MemoryFiles;
use wam_vm::{Call, Machine, Options, Source, Term, Verified};

/// `price/2` is not here: Rust supplies it.
const PROGRAM: &str = "
    basket(_, 0, []).
    basket([Item|Items], Budget, [Item|Basket]) :-
        price(Item, Price), Price =< Budget, Left is Budget - Price, basket(Items, Left, Basket).
    basket([_|Items], Budget, Basket) :- Budget > 0, basket(Items, Budget, Basket).
";

fn price(call: &mut Call) -> Result<bool, Term> {
    let price = match call.arguments()[0].as_atom() {
        Some("bread") => 3,
        Some("cheese") => 7,
        Some("olives") => 4,
        Some("wine") => 10,
        _ => return Err(Term::compound("not_for_sale", [call.arguments()[0].clone()])),
    };
    call.unify(1, price);
    Ok(true)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut machine = Machine::new(image().ok_or("the program does not build")?, Options::default())?;
    machine.define("price", 2, price)?;
    machine.initialize()?;

    let query = Source::new("shopping", "basket(Items, 14, Basket)");
    let mut baskets = Vec::new();
    for answer in machine.query_with(&query, [("Items", Term::list(["bread", "cheese", "olives", "wine"]))])? {
        let answer = answer?;
        let items = answer.get("Basket").and_then(Term::as_list).ok_or("a basket is a list")?;
        baskets.push(items.iter().filter_map(|item| item.as_atom()).collect::<Vec<_>>().join(" and "));
    }
    println!("14 buys {}", baskets.join(", or "));
    assert_eq!(baskets, ["bread and cheese and olives", "olives and wine"]);

    let Some(Err(wam_vm::Error::Exception(exception))) = machine.query("basket([moon], 14, _)")?.next() else {
        return Err("the moon was for sale".into());
    };
    println!("{exception}");
    Ok(())
}

fn image() -> Option<Verified> {
    let source = Source::new("basket.pl", PROGRAM);
    let object = wam_compile::compile(&source, &Default::default(), &mut MemoryFiles::default()).value?;
    let options = wam_link::Options { allow_undefined: true, ..Default::default() };
    let system: Vec<_> = wam_vm::system_predicates().collect();
    Verified::new(wam_link::link(vec![wam_link::Input::object("basket", object)], &options, &system).value?.module)
        .value
}

#[test]
fn the_example_runs() {
    main().unwrap();
}
