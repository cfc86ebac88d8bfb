//! The links between the words of a sentence pair.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::pack::Arrange;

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

    /// The same link with source and target exchanged.
    #[must_use]
    pub fn transposed(self) -> Self {
        Self { source: self.target, target: self.source }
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

    /// Whether this source and target position are linked.
    pub fn contains(&self, (source, target): (usize, usize)) -> bool {
        self.0.binary_search_by_key(&(source, target), |link| (link.source as usize, link.target as usize)).is_ok()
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
        links.arrange();
        links.dedup();
        Self(links)
    }
}

impl FromIterator<(usize, usize)> for Alignment {
    fn from_iter<I: IntoIterator<Item = (usize, usize)>>(pairs: I) -> Self {
        pairs.into_iter().map(|(source, target)| Link::new(source, target)).collect()
    }
}

/// Pharaoh format: `0-0 1-2`.
impl fmt::Display for Alignment {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(index, Link { source, target })| {
            write!(formatter, "{}{source}-{target}", if index == 0 { "" } else { " " })
        })
    }
}

/// Text that is not a link in Pharaoh format.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a link. Write the source and target position, counted from 0, as in 3-5")]
pub struct BadLink(pub String);

impl FromStr for Alignment {
    type Err = BadLink;

    fn from_str(line: &str) -> Result<Self, BadLink> {
        let link = |text: &str| {
            let (source, target) = text.split_once('-')?;
            Some(Link { source: source.parse().ok()?, target: target.parse().ok()? })
        };
        line.split_whitespace().map(|text| link(text).ok_or_else(|| BadLink(text.to_owned()))).collect()
    }
}
