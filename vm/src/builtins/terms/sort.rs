//! Sorting lists in the standard order.

use crate::builtins::arguments::{self, Cells, atom, check_partial_list, compound, natural, optional};
use crate::builtins::{Runtime, builtins};
use crate::store::{Abbreviator, Atom, Cell, Error, ErrorKind, ListWalk, Result, Store, Tag};
use smallvec::SmallVec;
use std::cmp::Ordering;

builtins! {
    /// `sort(+List, ?Sorted)` sorts in the standard order, and drops duplicates.
    "sort" / 2 => |runtime, lists| sort(runtime, lists, Plan::SET);
    /// `msort(+List, ?Sorted)` keeps duplicates.
    "msort" / 2 => |runtime, lists| sort(runtime, lists, Plan::BAG);
    /// `keysort(+Pairs, ?Sorted)` sorts `Key-Value` pairs by key. Pairs with equal keys keep their order.
    "keysort" / 2 => |runtime, lists| sort(runtime, lists, Plan::PAIRS);
    /// `sort(+Key, +Order, +List, ?Sorted)` sorts by argument `Key` (0 for all), in order `@<`, `@=<`, `@>` or `@>=`.
    "sort" / 4 => sort_as_told;
    /// `sort(+List)` is `sort/2` in place, as by `setarg/3`.
    "sort" / 1 => |runtime, [list]| sort_in_place(runtime, list, Plan::SET);
    /// `msort(+List)` is `msort/2` in place.
    "msort" / 1 => |runtime, [list]| sort_in_place(runtime, list, Plan::BAG);
    /// `keysort(+Pairs)` is `keysort/2` in place.
    "keysort" / 1 => |runtime, [list]| sort_in_place(runtime, list, Plan::PAIRS);
}

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Whole,
    OfPair,
    /// Counted from 0.
    Argument(usize),
}

#[derive(Clone, Copy)]
struct Plan {
    key: Key,
    descending: bool,
    /// Of the elements with equal keys, only the first is kept.
    distinct: bool,
}

impl Plan {
    const BAG: Plan = Plan { key: Key::Whole, descending: false, distinct: false };
    const SET: Plan = Plan { distinct: true, ..Plan::BAG };
    const PAIRS: Plan = Plan { key: Key::OfPair, ..Plan::BAG };
}

impl Key {
    #[inline]
    fn of(self, element: Cell) -> Result<Cell> {
        let key = match self {
            Key::Whole => element,
            Key::OfPair => element.unpack::<2>(Atom::MINUS).ok_or_else(|| Error::expected("pair", element))?[0],
            Key::Argument(index) => {
                compound(element)?.args().nth(index).ok_or(ErrorKind::Existence("argument", element))?
            }
        };
        Ok(key.deref())
    }
}

fn sort(Runtime { store, .. }: &mut Runtime, [list, result]: [Cell; 2], plan: Plan) -> Result<bool> {
    let elements = sorted(store, list, plan)?;
    check_partial_list(result)?;
    if plan.key == Key::OfPair {
        ListWalk::new(result).try_for_each(|pair| optional(pair, |pair| plan.key.of(pair)).map(drop))?;
    }
    let elements = store.list(elements.iter().copied(), Cell::NIL)?;
    Ok(store.unify(result, elements))
}

fn sort_as_told(runtime: &mut Runtime, [key, order, list, result]: [Cell; 4]) -> Result<bool> {
    let key = natural(key)?.checked_sub(1).map_or(Key::Whole, Key::Argument);
    let (descending, distinct) = match &**runtime.store.atoms.text(atom(order)?) {
        "@<" => (false, true),
        "@=<" => (false, false),
        "@>" => (true, true),
        "@>=" => (true, false),
        _ => return Err(Error::domain("order", order)),
    };
    sort(runtime, [list, result], Plan { key, descending, distinct })
}

fn sort_in_place(Runtime { store, .. }: &mut Runtime, list: Cell, plan: Plan) -> Result<bool> {
    let mut elements = sorted(store, list, plan)?;
    let pairs: Vec<_> = std::iter::successors(list.as_compound(), |pair| pair.arg(1).as_compound()).collect();
    // A variable may live in the very cell that is about to be replaced, so it moves out first.
    for &pair in pairs.iter().filter(|pair| pair.arg(0).is_var()) {
        let moved = store.variable()?;
        store.assign_argument(pair, 0, moved)?;
    }
    elements.iter_mut().for_each(|element| *element = element.deref());
    for (&pair, &element) in pairs.iter().zip(&elements) {
        store.assign_argument(pair, 0, element)?;
    }
    if elements.len() < pairs.len() {
        store.assign_argument(pairs[elements.len() - 1], 1, Cell::NIL)?;
    }
    Ok(true)
}

fn sorted(store: &Store, list: Cell, plan: Plan) -> Result<Cells> {
    let mut elements = arguments::list(store, list)?;
    let is_small = |key: Cell| key.tag() == Tag::Int;
    let rank = |key: Cell| if plan.descending { -key.small_value() } else { key.small_value() };
    if plan.key == Key::Whole && elements.iter().copied().all(is_small) {
        elements.sort_unstable_by_key(|&element| rank(element));
        if plan.distinct {
            elements.dedup();
        }
        return Ok(elements);
    }
    // The elements, with their keys, with abbreviations too, and the sort's spare room.
    store.check_room(8 * size_of_val(&*elements))?;
    let mut keyed = Keyed::with_capacity(elements.len());
    for &element in &elements {
        keyed.push((plan.key.of(element)?, element));
    }
    if keyed.iter().all(|&(key, _)| is_small(key)) {
        keyed.sort_by_key(|&(key, _)| rank(key));
    } else {
        sort_terms(store, &mut keyed, plan.descending);
    }
    if plan.distinct {
        keyed.dedup_by(|(left, _), (right, _)| store.compare(*left, *right).is_eq());
    }
    elements.clear();
    elements.extend(keyed.iter().map(|&(_, element)| element));
    Ok(elements)
}

/// Keys with their elements.
type Keyed = SmallVec<[(Cell, Cell); 16]>;

/// Below this length, abbreviating the keys costs more than it saves.
const FEWEST_TO_ABBREVIATE: usize = 12;

/// Sorts by abbreviations of the keys, and then each run that those leave tied by the keys themselves.
fn sort_terms(store: &Store, items: &mut [(Cell, Cell)], descending: bool) {
    let wrong_order = if descending { Ordering::Less } else { Ordering::Greater };
    let (spare, in_order) = (&mut Keyed::new(), &|left, right| store.compare(left, right) != wrong_order);
    if items.len() < FEWEST_TO_ABBREVIATE {
        return merge_sort(items, spare, in_order);
    }
    let abbreviator = Abbreviator::new(store, items[items.len() / 2].0);
    let word = |key| if descending { !abbreviator.word(key) } else { abbreviator.word(key) };
    let mut rows: Vec<_> = items.iter().map(|&item| (word(item.0), item)).collect();
    rows.sort_by_key(|&(word, _)| word);
    let mut rest = items;
    for run in rows.chunk_by(|left, right| left.0 == right.0) {
        let tied = rest.split_off_mut(..run.len()).expect("the runs cover the items");
        tied.iter_mut().zip(run).for_each(|(item, row)| *item = row.1);
        merge_sort(tied, spare, in_order);
    }
}

/// A stable sort. Cyclic terms have no total order, and Rust's own sorts may panic without one.
fn merge_sort(items: &mut [(Cell, Cell)], spare: &mut Keyed, in_order: &impl Fn(Cell, Cell) -> bool) {
    let middle = items.len() / 2;
    if middle == 0 {
        return;
    }
    merge_sort(&mut items[..middle], spare, in_order);
    merge_sort(&mut items[middle..], spare, in_order);
    // One comparison spares the merge of long runs that are in order already.
    if middle > 8 && in_order(items[middle - 1].0, items[middle].0) {
        return;
    }
    spare.clear();
    spare.extend_from_slice(&items[..middle]);
    let (mut right, mut target) = (middle, 0);
    for &left in spare.iter() {
        while let Some(&next) = items.get(right).filter(|next| !in_order(left.0, next.0)) {
            items[target] = next;
            (right, target) = (right + 1, target + 1);
        }
        items[target] = left;
        target += 1;
    }
}
