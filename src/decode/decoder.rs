//! A trained phrase engine.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::feature::{Feature, Frontier, Registry, Scores};
use super::options::{Piece, TranslationOption, source_ids};
use super::search::search;
use super::{Candidate, FeatureModels, PhrasePair, SearchSettings, Weights, features, nbest, pieces};
use crate::lexicon::{Lexicon, Origin, Suggestion};
use crate::lm::{LanguageModel, Symbol};
use crate::pack::{Arrange, PackError, Store};
use crate::phrase::{EntryId, PhraseTable};
use crate::reorder::Pattern;
use crate::reorder::patterns::Labels;
use crate::text::{Token, WordId, load_language};

static NO_WEIGHTS: BTreeMap<String, f32> = BTreeMap::new();

/// A phrase's source and target positions, its origin, and its place in the table if it has one.
type BarePhrase = (Range<usize>, Range<usize>, Origin, Option<EntryId>);

/// What to decode for, beyond the sentence.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    /// How many distinct translations to give, at most.
    pub nbest: usize,
    /// Weights to use instead of the model's, by feature name.
    pub weights: &'a BTreeMap<String, f32>,
    /// A search to use instead of the model's.
    pub search: Option<SearchSettings>,
}

impl Request<'_> {
    /// The `nbest` best translations under the model's own weights and search.
    pub fn best(nbest: usize) -> Self {
        Self { nbest, weights: &NO_WEIGHTS, search: None }
    }
}

/// Translates tokenized sentences phrase by phrase. Clones share the models.
#[derive(Clone)]
pub struct Decoder {
    pub(super) table: Arc<PhraseTable>,
    pub(super) lm: Arc<LanguageModel>,
    pub(super) models: Arc<FeatureModels>,
    weights: Arc<Weights>,
    /// Only for its rules about numbers.
    pub(super) lexicon: Arc<Lexicon>,
    /// The language model's symbol for each of the table's target words.
    pub(super) lm_symbols: Arc<[Symbol]>,
}

impl Decoder {
    /// Loads a direction's parts. Only the table and the language model must be there.
    pub fn load(store: &Store, from: &str, to: &str) -> Result<Self, PackError> {
        let features_name = FeatureModels::part_name(from, to);
        let table: Arc<PhraseTable> = store.shared(&PhraseTable::part_name(from, to))?;
        let lm: Arc<LanguageModel> = store.shared(&LanguageModel::part_name(from, to))?;
        let models: Arc<FeatureModels> = store.shared_optional(&features_name)?.unwrap_or_default();
        models.validate_with(&table).map_err(|reason| PackError::Corrupt { name: features_name, reason })?;
        let weights = store.shared_optional(&Weights::part_name(from, to))?.unwrap_or_default();
        let lm_symbols = table.target_vocabulary().words().map(|word| lm.symbol(word)).collect();
        let lexicon = Arc::new(Lexicon::new(load_language(from, store)?, load_language(to, store)?, None));
        Ok(Self { table, lm, models, weights, lexicon, lm_symbols })
    }

    /// The phrase table.
    pub fn table(&self) -> &Arc<PhraseTable> {
        &self.table
    }

    /// The target language's model.
    pub fn language_model(&self) -> &Arc<LanguageModel> {
        &self.lm
    }

    /// The search that the model was tuned with.
    pub fn search_settings(&self) -> SearchSettings {
        self.weights.search
    }

    /// The name and weight of each of [`Candidate::values`].
    pub fn weights(&self, request: &Request) -> Vec<(&'static str, f32)> {
        let mut registry = self.registry(request);
        features::all(self, &Piece::new(&self.table, &[], true, true), &mut registry);
        registry.slots
    }

    /// Whether the model has a translation for this word by itself.
    pub fn knows(&self, form: &str) -> bool {
        self.table.source_vocabulary().id(form).is_some_and(|word| {
            self.table.entries_of(&[word]).next().is_some()
                || self.models.templates.as_ref().is_some_and(|templates| templates.knows(word))
        })
    }

    /// Like [`Decoder::knows`], but not for the rarest two thirds of the words, whose links are often wrong.
    pub fn knows_well(&self, form: &str) -> bool {
        let vocabulary = self.table.source_vocabulary();
        self.knows(form) && vocabulary.id(form).is_some_and(|word| word.index() <= vocabulary.len() / 3)
    }

    /// Distinct translations of a sentence, best first. There is always at least one.
    pub fn decode(&self, tokens: &[Token], suggestions: &[Suggestion], request: &Request) -> Vec<Candidate> {
        let settings = request.search.filter(|search| search.validate().is_ok()).unwrap_or(self.weights.search);
        let suggestions = pieces::usable(suggestions, tokens.len());
        let mut lists = Vec::new();
        for range in pieces::cut(tokens, &suggestions, settings.max_words as usize) {
            let from = suggestions.partition_point(|suggestion| suggestion.source.start < range.start);
            let starting = suggestions[from..].iter().take_while(|suggestion| suggestion.source.start < range.end);
            let inside = starting.filter(|suggestion| suggestion.source.end <= range.end);
            // An overlong piece is one forced span, for which its first token can stand.
            let is_overlong = range.len() > settings.max_words as usize;
            let len = if is_overlong { 1 } else { range.len() };
            let inside = inside.filter(|suggestion| suggestion.forced || !is_overlong);
            let local = |at: usize| (at - range.start).min(len);
            let inside: Vec<_> = inside
                .map(|&suggestion| (local(suggestion.source.start)..local(suggestion.source.end), suggestion))
                .collect();
            let piece =
                Piece::new(&self.table, &tokens[range.start..][..len], range.start == 0, range.end == tokens.len());
            let mut list = self.decode_piece(piece, &inside, &settings, request);
            list.iter_mut()
                .flat_map(|candidate| &mut candidate.phrases)
                .filter(|_| is_overlong)
                .for_each(|phrase| phrase.source.end = range.len());
            lists.push((range.start, list));
        }
        let mut candidates = pieces::join(lists, request.nbest.max(1));
        if tokens.is_empty() {
            candidates[0].values = vec![0.0; self.weights(request).len()];
        }
        candidates
    }

    fn decode_piece<'a>(
        &'a self,
        mut piece: Piece<'a>,
        suggestions: &[(Range<usize>, &'a Suggestion)],
        settings: &SearchSettings,
        request: &Request,
    ) -> Vec<Candidate> {
        let options = piece.options(self, suggestions, settings.translations as usize);
        let mut registry = self.registry(request);
        let features = features::all(self, &piece, &mut registry);
        let graph = search(&features, &options, piece.tokens.len(), settings);
        let rescores = self.models.dictionary.is_some() || self.models.verb_groups.is_some();
        let depth = request.nbest.max(if rescores { settings.rescoring_depth as usize } else { 1 });
        let candidate = |path: &Vec<u32>| {
            let path: Vec<_> = path.iter().map(|&option| graph.options[option as usize].option).collect();
            self.candidate(&piece, &features, &path, registry.slots.len())
        };
        let mut candidates: Vec<_> = nbest::distinct_paths(&graph, depth).iter().map(candidate).collect();
        candidates.best_first(|found| found.score);
        candidates.truncate(request.nbest.max(1));
        candidates
    }

    pub(super) fn registry<'a>(&'a self, request: &Request<'a>) -> Registry<'a> {
        Registry::new([request.weights, &self.weights.by_feature])
    }

    /// Replays a path through the features, this time keeping each one's value.
    pub(super) fn candidate(
        &self,
        piece: &Piece,
        features: &impl Feature,
        path: &[&TranslationOption],
        slots: usize,
    ) -> Candidate {
        let mut values = vec![0.0; slots];
        let mut scores = Scores { values: Some(&mut values), ..Scores::default() };
        let (mut frontier, mut state) = (Frontier::start(piece.tokens.len()), features.start());
        let (mut words, mut links, mut phrases) = (Vec::new(), Vec::new(), Vec::new());
        for option in path {
            let prepared = features.prepare(option, &mut scores);
            features.place(frontier, &option.source, (&state, &prepared), &mut scores);
            state = features.extend(frontier, &state, option, &prepared, &mut scores);
            frontier = frontier.after(&option.source);
            let written = words.len();
            links.extend(option.links().map(|(source, target)| (option.source.start + source, written + target)));
            words.extend_from_slice(&option.target.words);
            phrases.push((option.source.clone(), written..words.len(), option.origin, option.entry));
        }
        features.finish(frontier, &state, &mut scores);
        features.rescore(&words, &mut scores);
        Candidate {
            score: scores.total,
            words: words.iter().map(|&word| piece.target_words.form(word).to_owned()).collect(),
            links: links.into_iter().collect(),
            phrases: self.with_patterns(phrases),
            values,
        }
    }

    /// Gives patterns and their probabilities to phrases found by other means: `(source, target, origin)`
    /// positions in `tokens` and `words`, in target order.
    pub fn describe_phrases(
        &self,
        tokens: &[Token],
        words: &[impl AsRef<str>],
        phrases: impl IntoIterator<Item = (Range<usize>, Range<usize>, Origin)>,
    ) -> Vec<PhrasePair> {
        let ids = source_ids(&self.table, tokens);
        let with_entry = |(source, target, origin): (Range<usize>, Range<usize>, Origin)| {
            let (ids, words) = (&ids[source.clone()], &words[target.clone()]);
            let form = |word: &WordId| self.table.target_vocabulary().word(*word);
            let is_it = |&entry: &EntryId| {
                self.table.target(ids, entry).words.iter().map(form).eq(words.iter().map(AsRef::as_ref))
            };
            (source, target, origin, self.table.entries_of(ids).find(is_it))
        };
        self.with_patterns(phrases.into_iter().map(with_entry).collect())
    }

    fn with_patterns(&self, phrases: Vec<BarePhrase>) -> Vec<PhrasePair> {
        let mut previous = (0..0, Labels::BOUNDARY);
        let described = phrases.into_iter().map(|(source, target, origin, entry)| {
            let pattern = Pattern::between(&std::mem::replace(&mut previous.0, source.clone()), &source);
            let pattern_probability = self.models.patterns.as_ref().map(|model| {
                let labels = model.labels(entry);
                libm::expf(model.log_prob(pattern, std::mem::replace(&mut previous.1, labels), labels))
            });
            PhrasePair { source, target, origin, pattern, pattern_probability }
        });
        described.collect()
    }

    /// The table's translations of exactly these tokens, best first, each with its probability.
    pub fn translations_of(&self, tokens: &[Token]) -> Vec<(Vec<String>, f32)> {
        let ids = source_ids(&self.table, tokens);
        let translation = |entry| {
            let target = self.table.target(&ids, entry);
            let words = target.words.iter().map(|&word| self.table.target_vocabulary().word(word).to_owned());
            (words.collect(), libm::expf(target.scores.forward))
        };
        self.table.entries_of(&ids).map(translation).collect()
    }
}
