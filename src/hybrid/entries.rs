//! Turns what the other engines and the dictionary offer into a clause's entries.

use super::clause::{Clause, Entry};
use super::features::Feature;
use super::{Hybrid, Proposal, slots};
use crate::decode::Candidate;
use crate::lexicon::{Origin, WordClass};
use crate::text::TokenKind;

const GLOSSES: usize = 4;
const MAX_HEADWORD_TOKENS: usize = 6;

/// Adds the phrase decoder's translations, which come best first.
pub fn add_drafts(clause: &mut Clause, drafts: &[Candidate]) {
    for draft in drafts {
        let mut entry = Entry::new(draft.words.clone(), Origin::Phrase);
        (entry.links, entry.phrases) = (Some(draft.links.clone()), draft.phrases.clone());
        (entry.values[Feature::FromPhrases], entry.values[Feature::PhraseScore]) = (1.0, draft.score - drafts[0].score);
        slots::place(&mut entry, &clause.slots);
        clause.entries.push(entry);
    }
}

/// Adds the example engine's translations, and the memory's of the whole clause.
pub fn add_proposals(clause: &mut Clause, proposals: &[Proposal]) {
    let len = clause.tokens.len();
    for (rank, proposal) in proposals.iter().enumerate() {
        let links = proposal.links.pairs().filter(|&(source, target)| source < len && target < proposal.words.len());
        let entry = Entry { links: Some(links.collect()), ..Entry::new(proposal.words.clone(), proposal.origin) };
        if let Some(entry) = add(clause, entry).filter(|entry| entry.proposal.is_none()) {
            entry.proposal = Some(rank);
            entry.values[Feature::FromExamples] = 1.0 / (rank + 1) as f32;
            entry.values[Feature::Attested] = f32::from(proposal.is_attested);
        }
    }
    let remembered =
        clause.suggestions.iter().filter(|found| found.origin == Origin::Memory && found.source.len() == len);
    for words in remembered.map(|found| found.words.clone()).collect::<Vec<_>>() {
        add(clause, Entry::new(words, Origin::Memory));
    }
}

impl Hybrid {
    /// Adds the dictionary's translations if the whole clause is one of its words or set phrases.
    pub(super) fn add_glosses(&self, clause: &mut Clause) {
        let Some(dictionary) = self.lexicon.dictionary().filter(|_| clause.tokens.len() <= MAX_HEADWORD_TOKENS) else {
            return;
        };
        let is_closed = clause.tokens.last().is_some_and(|last| last.kind == TokenKind::Punctuation);
        let forms: Vec<_> = clause.tokens[..clause.tokens.len() - usize::from(is_closed)]
            .iter()
            .map(|token| token.form.as_str())
            .collect();
        let mut glosses = if self.cues[0].is_japanese {
            dictionary.english(&forms.concat())
        } else {
            dictionary.japanese(&forms.join(" "))
        };
        // Several words that spell a verb or an adjective are more likely a short sentence.
        glosses.retain(|gloss| {
            let is_utterance = matches!(gloss.class, WordClass::Interjection | WordClass::Expression);
            // "Great!" and "Right." are said, not looked up.
            let is_headword = !is_closed || self.cues[0].is_japanese;
            is_utterance || is_headword && (forms.len() == 1 || gloss.class == WordClass::Noun)
        });
        let mark =
            clause.entries[0].words.last().filter(|last| is_closed && !last.contains(char::is_alphanumeric)).cloned();
        for gloss in glosses.iter().take(GLOSSES) {
            let words = self.target.tokenize(gloss.text).into_iter().map(|token| token.form).chain(mark.clone());
            if let Some(entry) = add(clause, Entry::new(words.collect(), Origin::Dictionary)) {
                let attested = &mut entry.values[Feature::Attested];
                *attested = attested.max(0.7 + 0.3 * gloss.weight / glosses[0].weight);
            }
        }
    }
}

/// Like [`merge`], unless the entry disobeys a forced suggestion.
fn add(clause: &mut Clause, mut entry: Entry) -> Option<&mut Entry> {
    (!entry.words.is_empty() && slots::place(&mut entry, &clause.slots)).then(|| merge(&mut clause.entries, entry))
}

/// The entry with these words, which is `entry` itself if they are new.
pub fn merge(entries: &mut Vec<Entry>, entry: Entry) -> &mut Entry {
    let Some(at) = entries.iter().position(|known| known.words == entry.words) else {
        entries.push(entry);
        return entries.last_mut().expect("one was just pushed");
    };
    if entry.origin == Origin::Memory {
        entries[at].origin = Origin::Memory;
    }
    &mut entries[at]
}
