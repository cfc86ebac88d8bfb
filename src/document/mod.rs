//! Translation of marked-up text: HTML and subtitles.
//!
//! Both take the translation of plain text as a function, so they work with any engine and options.

mod html;
mod subtitles;

pub use html::translate_html;
pub use subtitles::{is_subtitles, translate_subtitles};

use crate::translator::Translation;

/// Translates plain text, as `Translator::translate` does.
pub type Translate<'a, E> = &'a mut dyn FnMut(&str) -> Result<Translation, E>;

/// A document could not be translated.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DocumentError<E> {
    /// The translation of some text in it failed.
    #[error(transparent)]
    Translation(E),
    /// Its elements are nested deeper than this.
    #[error("the HTML's elements are nested deeper than the limit of {0}. Check it for tags that are never closed")]
    TooDeep(usize),
    /// It has no timing line.
    #[error("no subtitles found: SRT and WebVTT have lines such as 00:00:01,000 --> 00:00:02,000")]
    NoCues,
}
