//! Collects a clause's candidates from every engine, and scores them.

use super::clause::{Clause, Entry};
use super::features::{Feature, Values};
use super::support::{content, measure_consensus, shares};
use super::{Hybrid, Proposal, slots};
use crate::decode::{Candidate, Request};
use crate::lexicon::Origin;
use crate::neural::{MAX_POSITIONS, Piece, PrefixTree, Reward, Search};

/// Flattens the network's probabilities, so that a consensus is more than its one best candidate.
const NEURAL_SHARPNESS: f32 = 0.5;

impl Hybrid {
    /// Fills in the clause's slots and entries. There is at least one entry.
    pub(super) fn gather(
        &self,
        clause: &mut Clause,
        proposals: &[Proposal],
        request: &Request,
        formality: f32,
        weights: &Values,
    ) {
        let settings = &self.weights.settings;
        let nbest = settings.drafts.max(request.nbest);
        let drafts = self.decoder.decode(&clause.tokens, &clause.suggestions, &Request { nbest, ..*request });
        clause.slots = slots::find(clause, &drafts[0], self.network.source(), settings.least_count);
        let guidance = settings.guidance[0] + formality * (settings.guidance[1] - settings.guidance[0]);
        let rewards = self.rewards(clause, &drafts, guidance);
        add_drafts(clause, drafts);
        let source = self.source_pieces(clause);
        if source.is_empty()
            || clause.entries.iter().any(|entry| self.target_pieces(clause, entry).len() > MAX_POSITIONS)
        {
            // The network cannot read this clause, so the phrase decoder's order stands.
            return clause.entries.truncate(request.nbest.max(1));
        }
        add_proposals(clause, proposals.iter().take(settings.proposals));

        let mut tree = PrefixTree::new(&self.network, &source);
        let search = Search { source: &source, beam: settings.beam, rewards: &rewards };
        let side = self.network.target();
        for pieces in search.run(&mut tree, side.subwords.text_pieces()) {
            let entry =
                slots::fill(&pieces, &clause.slots, side, &*self.target, self.cues[1], self.decoder.language_model());
            if !entry.words.is_empty() {
                merge(&mut clause.entries, entry).values[Feature::FromNeural] = 1.0;
            }
        }
        let mut entries = std::mem::take(&mut clause.entries);
        entries.retain(|entry| self.target_pieces(clause, entry).len() <= MAX_POSITIONS);
        let targets: Vec<_> = entries.iter().map(|entry| self.target_pieces(clause, entry)).collect();
        let scores = tree.score(&targets);
        entries.iter_mut().zip(scores).for_each(|(entry, score)| entry.values[Feature::Neural] = score);
        measure_consensus(&mut entries, [Feature::PhraseWords, Feature::PhrasePairs], |entry| {
            (entry.values[Feature::FromPhrases] > 0.0).then_some(entry.values[Feature::PhraseScore])
        });
        measure_consensus(&mut entries, [Feature::NeuralWords, Feature::NeuralPairs], |entry| {
            Some(NEURAL_SHARPNESS * entry.values[Feature::Neural])
        });
        clause.entries = entries;
        self.measure_support(clause);

        // The reverse direction costs the most, since nothing is shared, so only the finalists get it.
        clause.entries.sort_by(|a, b| b.values.dot(weights).total_cmp(&a.values.dot(weights)));
        clause.entries.truncate(settings.finalists.max(request.nbest));
        self.score_in_reverse(clause, &source);
    }

    /// The clause as the network reads it, or nothing if it cannot.
    fn source_pieces(&self, clause: &Clause) -> Vec<Piece> {
        let spans: Option<Vec<_>> = clause.slots.iter().map(|slot| Some((slot.source.clone(), slot.piece?))).collect();
        let words: Vec<_> = clause.tokens.iter().map(|token| token.form.as_str()).collect();
        let pieces = spans.map(|spans| slots::encode(&words, &spans, self.network.source()));
        // With nothing but slots to read, the network could only make something up.
        pieces
            .filter(|pieces| pieces.len() <= MAX_POSITIONS && pieces.iter().any(|piece| piece.is_text()))
            .unwrap_or_default()
    }

    fn target_pieces(&self, clause: &Clause, entry: &Entry) -> Vec<Piece> {
        let spans =
            clause.slots.iter().zip(&entry.placed).filter_map(|(slot, placed)| Some((placed.clone()?, slot.piece?)));
        let words: Vec<_> = entry.words.iter().map(String::as_str).collect();
        slots::encode(&words, &spans.collect::<Vec<_>>(), self.network.target())
    }

    /// A bonus for each content word of the drafts, in proportion to how sure the decoder is of it.
    fn rewards(&self, clause: &Clause, drafts: &[Candidate], guidance: f32) -> Vec<Reward> {
        let (side, shares) =
            (self.network.target(), shares(&drafts.iter().map(|draft| Some(draft.score)).collect::<Vec<_>>()));
        let mut expected: Vec<(&String, usize, f32)> = Vec::new();
        for (draft, share) in drafts.iter().zip(shares) {
            for (at, word) in draft.words.iter().enumerate() {
                let key = (word, draft.words[..at].iter().filter(|&earlier| earlier == word).count());
                match expected.iter_mut().find(|known| (known.0, known.1) == key) {
                    Some(known) => known.2 += share,
                    None => expected.push((key.0, key.1, share)),
                }
            }
        }
        let is_filler = |word: &String| {
            clause.slots.iter().flat_map(|slot| &slot.fillers).any(|filler| filler.words.contains(word))
        };
        let mut rewards = Vec::new();
        for (word, _, share) in expected.into_iter().filter(|known| !is_filler(known.0)) {
            let (mut pieces, bonus) = (Vec::new(), guidance * share * content(word, side));
            side.subwords.encode(word, &mut pieces);
            rewards.extend(pieces.into_iter().filter(|_| bonus > 0.0).map(|piece| Reward { piece, bonus }));
        }
        rewards
    }

    fn score_in_reverse(&self, clause: &mut Clause, source: &[Piece]) {
        let targets: Vec<_> = clause.entries.iter().map(|entry| self.target_pieces(clause, entry)).collect();
        let network = self.network.reversed();
        for (entry, target) in clause.entries.iter_mut().zip(&targets) {
            entry.values[Feature::NeuralReverse] = PrefixTree::new(&network, target).score(&[source.to_vec()])[0];
        }
    }
}

fn add_drafts(clause: &mut Clause, drafts: Vec<Candidate>) {
    let best = drafts[0].score;
    for draft in drafts {
        let mut entry =
            Entry { links: Some(draft.links), phrases: draft.phrases, ..Entry::new(draft.words, Origin::Phrase) };
        (entry.values[Feature::FromPhrases], entry.values[Feature::PhraseScore]) = (1.0, draft.score - best);
        slots::place(&mut entry, &clause.slots);
        clause.entries.push(entry);
    }
}

/// Adds the example engine's translations and the memory's, unless they disobey a forced suggestion.
fn add_proposals<'a>(clause: &mut Clause, proposals: impl Iterator<Item = &'a Proposal>) {
    let len = clause.tokens.len();
    let proposed = proposals.enumerate().map(|(rank, proposal)| {
        let links = proposal.links.pairs().filter(|&(source, target)| source < len && target < proposal.words.len());
        Entry {
            links: Some(links.collect()),
            proposal: Some(rank),
            ..Entry::new(proposal.words.clone(), proposal.origin)
        }
    });
    let remembered =
        clause.suggestions.iter().filter(|found| found.origin == Origin::Memory && found.source.len() == len);
    for mut entry in proposed.chain(remembered.map(|found| Entry::new(found.words.clone(), Origin::Memory))) {
        if !entry.words.is_empty() && slots::place(&mut entry, &clause.slots) {
            let (proposal, origin) = (entry.proposal, entry.origin);
            let merged = merge(&mut clause.entries, entry);
            merged.proposal = merged.proposal.or(proposal);
            merged.values[Feature::FromExamples] = merged.proposal.map_or(0.0, |rank| 1.0 / (rank + 1) as f32);
            if origin == Origin::Memory {
                merged.origin = origin;
            }
        }
    }
}

/// The entry with these words, which is `entry` itself if they are new.
fn merge(entries: &mut Vec<Entry>, entry: Entry) -> &mut Entry {
    let at = entries.iter().position(|known| known.words == entry.words).unwrap_or_else(|| {
        entries.push(entry);
        entries.len() - 1
    });
    &mut entries[at]
}
