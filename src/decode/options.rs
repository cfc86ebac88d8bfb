//! A piece of source text, and every way to translate each of its spans.

use std::ops::Range;

use super::feature::Positions;
use super::{Decoder, guards};
use crate::lexicon::{Origin, Suggestion};
use crate::pack::Arrange;
use crate::phrase::{EntryId, MAX_PHRASE_LEN, PhraseScores, PhraseTable, TargetPhrase, linked_positions};
use crate::text::{Token, TokenKind, Vocabulary, WordId};

/// The id of a source word that the model has never seen.
const UNSEEN: WordId = WordId(u32::MAX);

/// A run of at most 64 tokens that is searched as one.
pub(super) struct Piece<'a> {
    pub tokens: &'a [Token],
    /// The tokens in the phrase table's vocabulary.
    pub words: Vec<WordId>,
    pub target_words: TargetWords<'a>,
    /// Whether the sentence starts here.
    pub opens: bool,
    /// Whether the sentence ends here.
    pub closes: bool,
}

/// The table's target vocabulary, continued by the words that suggestions bring.
pub(super) struct TargetWords<'a> {
    known: &'a Vocabulary,
    added: Vec<&'a str>,
}

impl<'a> TargetWords<'a> {
    fn intern(&mut self, word: &'a str) -> WordId {
        self.known.id(word).unwrap_or_else(|| {
            let at = self.added.iter().position(|&added| added == word).unwrap_or_else(|| {
                self.added.push(word);
                self.added.len() - 1
            });
            WordId((self.known.len() + at) as u32)
        })
    }

    #[inline]
    pub fn form(&self, word: WordId) -> &'a str {
        word.index().checked_sub(self.known.len()).map_or_else(|| self.known.word(word), |added| self.added[added])
    }
}

/// One translation of one source span.
#[derive(Clone, Debug)]
pub(super) struct TranslationOption {
    pub source: Range<usize>,
    pub target: TargetPhrase,
    pub origin: Origin,
    pub entry: Option<EntryId>,
}

impl TranslationOption {
    /// The inner links, as positions within the source span and the target words.
    pub fn links(&self) -> impl Iterator<Item = (usize, usize)> {
        self.target
            .links
            .iter()
            .enumerate()
            .flat_map(|(target, &links)| linked_positions(links).map(move |source| (source, target)))
    }
}

pub(super) fn source_ids(table: &PhraseTable, tokens: &[Token]) -> Vec<WordId> {
    tokens.iter().map(|token| table.source_vocabulary().id(&token.form).unwrap_or(UNSEEN)).collect()
}

impl<'a> Piece<'a> {
    pub fn new(table: &'a PhraseTable, tokens: &'a [Token], opens: bool, closes: bool) -> Self {
        let target_words = TargetWords { known: table.target_vocabulary(), added: Vec::new() };
        Self { tokens, words: source_ids(table, tokens), target_words, opens, closes }
    }

    /// The options, sorted by span. Whatever phrases are chosen among them, the rest can be covered.
    /// `suggestions` pair each with its span in this piece; forced spans must be equal or apart.
    pub fn options(
        &mut self,
        decoder: &Decoder,
        suggestions: &[(Range<usize>, &'a Suggestion)],
        limit: usize,
    ) -> Vec<TranslationOption> {
        let (table, templates) = (&decoder.table, decoder.models.templates.as_ref());
        let mut options = Vec::with_capacity(self.words.len() * 2 * limit.min(16));
        for start in 0..self.words.len() {
            let rest = &self.words[start..];
            for (last, entries) in table.prefixes(rest).enumerate() {
                options.extend(entries.take(limit).map(|entry| TranslationOption {
                    source: start..start + last + 1,
                    target: table.target(&rest[..=last], entry),
                    origin: Origin::Phrase,
                    entry: Some(entry),
                }));
            }
            for instance in templates.map_or_else(Vec::new, |templates| templates.instances(rest, limit.div_ceil(2))) {
                let source = start..start + instance.source_len;
                options.push(TranslationOption {
                    source,
                    target: instance.target,
                    origin: Origin::Template,
                    entry: None,
                });
            }
        }
        let mut forced = Vec::new();
        for (source, suggestion) in suggestions {
            let option = self.suggested(
                source.clone(),
                suggestion.words.iter().map(String::as_str),
                suggestion.origin,
                suggestion.log_prob,
            );
            if suggestion.forced { &mut forced } else { &mut options }.push(option);
        }
        guards::enforce(&mut options, self, &decoder.lexicon);
        if !forced.is_empty() {
            options.retain(|option| forced.iter().all(|one| obeys(option, one, &forced)));
        }
        let mut translatable = Positions::default();
        for option in options.iter().filter(|option| option.source.len() == 1).chain(&forced) {
            translatable.0 |= Positions::of(&option.source).0;
        }
        options.append(&mut forced);
        let tokens = self.tokens;
        for at in Positions::of(&(0..tokens.len())).without(translatable).iter() {
            // Punctuation that is copied is not a word that went untranslated.
            let origin = if tokens[at].kind == TokenKind::Punctuation { Origin::Phrase } else { Origin::Unknown };
            options.push(self.suggested(at..at + 1, [tokens[at].form.as_str()].into_iter(), origin, 0.0));
        }
        options.arrange_by_key(|option| (option.source.len(), option.source.start));
        options
    }

    /// Every target word is linked to every source word, and the scores are those of a fair phrase pair.
    fn suggested(
        &mut self,
        source: Range<usize>,
        words: impl ExactSizeIterator<Item = &'a str>,
        origin: Origin,
        log_prob: f32,
    ) -> TranslationOption {
        let log_prob = if log_prob.is_finite() { log_prob } else { -30.0 };
        let scores = PhraseScores {
            forward: log_prob - 0.7,
            backward: -1.5,
            lexical_forward: log_prob - words.len() as f32,
            lexical_backward: -1.5 * source.len() as f32,
        };
        let links = smallvec::smallvec![u32::MAX >> (32 - source.len().min(MAX_PHRASE_LEN)); words.len()];
        let target =
            TargetPhrase { words: words.map(|word| self.target_words.intern(word)).collect(), links, scores, count: 0 };
        TranslationOption { source, target, origin, entry: None }
    }
}

/// An option must keep off a forced span, except that a phrase may hold a number with its right value.
fn obeys(option: &TranslationOption, forced: &TranslationOption, all_forced: &[TranslationOption]) -> bool {
    let (span, words) = (&option.source, &option.target.words);
    let is_apart = span.end <= forced.source.start || forced.source.end <= span.start;
    let holds = |number: &TranslationOption| {
        let wanted = &number.target.words[..];
        number.source == forced.source && !wanted.is_empty() && words.windows(wanted.len()).any(|run| run == wanted)
    };
    is_apart
        || forced.origin == Origin::Number
            && span.start <= forced.source.start
            && forced.source.end <= span.end
            && all_forced.iter().any(holds)
}
