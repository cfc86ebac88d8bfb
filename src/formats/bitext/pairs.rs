//! What was read from a file, and what was not.

use std::fmt;

use super::{ReadOptions, languages};
use crate::formats::{Decoded, Fault};

/// The longest text of a pair, in bytes.
const MAX_TEXT_BYTES: usize = 100_000;
const SKIPPED_ROWS_SHOWN: usize = 10;

/// The pairs of a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pairs {
    /// Source and target, in file order. Neither is empty or has white space around it.
    pub pairs: Vec<(String, String)>,
    /// The line, counted from 1, on which each pair starts.
    pub lines: Vec<usize>,
    /// The rows that are not blank but gave no pair.
    pub skipped: Vec<Skipped>,
    /// The guesses that the user should be told of.
    pub notices: Vec<Notice>,
}

/// A row that gave no pair.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Skipped {
    /// Counted from 1.
    pub line: usize,
    /// Why.
    pub reason: SkipReason,
}

/// Why a row gave no pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SkipReason {
    /// It stands above the header.
    #[error("it is a title or a comment")]
    Title,
    /// One of the two texts is missing or empty.
    #[error("it has text in only one of the two languages")]
    OneSided,
    /// It is in other languages altogether.
    #[error("it has no text in either language")]
    Empty,
    /// It has more fields than the other rows, so the texts cannot be told apart.
    #[error("it has more fields than the other rows; put quotes around text that contains the separator")]
    ExtraFields,
    /// It has bytes that mean nothing in the file's encoding.
    #[error("it has characters that could not be decoded; try another encoding")]
    Undecodable,
    /// It uses an entity that only a DTD defines.
    #[error("it uses an XML entity, which is never expanded; write the text out")]
    Entity,
    /// A text is over the limit.
    #[error("it is longer than the limit of 100 kB")]
    TooLong,
}

/// A guess that was made in reading a file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Notice {
    /// The file does not say what its encoding is, and it is not Unicode.
    #[error("read as {0}")]
    Encoding(String),
    /// The texts were in the other order.
    #[error("the languages were in the other order, and have been swapped")]
    Swapped,
    /// Most of the texts that should be in this language are not in its script.
    #[error("the {0} side does not look like that language; check the columns and the encoding")]
    OtherScript(String),
}

impl fmt::Display for Skipped {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "line {}: {}", self.line, self.reason)
    }
}

impl Pairs {
    /// Lines for the user about the notices and the first skipped rows; none if there is nothing to say.
    pub fn warnings(&self) -> Vec<String> {
        let mut lines: Vec<_> = self.notices.iter().map(Notice::to_string).collect();
        if !self.skipped.is_empty() {
            lines.push(format!("skipped {} of {} rows", self.skipped.len(), self.skipped.len() + self.pairs.len()));
            lines.extend(self.skipped.iter().take(SKIPPED_ROWS_SHOWN).map(Skipped::to_string));
        }
        if self.skipped.len() > SKIPPED_ROWS_SHOWN {
            lines.push(format!("and {} more", self.skipped.len() - SKIPPED_ROWS_SHOWN));
        }
        lines
    }

    pub(super) fn note_encoding(&mut self, decoded: &Decoded, options: &ReadOptions) {
        if options.encoding.is_none() && !decoded.encoding.is_unicode() {
            self.notices.push(Notice::Encoding(decoded.encoding.name().to_owned()));
        }
    }

    pub(super) fn skip(&mut self, line: usize, reason: SkipReason) {
        self.skipped.push(Skipped { line, reason });
    }

    pub(super) fn add(&mut self, line: usize, source: &str, target: &str, options: &ReadOptions) {
        // Fixed-width exports pad with NUL.
        let is_padding = |c: char| c.is_whitespace() || c == '\0';
        let (source, target) = match (source.trim_matches(is_padding), target.trim_matches(is_padding)) {
            ("", "") => return self.skip(line, SkipReason::Empty),
            ("", text) | (text, "") if options.keep_untranslated => (text, text),
            ("", _) | (_, "") => return self.skip(line, SkipReason::OneSided),
            both => both,
        };
        if source.len().max(target.len()) > MAX_TEXT_BYTES {
            self.skip(line, SkipReason::TooLong);
        } else if source.contains('\u{FFFD}') || target.contains('\u{FFFD}') {
            self.skip(line, SkipReason::Undecodable);
        } else {
            self.pairs.push((source.to_owned(), target.to_owned()));
            self.lines.push(line);
        }
    }

    /// Refuses a file with no pairs, and puts the languages in the order asked for.
    pub(super) fn finish(mut self, options: &ReadOptions) -> Result<Self, Fault> {
        if self.pairs.is_empty() {
            return Err(Fault::NoPairs(self.skipped.first().map(|first| format!(" ({first})")).unwrap_or_default()));
        }
        let sample = || self.pairs.iter().step_by(self.pairs.len().div_ceil(500)).filter(|pair| pair.0 != pair.1);
        let (first, second): (Vec<&str>, Vec<&str>) = sample().map(|pair| (pair.0.as_str(), pair.1.as_str())).unzip();
        let codes = [&options.source, &options.target];
        let straight = [languages::fit(codes[0], &first), languages::fit(codes[1], &second)];
        let crossed = [languages::fit(codes[0], &second), languages::fit(codes[1], &first)];
        let is_swapped = crossed[0] + crossed[1] > straight[0] + straight[1] + 0.4;
        for (code, fit) in codes.into_iter().zip(if is_swapped { crossed } else { straight }) {
            if fit < 0.2 && first.len() >= 3 {
                self.notices.push(Notice::OtherScript(code.clone()));
            }
        }
        if is_swapped {
            self.pairs.iter_mut().for_each(|pair| std::mem::swap(&mut pair.0, &mut pair.1));
            self.notices.push(Notice::Swapped);
        }
        Ok(self)
    }
}
