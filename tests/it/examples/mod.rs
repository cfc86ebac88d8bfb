//! The parsers and the example engine, on tiny bases that can be checked by eye and on the built one.

mod engine;
mod paper;
mod parsers;

use std::sync::{Arc, LazyLock};

use taiyaku::example::{Candidate, ExampleBase, ExampleEngine, Methods, Options, PairAligner, PairView};
use taiyaku::lexicon::{Dictionary, DictionaryBuilder, Suggestion, WordClass};
use taiyaku::pack::{Store, seal};
use taiyaku::text::{Token, load_language};

/// The committed parts, and the built ones.
static SHIPPED: LazyLock<Store> = LazyLock::new(|| {
    Store::open(concat!(env!("CARGO_MANIFEST_DIR"), "/models").as_ref()).expect("models/ is committed")
});

/// The shipped parsers and language models, with a small dictionary and, as in the paper, no statistical aligner.
static SMALL: LazyLock<Store> = LazyLock::new(|| {
    const NOUNS: &str = "交差点:intersection 車:car 胃:stomachache 日本:Japan 家:house サイン:signature 信号:light 青:green \
                         駅:station 旅館:hotel 犬:dog 猫:cat 本:book 部屋:room 便:flight 誕生日:birthday 夕食:dinner 食事:meal 靴:shoe";
    let mut words = DictionaryBuilder::default();
    for (japanese, english) in NOUNS.split_whitespace().filter_map(|entry| entry.split_once(':')) {
        words.word(&[japanese], WordClass::Noun, &[english]);
    }
    for (japanese, class, english) in [
        ("私", WordClass::Pronoun, &["I", "my"][..]),
        ("彼", WordClass::Pronoun, &["he"]),
        ("これ", WordClass::Pronoun, &["this"]),
        ("どこ", WordClass::Pronoun, &["where"]),
        ("ホテル", WordClass::Noun, &["hotel"]),
        ("最寄り", WordClass::NoAdjective, &["nearest"]),
        ("近い", WordClass::IAdjective, &["near"]),
        ("大きい", WordClass::IAdjective, &["big"]),
        ("小さい", WordClass::IAdjective, &["small"]),
        ("一番", WordClass::Adverb, &["most"]),
        ("送る", WordClass::GodanVerb, &["mail"]),
        ("入る", WordClass::GodanVerb, &["enter"]),
        ("買う", WordClass::GodanVerb, &["buy"]),
        ("売る", WordClass::GodanVerb, &["sell"]),
        ("脱ぐ", WordClass::GodanVerb, &["remove"]),
    ] {
        words.word(&[japanese], class, english);
    }
    let mut store = Store::default();
    store.insert(Dictionary::PART, seal(&words.hypernym("夕食", "食事").build()));
    for name in ["ja.text", "en.text", "ja.parser", "en.parser", "ja-en.lm", "en-ja.lm"] {
        store.insert(name, SHIPPED.sealed(name).expect("it is committed").into_owned());
    }
    store
});

fn aligner(methods: Methods) -> PairAligner {
    PairAligner::load(&SMALL).unwrap().unwrap().with_methods(methods)
}

/// Each basic correspondence as `Japanese nodes = English nodes`, with bars between nodes.
fn correspondences(japanese: &str, english: &str) -> Vec<String> {
    let PairView { japanese, english, correspondences } = aligner(Methods::default()).align(japanese, english).view();
    let show = |found: taiyaku::example::NodeCorrespondence| {
        let japanese: Vec<_> = found.japanese.iter().map(|&node| japanese[node].words.concat()).collect();
        let english: Vec<_> = found.english.iter().map(|&node| english[node].words.join(" ")).collect();
        format!("{} = {}", japanese.join("|"), english.join("|"))
    };
    correspondences.into_iter().map(show).collect()
}

/// A base of these pairs, whose ids count from 1.
fn base_of(pairs: &[(&str, &str)], methods: Methods) -> ExampleBase {
    let mut base = ExampleBase::default();
    for ((japanese, english), id) in pairs.iter().zip(1..) {
        assert!(base.push(&aligner(methods).align(japanese, english), Some(id)));
    }
    base
}

struct System {
    engine: ExampleEngine,
    languages: [&'static str; 2],
    methods: Methods,
}

impl System {
    fn of(pairs: &[(&str, &str)]) -> Self {
        Self::new(pairs, ["ja", "en"], Methods::default())
    }

    fn new(pairs: &[(&str, &str)], languages: [&'static str; 2], methods: Methods) -> Self {
        let base = Arc::new(base_of(pairs, methods));
        Self {
            engine: ExampleEngine::with_base(languages[0], languages[1], &SMALL, base).unwrap().unwrap(),
            languages,
            methods,
        }
    }

    fn built(languages: [&'static str; 2]) -> Self {
        let engine = ExampleEngine::load(languages[0], languages[1], &SHIPPED).unwrap();
        Self {
            engine: engine.expect("models/built has no example base: run ./build.sh"),
            languages,
            methods: Methods::default(),
        }
    }

    fn tokens(&self, sentence: &str) -> Vec<Token> {
        load_language(self.languages[0], &SMALL).unwrap().tokenize(sentence)
    }

    fn candidates(&self, sentence: &str, suggestions: &[Suggestion], own: Option<&ExampleBase>) -> Vec<Candidate> {
        self.engine.translate(
            &self.tokens(sentence),
            suggestions,
            &Options { nbest: 5, own, methods: self.methods, ..Options::default() },
        )
    }

    fn best(&self, sentence: &str) -> Candidate {
        self.candidates(sentence, &[], None).swap_remove(0)
    }

    fn translate(&self, sentence: &str) -> String {
        self.best(sentence).words.join(" ")
    }
}
