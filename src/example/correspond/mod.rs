//! Finds which nodes of a sentence pair translate each other (sections 2.3 to 2.5).
//!
//! Beyond the paper, a statistical aligner's links count as a third kind of evidence.

mod disambiguate;
mod remaining;
mod view;

use std::sync::Arc;

use serde::Serialize;
use smallvec::SmallVec;

pub use view::{NodeCorrespondence, NodeTree, PairView, TreeNode};

use super::Methods;
use super::analysis::{Analyser, Analysis, Grammar};
use crate::align::Aligner;
use crate::lexicon::{Dictionary, NumeralType, Origin, correspondences};
use crate::pack::{PackError, Store};
use crate::text::{Pos, Token};

/// Why a node is in its correspondence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Evidence {
    /// It was left over, and joined its noun phrase or its parent.
    #[default]
    Merged,
    /// It was left over, and is the root.
    Root,
    /// It is an estimated pronoun, or the pronoun that answers to one.
    Pronoun,
    /// The statistical aligner links it to a function word.
    FunctionWord,
    /// The statistical aligner links it to a content word.
    Statistical,
    /// The dictionary has it.
    Dictionary,
    /// Both the statistical aligner and the dictionary link it.
    Confirmed,
    /// It sounds alike.
    Transliteration,
    /// It is the same number, said in this way.
    #[serde(untagged)]
    Numeral(NumeralType),
}

impl Evidence {
    pub(super) const ALL: [Self; 15] = {
        use {Evidence::*, NumeralType::*};
        [
            Merged,
            Root,
            Pronoun,
            FunctionWord,
            Statistical,
            Dictionary,
            Confirmed,
            Transliteration,
            Numeral(Digits),
            Numeral(Cardinal),
            Numeral(Ordinal),
            Numeral(OrdinalDigits),
            Numeral(TwoFigure),
            Numeral(OneFigure),
            Numeral(NonNumeral),
        ]
    };

    /// Whether the node's content word translates a content word.
    pub(super) fn is_lexical(self) -> bool {
        !matches!(self, Self::Merged | Self::Root | Self::Pronoun | Self::FunctionWord)
    }
}

/// Each node's correspondence, if it has one yet, and the evidence. Japanese comes first, as in all pairs here.
type Membership = [Vec<Option<(usize, Evidence)>>; 2];

/// A sentence pair in which every node belongs to one basic correspondence.
#[derive(Clone, Debug)]
pub struct AlignedPair {
    pub(super) sides: [Analysis; 2],
    /// Each node's correspondence and evidence. Correspondences are numbered in Japanese order.
    pub(super) members: [Vec<(usize, Evidence)>; 2],
    /// The Japanese modifiers that make a thesaurus phrase with their parents.
    pub(super) phrase_modifiers: Vec<usize>,
}

/// Nodes that may translate each other.
#[derive(Clone, Debug)]
struct Proposal {
    nodes: [SmallVec<[usize; 2]>; 2],
    evidence: Evidence,
    /// How far the evidence itself speaks for it, on the scale of the neighbours' support.
    prior: f32,
}

/// Analyses Japanese-English sentence pairs and aligns their nodes.
#[derive(Clone)]
pub struct PairAligner {
    analysers: [Analyser; 2],
    dictionary: Option<Arc<Dictionary>>,
    statistical: Option<Aligner>,
    methods: Methods,
}

impl PairAligner {
    /// `None` without the two parsers. The dictionary and the statistical aligner are used if they are there.
    pub fn load(store: &Store) -> Result<Option<Self>, PackError> {
        let (Some(japanese), Some(english)) =
            (Analyser::load(Grammar::Japanese, store)?, Analyser::load(Grammar::English, store)?)
        else {
            return Ok(None);
        };
        let (dictionary, statistical) = (Dictionary::load(store)?, Aligner::load("ja", "en", store)?);
        Ok(Some(Self { analysers: [japanese, english], dictionary, statistical, methods: Methods::default() }))
    }

    /// The same aligner with some methods switched off.
    #[must_use]
    pub fn with_methods(self, methods: Methods) -> Self {
        Self { methods, ..self }
    }

    /// Aligns two sentences. Takes time cubic in their length at worst.
    pub fn align(&self, japanese: &str, english: &str) -> AlignedPair {
        self.align_tokens(
            &mut self.analysers[0].language.tokenize(japanese),
            &mut self.analysers[1].language.tokenize(english),
        )
    }

    /// Like [`PairAligner::align`], for sentences that are already tokenized. It tags them.
    pub fn align_tokens(&self, japanese: &mut [Token], english: &mut [Token]) -> AlignedPair {
        let sides =
            [self.analysers[0].analyse(japanese, self.methods.pronouns), self.analysers[1].analyse(english, false)];
        let statistical = self.statistical.as_ref().filter(|_| self.methods.statistical_links);
        let links = statistical.map(|aligner| aligner.align(japanese, english)).unwrap_or_default();
        let links: Vec<[usize; 2]> =
            links.pairs().map(|(ja, en)| [sides[0].word_at(ja), sides[1].word_at(en)]).collect();

        let mut proposals = self.lexical_proposals(&sides, japanese, english);
        add_statistical_proposals(&mut proposals, &sides, &links);
        let mut membership: Membership = sides.each_ref().map(|side| vec![None; side.nodes.len()]);
        for (number, proposal) in disambiguate::resolve(proposals, &sides).iter().enumerate() {
            for (members, nodes) in membership.iter_mut().zip(&proposal.nodes) {
                nodes.iter().for_each(|&node| members[node] = Some((number, proposal.evidence)));
            }
        }
        let members = remaining::merge(membership, &sides, &links);
        AlignedPair { phrase_modifiers: self.phrase_modifiers(&sides[0]), sides, members }
    }

    fn lexical_proposals(&self, sides: &[Analysis; 2], japanese: &[Token], english: &[Token]) -> Vec<Proposal> {
        let mut proposals = Vec::<Proposal>::new();
        for found in correspondences(self.dictionary.as_deref(), japanese, english) {
            let nodes = [(&sides[0], found.japanese), (&sides[1], found.english)].map(|(side, tokens)| {
                let words =
                    tokens.map(|token| side.word_at(token)).filter(|&word| side.nodes[side.node_of[word]].head == word);
                let mut nodes: SmallVec<_> = words.map(|word| side.node_of[word]).collect();
                nodes.dedup();
                nodes
            });
            let (Some(&first), Some(&second)) = (nodes[0].first(), nodes[1].first()) else { continue };
            let said = sides[0].head(first).value().and_then(|value| {
                let forms: Vec<&str> = nodes[1].iter().flat_map(|&node| sides[1].head(node).forms()).collect();
                NumeralType::find(value, &forms)
            });
            let evidence = match (said, found.origin) {
                (Some((kind, _)), _) => Evidence::Numeral(kind),
                (_, Origin::Transliteration) if !self.methods.transliteration => continue,
                (_, Origin::Transliteration) => Evidence::Transliteration,
                _ if sides[0].head(first).class.pos == Pos::Aux && &*sides[1].head(second).lemma != "be" => continue,
                _ => Evidence::Dictionary,
            };
            match proposals.iter_mut().find(|known| known.nodes == nodes) {
                Some(known) => known.prior = known.prior.max(found.score),
                None => proposals.push(Proposal { nodes, evidence, prior: found.score }),
            }
        }
        disambiguate::without_nested(&proposals)
    }

    fn phrase_modifiers(&self, japanese: &Analysis) -> Vec<usize> {
        let Some(dictionary) = &self.dictionary else { return Vec::new() };
        let makes_phrase = |&node: &usize| {
            let (modifier, head) = (japanese.head(node), japanese.head(node + 1));
            japanese.nodes[node].parent == Some(node + 1)
                && super::search::may_make_phrase(modifier, head)
                && !dictionary.phrase_meaning(&modifier.lemma, &head.lemma).concepts().is_empty()
        };
        (0..japanese.nodes.len().saturating_sub(1)).filter(makes_phrase).collect()
    }
}

fn add_statistical_proposals(proposals: &mut Vec<Proposal>, sides: &[Analysis; 2], links: &[[usize; 2]]) {
    const STATISTICAL_PRIOR: f32 = 1.0;
    const CONFIRMED_PRIOR: f32 = 4.0;
    for link in links {
        let words = [0, 1].map(|side| &sides[side].words[link[side]]);
        let nodes = [0, 1].map(|side| sides[side].node_of[link[side]]);
        // An unsaid subject's pronoun is often linked to the verb, for want of anything better.
        let is_stray_pronoun =
            words[1].class.pos == Pos::Pron && matches!(words[0].class.pos, Pos::Verb | Pos::Adj | Pos::Aux);
        if is_stray_pronoun || !words.iter().all(|word| word.class.part.is_content()) {
            continue;
        }
        match proposals.iter_mut().find(|known| (0..2).all(|side| known.nodes[side].contains(&nodes[side]))) {
            Some(known) if known.evidence == Evidence::Statistical => {}
            Some(known) => {
                known.prior = CONFIRMED_PRIOR;
                if known.evidence == Evidence::Dictionary {
                    known.evidence = Evidence::Confirmed;
                }
            }
            None => {
                let nodes = nodes.map(|node| SmallVec::from_slice(&[node]));
                proposals.push(Proposal { nodes, evidence: Evidence::Statistical, prior: STATISTICAL_PRIOR });
            }
        }
    }
}
