//! A sentence in the form that matching works on: at most 64 nodes, so that a set of them is one word.

use crate::example::Evidence;
use crate::example::analysis::{Analysis, Marks, Part, Role, Word};
use crate::syntax::mix;

pub const MAX_NODES: usize = 64;

/// A set of one sentence's nodes, or of its correspondences.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set(pub u64);

impl Set {
    pub const EMPTY: Self = Self(0);

    pub fn of(member: usize) -> Self {
        Self(1 << member)
    }

    pub fn has(self, member: usize) -> bool {
        self.0 >> member & 1 != 0
    }

    pub fn add(&mut self, member: usize) {
        self.0 |= 1 << member;
    }

    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[must_use]
    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[must_use]
    pub fn minus(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The members, lowest first.
    pub fn iter(self) -> impl Iterator<Item = usize> + Clone {
        let rests = std::iter::successors(Some(self.0), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
    }

    pub fn first(self) -> Option<usize> {
        self.iter().next()
    }
}

impl FromIterator<usize> for Set {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        members.into_iter().fold(Self::EMPTY, |set, member| set.or(Self::of(member)))
    }
}

/// A node, with hashes of its words at several degrees of abstraction.
#[derive(Clone, Copy, Debug, Default)]
pub struct Node {
    /// The position of its content word.
    pub head: usize,
    pub parent: Option<usize>,
    pub role: Role,
    /// Its basic correspondence.
    pub group: usize,
    pub evidence: Evidence,
    pub children: Set,
    /// Itself and all its descendants.
    pub subtree: Set,
    /// The content words' lemmas.
    pub key: u32,
    /// What the auxiliaries mean, besides `marks`.
    pub senses: u32,
    /// How the content word and the auxiliaries are spelt.
    pub spelling: u32,
    /// The connecting words.
    pub connector: u32,
    pub marks: Marks,
    /// Whether its phrase has an interrogative, which English moves to the front.
    pub asks: bool,
}

impl Node {
    /// How it hangs on its parent. Two phrases with the same bond can stand in for each other.
    pub fn bond(&self) -> u32 {
        mix(self.connector, &[self.role as u32, self.asks.into()])
    }

    pub fn modality(&self) -> u32 {
        mix(self.senses, &[self.marks.essential()])
    }
}

#[derive(Clone, Debug, Default)]
pub struct Sentence<'a> {
    /// Each word with its node.
    pub words: Vec<(&'a Word, usize)>,
    pub nodes: Vec<Node>,
}

impl<'a> Sentence<'a> {
    /// Completes nodes that have only their parent, role and correspondence. `None` if they are no tree of the words.
    pub fn new(words: impl Iterator<Item = &'a Word>, mut nodes: Vec<Node>) -> Option<Self> {
        let mut placed = Vec::with_capacity(3 * nodes.len() + 4);
        let mut heads = 0_usize;
        for word in words {
            let class = word.class;
            heads += usize::from(class.part == Part::Head);
            let owner =
                heads.checked_add_signed(if class.part == Part::Head { -1 } else { isize::from(class.owner) - 1 })?;
            let node = nodes.get_mut(owner)?;
            match class.part {
                Part::Head => {
                    node.head = placed.len();
                    node.key = mix(node.key, &[word.lemma_hash, word.category() as u32]);
                }
                Part::Stem => node.key = mix(node.key, &[word.lemma_hash]),
                Part::Connector => node.connector = mix(node.connector, &[word.form_hash]),
                _ => {}
            }
            if matches!(class.part, Part::Head | Part::Inner | Part::Article) && !class.marks.has(Marks::NUMBER) {
                node.spelling = mix(node.spelling, &[word.form_hash]);
            }
            node.senses = node.senses.wrapping_add(class.sense.into());
            node.marks = node.marks.and(class.marks);
            placed.push((word, owner));
        }
        if heads != nodes.len() || nodes.len() > MAX_NODES {
            return None;
        }
        link(&mut nodes)?;
        Some(Self { words: placed, nodes })
    }

    /// An analysed input, unless it has too many nodes.
    pub fn of(analysis: &'a Analysis) -> Option<Self> {
        let nodes = analysis.nodes.iter().map(|node| Node { parent: node.parent, role: node.role, ..Node::default() });
        Self::new(analysis.words.iter(), nodes.collect())
    }

    pub fn head(&self, node: usize) -> &'a Word {
        self.words[self.nodes[node].head].0
    }

    pub fn all(&self) -> Set {
        (0..self.nodes.len()).collect()
    }

    /// The nodes that are in any of these correspondences.
    pub fn in_groups(&self, groups: Set) -> Set {
        (0..self.nodes.len()).filter(|&node| groups.has(self.nodes[node].group)).collect()
    }

    pub fn groups_of(&self, nodes: Set) -> Set {
        nodes.iter().map(|node| self.nodes[node].group).collect()
    }

    /// The nodes outside `nodes` that hang directly on them.
    pub fn fringe(&self, nodes: Set) -> Set {
        nodes.iter().fold(Set::EMPTY, |fringe, node| fringe.or(self.nodes[node].children)).minus(nodes)
    }

    /// The member of `nodes` with the most descendants.
    pub fn top(&self, nodes: Set) -> Option<usize> {
        nodes.iter().max_by_key(|&node| self.nodes[node].subtree.len())
    }

    /// The punctuation at the end.
    pub fn ending(&self) -> impl Iterator<Item = &'a Word> {
        self.words.iter().map(|&(word, _)| word).filter(|word| word.class.part == Part::Ending)
    }
}

/// Fills in children, subtrees and interrogatives. `None` if the parents make a cycle or lead nowhere.
fn link(nodes: &mut [Node]) -> Option<()> {
    for node in 0..nodes.len() {
        let mut asks = nodes[node].marks.has(Marks::INTERROGATIVE);
        let mut next = Some(node);
        while let Some(at) = next {
            let above = nodes.get_mut(at).filter(|above| !above.subtree.has(node))?;
            above.subtree.add(node);
            asks &= at == node || !above.role.is_clause();
            above.asks |= asks;
            next = above.parent;
        }
        if let Some(parent) = nodes[node].parent {
            nodes[parent].children.add(node);
        }
    }
    Some(())
}
