//! Which phrases a pattern's probability depends on (Nagata et al. 2006, table 2).

use serde::{Deserialize, Serialize};

use crate::pack::mix;

/// How a phrase pair looks to a reordering model: by its words, its cluster or its parts of speech.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Labels {
    pub(super) source: u32,
    pub(super) target: u32,
}

impl Labels {
    /// A pair that the model knows nothing about.
    pub const UNKNOWN: Self = Self { source: u32::MAX, target: u32::MAX };
    /// What stands before a sentence's first pair and after its last.
    pub const BOUNDARY: Self = Self { source: u32::MAX - 1, target: u32::MAX - 1 };
}

/// A choice among the current (`[0]`) and previous (`[-1]`) source (`f`) and target (`e`) phrases.
/// It is written as in the paper: `none`, `e[0]f[0]`, `e[-1,0]f[0]` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Conditioning {
    /// `f[0]`, `e[0]`, `f[-1]`, `e[-1]`. Smoothing drops them from the last to the first.
    uses: [bool; 4],
}

impl Conditioning {
    /// `e[0]f[0]`: the paper's best.
    pub const CURRENT_PAIR: Self = Self { uses: [true, true, false, false] };
    /// `e[-1]f[-1]`: a pair predicts where the next one lies.
    pub const PREVIOUS_PAIR: Self = Self { uses: [false, false, true, true] };

    /// Whether the current pair matters.
    pub fn uses_current(self) -> bool {
        self.uses[0] || self.uses[1]
    }

    /// Whether the previous pair matters.
    pub fn uses_previous(self) -> bool {
        self.uses[2] || self.uses[3]
    }

    /// `labels` without what will not matter once they are the previous pair's, so that more hypotheses recombine.
    #[inline]
    pub fn remembered(self, labels: Labels) -> Labels {
        Labels {
            source: if self.uses[2] { labels.source } else { 0 },
            target: if self.uses[3] { labels.target } else { 0 },
        }
    }

    #[inline]
    pub(super) fn factors(self, previous: Labels, current: Labels) -> impl Iterator<Item = u32> {
        let all = [current.source, current.target, previous.source, previous.target];
        all.into_iter().zip(self.uses).filter_map(|(label, used)| used.then_some(label))
    }

    /// The first of [`Conditioning::factors`], without the cost of an iterator in the search's inner loop.
    #[inline]
    pub(super) fn first_factor(self, previous: Labels, current: Labels) -> Option<u32> {
        match self.uses {
            [true, ..] => Some(current.source),
            [_, true, ..] => Some(current.target),
            [.., true, _] => Some(previous.source),
            [.., last] => last.then_some(previous.target),
        }
    }

    /// The hashes of the first factor, of the first two, and so on.
    pub(super) fn contexts(self, previous: Labels, current: Labels) -> impl Iterator<Item = u64> {
        self.factors(previous, current).scan(0, |hash, label| {
            *hash = mix(*hash, label.into());
            Some(*hash)
        })
    }
}

impl From<Conditioning> for String {
    fn from(Conditioning { uses }: Conditioning) -> Self {
        let side = |letter: char, previous: bool, current: bool| match (previous, current) {
            (false, false) => String::new(),
            (false, true) => format!("{letter}[0]"),
            (true, false) => format!("{letter}[-1]"),
            (true, true) => format!("{letter}[-1,0]"),
        };
        let name = side('e', uses[3], uses[1]) + &side('f', uses[2], uses[0]);
        if name.is_empty() { "none".to_owned() } else { name }
    }
}

impl TryFrom<String> for Conditioning {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let mut all = (0..16).map(|bits| Self { uses: std::array::from_fn(|factor| bits >> factor & 1 == 1) });
        all.find(|&conditioning| String::from(conditioning) == name).ok_or_else(|| {
            format!("{name:?} is no conditioning. Write one such as none, f[0], e[0]f[0] or e[-1,0]f[-1,0]")
        })
    }
}
