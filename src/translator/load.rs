//! Which parts a direction is made of, and loading them.

use super::{Engine, TranslateError, Translator};
use crate::align::Aligner;
use crate::decode::{Decoder, FeatureModels, Weights};
use crate::example::{ExampleBase, ExampleEngine, PairAligner, memory::Memory};
use crate::hybrid::{Hybrid, HybridWeights};
use crate::lexicon::{Dictionary, Glossary, Lexicon};
use crate::lm::LanguageModel;
use crate::neural::NeuralModel;
use crate::pack::{PackError, Store};
use crate::phrase::PhraseTable;
use crate::syntax::Parser;
use crate::text::{self, load_language};

/// The names of the parts that a direction uses.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Parts {
    /// Those needed to load it.
    pub first: Vec<String>,
    /// Those that [`Translator::refresh`] can add, the most valuable first.
    pub later: Vec<String>,
}

impl Translator {
    /// The directions that a model with parts of these `names` translates in.
    pub fn directions<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<(String, String)> {
        let directions = names.into_iter().filter_map(|name| name.strip_suffix(".phrases")?.split_once('-'));
        directions.map(|(from, to)| (from.to_owned(), to.to_owned())).collect()
    }

    /// Sorts the parts of a direction, among those with these `names`, by when they are needed.
    pub fn parts<'a>(from: &str, to: &str, names: impl IntoIterator<Item = &'a str>) -> Parts {
        let names: Vec<&str> = names.into_iter().collect();
        let first = [
            text::part_name(from),
            text::part_name(to),
            PhraseTable::part_name(from, to),
            LanguageModel::part_name(from, to),
            FeatureModels::part_name(from, to),
            Weights::part_name(from, to),
        ];
        let both_ways = |name: fn(&str, &str) -> String| [name(from, to), name(to, from)];
        let of_this_pair = |name: &str| is_japanese_english(from, to).then(|| name.to_owned());
        let later = (of_this_pair(Dictionary::PART).into_iter())
            .chain(both_ways(Aligner::part_name))
            .chain(both_ways(NeuralModel::part_name))
            .chain([HybridWeights::part_name(from, to), Parser::part_name(from), Parser::part_name(to)])
            .chain(of_this_pair(ExampleBase::PART));
        let is_there = |name: &String| names.contains(&name.as_str());
        Parts { first: first.into_iter().filter(is_there).collect(), later: later.filter(is_there).collect() }
    }

    /// Loads every engine that `store` has the parts for.
    pub fn load(store: &Store, from: &str, to: &str) -> Result<Self, TranslateError> {
        Self::load_only(store, from, to, None)
    }

    /// Loads only what `engine` needs, which is quicker and takes less memory.
    pub fn load_engine(store: &Store, from: &str, to: &str, engine: Engine) -> Result<Self, TranslateError> {
        let translator = Self::load_only(store, from, to, Some(engine))?;
        translator.choose_engine(Some(engine)).map(|_| translator)
    }

    fn load_only(store: &Store, from: &str, to: &str, only: Option<Engine>) -> Result<Self, TranslateError> {
        if !store.contains(&PhraseTable::part_name(from, to)) && !store.contains(&LanguageModel::part_name(from, to)) {
            let directions: Vec<_> =
                Self::directions(store.names()).iter().map(|(from, to)| format!("{from} to {to}")).collect();
            let available = if directions.is_empty() { "none".to_owned() } else { directions.join(", ") };
            return Err(TranslateError::NoDirection { from: from.to_owned(), to: to.to_owned(), available });
        }
        // An untrained tokenizer would cut words that the other parts have never seen.
        if let Some(name) = [from, to].map(text::part_name).into_iter().find(|name| !store.contains(name)) {
            return Err(PackError::Missing(name).into());
        }
        #[cfg(not(target_arch = "wasm32"))]
        unpack_on_all_threads(store, from, to, only);
        let (source, target) = (load_language(from, store)?, load_language(to, store)?);
        let mut translator = Self {
            decoder: Decoder::load(store, from, to)?,
            lexicon: Lexicon::new(source.clone(), target.clone(), None),
            glossary: Glossary::new(source.clone(), target.clone()),
            memory: Memory::new(source.clone(), target.clone()),
            examples: None,
            node_aligner: None,
            hybrid: None,
            source,
            target,
            only,
        };
        translator.refresh(store)?;
        Ok(translator)
    }

    /// Takes up the parts that have been added to `store` since loading.
    pub fn refresh(&mut self, store: &Store) -> Result<(), TranslateError> {
        let (from, to) = (self.source.code(), self.target.code());
        self.lexicon = Lexicon::load(from, to, store)?;
        if self.only.is_none() || !self.memory.is_empty() {
            self.memory.load_aligner(store)?;
        }
        if self.only != Some(Engine::Phrase) {
            self.examples = ExampleEngine::load(from, to, store)?;
        }
        if matches!(self.only, None | Some(Engine::Hybrid)) {
            self.hybrid = Hybrid::load(store, from, to, &self.decoder, &self.lexicon)?;
        }
        if self.examples.is_some() && (self.only.is_none() || !self.memory.is_empty()) {
            self.node_aligner = PairAligner::load(store)?;
        }
        Ok(())
    }

    /// The engines that can run now, the best first.
    pub fn engines(&self) -> Vec<Engine> {
        [
            self.hybrid.as_ref().map(|_| Engine::Hybrid),
            Some(Engine::Phrase),
            self.examples.as_ref().map(|_| Engine::Example),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    pub(super) fn choose_engine(&self, wanted: Option<Engine>) -> Result<Engine, TranslateError> {
        let engines = self.engines();
        match wanted.or(self.only) {
            Some(engine) if !engines.contains(&engine) => Err(TranslateError::NoEngine(engine)),
            wanted => Ok(wanted.unwrap_or(engines[0])),
        }
    }
}

fn is_japanese_english(from: &str, to: &str) -> bool {
    matches!((from, to), ("ja", "en") | ("en", "ja"))
}

/// Decodes the large parts side by side, for `store` to share. A part that fails does so again when it is asked for.
#[cfg(not(target_arch = "wasm32"))]
fn unpack_on_all_threads(store: &Store, from: &str, to: &str, only: Option<Engine>) {
    rayon::scope_fifo(|scope| {
        if only != Some(Engine::Phrase) && is_japanese_english(from, to) {
            scope.spawn_fifo(|_| drop(store.shared::<ExampleBase>(ExampleBase::PART)));
        }
        scope.spawn_fifo(|_| drop(store.shared::<LanguageModel>(&LanguageModel::part_name(from, to))));
        scope.spawn_fifo(|_| drop(store.shared::<PhraseTable>(&PhraseTable::part_name(from, to))));
        scope.spawn_fifo(|_| drop(Lexicon::load(from, to, store)));
        scope.spawn_fifo(|_| drop(store.shared::<FeatureModels>(&FeatureModels::part_name(from, to))));
        if matches!(only, None | Some(Engine::Hybrid)) {
            scope.spawn_fifo(|_| drop(crate::neural::Network::load(from, to, store)));
        }
    });
}
