//! A piece of a translation: target words for some input nodes, with holes for the nodes below them.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::features::{Feature, Values};
use crate::example::analysis::{Person, Role, Word};
use crate::example::base::{Place, Set};
use crate::lexicon::Origin;
use crate::lm::Symbol;
use crate::syntax::mix;

/// A node of an example in one of the search's bases.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Source {
    pub base: usize,
    pub place: Place,
}

/// One target token.
#[derive(Clone, Debug)]
pub struct Output<'a> {
    pub text: Cow<'a, str>,
    pub symbol: Symbol,
    /// The input nodes that it translates.
    pub nodes: Set,
    pub is_content: bool,
    pub origin: Origin,
}

impl<'a> Output<'a> {
    pub fn new(text: impl Into<Cow<'a, str>>, nodes: Set, is_content: bool, origin: Origin) -> Self {
        Self { text: text.into(), symbol: Symbol::UNKNOWN, nodes, is_content, origin }
    }
}

/// When a word is written. The numbers are those of holes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    Always,
    /// It is a bond's preposition or particle, and the phrase that fills the bond does not bring its own.
    Connecting(usize),
    /// The example's own words are kept in the hole.
    Kept(usize),
    /// It is a verb's form for this person of the subject in the hole, or with `None` the example's own form.
    Agreeing(usize, Option<Person>),
    /// It is an article, and no determiner is inserted under its nodes.
    Undetermined,
    /// It ties the whole piece to its parent, from before or from behind, and the parent wants it.
    Leading,
    Trailing,
}

#[derive(Clone, Debug)]
pub enum Item<'a> {
    Word(Output<'a>, When),
    /// The place of a child bond.
    Slot(usize),
}

/// How a phrase lies beside its parent's words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Placement {
    pub is_before: bool,
    /// Whether it touches the parent's content word.
    pub is_innermost: bool,
    /// Whether it is the first or last of the parent's phrase.
    pub is_outermost: bool,
}

/// A place before an item where a phrase can be inserted.
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    pub at: usize,
    pub placement: Placement,
}

#[derive(Clone, Debug)]
pub enum Hole {
    /// The example has a phrase where the input has `child`: a child bond.
    Bond {
        child: usize,
        /// The target phrase's role, and a hash of its connecting words.
        role: Role,
        connector: u32,
        /// Whether the source phrase has the input's particle, or one that means the same.
        is_exact: bool,
        /// Whether the bond is a pronoun that may stand for an unsaid one (section 3.5).
        may_stay: bool,
    },
    /// The example has nothing where the input has `child`, which goes by its parent bond.
    Insertion { child: usize, gaps: SmallVec<[Gap; 4]> },
    /// Words that nothing in the input answers to, which may stay or go (section 3.5).
    Spare { is_bond: bool, is_pronoun: bool },
}

impl Hole {
    pub fn child(&self) -> Option<usize> {
        match *self {
            Self::Bond { child, .. } | Self::Insertion { child, .. } => Some(child),
            Self::Spare { .. } => None,
        }
    }
}

/// How a piece presents itself to its parent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Outside {
    /// The role that its target phrase had.
    pub role: Role,
    pub is_pronoun: bool,
    pub person: Option<Person>,
    /// A hash of its leading and trailing connectors.
    pub connector: u32,
    /// Whether those translate the input's particle.
    pub is_connected: bool,
    /// The parent bond, if the example had a parent.
    pub placement: Option<Placement>,
}

#[derive(Clone, Debug)]
pub struct Rule<'a> {
    pub nodes: Set,
    pub source: Option<Source>,
    pub items: Vec<Item<'a>>,
    pub holes: SmallVec<[Hole; 2]>,
    pub outside: Outside,
    /// The example's final punctuation, if it ends as the input does.
    pub ending: Option<&'a Word>,
    pub values: Values,
    /// The sum of the matched nodes' scores: the paper's size.
    pub size: f32,
    /// A hash of the lemmas of the target's content words.
    pub content: u32,
    /// In a frame, the content word that is to be replaced, and its item.
    pub model: Option<(&'a Word, usize)>,
}

impl<'a> Rule<'a> {
    pub fn new(nodes: Set) -> Self {
        Self {
            nodes,
            source: None,
            items: Vec::new(),
            holes: SmallVec::new(),
            outside: Outside::default(),
            ending: None,
            values: Values::ZERO,
            size: 0.0,
            content: 0,
            model: None,
        }
    }

    /// The paper's score for an example: its size plus the similarities of the nodes around it.
    pub fn merit(&self) -> f32 {
        self.size + self.values.get(Feature::ChildSimilarity) + self.values.get(Feature::ParentSimilarity)
    }

    /// A hash of the words that are always written and of the places of the bonds.
    pub fn pattern(&self) -> u32 {
        self.hash_items(|when| {
            matches!(
                when,
                When::Always | When::Undetermined | When::Connecting(_) | When::Agreeing(_, Some(Person::Other))
            )
        })
    }

    /// A hash of all that tells its translations from another rule's.
    pub fn identity(&self) -> u32 {
        let Outside { role, is_connected, placement, .. } = self.outside;
        mix(
            self.hash_items(|when| !matches!(when, When::Agreeing(_, None))),
            &[role as u32, is_connected.into(), placement.map_or(2, |placement| placement.is_before.into())],
        )
    }

    fn hash_items(&self, counts: impl Fn(When) -> bool) -> u32 {
        let model = self.model.map(|(word, at)| (at, mix(word.class.pos as u32, &[word.class.paradigm.into()])));
        self.items.iter().enumerate().fold(0, |hash, (at, item)| match (item, model) {
            (_, Some((place, class))) if place == at => mix(hash, &[class]),
            (Item::Word(word, when), _) if counts(*when) => mix(hash, &[crate::syntax::atom(&word.text)]),
            (Item::Word(..), _) => hash,
            (Item::Slot(hole), _) => mix(hash, &[self.holes[*hole].child().unwrap_or(0) as u32]),
        })
    }

    pub fn words(&self, when: When) -> impl Iterator<Item = &Output<'a>> {
        self.items.iter().filter_map(move |item| match item {
            Item::Word(word, its) if *its == when => Some(word),
            _ => None,
        })
    }
}
