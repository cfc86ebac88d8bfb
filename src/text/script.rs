//! Which writing system a character belongs to.

use serde::{Deserialize, Serialize};

use super::protect;

/// The writing systems that are told apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Script {
    Latin,
    Kana,
    Han,
    Hangul,
    Greek,
    Cyrillic,
    Hebrew,
    Arabic,
    Indic,
    /// Thai, Lao, Burmese and Khmer.
    SoutheastAsian,
    Other,
}

impl Script {
    /// The script of a letter. Digits, punctuation, symbols and combining accents have none.
    pub fn of(c: char) -> Option<Self> {
        if c.is_ascii() {
            return c.is_ascii_alphabetic().then_some(Self::Latin);
        }
        Some(match u32::from(c) {
            0x3041..=0x3096 | 0x309D..=0x309F | 0x30A1..=0x30FA | 0x30FC..=0x30FF => Self::Kana,
            0x31F0..=0x31FF | 0xFF66..=0xFF9F => Self::Kana,
            0x3005..=0x3007 | 0x2E80..=0x2FDF | 0x3400..=0x4DBF | 0x4E00..=0x9FFF => Self::Han,
            0xF900..=0xFAFF | 0x2_0000..=0x3_FFFF => Self::Han,
            0x300..=0x36F | 0x2160..=0x2188 | 0x24B6..=0x24E9 => return None,
            _ if !c.is_alphabetic() => return None,
            0..=0x2FF | 0x1E00..=0x1EFF | 0xFB00..=0xFB06 | 0xFF21..=0xFF5A | 0x1_D400..=0x1_D6A3 => Self::Latin,
            0x370..=0x3FF | 0x1F00..=0x1FFF => Self::Greek,
            0x400..=0x52F => Self::Cyrillic,
            0x590..=0x5FF => Self::Hebrew,
            0x600..=0x8FF | 0xFB50..=0xFDFF | 0xFE70..=0xFEFF => Self::Arabic,
            0x900..=0xDFF => Self::Indic,
            0xE00..=0xEFF | 0x1000..=0x109F | 0x1780..=0x17FF => Self::SoutheastAsian,
            0x1100..=0x11FF | 0x3130..=0x318F | 0xAC00..=0xD7FF => Self::Hangul,
            _ => Self::Other,
        })
    }

    /// Whether words are written without spaces between them.
    pub fn is_unspaced(self) -> bool {
        matches!(self, Self::Kana | Self::Han | Self::SoutheastAsian)
    }
}

/// Whether `c` is a letter of a script that has no spaces.
pub(super) fn is_unspaced(c: char) -> bool {
    Script::of(c).is_some_and(Script::is_unspaced)
}

/// The scripts in which a language is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Scripts(u16);

impl Scripts {
    pub const ALL: Self = Self(u16::MAX);
    pub const LATIN: Self = Self(1 << Script::Latin as u16);
    pub const JAPANESE: Self = Self(1 << Script::Kana as u16 | 1 << Script::Han as u16);

    pub fn contains(self, script: Script) -> bool {
        self.0 >> script as u16 & 1 == 1
    }

    /// The scripts that each make up a tenth or more of the letters of `sentences`.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn used_in(sentences: &[&str]) -> Self {
        let mut counts = [0_u64; Script::Other as usize + 1];
        for script in sentences.iter().flat_map(|sentence| sentence.chars()).filter_map(Script::of) {
            counts[script as usize] += 1;
        }
        let total: u64 = counts.iter().sum();
        Self(counts.iter().enumerate().map(|(script, count)| u16::from(count * 10 >= total) << script).sum())
    }

    /// See [`super::Language::script_share`].
    pub fn share(self, text: &str) -> f32 {
        // A run without spaces may be a quoted word or a whole clause, so its weight is capped.
        const LETTERS_COUNTED_IN_A_RUN: usize = 4;
        let (mut own, mut all) = (0.0, 0.0);
        let mut protected = protect::find(text, Self::ALL).into_iter().peekable();
        let mut run = (None, 0);
        for (at, c) in text.char_indices() {
            while protected.next_if(|span| span.end <= at).is_some() {}
            let script = Script::of(c).filter(|_| protected.peek().is_none_or(|span| at < span.start));
            let kind = script.map(Script::is_unspaced);
            run = (kind, if kind == run.0 { run.1 + 1 } else { 0 });
            let Some(script) = script else { continue };
            let weight = match run {
                (Some(true), position) if position < LETTERS_COUNTED_IN_A_RUN => 1.0,
                // Names are written in Latin letters in any language, so they are weak evidence.
                (Some(false), 0) if c.is_uppercase() => 0.5,
                (Some(false), 0) => 1.0,
                _ => 0.0,
            };
            all += weight;
            own += if self.contains(script) { weight } else { 0.0 };
        }
        if all > 0.0 { own / all } else { 0.0 }
    }
}
