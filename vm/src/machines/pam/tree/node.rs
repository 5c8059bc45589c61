//! The nodes of the tree, which are structures that only this machine can reach. Changes to them are trailed.

use crate::machines::pam::Worker;
use crate::machines::pam::code::Guard;
use crate::store::{Atom, Cell, ListWalk, Result, Store, Tag};

/// A box, a suspended goal, or the record of a variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node(Cell);

#[derive(Clone, Copy)]
pub struct Field(pub usize);

/// A field that does not apply holds `[]`.
impl Field {
    const KIND: Field = Field(0);
    pub const STATE: Field = Field(1);
    pub const OWNER: Field = Field(2);
    pub const PREVIOUS: Field = Field(3);
    pub const NEXT: Field = Field(4);
    /// The records of the variables that it waits for.
    pub const WAITS: Field = Field(5);
    /// A call's arguments, a built-in's goal, or what an and-box's body needs.
    pub const FRAME: Field = Field(6);
    /// The clauses still to be tried. For a built-in, `FROM` is its number.
    pub const FROM: Field = Field(7);
    pub const TO: Field = Field(8);
    /// The guard instruction that an and-box has reached, or that makes a goal's first clause a candidate.
    pub const GUARD: Field = Field(9);
    const GOAL_FIELDS: usize = 10;

    pub const FIRST: Field = Field(10);
    pub const LAST: Field = Field(11);
    /// The children to run, as a stack.
    pub const WOKEN: Field = Field(12);
    /// What follows the call, until the choice-box first suspends.
    pub const CONTINUATION: Field = Field(13);
    const CHOICE_FIELDS: usize = 14;

    pub const DEPTH: Field = Field(14);
    /// A structure that was made when the box was last entered.
    pub const MARK: Field = Field(15);
    /// While the box runs, the variables that it has bound on condition. Otherwise pairs of variable and value.
    pub const BINDINGS: Field = Field(16);
    /// A bag of records, which takes two fields.
    pub const LOCALS: Field = Field(17);
    pub const PORTS: Field = Field(19);
    pub const IS_UNSTABLE: Field = Field(20);
    /// How many of its children are choice-boxes.
    pub const CHOICES: Field = Field(21);
    const AND_FIELDS: usize = 22;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    And,
    Choice,
    /// A call that stands for a choice-box with flat alternatives.
    Clauses,
    /// What `suspend_flat` leaves.
    Resumption,
    Builtin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Asleep,
    /// On its owner's stack.
    Woken,
    /// Control is in it or below it.
    Running,
    Dead,
}

impl Node {
    /// How many additions a bag takes before it is first tidied.
    pub const EMPTY_BAG_ALLOWANCE: Cell = Cell::int(8);

    pub fn new(structure: Cell) -> Node {
        Node(structure)
    }

    pub fn of(cell: Cell) -> Option<Node> {
        (cell.tag() == Tag::Struct).then_some(Node(cell))
    }

    /// It is asleep and in no list. An and-box has these for `FROM` and `TO` too, but no use for them.
    pub fn make(store: &mut Store, kind: Kind, frame: Cell, [from, to]: [u32; 2], depth: i64) -> Result<Node> {
        let mut fields = [Cell::NIL; Field::AND_FIELDS];
        let numbers = [(Field::KIND, kind as i64), (Field::STATE, State::Asleep as i64), (Field::FROM, from.into())];
        let numbers = numbers.into_iter().chain([(Field::TO, to.into()), (Field::DEPTH, depth), (Field::CHOICES, 0)]);
        numbers.for_each(|(field, value)| fields[field.0] = Cell::int(value));
        (fields[Field::FRAME.0], fields[Field::LOCALS.0 + 1]) = (frame, Node::EMPTY_BAG_ALLOWANCE);
        let size = match kind {
            Kind::And => Field::AND_FIELDS,
            Kind::Choice => Field::CHOICE_FIELDS,
            _ => Field::GOAL_FIELDS,
        };
        store.compound(Atom::BOX, &fields[..size]).map(Node)
    }

    pub fn cell(self) -> Cell {
        self.0
    }

    /// It is not dereferenced.
    #[inline]
    pub fn get(self, field: Field) -> Cell {
        self.0.as_structure().filter(|fields| field.0 < fields.arity()).map_or(Cell::NIL, |fields| fields.arg(field.0))
    }

    #[inline]
    pub fn node(self, field: Field) -> Option<Node> {
        Node::of(self.get(field))
    }

    #[inline]
    pub fn number(self, field: Field) -> u32 {
        self.get(field).small_value() as u32
    }

    pub fn list(self, field: Field) -> impl Iterator<Item = Node> + use<> {
        ListWalk::new(self.get(field)).map(Node)
    }

    pub fn is_empty(self, field: Field) -> bool {
        self.get(field) == Cell::NIL
    }

    pub fn kind(self) -> Kind {
        [Kind::And, Kind::Choice, Kind::Clauses, Kind::Resumption, Kind::Builtin][self.number(Field::KIND) as usize]
    }

    pub fn state(self) -> State {
        [State::Asleep, State::Woken, State::Running, State::Dead][self.number(Field::STATE) as usize]
    }

    pub fn guard(self) -> Option<Guard> {
        self.get(Field::GUARD).as_int().map(|guard| Guard::ALL[guard as usize])
    }

    pub fn owner(self) -> Option<Node> {
        self.node(Field::OWNER)
    }

    /// The and-box above an and-box.
    pub fn parent(self) -> Option<Node> {
        self.owner()?.owner()
    }

    pub fn depth(self) -> i64 {
        self.get(Field::DEPTH).small_value()
    }

    /// The bits of whatever was made since the and-box was entered are above this. For the top box it is 0.
    pub fn mark(self) -> u64 {
        self.node(Field::MARK).map_or(0, |mark| mark.0.bits())
    }

    pub fn is_solved(self) -> bool {
        self.is_empty(Field::FIRST)
    }

    pub fn is_quiet(self) -> bool {
        self.is_empty(Field::BINDINGS) && self.is_empty(Field::PORTS)
    }

    /// The node after this one and all below it, within `root`.
    pub fn after(self, root: Node) -> Option<Node> {
        let upward = std::iter::successors(Some(self), |node| node.owner());
        upward.take_while(|&node| node != root).find_map(|node| node.node(Field::NEXT))
    }

    /// This node and all below it, each before its children.
    pub fn subtree(self) -> impl Iterator<Item = Node> {
        std::iter::successors(Some(self), move |node| node.node(Field::FIRST).or_else(|| node.after(self)))
    }
}

impl Worker<'_> {
    #[inline]
    pub(in crate::machines::pam) fn put(&mut self, node: Node, field: Field, value: Cell) -> Result<()> {
        match node.0.as_structure() {
            Some(fields) if node.get(field) != value => self.machine.store.assign_argument(fields, field.0, value),
            _ => Ok(()),
        }
    }

    pub(super) fn link(&mut self, node: Node, field: Field, other: Option<Node>) -> Result<()> {
        self.put(node, field, other.map_or(Cell::NIL, Node::cell))
    }

    pub(super) fn set_state(&mut self, node: Node, state: State) -> Result<()> {
        self.put(node, Field::STATE, Cell::int(state as i64))
    }

    pub(in crate::machines::pam) fn push(&mut self, node: Node, field: Field, item: Cell) -> Result<()> {
        let list = self.machine.store.compound(Atom::DOT, &[item, node.get(field)])?;
        self.put(node, field, list)
    }

    /// A bag is a list that sheds its useless items whenever it has doubled. The next field counts down to that.
    pub(in crate::machines::pam) fn add_to_bag(
        &mut self,
        node: Node,
        field: Field,
        item: Node,
        is_useful: fn(&Node) -> bool,
    ) -> Result<()> {
        let counter = Field(field.0 + 1);
        let mut allowance = node.get(counter).small_value();
        if allowance == 0 {
            let kept = self.machine.store.list(node.list(field).filter(is_useful).map(Node::cell), Cell::NIL)?;
            self.put(node, field, kept)?;
            allowance = node.list(field).count() as i64 + Node::EMPTY_BAG_ALLOWANCE.small_value();
        }
        self.put(node, counter, Cell::int(allowance - 1))?;
        self.push(node, field, item.0)
    }

    fn count_choice(&mut self, owner: Node, child: Node, change: i64) -> Result<()> {
        if child.kind() != Kind::Choice {
            return Ok(());
        }
        self.put(owner, Field::CHOICES, Cell::int(owner.get(Field::CHOICES).small_value() + change))
    }

    /// Makes `left` and `right` neighbours among the children of `owner`. None is the end of the list.
    fn join(&mut self, owner: Node, left: Option<Node>, right: Option<Node>) -> Result<()> {
        let (node, field) = left.map_or((owner, Field::FIRST), |left| (left, Field::NEXT));
        self.link(node, field, right)?;
        let (node, field) = right.map_or((owner, Field::LAST), |right| (right, Field::PREVIOUS));
        self.link(node, field, left)
    }

    pub(super) fn insert(&mut self, owner: Node, child: Node, before: Option<Node>) -> Result<()> {
        let after = before.map_or(owner.node(Field::LAST), |next| next.node(Field::PREVIOUS));
        self.link(child, Field::OWNER, Some(owner))?;
        self.join(owner, after, Some(child))?;
        self.join(owner, Some(child), before)?;
        self.count_choice(owner, child, 1)
    }

    /// Takes a node and all below it out of the tree. They let go of all they refer to, as waiter lists may keep them.
    pub(super) fn remove(&mut self, node: Node) -> Result<()> {
        if let Some(owner) = node.owner() {
            self.join(owner, node.node(Field::PREVIOUS), node.node(Field::NEXT))?;
            self.count_choice(owner, node, -1)?;
        }
        if node.is_solved() {
            return self.bury(node);
        }
        node.subtree().collect::<Vec<_>>().into_iter().try_for_each(|node| self.bury(node))
    }

    fn bury(&mut self, node: Node) -> Result<()> {
        let fields = node.0.as_structure().map_or(0, |fields| fields.arity());
        for field in (Field::OWNER.0..fields).map(Field).filter(|&field| node.get(field).is_pointer()) {
            self.put(node, field, Cell::NIL)?;
        }
        self.set_state(node, State::Dead)
    }
}
