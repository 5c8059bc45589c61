//! What the rows of a module's tables are called.

use super::{Palette, Role, atom, float, visible};
use rustc_hash::FxHashMap;
use std::fmt::{self, Display};
use wam_object::*;

pub struct Names<'m> {
    pub module: &'m Module,
    pub palette: Palette,
    /// For each predicate, how it differs from the definition that its bare name means.
    tags: Vec<Tag>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tag {
    None,
    /// The second or a later definition of one name.
    Number(u32),
    /// An import of a name that the module also defines.
    Shadowed,
}

impl<'m> Names<'m> {
    pub fn new(module: &'m Module, palette: Palette) -> Self {
        let mut names = Names { module, palette, tags: vec![Tag::None; module.predicates.len()] };
        // The definition that other objects can see gets the bare name.
        let mut order: Vec<_> = module.predicate_ids().collect();
        order.sort_by_key(|&id| (module[id].linkage.is_import(), module[id].linkage == Linkage::Local));
        let mut definitions = FxHashMap::default();
        for id in order {
            let Some(indicator) = names.indicator(id) else { continue };
            let count = definitions.entry(indicator).or_insert(0);
            let is_import = module[id].linkage.is_import();
            names.tags[id.index()] = match *count {
                0 => Tag::None,
                _ if is_import => Tag::Shadowed,
                earlier => Tag::Number(earlier + 1),
            };
            *count += u32::from(!is_import);
        }
        names
    }

    pub fn atom_text(&self, id: AtomId) -> Option<&'m str> {
        self.module.atoms.get(id.index())
    }

    pub fn functor_parts(&self, id: FunctorId) -> Option<(&'m str, u32)> {
        let functor = self.module.functors.get(id.index())?;
        Some((self.atom_text(functor.name)?, functor.arity))
    }

    pub fn indicator(&self, id: PredicateId) -> Option<Indicator<'m>> {
        let predicate = self.module.predicates.get(id.index())?;
        let (name, arity) = self.functor_parts(predicate.functor)?;
        Some(Indicator { module: self.atom_text(predicate.module)?, name, arity })
    }

    pub fn is_tagged(&self, id: PredicateId) -> bool {
        self.tags[id.index()] != Tag::None
    }

    /// Stands for a row that `table` lacks.
    pub fn bad(&self, table: &'static str, row: u32) -> impl Display + use<> {
        self.palette.paint(Role::Fault, fmt::from_fn(move |f| write!(f, "<bad {table} {row}>")))
    }

    pub fn atom(&self, id: AtomId) -> impl Display {
        fmt::from_fn(move |f| match self.atom_text(id) {
            Some(text) => atom(text).fmt(f),
            None => self.bad("atom", id.0).fmt(f),
        })
    }

    pub fn functor(&self, id: FunctorId) -> impl Display {
        fmt::from_fn(move |f| match self.module.functors.get(id.index()) {
            Some(functor) => write!(f, "{}/{}", self.atom(functor.name), functor.arity),
            None => self.bad("functor", id.0).fmt(f),
        })
    }

    pub fn constant(&self, id: ConstantId) -> impl Display {
        fmt::from_fn(move |f| match self.module.constants.get(id.index()) {
            Some(&Constant::Atom(id)) => self.atom(id).fmt(f),
            Some(Constant::Integer(integer)) => write!(f, "{integer}"),
            Some(&Constant::Float(Float(value))) => f.write_str(&float(value)),
            None => self.bad("constant", id.0).fmt(f),
        })
    }

    /// A predicate as text outside any module refers to it.
    pub fn predicate(&self, id: PredicateId) -> impl Display {
        let is_bare = self.module.predicates.get(id.index()).is_some_and(|row| row.linkage == Linkage::Import);
        let scope = self.indicator(id).filter(|_| is_bare).map_or(USER_MODULE, |indicator| indicator.module);
        self.predicate_in(scope, id)
    }

    /// A predicate as code of the module `scope` refers to it.
    pub fn predicate_in(&self, scope: &str, id: PredicateId) -> impl Display {
        fmt::from_fn(move |f| {
            let Some(predicate) = self.module.predicates.get(id.index()) else {
                return self.bad("predicate", id.0).fmt(f);
            };
            let is_foreign = self.atom_text(predicate.module) != Some(scope);
            let tag = self.tags[id.index()];
            if is_foreign || tag == Tag::Shadowed || predicate.linkage == Linkage::QualifiedImport {
                write!(f, "{}:", self.atom(predicate.module))?;
            }
            self.functor(predicate.functor).fmt(f)?;
            match (tag, predicate.linkage) {
                (Tag::Number(number), _) => write!(f, "@{number}"),
                (Tag::Shadowed, Linkage::QualifiedImport) => f.write_str("@qualified"),
                (_, Linkage::Import) if is_foreign || tag == Tag::Shadowed => f.write_str("@import"),
                _ => Ok(()),
            }
        })
    }

    /// The module that the code of `id` is written in.
    pub fn scope(&self, id: PredicateId) -> &'m str {
        self.atom_text(self.module[id].module).unwrap_or(USER_MODULE)
    }

    /// `file:line:column`, as far as they are known.
    pub fn place(&self, place: Place) -> impl Display {
        fmt::from_fn(move |f| match self.module.location(place) {
            Some(location) => visible(&location.to_string()).fmt(f),
            None => write!(f, "{}:{}", self.bad("file", place.file), place.line),
        })
    }
}

pub fn linkage_word(linkage: Linkage) -> &'static str {
    match linkage {
        Linkage::Import => "import",
        Linkage::QualifiedImport => "qualified_import",
        Linkage::Local => "local",
        Linkage::Private => "private",
        Linkage::Exported => "exported",
    }
}

/// Each flag under the name of its directive.
pub fn flag_slots(flags: &mut Flags) -> [(&'static str, &mut bool); 6] {
    let Flags { dynamic, multifile, public, weak, keep, auxiliary } = flags;
    [
        ("dynamic", dynamic),
        ("multifile", multifile),
        ("public", public),
        ("weak", weak),
        ("keep", keep),
        ("auxiliary", auxiliary),
    ]
}

pub fn flag_words(mut flags: Flags) -> Vec<&'static str> {
    flag_slots(&mut flags).into_iter().filter_map(|(word, set)| set.then_some(word)).collect()
}

/// The arguments whose `bits` are set, counted from 1.
pub fn meta_positions(bits: u32) -> impl Iterator<Item = u32> {
    (1..=u32::BITS).filter(move |position| bits >> (position - 1) & 1 != 0)
}
