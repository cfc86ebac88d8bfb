//! Which parts a direction is made of, and loading them.

use super::{Engine, TranslateError, Translator};
use crate::decode::{Decoder, FeatureModels, Weights};
use crate::example::{ExampleEngine, PairAligner, memory::Memory};
use crate::hybrid::Hybrid;
use crate::lexicon::{Glossary, Lexicon};
use crate::lm::LanguageModel;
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
        let both_ways = |kind: &str| [format!("{from}-{to}.{kind}"), format!("{to}-{from}.{kind}")];
        let later = (["dictionary", "aligner", "neural"].into_iter().flat_map(both_ways))
            .chain([format!("{from}-{to}.hybrid"), Parser::part_name(from), Parser::part_name(to)])
            .chain(both_ways("examples"));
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
        let (source, target) = (load_language(from, store)?, load_language(to, store)?);
        let mut translator = Self {
            decoder: Decoder::load(store, from, to)?,
            lexicon: Lexicon::load(from, to, store)?,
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
