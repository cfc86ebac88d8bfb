//! Transfer and repair, on the examples of Wu and Wang (2004).

use std::sync::Arc;

use taiyaku::align::{Knowledge, Links, Method};
use taiyaku::lexicon::transfer::Cedict;
use taiyaku::lexicon::{DictionaryBuilder, WordClass};

use super::{models, words};

const DICTIONARY: &str = "\
习惯 [xi2 guan4] /to be used to/
烟斗 [yan1 dou3] /pipe/
管子 [guan3 zi5] /pipe/tube/
吸 [xi1] /to smoke/
烟 [yan1] /smoke/
迅速抽出 [xun4 su4 chou1 chu1] /to whip out/to pull out suddenly/
突然 [tu1 ran2] /suddenly/
抽出 [chou1 chu1] /to pull out/
打开 [da3 kai1] /to turn on/
转 [zhuan3] /to turn/
灯 [deng1] /light/
轻 [qing1] /light/not heavy/
去 [qu4] /to go to/to go/
书 [shu1] /book/
预订 [yu4 ding4] /to book/
银行 [yin2 hang2] /bank/
";

fn chinese() -> Knowledge {
    let mut knowledge = Knowledge::load("en", "zh", &models()).unwrap().unwrap();
    knowledge.transfer.dictionary = Some(Arc::new(Cedict::parse(DICTIONARY).unwrap()));
    knowledge
}

/// The unit that has `word`: its words and its candidates.
fn unit(knowledge: &Knowledge, english: &str, foreign: &str, word: &str) -> (String, Vec<String>) {
    let english = words(english);
    let units = knowledge.units(&english, &words(foreign));
    let unit = units.into_iter().find(|unit| unit.words.iter().any(|&at| english[at] == word)).unwrap();
    (unit.words.iter().map(|&at| english[at]).collect::<Vec<_>>().join(" "), unit.candidates)
}

/// Repairs the paper's sets S1 and S2.
fn repaired(method: Method, english: &str, chinese_words: &str, [s1, s2]: [&str; 2]) -> String {
    let links = Links { backward: s1.parse().unwrap(), forward: s2.parse().unwrap(), ..Links::default() };
    chinese().apply(method, &words(english), &words(chinese_words), &links).to_string()
}

#[test]
fn is_used_to_is_one_unit_and_the_pipe_is_for_smoking() {
    let of = |word| unit(&chinese(), "He is used to pipe smoking .", "", word);
    assert_eq!(of("used").0, "is used to");
    assert_eq!(of("used").1[0], "习惯");
    assert_eq!(of("pipe").1, ["烟斗", "烟筒"]);
    assert!(unit(&chinese(), "The pipe is long .", "", "pipe").1.contains(&"管子".to_owned()));
    assert_eq!(unit(&chinese(), "This knife is used to cut bread .", "", "used").0, "used");
}

#[test]
fn the_link_of_used_grows_to_is_used_to() {
    let links =
        repaired(Method::RuleBased, "He is used to pipe smoking .", "他 习惯 吸 烟斗 。", ["0-0 2-1 4-3 5-2 6-4"; 2]);
    assert_eq!(links, "0-0 1-1 2-1 3-1 4-3 5-2 6-4");
}

#[test]
fn whipped_out_is_linked_to_both_words_of_a_similar_phrase() {
    let links = repaired(Method::RuleBased, "He whipped out a book .", "他 突然 抽出 书 。", ["1-1 2-2", "1-1 1-2"]);
    assert_eq!(links, "0-0 1-1 1-2 2-1 2-2 4-3 5-4");
}

#[test]
fn the_rules_find_turn_on_when_it_is_apart_and_the_dictionary_does_not() {
    let with = |method| repaired(method, "Please turn the light on .", "请 打开 灯 。", ["1-1 3-2"; 2]);
    assert_eq!(with(Method::RuleBased), "1-1 3-2 4-1 5-3");
    assert_eq!(with(Method::Dictionary), "1-1 3-2");
}

#[test]
fn be_going_to_is_the_future_before_a_verb_and_a_journey_before_a_place() {
    let (future, candidates) = unit(&chinese(), "I am going to read a book .", "", "going");
    assert_eq!((future.as_str(), candidates[0].as_str()), ("am going to", "将"));
    let (journey, candidates) = unit(&chinese(), "I am going to the bank .", "", "going");
    assert_eq!((journey.as_str(), candidates[0].as_str()), ("going to", "去"));
}

#[test]
fn the_part_of_speech_selects_the_sense() {
    assert_eq!(unit(&chinese(), "I will book a room .", "", "book").1, ["预订"]);
    assert_eq!(unit(&chinese(), "I read the book .", "", "book").1, ["书"]);
}

#[test]
fn names_and_numbers_get_the_words_that_sound_or_count_the_same() {
    let mut knowledge = Knowledge::load("en", "ja", &models()).unwrap().unwrap();
    let dictionary = DictionaryBuilder::default()
        .word(&["雲", "うん"], WordClass::Noun, &["cloud"])
        .word(&["岳", "がく"], WordClass::Noun, &["peak"])
        .build();
    knowledge.transfer.dictionary = Some(Arc::new(dictionary));
    let of = |word| unit(&knowledge, "Smith saw Ungaku twelve times .", "スミス は 雲岳 を 十二 回 見 た 。", word).1;
    assert_eq!([of("Smith"), of("Ungaku"), of("twelve")], [["スミス"], ["雲岳"], ["十二"]]);
}
