//! One language's side of the corpus, and the stages that need only that side.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::TrainError;
use super::checkpoints::{Checkpoints, fingerprint};
use crate::cluster::word_classes;
use crate::pack::{Store, mix_all};
use crate::phrase::ClassMap;
use crate::reorder::word_order::Annotation;
use crate::syntax::Parser;
use crate::text::{self, Corpus, Language, Pos, Token};

/// Sentences are tokenized this many at a time, as tokens are far larger than word ids.
const BATCH: usize = 8192;

pub(super) struct Side<'a> {
    pub code: &'a str,
    pub sentences: Vec<&'a str>,
    pub language: Arc<dyn Language>,
    /// Identifies the sentences and the tokenizer.
    pub key: String,
    store: Store,
}

/// The tag that a word has most often: a hash of its first two layers, and its part of speech.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct UsualTag(pub u16, pub Pos);

impl<'a> Side<'a> {
    /// Uses the tokenizer in `store`, after training one and adding it if there is none.
    pub fn new(code: &'a str, sentences: Vec<&'a str>, store: &mut Store) -> Result<Self, TrainError> {
        if !(2..=16).contains(&code.len())
            || !code.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'_')
        {
            return Err(TrainError::Language(code.to_owned()));
        }
        let part = text::part_name(code);
        if !store.contains(&part) {
            store.insert(&part, text::train_language(code, &sentences, store)?);
        }
        let key = fingerprint(&(code, &sentences, crc32fast::hash(&store.sealed(&part)?)));
        Ok(Self { code, sentences, language: text::load_language(code, store)?, key, store: store.clone() })
    }

    fn map_tokens<T: Send>(&self, each: impl Fn(Vec<Token>) -> T + Sync) -> impl Iterator<Item = T> {
        let language = &*self.language;
        self.sentences.chunks(BATCH).flat_map(move |batch| {
            batch.par_iter().map(|sentence| each(language.tokenize(sentence))).collect::<Vec<_>>()
        })
    }

    pub fn corpus(&self, checkpoints: &Checkpoints) -> Result<Corpus, TrainError> {
        checkpoints.on_disk(&format!("{} words", self.code), &self.key, || {
            Ok(Corpus::new(self.map_tokens(|tokens| tokens.into_iter().map(|token| token.form).collect::<Vec<_>>())))
        })
    }

    pub fn classes(
        &self,
        checkpoints: &Checkpoints,
        corpus: &Corpus,
        count: usize,
    ) -> Result<Arc<ClassMap>, TrainError> {
        checkpoints.stage(&format!("{} word classes", self.code), &(&self.key, count), || {
            Ok(ClassMap::new(&word_classes(corpus, count), &corpus.vocabulary))
        })
    }

    /// Identifies the parser, for stages that use it.
    pub fn parser_key(&self) -> Option<u32> {
        self.store.sealed(&Parser::part_name(self.code)).ok().map(|sealed| crc32fast::hash(&sealed))
    }

    pub fn annotations(&self) -> Vec<Vec<Annotation>> {
        self.map_tokens(|tokens| Annotation::of(&tokens)).collect()
    }

    /// By word id. `None` if nothing tags this language.
    pub fn usual_tags(
        &self,
        checkpoints: &Checkpoints,
        corpus: &Corpus,
    ) -> Result<Option<Arc<Vec<UsualTag>>>, TrainError> {
        let tags =
            checkpoints.stage(&format!("{} parts of speech", self.code), &(&self.key, self.parser_key()), || {
                let parser = Parser::load(self.code, &self.store)?;
                let tagged = self.map_tokens(|mut tokens| {
                    parser.iter().for_each(|parser| parser.tag(&mut tokens));
                    let layers = |token: &Token| {
                        (mix_all(token.tag.split(',').take(2).flat_map(str::bytes).map(u64::from)) >> 48) as u16
                    };
                    tokens.iter().map(|token| UsualTag(layers(token), token.pos)).collect::<Vec<_>>()
                });
                let mut counts = vec![BTreeMap::<UsualTag, u32>::new(); corpus.vocabulary.len()];
                for (word, tag) in corpus.sentences.iter().flatten().zip(tagged.flatten()) {
                    *counts[word.index()].entry(tag).or_default() += 1;
                }
                let usual = |counts: BTreeMap<UsualTag, u32>| {
                    counts.into_iter().max_by_key(|pair| pair.1).unwrap_or_default().0
                };
                Ok(counts.into_iter().map(usual).collect::<Vec<_>>())
            })?;
        Ok(tags.iter().any(|tag| tag.0 != 0).then_some(tags))
    }
}
