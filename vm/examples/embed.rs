//! Runs a Prolog program inside a Rust one.
//!
//! ```sh
//! wam build vm/examples/basket.pl --allow-undefined -o basket.wx
//! cargo run -p wam-vm --example embed basket.wx
//! ```

use std::error::Error;
use std::{env, fs};

use wam_vm::{Call, Machine, Options, Term};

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

/// Each way to spend `budget` on some of `items`.
fn baskets(image: &[u8], items: &[&str], budget: i64) -> Result<Vec<String>, Box<dyn Error>> {
    let mut machine = Machine::from_bytes("basket.wx", image, Options::default())?;
    machine.define("price", 2, price)?;
    machine.initialize()?;

    let values = [("Items", Term::list(items.iter().copied())), ("Budget", budget.into())];
    let mut baskets = Vec::new();
    for answer in machine.query_with("basket(Items, Budget, Basket)", values)? {
        let answer = answer?;
        let basket = answer.get("Basket").and_then(Term::as_list).ok_or("a basket is a list")?;
        baskets.push(basket.iter().filter_map(|item| item.as_atom()).collect::<Vec<_>>().join(" and "));
    }
    Ok(baskets)
}

fn main() -> Result<(), Box<dyn Error>> {
    let image = fs::read(env::args_os().nth(1).ok_or("name the image of basket.pl")?)?;
    println!("14 buys {}", baskets(&image, &["bread", "cheese", "olives", "wine"], 14)?.join(", or "));
    Ok(())
}

#[cfg(test)]
#[path = "../tests/support/mod.rs"]
mod support;

#[test]
fn the_example_runs() {
    let image = support::build(include_str!("basket.pl"));
    let found = baskets(&image, &["bread", "cheese", "olives", "wine"], 14).unwrap();
    assert_eq!(found, ["bread and cheese and olives", "olives and wine"]);
    assert_eq!(baskets(&image, &["moon"], 14).unwrap_err().to_string(), "uncaught exception: not_for_sale(moon)");
}
