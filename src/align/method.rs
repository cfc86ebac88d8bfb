//! The named ways to align, and the knowledge of two languages that some of them use.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::repair::{Thresholds, repair};
use super::{Aligner, Alignment, Heuristic, Hint, Link, Links, symmetrize};
use crate::lexicon::transfer::{Analysis, Depth, Session, Transfer, Unit};
use crate::pack::{PackError, Store};

/// A way to align. Those that use [`Knowledge`] are the same as `Statistical` without it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Method {
    /// `Guided`, after which endings and function words join the links of their phrases.
    #[default]
    Best,
    /// The best combination of the two directions, with no dictionary or rules.
    Statistical,
    /// The statistical models, guided by the dictionary, the rules, names and numbers.
    Guided,
    /// Wu and Wang's method: statistical links, repaired with the rule-based candidates.
    RuleBased,
    /// Their baseline: the same repair with a bare dictionary.
    Dictionary,
    /// One direction: each target word has at most one link.
    Forward,
    /// The other: each source word has at most one link.
    Backward,
    /// The links whose probability, averaged over both directions, is above a threshold.
    Posterior,
    /// The two directions, combined by a heuristic.
    Symmetrized(Heuristic),
}

impl Method {
    /// Every method, with its name.
    pub const ALL: [(&str, Self); 14] = [
        ("best", Self::Best),
        ("statistical", Self::Statistical),
        ("guided", Self::Guided),
        ("rule-based", Self::RuleBased),
        ("dictionary", Self::Dictionary),
        ("forward", Self::Forward),
        ("backward", Self::Backward),
        ("posterior", Self::Posterior),
        ("intersection", Self::Symmetrized(Heuristic::Intersection)),
        ("union", Self::Symmetrized(Heuristic::Union)),
        ("refined", Self::Symmetrized(Heuristic::Refined)),
        ("grow-diag", Self::Symmetrized(Heuristic::GrowDiag)),
        ("grow-diag-final", Self::Symmetrized(Heuristic::GrowDiagFinal)),
        ("grow-diag-final-and", Self::Symmetrized(Heuristic::GrowDiagFinalAnd)),
    ];

    /// Whether the method uses a dictionary or rules.
    pub fn uses_knowledge(self) -> bool {
        self.is_guided() || matches!(self, Self::RuleBased | Self::Dictionary)
    }

    /// Whether knowledge enters the statistical models, rather than only mending what they found.
    pub fn is_guided(self) -> bool {
        matches!(self, Self::Best | Self::Guided)
    }

    /// The method's links, as far as statistics alone decide them.
    pub fn combine(self, links: &Links, lengths: (usize, usize)) -> Alignment {
        match self {
            Self::Forward => links.forward.clone(),
            Self::Backward => links.backward.clone(),
            Self::Symmetrized(heuristic) => symmetrize(&links.forward, &links.backward, lengths, heuristic),
            _ => links.posterior.clone(),
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(Self::ALL.iter().find(|named| named.1 == *self).map_or("", |named| named.0))
    }
}

/// A name that no method has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no alignment method {0:?}. Choose one of {names}", names = Method::ALL.map(|named| named.0).join(", "))]
pub struct UnknownMethod(pub String);

impl FromStr for Method {
    type Err = UnknownMethod;

    fn from_str(name: &str) -> Result<Self, UnknownMethod> {
        Self::ALL
            .iter()
            .find(|named| named.0 == name)
            .map(|named| named.1)
            .ok_or_else(|| UnknownMethod(name.to_owned()))
    }
}

impl TryFrom<String> for Method {
    type Error = UnknownMethod;

    fn try_from(name: String) -> Result<Self, UnknownMethod> {
        name.parse()
    }
}

impl From<Method> for String {
    fn from(method: Method) -> Self {
        method.to_string()
    }
}

/// The dictionary, parser and rules for a pair of languages, one of which is English.
#[derive(Clone)]
pub struct Knowledge {
    /// The rule-based translator's stages.
    pub transfer: Transfer,
    /// Whether English is the source of the pairs, or their target.
    pub english_is_source: bool,
    /// The similarities that repair asks for.
    pub thresholds: Thresholds,
}

impl Knowledge {
    /// What `store` knows of the two languages. `None` if neither is English.
    pub fn load(from: &str, to: &str, store: &Store) -> Result<Option<Self>, PackError> {
        let english_is_source = from == "en";
        let transfer =
            (english_is_source || to == "en").then(|| Transfer::load(if english_is_source { to } else { from }, store));
        Ok(transfer.transpose()?.map(|transfer| Self {
            transfer,
            english_is_source,
            thresholds: Thresholds::default(),
        }))
    }

    /// What `method` makes of a pair's statistical `links`, which may come from another aligner.
    pub fn apply(&self, method: Method, source: &[&str], target: &[&str], links: &Links) -> Alignment {
        let inside =
            |links: &Alignment| links.pairs().filter(|link| link.0 < source.len() && link.1 < target.len()).collect();
        let [forward, backward, posterior] = [&links.forward, &links.backward, &links.posterior].map(inside);
        Expert::new(self).finish(method, Pair { source, target, units: None }, &Links { forward, backward, posterior })
    }

    /// The English words and phrases of a pair, with their translation candidates.
    pub fn units(&self, source: &[&str], target: &[&str]) -> Vec<Unit> {
        Expert::new(self).analyse(Pair { source, target, units: None }, Depth::Rules).units
    }
}

/// The words of a pair, and perhaps an outside system's candidates to use in place of ours.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair<'a> {
    /// The source sentence.
    pub source: &'a [&'a str],
    /// The target sentence.
    pub target: &'a [&'a str],
    /// The units of the English one.
    pub units: Option<&'a [Unit]>,
}

/// Applies [`Knowledge`] to pair after pair, turning them so that English comes first.
pub(super) struct Expert<'a> {
    knowledge: &'a Knowledge,
    session: Session<'a>,
}

impl<'a> Expert<'a> {
    pub fn new(knowledge: &'a Knowledge) -> Self {
        Self { knowledge, session: knowledge.transfer.session() }
    }

    fn english_first<T>(&self, source: T, target: T) -> (T, T) {
        if self.knowledge.english_is_source { (source, target) } else { (target, source) }
    }

    fn turned(&self, links: &Alignment) -> Alignment {
        links.pairs().map(|(source, target)| self.english_first(source, target)).collect()
    }

    fn analyse(&mut self, pair: Pair, depth: Depth) -> Analysis {
        let (english, foreign) = self.english_first(pair.source, pair.target);
        let Some(units) = pair.units else { return self.session.analyse(english, foreign, depth) };
        let mut analysis = self.session.parse(english, foreign);
        analysis.units.extend(units.iter().filter(|unit| unit.words.iter().all(|&word| word < english.len())).cloned());
        analysis
    }

    pub fn hints(&mut self, pair: Pair) -> Vec<Hint> {
        let analysis = self.analyse(pair, Depth::Rules);
        let matches = self.session.matches(&analysis).into_iter();
        let hint = |(english, foreign, strength)| {
            let (source, target) = self.english_first(english, foreign);
            Hint { link: Link::new(source, target), strength }
        };
        matches.map(hint).collect()
    }

    /// The method's links, from those of the statistical models.
    pub fn finish(&mut self, method: Method, pair: Pair, links: &Links) -> Alignment {
        let combined = method.combine(links, (pair.source.len(), pair.target.len()));
        let depth = match method {
            Method::Best => {
                let (english, foreign) = self.english_first(pair.source, pair.target);
                let links = self.session.parse(english, foreign).attach_function_words(self.turned(&combined).pairs());
                return self.turned(&links.into_iter().collect());
            }
            Method::RuleBased => Depth::Rules,
            Method::Dictionary => Depth::Dictionary,
            _ => return combined,
        };
        let analysis = self.analyse(pair, depth);
        let (forward, backward) = self.english_first(self.turned(&links.forward), self.turned(&links.backward));
        let (links, lengths) =
            (Links { forward, backward, ..Links::default() }, (analysis.english.len(), analysis.foreign.len()));
        let mut similarity = |words: &[usize], unit: &Unit| self.session.similarity(&analysis, words, &unit.candidates);
        let repaired = repair(&links, lengths, &analysis.units, self.knowledge.thresholds, &mut similarity);
        self.turned(&repaired)
    }

    pub fn align(&mut self, aligner: &Aligner, method: Method, pair: Pair) -> Alignment {
        if !Aligner::accepts(pair.source, pair.target) {
            return Alignment::default();
        }
        let hints = if method.is_guided() { self.hints(pair) } else { Vec::new() };
        self.finish(method, pair, &aligner.links(pair.source, pair.target, &hints))
    }
}

impl Aligner {
    /// The links between two lists of words, by any method.
    pub fn align_words(
        &self,
        source: &[&str],
        target: &[&str],
        method: Method,
        knowledge: Option<&Knowledge>,
    ) -> Alignment {
        match knowledge {
            Some(knowledge) => Expert::new(knowledge).align(self, method, Pair { source, target, units: None }),
            None => method.combine(&self.links(source, target, &[]), (source.len(), target.len())),
        }
    }
}
