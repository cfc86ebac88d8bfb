//! An English word or phrase with its translation candidates, and the text form in which other systems give them.

use serde::Serialize;

use crate::pack::Arrange;

/// An English word or phrase and what it may translate as: an element of the paper's set S3.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Unit {
    /// The positions of its words, in order. They need not be adjacent.
    pub words: Vec<usize>,
    /// Its translations, best first, written without spaces.
    pub candidates: Vec<String>,
}

/// Text that does not describe a unit.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a unit. Write word positions, counted from 0, and candidates, as in 1,3=first|second")]
pub struct BadUnit(pub String);

impl Unit {
    /// Reads one sentence's units, which tabs separate: `0=他`, tab, `1,2,3=习惯|惯于`.
    pub fn parse_line(line: &str) -> Result<Vec<Self>, BadUnit> {
        let unit = |text: &str| {
            let (words, candidates) = text.split_once('=')?;
            let mut words: Vec<usize> = words.split(',').map(|at| at.trim().parse().ok()).collect::<Option<_>>()?;
            words.arrange();
            words.dedup();
            let candidates = candidates.split('|').map(|candidate| crate::text::normalise(candidate).replace(' ', ""));
            Some(Self { words, candidates: candidates.filter(|candidate| !candidate.is_empty()).collect() })
        };
        let texts = line.split('\t').filter(|text| !text.trim().is_empty());
        texts.map(|text| unit(text).ok_or_else(|| BadUnit(text.to_owned()))).collect()
    }
}
