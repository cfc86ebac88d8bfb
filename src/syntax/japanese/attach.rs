//! Chooses each bunsetsu's head, from the end of the sentence backwards (Sekine, Uchimoto and
//! Isahara 2000). Heads lie to the right and arcs never cross, so the candidates are the next
//! bunsetsu and its ancestors; a linear model ranks them.

use std::ops::Range;

use super::words::{Kind, Word};
use crate::syntax::linear::{Classifier, Features, best, conjoin, mix};

/// These bounds keep the time linear in a sentence's length.
const MAX_CANDIDATES: usize = 24;
const MAX_BETWEEN: usize = 16;

/// What the model sees of a bunsetsu.
#[derive(Clone, Copy, Default)]
pub struct Chunk {
    /// The last content word.
    head: Word,
    first: Word,
    /// The last word that is not punctuation: its spelling if it is a function word, else its tag.
    ending: u32,
    /// That word's tag and conjugated form.
    ending_tag: u32,
    /// All the function words after the head.
    tail: u32,
    /// The head's class, and whether anything conjugates.
    category: u32,
    /// The tags of all its words.
    pattern: u32,
    punctuation: u32,
    brackets: i32,
    is_clause: bool,
}

impl Chunk {
    pub fn new(words: &[Word]) -> Self {
        let head_at = words.iter().rposition(|word| word.kind.is_content()).unwrap_or(0);
        let last = words.iter().rfind(|word| !word.kind.is_punctuation()).unwrap_or(&words[0]);
        let tail = words[head_at + 1..].iter().filter(|word| !word.kind.is_punctuation());
        let count = |kind| words.iter().filter(|word| word.kind == kind).count() as i32;
        let is_clause = words.iter().any(|word| word.inflection != 0);
        let (ending_tag, end) = (mix(last.tag, &[last.inflection]), words[words.len() - 1]);
        Self {
            head: words[head_at],
            first: words[0],
            ending: if last.kind.is_content() { ending_tag } else { mix(last.form, &[last.tag]) },
            ending_tag,
            tail: tail.fold(words[head_at].inflection, |tail, word| mix(tail, &[word.form])),
            category: mix(words[head_at].class, &[is_clause.into()]),
            pattern: words[..=head_at].iter().fold(0, |pattern, word| mix(pattern, &[word.tag])),
            punctuation: if end.kind.is_punctuation() { end.kind as u32 } else { 0 },
            brackets: count(Kind::Opening) - count(Kind::Closing),
            is_clause,
        }
    }
}

/// Each chunk's words, given where the chunks start.
pub fn ranges(starts: &[usize], len: usize) -> Vec<Range<usize>> {
    starts.iter().zip(starts.iter().skip(1).chain([&len])).map(|(&start, &end)| start..end).collect()
}

/// The heads that chunk `at` may have, nearest first, given those of the chunks after it.
pub fn candidates(heads: &[Option<usize>], at: usize) -> Vec<usize> {
    std::iter::successors(Some(at + 1), |&chunk| heads[chunk]).take(MAX_CANDIDATES).collect()
}

/// The features of attaching chunk `at` to the candidate at `rank`.
pub fn describe(
    chunks: &[Chunk],
    heads: &[Option<usize>],
    at: usize,
    candidates: &[usize],
    rank: usize,
    features: &mut Features,
) {
    let to = candidates[rank];
    let get = |at: Option<usize>| at.and_then(|at| chunks.get(at)).copied().unwrap_or_default();
    let (d, h) = (&chunks[at], &chunks[to]);
    let (previous, next, before_head, after_head) =
        (get(at.checked_sub(1)), &chunks[at + 1], &chunks[to - 1], get(Some(to + 1)));
    let grandparent = get(heads[to]);
    let between = &chunks[at + 1..to.min(at + 1 + MAX_BETWEEN)];
    let distance = match to - at {
        near @ 0..4 => near as u32,
        4..7 => 4,
        _ => 5,
    };
    let count = |test: &dyn Fn(&Chunk) -> bool| between.iter().filter(|chunk| test(chunk)).count().min(2) as u32;
    let (commas, same_endings) =
        (count(&|chunk| chunk.punctuation == Kind::Comma as u32), count(&|chunk| chunk.ending == d.ending));
    let passed = &candidates[..rank];
    let passed_clauses = passed.iter().filter(|&&chunk| chunks[chunk].is_clause).count().min(2) as u32;
    let passed_alike = passed.iter().filter(|&&chunk| chunks[chunk].category == h.category).count().min(2) as u32;
    let brackets =
        mix(d.brackets as u32, &[between.iter().map(|chunk| chunk.brackets).sum::<i32>() as u32, h.brackets as u32]);
    let likeness = [
        d.head.lemma == h.head.lemma,
        d.head.last_letter == h.head.last_letter,
        d.head.tag == h.head.tag,
        d.head.scripts == h.head.scripts,
        d.pattern == h.pattern,
        d.first.form == h.first.form,
        previous.ending == before_head.ending,
    ];
    let likeness = likeness.into_iter().fold(0, |bits, same| bits << 1 | u32::from(same));
    let (is_last, rank) = (u32::from(heads[to].is_none()), rank.min(4) as u32);
    // Nearly every feature is conjoined with how the dependent ends: `e` with its comma, `bare` without.
    let (e, bare, coarse) = (mix(d.ending, &[d.punctuation]), d.ending, mix(d.ending_tag, &[d.punctuation]));
    conjoin! { features;
        [brackets], [distance, d.punctuation, h.punctuation], [rank, coarse], [e, distance], [e, rank], [e, is_last],
        [e, h.category], [e, h.head.tag], [e, h.ending], [e, h.ending, h.punctuation], [bare, h.head.lemma],
        [e, h.head.lemma], [bare, h.tail], [bare, h.first.lemma], [bare, h.first.tag], [e, h.category, distance],
        [e, h.category, h.ending, h.punctuation], [e, h.category, is_last], [e, h.category, passed_alike],
        [e, h.ending_tag, passed_clauses], [e, h.ending, rank], [e, commas, h.punctuation], [e, same_endings],
        [coarse, h.category], [coarse, h.ending_tag, h.punctuation], [coarse, h.head.tag, distance],
        [coarse, h.category, passed_alike, is_last], [coarse, commas, is_last],
        [d.tail, d.punctuation, h.category], [d.tail, distance], [d.tail, h.ending], [d.tail, is_last, d.punctuation],
        [d.head.lemma, bare, distance], [d.head.lemma, bare, h.category], [d.head.lemma, e, is_last],
        [d.head.lemma, h.head.lemma], [d.head.lemma, bare, h.head.lemma], [d.head.lemma, bare, h.head.tag],
        [d.head.lemma, bare, h.ending], [d.head.tag, bare, h.head.lemma], [d.head.tag, e, h.head.tag],
        [d.head.tag, e, h.ending], [d.head.tag, e, distance], [d.head.tag, e, h.category, h.ending_tag],
        [d.head.last_letter, bare, h.head.last_letter], [bare, h.head.last_letter], [d.head.last_letter, e, rank],
        [e, likeness], [coarse, likeness, h.category], [e, likeness, h.ending], [d.pattern, coarse, h.pattern],
        [e, h.ending, after_head.head.lemma], [e, h.ending, grandparent.category], [e, h.ending, grandparent.ending],
        [e, h.ending_tag, grandparent.head.tag, h.category], [d.head.lemma, bare, grandparent.head.lemma],
        [e, previous.ending, distance], [e, previous.ending, h.ending], [e, previous.ending, before_head.ending],
        [e, u32::from(at == 0), is_last, h.punctuation], [e, next.ending, distance], [e, next.head.lemma, rank],
        [e, before_head.ending, h.category, distance], [e, next.ending, h.ending, rank],
    }
    for (offset, chunk) in between.iter().enumerate() {
        if heads[at + 1 + offset] == Some(to) {
            features.add_to_set(0, &[e, chunk.ending, chunk.punctuation]);
            features.add_to_set(1, &[bare, chunk.ending, h.ending_tag]);
        }
    }
    for chunk in passed.iter().map(|&chunk| &chunks[chunk]) {
        features.add_to_set(2, &[e, chunk.category, chunk.ending, chunk.punctuation]);
        features.add_to_set(3, &[bare, chunk.head.lemma]);
        features.add_to_set(4, &[coarse, chunk.category, chunk.punctuation]);
    }
}

/// The score of each candidate.
pub fn scores(
    model: &impl Classifier,
    chunks: &[Chunk],
    heads: &[Option<usize>],
    at: usize,
    candidates: &[usize],
) -> Vec<i32> {
    let mut features = Features::default();
    let score = |rank| {
        describe(chunks, heads, at, candidates, rank, &mut features);
        model.scores::<1>(&features)[0]
    };
    (0..candidates.len()).map(score).collect()
}

/// Each chunk's head.
pub fn attach(model: &impl Classifier, chunks: &[Chunk]) -> Vec<Option<usize>> {
    let mut heads = vec![None; chunks.len()];
    for at in (0..chunks.len().saturating_sub(1)).rev() {
        let candidates = candidates(&heads, at);
        let rank = if candidates.len() == 1 { 0 } else { best(&scores(model, chunks, &heads, at, &candidates)) };
        heads[at] = Some(candidates[rank]);
    }
    heads
}
