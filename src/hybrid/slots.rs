//! Source words that the network sees only as a placeholder, and the words that take its place.

use std::ops::Range;

use super::clause::{Clause, Entry, occurrences, overlap};
use super::cues::Cues;
use crate::decode::Candidate;
use crate::lexicon::{Origin, Suggestion};
use crate::lm::LanguageModel;
use crate::neural::{Piece, Side};
use crate::pack::Arrange;
use crate::text::Language;

/// A forced span, or a word that the network has hardly seen.
pub struct Slot {
    pub source: Range<usize>,
    /// Its placeholder. Forced spans that outnumber the placeholders have none.
    pub piece: Option<Piece>,
    /// Its translations, the draft's first. Never empty.
    pub fillers: Vec<Suggestion>,
}

impl Slot {
    pub fn is_forced(&self) -> bool {
        self.fillers[0].forced
    }
}

/// The slots of a clause in source order, given the phrase decoder's best translation and the user's terms in it.
pub fn find(clause: &Clause, draft: &Candidate, own_terms: &[&Suggestion], side: &Side, least_count: u8) -> Vec<Slot> {
    let is_rare = |at: usize| side.frequency(&clause.tokens[at].form).is_none_or(|(_, count)| count < least_count);
    let mut found = Vec::new();
    for phrase in &draft.phrases {
        let rivals = |source: Range<usize>| clause.suggestions.iter().filter(move |other| other.source == source);
        let forced = rivals(phrase.source.clone()).any(|suggestion| suggestion.forced);
        let mut add = |source: Range<usize>, target: Range<usize>| {
            let words = draft.words[target].to_vec();
            let others = rivals(source.clone()).filter(|other| other.forced == forced);
            let log_prob = others.clone().find(|other| other.words == words).map_or(0.0, |same| same.log_prob);
            let mut fillers: Vec<_> = others.filter(|other| other.words != words).cloned().collect();
            fillers.insert(0, Suggestion { source: source.clone(), words, origin: phrase.origin, forced, log_prob });
            found.push(Slot { source, piece: None, fillers });
        };
        let is_suggested = !matches!(phrase.origin, Origin::Phrase | Origin::Template | Origin::Memory);
        if forced || is_suggested && !phrase.target.is_empty() && phrase.source.clone().any(is_rare) {
            add(phrase.source.clone(), phrase.target.clone());
        } else {
            for at in phrase.source.clone().filter(|&at| is_rare(at)) {
                let target = linked(draft.links.pairs(), &(at..at + 1));
                let is_own =
                    |target: &Range<usize>| draft.links.pairs().all(|link| link.0 == at || !target.contains(&link.1));
                target.filter(is_own).into_iter().for_each(|target| add(at..at + 1, target));
            }
        }
    }
    let mut own_terms = own_terms.to_vec();
    own_terms.arrange_by_key(|term| std::cmp::Reverse(term.source.len()));
    for term in own_terms {
        let is_fixed = |slot: &Slot| {
            slot.is_forced() || slot.fillers[0].origin == Origin::Memory && slot.source.len() >= term.source.len()
        };
        if !found.iter().any(|slot| is_fixed(slot) && overlap(&slot.source, &term.source)) {
            found.retain(|slot| !overlap(&slot.source, &term.source));
            found.push(Slot { source: term.source.clone(), piece: None, fillers: vec![term.clone()] });
        }
    }

    found.arrange_by_key(|slot| (!slot.is_forced(), slot.source.start));
    let (mut for_numbers, mut for_words) = (Piece::slots(true), Piece::slots(false));
    for slot in &mut found {
        // The network adds a counter to a bare number, which a date or an amount must not get.
        let is_number =
            slot.fillers[0].origin == Origin::Number && slot.source.len() == 1 && slot.fillers[0].words.len() == 1;
        slot.piece = is_number.then(|| for_numbers.next()).flatten().or_else(|| for_words.next());
    }
    found.retain(|slot| slot.is_forced() || slot.piece.is_some());
    found.arrange_by_key(|slot| slot.source.start);
    found
}

/// The span of the target words that are linked to `source`.
fn linked(links: impl Iterator<Item = (usize, usize)> + Clone, source: &Range<usize>) -> Option<Range<usize>> {
    let targets = links.filter(|link| source.contains(&link.0)).map(|link| link.1);
    Some(targets.clone().min()?..targets.max()? + 1)
}

/// Finds the slots in another engine's translation. Returns whether it obeys all the forced ones.
pub fn place(entry: &mut Entry, slots: &[Slot]) -> bool {
    let by_phrase = |slot: &Slot| {
        entry.phrases.iter().find(|phrase| phrase.source == slot.source).map(|phrase| phrase.target.clone())
    };
    let mut placed: Vec<_> = slots.iter().map(by_phrase).collect();
    for (index, slot) in slots.iter().enumerate() {
        if placed[index].is_none() {
            let by_words = slot.fillers.iter().flat_map(|filler| occurrences(&entry.words, &filler.words));
            let by_links = entry
                .links
                .as_ref()
                .filter(|_| !slot.is_forced())
                .and_then(|links| linked(links.pairs(), &slot.source));
            let is_free = |range: &Range<usize>| {
                range.end <= entry.words.len() && !placed.iter().flatten().any(|other| overlap(range, other))
            };
            placed[index] = by_words.chain(by_links).find(is_free);
        }
    }
    entry.placed = placed;
    slots.iter().zip(&entry.placed).all(|(slot, placed)| placed.is_some() || !slot.is_forced())
}

/// The pieces of `words`, with each of `spans` as its placeholder.
pub fn encode(words: &[&str], spans: &[(Range<usize>, Piece)], side: &Side) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for at in 0..=words.len() {
        pieces.extend(spans.iter().filter(|(span, _)| span.start == at).map(|&(_, piece)| piece));
        if at < words.len() && !spans.iter().any(|(span, _)| span.contains(&at)) {
            side.subwords.encode(words[at], &mut pieces);
        }
    }
    pieces.push(Piece::BOUNDARY);
    pieces
}

/// The network's `pieces` as words. The language model picks each slot's filler for its new context.
pub fn fill(
    pieces: &[Piece],
    slots: &[Slot],
    side: &Side,
    language: &dyn Language,
    cues: &Cues,
    lm: &LanguageModel,
) -> Entry {
    /// The language model prefers common words, which the dictionary's own order must be able to resist.
    const FILLER_WEIGHT: f32 = 2.0;
    let runs = pieces.split_inclusive(|piece| !piece.is_text()).filter_map(<[Piece]>::split_last);
    let runs: Vec<_> = runs
        .map(|(&end, text)| {
            (side.subwords.decode(text, language), slots.iter().position(|slot| slot.piece == Some(end)))
        })
        .collect();
    let assemble = |chosen: &[usize]| {
        let mut entry = Entry { placed: vec![None; slots.len()], ..Entry::new(Vec::new(), Origin::Neural) };
        let mut units: &[String] = &[];
        for (words, slot) in &runs {
            // Not having seen the filler, the network may repeat its unit: 5時30分時.
            let repeats = words.len() > 1 && units.contains(&words[0]);
            entry.words.extend_from_slice(&words[usize::from(repeats)..]);
            if let &Some(slot) = slot {
                let Suggestion { words: filler, origin, .. } = &slots[slot].fillers[chosen[slot]];
                let is_japanese_number = cues.is_japanese && *origin == Origin::Number;
                units = if is_japanese_number { filler } else { &filler[filler.len().saturating_sub(1)..] };
                if let (Some(before), Some(first)) =
                    (entry.words.last_mut().filter(|_| !words.is_empty()), filler.first())
                {
                    cues.make_agree(before, first);
                }
                entry.placed[slot] = Some(entry.words.len()..entry.words.len() + filler.len());
                entry.words.extend_from_slice(filler);
            }
        }
        entry
    };
    let mut chosen = vec![0; slots.len()];
    for (index, slot) in slots.iter().enumerate().filter(|(_, slot)| slot.fillers.len() > 1) {
        let mut best = (f32::MIN, 0);
        for (option, filler) in slot.fillers.iter().enumerate() {
            chosen[index] = option;
            let score = lm.score_words(&assemble(&chosen).words) + FILLER_WEIGHT * filler.log_prob;
            best = if score > best.0 { (score, option) } else { best };
        }
        chosen[index] = best.1;
    }
    assemble(&chosen)
}
