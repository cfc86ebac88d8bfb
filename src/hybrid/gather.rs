//! Collects a clause's candidates from every engine, and scores them.

use super::clause::{Clause, Entry, occurrences};
use super::consensus::Consensus;
use super::entries::{add_drafts, add_proposals, merge};
use super::features::{Feature, Values};
use super::support::content;
use super::{Hybrid, Proposal, slots};
use crate::decode::{Candidate, Request};
use crate::lexicon::{Origin, Suggestion};
use crate::neural::{MAX_POSITIONS, Piece, PrefixTree, Reward, Search};
use crate::pack::Arrange;
use crate::text::{Pos, Token, TokenKind};

/// The drafts whose n-grams are counted. Only the first few are candidates.
const CONSULTED_DRAFTS: usize = 30;
/// Flattens the network's probabilities, so that a consensus is more than its one best candidate.
const NEURAL_SHARPNESS: f32 = 0.5;
/// What an untranslated content word adds to [`Feature::Uncovered`], at least.
const CONTENT_WORD: f32 = 0.8;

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
        let kept = settings.drafts.max(request.nbest);
        let drafts = self.decoder.decode(
            &clause.tokens,
            &clause.suggestions,
            &Request { nbest: kept.max(CONSULTED_DRAFTS), ..*request },
        );
        let drafted = Consensus::new(&drafts.iter().map(|draft| (&draft.words[..], draft.score)).collect::<Vec<_>>());
        clause.slots = slots::find(
            clause,
            &drafts[0],
            &self.own_terms(clause, &drafts[0]),
            self.network.source(),
            settings.least_count,
        );
        add_drafts(clause, &drafts[..kept.min(drafts.len())]);
        let source = self.source_pieces(clause);
        if source.is_empty()
            || clause.entries.iter().any(|entry| self.target_pieces(clause, entry).len() > MAX_POSITIONS)
        {
            // The network cannot read this clause, so the phrase decoder's order stands.
            return clause.entries.truncate(request.nbest.max(1));
        }
        let mix = |[everyday, formal]: [f32; 2]| everyday + formality * (formal - everyday);
        let rewards = self.rewards(clause, &drafted, mix(settings.guidance), mix(settings.order_guidance));
        add_proposals(clause, &proposals[..proposals.len().min(settings.proposals)]);
        self.add_glosses(clause);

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
        // The decoder never loses a bracket or a quotation mark, and one that is lost often takes its contents along.
        entries.retain(|entry| {
            entry.values[Feature::FromPhrases] > 0.0
                || enclosing_marks(&entry.words).eq(enclosing_marks(&drafts[0].words))
        });
        entries.retain(|entry| self.target_pieces(clause, entry).len() <= MAX_POSITIONS);
        let targets: Vec<_> = entries.iter().map(|entry| self.target_pieces(clause, entry)).collect();
        let scores = tree.score(&targets);
        entries.iter_mut().zip(scores).for_each(|(entry, score)| entry.values[Feature::Neural] = score);
        measure_consensus(&mut entries, &drafted);
        clause.entries = entries;
        self.measure_support(clause);

        // The reverse direction costs the most, since nothing is shared, so only the finalists get it.
        clause.entries.best_first(|entry| entry.values.dot(weights));
        let floor = clause.entries[0].values.dot(weights) - settings.margin;
        let contenders =
            clause.entries.iter().take(settings.finalists).filter(|entry| entry.values.dot(weights) >= floor).count();
        let mut finalists = contenders.max(request.nbest).clamp(1, clause.entries.len());
        if let Some(fuller) = fuller_rival(&clause.entries, finalists) {
            clause.entries.swap(finalists, fuller);
            finalists += 1;
        }
        clause.entries.truncate(finalists);
        self.score_in_reverse(clause, &source);
    }

    /// The memory's translations of nouns that `draft` uses and the phrase table would not. The network would
    /// take such words for errors, so they must be hidden from it.
    fn own_terms<'a>(&self, clause: &'a Clause, draft: &Candidate) -> Vec<&'a Suggestion> {
        let is_own = |term: &&Suggestion| {
            let tokens = &clause.tokens[term.source.clone()];
            // With no tags to tell a noun by, any single word will do.
            let is_nominal = |token: &Token| matches!(token.pos, Pos::Noun | Pos::Propn) || token.tag.is_empty();
            let is_usual = || self.decoder.translations_of(tokens).first().is_some_and(|usual| usual.0 == term.words);
            term.origin == Origin::Memory
                && tokens.iter().all(|token| token.kind == TokenKind::Word && is_nominal(token))
                && (tokens.len() == 1 || !tokens[0].tag.is_empty())
                && occurrences(&draft.words, &term.words).next().is_some()
                && !is_usual()
        };
        clause.suggestions.iter().filter(is_own).collect()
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

    /// A bonus for each content word of the drafts, and for each two adjacent words, in proportion to how
    /// sure the decoder is of them.
    fn rewards(&self, clause: &Clause, drafted: &Consensus, for_word: f32, for_order: f32) -> Vec<Reward> {
        let (side, mut rewards, mut seen) = (self.network.target(), Vec::new(), Vec::<&[String]>::new());
        for entry in &clause.entries {
            let mut previous = None;
            for at in 0..entry.words.len() {
                let mut pieces = Vec::new();
                if !entry.is_placed(at) {
                    side.subwords.encode(&entry.words[at], &mut pieces);
                }
                let (word, pair) = (&entry.words[at..=at], &entry.words[at.saturating_sub(1)..=at]);
                if !seen.contains(&word) {
                    let bonus = for_word * drafted.chance(word) * content(&word[0], side);
                    rewards.extend(pieces.iter().map(|&piece| Reward { after: None, piece, bonus }));
                    seen.push(word);
                }
                if let Some(&piece) = pieces.first().filter(|_| previous.is_some() && !seen.contains(&pair)) {
                    rewards.push(Reward { after: previous, piece, bonus: for_order * drafted.chance(pair) });
                    seen.push(pair);
                }
                previous = pieces.last().copied();
            }
        }
        rewards.retain(|reward| reward.bonus > 0.0);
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

/// The best entry that translates a content word more than any finalist. A candidate that drops words looks
/// better than it is until it is scored in reverse, so it must not be left without such a rival.
fn fuller_rival(entries: &[Entry], finalists: usize) -> Option<usize> {
    let uncovered = |entry: &Entry| entry.values[Feature::Uncovered];
    let least = entries[..finalists].iter().map(uncovered).fold(f32::INFINITY, f32::min);
    (finalists..entries.len()).find(|&at| uncovered(&entries[at]) < least - CONTENT_WORD)
}

fn enclosing_marks(words: &[String]) -> impl Iterator<Item = &String> {
    words
        .iter()
        .filter(|word| ["(", ")", "[", "]", "“", "”", "「", "」", "『", "』", "【", "】"].contains(&word.as_str()))
}

fn measure_consensus(entries: &mut [Entry], drafted: &Consensus) {
    use Feature::{Neural, NeuralPairs, NeuralWords, PhrasePairs, PhraseRuns, PhraseWords};
    let scored: Vec<_> =
        entries.iter().map(|entry| (&entry.words[..], NEURAL_SHARPNESS * entry.values[Neural])).collect();
    let neural = Consensus::new(&scored);
    let matches: Vec<_> =
        entries.iter().map(|entry| [drafted, &neural].map(|list| list.matches(&entry.words))).collect();
    for (Entry { values, .. }, [drafted, neural]) in entries.iter_mut().zip(matches) {
        [values[PhraseWords], values[PhrasePairs], values[PhraseRuns]] = drafted;
        [values[NeuralWords], values[NeuralPairs], _] = neural;
    }
}
