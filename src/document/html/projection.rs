//! Carries nested marks from the source text to its translation along the word alignment.

use crate::pack::Arrange;
use crate::text::Span;
use crate::translator::{Rendering, SentenceTranslation, Translation};

/// A mark is stretched over this many other words rather than opened twice.
const BRIDGED_WORDS: usize = 2;

/// A mark's place in [`Marks`]. A parent's is lower than its children's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct MarkId(pub usize);

/// The mark around everything.
pub(super) const ROOT: MarkId = MarkId(0);

struct Mark {
    parent: MarkId,
    /// Where it opens in the source text.
    start: usize,
    /// Whether it may be opened only once.
    is_unique: bool,
}

/// A tree of marks over a source text.
#[derive(Default)]
pub(super) struct Marks {
    marks: Vec<Mark>,
    /// The innermost mark of each byte.
    owners: Vec<MarkId>,
}

impl Marks {
    /// Opens a mark at the end of the text covered so far.
    pub fn add(&mut self, parent: MarkId, is_unique: bool) -> MarkId {
        self.marks.push(Mark { parent, start: self.owners.len(), is_unique });
        MarkId(self.marks.len() - 1)
    }

    /// Gives `mark` the bytes up to `end` that have none yet.
    pub fn cover(&mut self, end: usize, mark: MarkId) {
        self.owners.resize(end, mark);
    }

    /// `mark`, then its ancestors below the root.
    pub fn ancestry(&self, mark: MarkId) -> impl Iterator<Item = MarkId> {
        std::iter::successors(Some(mark), |mark| Some(self.marks[mark.0].parent)).take_while(|&mark| mark != ROOT)
    }

    pub fn common_ancestor(&self, mut a: MarkId, mut b: MarkId) -> MarkId {
        while a != b {
            (a, b) = (self.marks[a.max(b).0].parent, a.min(b));
        }
        a
    }

    /// The innermost mark that touches `span`.
    fn owner(&self, span: Span) -> MarkId {
        self.owners.get(span.start..span.end).and_then(|owners| owners.iter().copied().max()).unwrap_or(ROOT)
    }
}

/// A piece of the translation, and its innermost mark.
#[derive(Clone, Copy)]
struct Placed {
    span: Span,
    mark: MarkId,
}

/// The whole translated text in order, in pieces with their innermost marks. Every mark occurs.
pub(super) fn project<'a>(marks: &Marks, translation: &'a Translation) -> Vec<(MarkId, &'a str)> {
    let mut words = Vec::new();
    // Where in the translation each source position leads, for the marks that hold no word.
    let mut anchors = vec![(0, 0)];
    for sentence in &translation.sentences {
        place_words(marks, sentence, &mut words, &mut anchors);
    }
    let mut is_opened = vec![false; marks.marks.len()];
    let mut previous = ROOT;
    for word in &mut words {
        let shared = marks.common_ancestor(previous, word.mark);
        let reopened = marks
            .ancestry(word.mark)
            .take_while(|&mark| mark != shared)
            .filter(|mark| is_opened[mark.0] && marks.marks[mark.0].is_unique);
        word.mark = reopened.last().map_or(word.mark, |mark| marks.marks[mark.0].parent);
        marks.ancestry(word.mark).take_while(|&mark| mark != shared).for_each(|mark| is_opened[mark.0] = true);
        previous = word.mark;
    }
    let mut all = with_wordless_marks(marks, &words, &is_opened, &anchors);
    all.push(Placed { span: Span::new(translation.text.len(), translation.text.len()), mark: ROOT });

    let mut pieces = Vec::new();
    let (mut done, mut previous) = (0, ROOT);
    for Placed { span, mark } in all {
        let (Some(gap), Some(word)) =
            (translation.text.get(done..span.start), translation.text.get(span.start..span.end))
        else {
            continue;
        };
        pieces.extend([(marks.common_ancestor(previous, mark), gap), (mark, word)]);
        (done, previous) = (span.end, mark);
    }
    pieces
}

/// Adds an empty piece for each mark that no word carries: inside its parent, else at its anchor.
fn with_wordless_marks(marks: &Marks, words: &[Placed], is_opened: &[bool], anchors: &[(usize, usize)]) -> Vec<Placed> {
    // Before a word come the wordless marks of its outermost element, then those of inner ones.
    let mut first_word = vec![None; marks.marks.len()];
    for (at, word) in words.iter().enumerate().rev() {
        marks.ancestry(word.mark).for_each(|mark| first_word[mark.0] = Some(at));
    }
    let mut all: Vec<_> = words.iter().enumerate().map(|(at, &word)| ((at, MarkId(usize::MAX), 0), word)).collect();
    let mut positions = vec![None; marks.marks.len()];
    for (id, mark) in marks.marks.iter().enumerate().skip(1).filter(|&(id, _)| !is_opened[id]) {
        let in_parent = first_word[mark.parent.0].map(|at| (at, words[at].span.start, mark.parent));
        let (at, offset, holder) = positions[mark.parent.0].or(in_parent).unwrap_or_else(|| {
            let offset = anchors[anchors.partition_point(|anchor| anchor.0 <= mark.start) - 1].1;
            let mut at = words.partition_point(|word| word.span.start < offset);
            // Standing between two words of one element would cut it in two.
            let is_inside = |at: usize| {
                at > 0 && at < words.len() && marks.common_ancestor(words[at - 1].mark, words[at].mark) != ROOT
            };
            if !is_inside(at) {
                return (at, offset.max(at.checked_sub(1).map_or(0, |before| words[before].span.end)), ROOT);
            }
            at = marks.ancestry(words[at].mark).last().and_then(|outermost| first_word[outermost.0]).unwrap_or(at);
            (at, words[at].span.start, ROOT)
        });
        positions[id] = Some((at, offset, holder));
        all.push(((at, holder, id), Placed { span: Span::new(offset, offset), mark: MarkId(id) }));
    }
    all.arrange_by_key(|&((at, holder, id), placed)| (at, placed.span.start, holder, id));
    all.into_iter().map(|(_, placed)| placed).collect()
}

fn place_words(
    marks: &Marks,
    sentence: &SentenceTranslation,
    words: &mut Vec<Placed>,
    anchors: &mut Vec<(usize, usize)>,
) {
    let (source, target) = (sentence.source_span, sentence.target_span);
    let owners: Vec<_> =
        sentence.source_words.iter().map(|word| marks.owner(word.span.shifted(source.start))).collect();
    let around =
        owners.iter().copied().reduce(|a, b| marks.common_ancestor(a, b)).unwrap_or_else(|| marks.owner(source));
    anchors.push((source.start, target.start));
    match sentence.renderings.first().filter(|best| !best.words.is_empty()) {
        None => words.push(Placed { span: target, mark: around }),
        Some(best) => {
            let placed = best.words.iter().zip(target_marks(marks, &owners, around, best));
            words.extend(placed.map(|(word, mark)| Placed { span: word.span.shifted(target.start), mark }));
            let mut links: Vec<_> = best.links.pairs().filter(|&(from, _)| from > 0).collect();
            links.dedup_by_key(|link| link.0);
            let anchor = |(from, to): (usize, usize)| {
                Some((
                    source.start + sentence.source_words.get(from - 1)?.span.end,
                    target.start + best.words.get(to)?.span.start,
                ))
            };
            anchors.extend(links.into_iter().filter_map(anchor));
        }
    }
    anchors.push((source.end, target.end));
}

/// The mark of each target word, given each source word's and the mark `around` the whole sentence.
fn target_marks(marks: &Marks, owners: &[MarkId], around: MarkId, rendering: &Rendering) -> Vec<MarkId> {
    let mut chosen = vec![None; rendering.words.len()];
    for (source, target) in rendering.links.pairs() {
        if let (Some(&owner), Some(slot)) = (owners.get(source), chosen.get_mut(target)) {
            *slot = Some(owner).max(*slot);
        }
    }
    // A mark whose words have no links takes what is free of their phrase.
    let mut linked: Vec<_> = chosen.iter().flatten().copied().collect();
    linked.arrange();
    for phrase in &rendering.phrases {
        for &owner in owners.get(phrase.source.clone()).unwrap_or_default() {
            if owner != around && linked.binary_search(&owner).is_err() {
                let slots = chosen.get_mut(phrase.target.clone()).unwrap_or_default();
                slots
                    .iter_mut()
                    .filter(|slot| slot.is_none_or(|mark| mark == around))
                    .for_each(|slot| *slot = Some(owner));
            }
        }
    }
    let mut last_marked: Option<(usize, MarkId)> = None;
    for at in 0..chosen.len() {
        let Some(mark) = chosen[at].filter(|&mark| mark != around) else { continue };
        if let Some((earlier, earlier_mark)) = last_marked {
            let between = &mut chosen[earlier + 1..at];
            if between.iter().flatten().count() <= BRIDGED_WORDS {
                between.fill(Some(marks.common_ancestor(earlier_mark, mark)));
            }
        }
        last_marked = Some((at, mark));
    }
    chosen.into_iter().map(|mark| mark.unwrap_or(around)).collect()
}
