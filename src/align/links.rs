//! The links between the words of a sentence pair.

use serde::{Deserialize, Serialize};

/// A source word and a target word that translate each other, by 0-based position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Link {
    /// The source word's position.
    pub source: u32,
    /// The target word's position.
    pub target: u32,
}

impl Link {
    /// The link between two positions.
    pub fn new(source: usize, target: usize) -> Self {
        Self { source: source as u32, target: target as u32 }
    }
}

/// A set of links, sorted by source and then target position.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Alignment(Vec<Link>);

impl Alignment {
    /// The links in order.
    pub fn links(&self) -> &[Link] {
        &self.0
    }

    /// The links as `(source, target)` positions.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = (usize, usize)> + Clone {
        self.0.iter().map(|link| (link.source as usize, link.target as usize))
    }

    /// The same links with source and target exchanged.
    #[must_use]
    pub fn transposed(&self) -> Self {
        self.pairs().map(|(source, target)| (target, source)).collect()
    }
}

impl FromIterator<Link> for Alignment {
    fn from_iter<I: IntoIterator<Item = Link>>(links: I) -> Self {
        let mut links: Vec<_> = links.into_iter().collect();
        links.sort_unstable();
        links.dedup();
        Self(links)
    }
}

impl FromIterator<(usize, usize)> for Alignment {
    fn from_iter<I: IntoIterator<Item = (usize, usize)>>(pairs: I) -> Self {
        pairs.into_iter().map(|(source, target)| Link::new(source, target)).collect()
    }
}
