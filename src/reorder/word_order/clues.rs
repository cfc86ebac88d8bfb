//! The features of a pair of source words. Changing them changes the model format.

use serde::{Deserialize, Serialize};

use crate::pack::{mix, mix_all};
use crate::text::{Pos, Token, WordId};

/// Vocabularies are sorted by frequency. Words past this rank are known by their tag alone.
const LEXICAL_RANK: u32 = 3000;
/// Words before this rank are mostly function words, which mark the structure.
const MARKER_RANK: u32 = 90;
/// The most markers between two words that count as features.
const MAX_BETWEEN: usize = 10;

/// What the tokenizer says about a word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Annotation {
    /// A hash of the language's own tag, or 0 if there is none.
    tag: u16,
    pos: Pos,
    /// A hash of the conjugated form.
    form: u8,
}

impl Annotation {
    /// Annotates a sentence.
    pub fn of(tokens: &[Token]) -> Vec<Self> {
        let hash = |text: &str| (mix_all(text.bytes().map(u64::from)) >> 48) as u16;
        let form = |token: &Token| hash(token.inflection.rsplit(',').next().unwrap_or("")) as u8;
        tokens.iter().map(|token| Self { tag: hash(&token.tag), pos: token.pos, form: form(token) }).collect()
    }
}

/// One word, as numbers to hash. Position 0 is the sentence's start, and the last its end.
#[derive(Clone, Copy, Default)]
struct Word {
    word: u64,
    tag: u64,
    class: u64,
    /// The part of speech, or the class if there is no tagger.
    coarse: u64,
    is_marker: bool,
    /// The nearest marker at or before the word, and at or after it.
    marker_before: u64,
    marker_after: u64,
    verbs_so_far: u32,
}

pub(super) struct SentenceClues {
    words: Vec<Word>,
}

impl SentenceClues {
    pub fn new(ids: &[WordId], classes: impl Iterator<Item = WordId>, annotations: &[Annotation]) -> Self {
        let mut words = vec![Word::default()];
        for ((id, class), annotation) in ids.iter().zip(classes).zip(annotations) {
            let class = mix(1, class.0.into());
            let (tag, coarse) = match annotation.tag {
                0 => (class, class),
                tag => (mix(tag.into(), annotation.form.into()), annotation.pos as u64 + 1),
            };
            let (before, is_marker) = (words[words.len() - 1], id.0 < MARKER_RANK);
            let word = if id.0 < LEXICAL_RANK { mix(tag, id.0.into()) } else { tag };
            words.push(Word {
                word,
                tag,
                class,
                coarse,
                is_marker,
                marker_before: if is_marker { word } else { before.marker_before },
                verbs_so_far: before.verbs_so_far + u32::from(annotation.pos == Pos::Verb),
                ..Word::default()
            });
        }
        words.push(Word::default());
        for at in (0..words.len() - 1).rev() {
            words[at].marker_after = if words[at].is_marker { words[at].word } else { words[at + 1].marker_after };
        }
        Self { words }
    }

    /// Visits every pair of positions `left < right` with its features, which are below `2^bits`.
    pub fn for_each_pair(&self, bits: u32, mut visit: impl FnMut(usize, usize, &[u32])) {
        let mut features = Features { hashes: Vec::with_capacity(64), shift: 64 - bits };
        for left in 0..self.words.len() - 2 {
            for right in left + 1..self.words.len() - 1 {
                features.hashes.clear();
                self.of_pair(left, right, &mut features);
                visit(left, right, &features.hashes);
            }
        }
    }

    fn of_pair(&self, left: usize, right: usize, out: &mut Features) {
        let words = &self.words;
        let (a, b) = (&words[left], &words[right]);
        let (before_a, after_a, before_b, after_b) =
            (&words[left.saturating_sub(1)], &words[left + 1], &words[right - 1], &words[right + 1]);
        let gap = bucket(right - left);
        let verbs = u64::from((before_b.verbs_so_far - a.verbs_so_far).min(2));
        let to_end = bucket(words.len() - 1 - right);
        let (first, last) = (words[1].word, words[words.len() - 2].word);
        out.extend(
            0,
            [
                [gap, to_end, bucket(left)],
                [a.tag, b.tag, gap],
                [a.class, b.class, 0],
                [a.word, b.word, u64::from(gap == 1)],
                [a.word, b.coarse, verbs],
                [a.coarse, b.word, verbs],
                [a.word, gap, 0],
                [b.word, gap, 0],
                [before_a.coarse, a.tag, b.tag],
                [a.tag, after_a.word, b.coarse],
                [a.coarse, before_b.word, b.tag],
                [a.coarse, b.tag, after_b.word],
                [before_a.word, a.word, b.coarse],
                [mix(a.coarse, after_a.coarse), before_b.coarse, b.coarse],
                [mix(before_a.coarse, a.coarse), b.coarse, after_b.coarse],
                [after_a.marker_after, after_b.marker_after, mix(verbs, b.coarse)],
                [a.marker_after, b.marker_after, u64::from(gap < 3)],
                [a.marker_before, b.marker_before, u64::from(gap < 3)],
                [a.marker_after, b.word, verbs],
                [a.word, b.marker_before, b.coarse],
                [b.word, after_b.word, to_end],
                [mix(first, last), a.coarse, b.coarse],
            ],
        );
        let kinds = mix(a.coarse, b.coarse);
        for between in words[left + 1..right].iter().filter(|word| word.is_marker).take(MAX_BETWEEN) {
            out.extend(30, [[between.word, kinds, 0]]);
        }
    }
}

fn bucket(distance: usize) -> u64 {
    match distance {
        0..=5 => distance as u64,
        6..=8 => 6,
        9..=13 => 7,
        _ => 8,
    }
}

struct Features {
    hashes: Vec<u32>,
    shift: u32,
}

impl Features {
    /// Adds features of the templates numbered from `first`.
    #[inline]
    fn extend<const N: usize>(&mut self, first: u64, templates: [[u64; 3]; N]) {
        let hash = |at: usize| (templates[at].into_iter().fold(mix(0, first + at as u64), mix) >> self.shift) as u32;
        self.hashes.extend(std::array::from_fn::<_, N, _>(hash));
    }
}
