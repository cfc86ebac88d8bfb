use std::collections::BTreeMap;
use std::sync::Arc;

use super::feature::{Feature, Positions};
use super::options::{Piece, TranslationOption};
use super::*;
use crate::align::Alignment;
use crate::cluster::word_classes;
use crate::lexicon::{Origin, Suggestion};
use crate::lm::{self, LanguageModel, NgramModel};
use crate::pack::Store;
use crate::phrase::training::{self, Block, CooccurrenceSettings, Evidence};
use crate::phrase::{ClassMap, Cooccurrence, PhraseTable};
use crate::reorder::Pattern;
use crate::reorder::patterns::{Conditioning, PatternData, PatternModel};
use crate::reorder::word_order::{self, Annotation, Attachment, WordOrder};
use crate::spill::Workspace;
use crate::text::{Bitext, Span, Token, WordId};

const WIDE: SearchSettings = SearchSettings {
    pop_limit: 100_000,
    beam: 100_000,
    translations: 20,
    distortion_limit: 64,
    max_words: 64,
    rescoring_depth: 1,
};

/// A verb-final language into English, with every feature that has state.
fn decoder(conditioning: &str) -> Decoder {
    let pairs = [
        ("neko sakana taberu", "cats eat fish"),
        ("inu niku taberu", "dogs eat meat"),
        ("neko inu miru", "cats see dogs"),
        ("inu neko miru", "dogs watch cats"),
        ("sakana niku kuu", "fish eat flesh"),
    ];
    let bitext = Bitext::from_spaced(&pairs.repeat(8));
    let links: Vec<Alignment> = vec![[(0, 0), (1, 2), (2, 1)].into_iter().collect(); bitext.len()];
    let blocks = vec![vec![vec![Block::new(0..1, 0..1), Block::new(2..3, 1..2), Block::new(1..2, 2..3)]]; bitext.len()];
    let table = PhraseTable::estimate(
        &bitext,
        &links,
        Evidence::WordLinks,
        &training::Settings::default(),
        &Workspace::default(),
    )
    .unwrap();
    let [source_classes, classes] =
        [&bitext.source, &bitext.target].map(|side| ClassMap::new(&word_classes(side, 3), &side.vocabulary));
    let classed = classes.apply(&bitext.target);
    let first_word = |words: &[WordId]| words.first().map(|word| word.0);
    let data = PatternData {
        bitext: &bitext,
        alignments: &links,
        evidence: Evidence::PhraseAlignments(&blocks),
        entries: &table.unpack(),
        labellers: [&first_word; 2],
    };
    let annotations = vec![vec![Annotation::default(); 3]; bitext.len()];
    let features = FeatureModels {
        class_lm: Some(ClassLanguageModel {
            ngrams: NgramModel::estimate(&classed, &lm::Settings::default(), &Workspace::default()).unwrap(),
            classes,
        }),
        patterns: Some(PatternModel::estimate(data, conditioning.to_owned().try_into().unwrap(), false)),
        next_patterns: Some(PatternModel::estimate(data, Conditioning::PREVIOUS_PAIR, false)),
        word_order: Some(WordOrder::estimate(
            &bitext.source,
            &annotations,
            &links,
            source_classes,
            Attachment::Previous,
            &word_order::Settings::default(),
        )),
        cooccurrence: Some(
            Cooccurrence::estimate(&bitext, &CooccurrenceSettings::default(), &Workspace::default()).unwrap(),
        ),
        ..FeatureModels::default()
    };
    let mut store = Store::default();
    store.insert_shared(
        "xx-en.lm",
        Arc::new(LanguageModel::estimate(&bitext.target, &lm::Settings::default(), &Workspace::default()).unwrap()),
    );
    store.insert_shared("xx-en.phrases", Arc::new(table));
    store.insert_shared("xx-en.features", Arc::new(features));
    Decoder::load(&store, "xx", "en").unwrap()
}

fn tokens(text: &str) -> Vec<Token> {
    text.split_whitespace().map(|form| Token::plain(form, Span::default())).collect()
}

fn forced(source: std::ops::Range<usize>, word: &str) -> Suggestion {
    Suggestion { source, words: vec![word.to_owned()], origin: Origin::Glossary, forced: true, log_prob: 0.0 }
}

/// Calls `visit` with every ordering of options that covers `remaining`.
fn every_path<'a>(
    options: &'a [TranslationOption],
    remaining: Positions,
    path: &mut Vec<&'a TranslationOption>,
    visit: &mut impl FnMut(&[&TranslationOption]),
) {
    if remaining.0 == 0 {
        return visit(path);
    }
    for option in options.iter().filter(|option| Positions::of(&option.source).without(remaining).0 == 0) {
        path.push(option);
        every_path(options, remaining.without(Positions::of(&option.source)), path, visit);
        path.pop();
    }
}

/// Every translation with its best score, best first.
fn exhaustive(decoder: &Decoder, tokens: &[Token]) -> Vec<(Vec<String>, f32)> {
    fn scores(
        decoder: &Decoder,
        piece: &Piece,
        features: &impl Feature,
        options: &[TranslationOption],
    ) -> BTreeMap<Vec<String>, f32> {
        let mut best = BTreeMap::new();
        every_path(options, Positions::of(&(0..piece.tokens.len())), &mut Vec::new(), &mut |path| {
            let candidate = decoder.candidate(piece, features, path, 64);
            let score = best.entry(candidate.words).or_insert(f32::NEG_INFINITY);
            *score = candidate.score.max(*score);
        });
        best
    }
    let mut piece = Piece::new(&decoder.table, tokens, true, true);
    let options = piece.options(decoder, &[], 20);
    let features = features::all(decoder, &piece, &mut decoder.registry(&Request::best(1)));
    let mut all: Vec<_> = scores(decoder, &piece, &features, &options).into_iter().collect();
    all.sort_by(|a, b| b.1.total_cmp(&a.1));
    all
}

#[test]
fn an_unpruned_search_finds_the_same_n_best_as_exhaustive_search() {
    for conditioning in ["none", "e[0]f[0]", "e[-1]f[0]", "e[0]f[-1,0]", "e[-1,0]f[-1,0]"] {
        let decoder = decoder(conditioning);
        for sentence in ["neko", "inu sakana miru", "miru neko niku taberu", "neko zzz inu niku taberu"] {
            let tokens = tokens(sentence);
            let expected = exhaustive(&decoder, &tokens);
            let found = decoder.decode(&tokens, &[], &Request { search: Some(WIDE), ..Request::best(12) });
            assert_eq!(found.len(), expected.len().min(12));
            for (found, expected) in found.iter().zip(&expected) {
                assert!(
                    (found.score - expected.1).abs() < 1e-3,
                    "{conditioning}, {sentence}: {found:?}, not {expected:?}"
                );
            }
        }
    }
}

#[test]
fn a_final_verb_moves_forward_and_the_evidence_says_how() {
    let decoder = decoder("e[0]f[0]");
    let best = decoder.decode(&tokens("inu sakana taberu"), &[], &Request::best(1)).remove(0);
    assert_eq!(best.words, ["dogs", "eat", "fish"]);
    assert_eq!(best.links, [(0, 0), (1, 2), (2, 1)].into_iter().collect());
    let weighted: f32 =
        decoder.weights(&Request::best(1)).iter().zip(&best.values).map(|(weight, value)| weight.1 * value).sum();
    assert!((weighted - best.score).abs() < 1e-4);

    let apart = decoder.decode(&tokens("inu neko taberu"), &[], &Request::best(1)).remove(0);
    let patterns: Vec<_> = apart.phrases.iter().map(|phrase| phrase.pattern).collect();
    assert_eq!(patterns, [Pattern::MonotoneAdjacent, Pattern::MonotoneGap, Pattern::ReverseAdjacent]);
    // "neko" was a subject twice as often as an object.
    assert!((apart.phrases[2].pattern_probability.unwrap() - 1.0 / 3.0).abs() < 0.01);
}

#[test]
fn the_language_model_feature_is_the_whole_sentences_probability() {
    let decoder = decoder("none");
    let slot = decoder.weights(&Request::best(1)).iter().position(|weight| weight.0 == "language-model").unwrap();
    for candidate in decoder.decode(&tokens("neko sakana taberu inu niku taberu"), &[], &Request::best(30)) {
        assert!((candidate.values[slot] - decoder.language_model().score_words(&candidate.words)).abs() < 1e-3);
    }
}

#[test]
fn forced_suggestions_are_in_every_translation_and_unknown_words_are_copied() {
    let suggestions = [forced(0..1, "Tama"), forced(0..2, "clash"), forced(7..9, "outside")];
    for candidate in decoder("none").decode(&tokens("neko sakana taberu zzz"), &suggestions, &Request::best(20)) {
        let mut words = candidate.words;
        words.sort();
        assert_eq!(words, ["Tama", "eat", "fish", "zzz"]);
    }
}

#[test]
fn the_narrowest_search_covers_every_word_of_a_long_sentence_once() {
    let (decoder, tokens) = (decoder("e[0]f[0]"), tokens(&"neko inu miru zzz ".repeat(60)));
    for distortion_limit in [0, 2, 20] {
        let search = SearchSettings { pop_limit: 1, beam: 1, distortion_limit, ..WIDE };
        let found =
            decoder.decode(&tokens, &[forced(30..130, "long")], &Request { search: Some(search), ..Request::best(1) });
        let mut covered: Vec<_> = found[0].phrases.iter().flat_map(|phrase| phrase.source.clone()).collect();
        covered.sort_unstable();
        assert_eq!(covered, (0..240).collect::<Vec<_>>());
        assert!(found[0].words.iter().any(|word| word == "long"));
    }
}

#[test]
fn brackets_are_kept_around_their_contents() {
    let best = decoder("e[0]f[0]").decode(&tokens("neko ( sakana niku ) taberu"), &[], &Request::best(1)).remove(0);
    let open = best.words.iter().position(|word| word == "(").unwrap();
    assert!(
        best.words[open + 1..open + 3].contains(&"fish".to_owned()) && best.words[open + 3] == ")",
        "{:?}",
        best.words
    );
    assert!(!best.words[open..open + 3].iter().any(|word| word == "eat" || word == "cats"));
}

#[test]
fn no_words_give_one_empty_translation() {
    let found = decoder("none").decode(&[], &[], &Request::best(5));
    assert!(found.len() == 1 && found[0].words.is_empty());
}
