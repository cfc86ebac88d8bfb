//! Finds the example nodes that resemble a node of the input (section 2.6).
//!
//! The paper registers every combination of adjoining correspondences. Here each node is filed under
//! a few descriptions of its surroundings, and combinations are found by matching outwards from it.
//! Loading only lists the sentences of each lemma; a lemma's finer index is made when it is first used.

use std::sync::OnceLock;

use smallvec::SmallVec;

use super::sentence::{MAX_NODES, Sentence};
use super::side::Side;
use crate::example::analysis::Part;
use crate::lexicon::{Dictionary, Meaning};
use crate::pack::Offsets;
use crate::syntax::mix;

/// How many nodes are kept for one description, sampled evenly.
const SAMPLE: usize = 40;
/// How many sentences, sampled evenly, supply frames.
const FRAME_SENTENCES: usize = 30_000;

/// A node of an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place(u32);

impl Place {
    pub const MAX_SENTENCES: usize = u32::MAX as usize / MAX_NODES;

    pub fn new(sentence: usize, node: usize) -> Self {
        Self((sentence * MAX_NODES + node) as u32)
    }

    pub fn sentence(self) -> usize {
        self.0 as usize / MAX_NODES
    }

    pub fn node(self) -> usize {
        self.0 as usize % MAX_NODES
    }
}

/// A hash of some of a node's properties.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Description(u32);

impl Sentence<'_> {
    /// How a node would be filed if its key were `key`, from the most exact description to the loosest.
    pub fn descriptions(&self, at: usize, key: u32) -> SmallVec<[Description; 8]> {
        let node = &self.nodes[at];
        let contents = node.subtree.minus(super::Set::of(at)).iter().map(|below| {
            let value = self.head(below).value().unwrap_or(0) as u32;
            mix(self.nodes[below].key, &[self.nodes[below].modality(), self.nodes[below].role as u32, value])
        });
        let whole = [contents.fold(0, u32::wrapping_add), self.head(at).value().unwrap_or(0) as u32];
        let mut hashes = SmallVec::<[u32; 8]>::new();
        hashes.push(mix(0, &[key, node.modality(), node.bond(), whole[0], whole[1]]));
        for child in node.children.iter().filter(|&child| !self.head(child).is_unsaid()).map(|child| &self.nodes[child])
        {
            hashes.push(mix(1, &[key, node.modality(), child.key, child.role as u32]));
        }
        hashes.extend([
            mix(2, &[key, node.modality(), self.child_bonds(at)]),
            mix(3, &[key, node.modality(), node.bond()]),
            mix(4, &[key, node.marks.essential()]),
            mix(5, &[key]),
        ]);
        hashes.into_iter().map(Description).collect()
    }

    /// How a node is filed as a frame, in which another content word can be put.
    pub fn frame_descriptions(&self, at: usize) -> [Description; 3] {
        let (node, category) = (&self.nodes[at], self.head(at).category() as u32);
        let loose = mix(category, &[node.marks.essential()]);
        let exact = mix(loose, &[node.senses, node.bond()]);
        [mix(exact, &[self.child_bonds(at)]), exact, loose].map(Description)
    }

    fn child_bonds(&self, at: usize) -> u32 {
        self.nodes[at].children.iter().map(|child| self.nodes[child].bond()).fold(0, u32::wrapping_add)
    }
}

/// Places by description.
#[derive(Clone, Debug)]
pub struct Postings(Box<[(Description, Place)]>);

impl Postings {
    fn new(mut entries: Vec<(Description, Place)>) -> Self {
        entries.sort_unstable();
        entries.dedup();
        let runs = entries.chunk_by(|a, b| a.0 == b.0);
        Self(runs.flat_map(|run| sample(run.len(), SAMPLE).map(|at| run[at])).collect())
    }

    pub fn find(&self, description: Description) -> impl ExactSizeIterator<Item = Place> {
        let start = self.0.partition_point(|entry| entry.0 < description);
        let len = self.0[start..].partition_point(|entry| entry.0 == description);
        self.0[start..start + len].iter().map(|entry| entry.1)
    }
}

/// At most `most` of the numbers below `len`, evenly spread.
pub fn sample(len: usize, most: usize) -> impl Iterator<Item = usize> {
    let count = len.min(most);
    (0..count).map(move |step| (step as u64 * len as u64 / count as u64) as usize)
}

/// What is known of one content word.
#[derive(Clone, Debug)]
struct Lemma {
    hash: u32,
    /// One of its forms in the vocabulary.
    word: u32,
    postings: OnceLock<Postings>,
    meaning: OnceLock<Meaning>,
}

#[derive(Clone, Debug)]
pub struct Index {
    /// Sorted by hash.
    lemmas: Vec<Lemma>,
    /// Cuts `sentences` into a list for each lemma.
    lists: Offsets,
    sentences: Vec<u32>,
    frames: OnceLock<Postings>,
}

impl Index {
    pub fn new(side: &Side) -> Self {
        let heads = side.words.items.iter().zip(0..).filter(|(word, _)| word.class.part == Part::Head);
        let mut hashes: Vec<(u32, u32)> = heads.map(|(word, number)| (word.lemma_hash, number)).collect();
        hashes.sort_unstable();
        let (mut lemmas, mut lemma_of) = (Vec::new(), vec![None; side.words.items.len()]);
        for forms in hashes.chunk_by(|a, b| a.0 == b.0) {
            forms.iter().for_each(|&(_, word)| lemma_of[word as usize] = Some(lemmas.len() as u32));
            lemmas.push(Lemma {
                hash: forms[0].0,
                word: forms[0].1,
                postings: OnceLock::new(),
                meaning: OnceLock::new(),
            });
        }
        let lemmas_in =
            |sentence| side.words.numbers(sentence).filter_map(|word| lemma_of[word]).map(|lemma| lemma as usize);
        let mut counts = vec![0; lemmas.len()];
        (0..side.len()).flat_map(lemmas_in).for_each(|lemma| counts[lemma] += 1);
        let lists = Offsets::from_lengths(counts);
        let mut next: Vec<usize> = lists.ranges().map(|range| range.start).collect();
        let mut sentences = vec![0; lists.total()];
        for sentence in 0..side.len() {
            for lemma in lemmas_in(sentence) {
                sentences[next[lemma]] = sentence as u32;
                next[lemma] += 1;
            }
        }
        Self { lemmas, lists, sentences, frames: OnceLock::new() }
    }

    fn find(&self, lemma_hash: u32) -> Option<usize> {
        self.lemmas.binary_search_by_key(&lemma_hash, |lemma| lemma.hash).ok()
    }

    /// The sentences that have a lemma, in order, once for each time that they have it.
    pub fn sentences(&self, lemma_hash: u32) -> &[u32] {
        self.find(lemma_hash).map_or(&[], |lemma| &self.sentences[self.lists.range(lemma)])
    }

    /// The nodes whose content word has this lemma.
    pub fn postings(&self, side: &Side, lemma_hash: u32) -> Option<&Postings> {
        Some(self.lemmas[self.find(lemma_hash)?].postings.get_or_init(|| {
            let mut entries = Vec::new();
            for &number in self.sentences(lemma_hash) {
                let Some(sentence) = side.sentence(number as usize) else { continue };
                for node in (0..sentence.nodes.len()).filter(|&node| sentence.head(node).lemma_hash == lemma_hash) {
                    let descriptions = sentence.descriptions(node, sentence.nodes[node].key).into_iter();
                    entries.extend(descriptions.map(|description| (description, Place::new(number as usize, node))));
                }
            }
            Postings::new(entries)
        }))
    }

    /// The nodes that are alone in their correspondence and surely translated.
    pub fn frames(&self, side: &Side) -> &Postings {
        self.frames.get_or_init(|| {
            let mut entries = Vec::new();
            for number in sample(side.len(), FRAME_SENTENCES) {
                let Some(sentence) = side.sentence(number) else { continue };
                for (at, node) in sentence.nodes.iter().enumerate() {
                    if node.evidence.is_lexical()
                        && sentence.nodes.iter().filter(|other| other.group == node.group).count() == 1
                    {
                        entries.extend(
                            sentence.frame_descriptions(at).map(|description| (description, Place::new(number, at))),
                        );
                    }
                }
            }
            Postings::new(entries)
        })
    }

    /// What the thesaurus says of a lemma. It is remembered, so every caller must bring the same dictionary.
    pub fn meaning(&self, side: &Side, lemma_hash: u32, dictionary: &Dictionary) -> Option<&Meaning> {
        let lemma = &self.lemmas[self.find(lemma_hash)?];
        Some(lemma.meaning.get_or_init(|| dictionary.meaning(&side.words.items[lemma.word as usize].lemma)))
    }

    /// One word of the vocabulary for each lemma.
    pub fn words(&self) -> impl Iterator<Item = usize> {
        self.lemmas.iter().map(|lemma| lemma.word as usize)
    }
}
