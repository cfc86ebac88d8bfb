//! The shipped parsers, and the commands that use and train parsers.

use assert_cmd::cargo::cargo_bin_cmd;
use taiyaku::syntax::{Parser, WordList, read_treebank};
use taiyaku::text::load_language;

use super::SHIPPED;

/// The columns `wanted` of each word line that `taiyaku parse` writes.
fn parse(language: &str, text: &str, wanted: &[usize]) -> Vec<String> {
    let output = cargo_bin_cmd!("taiyaku").args(["parse", "--language", language]).write_stdin(text).assert().success();
    let lines = String::from_utf8(output.get_output().stdout.clone()).unwrap();
    let words = lines.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let columns = |line: &str| {
        let fields: Vec<_> = line.split('\t').collect();
        assert_eq!(fields.len(), 10);
        wanted.iter().map(|&column| fields[column]).collect::<Vec<_>>().join(" ")
    };
    words.map(columns).collect()
}

#[test]
fn english_gets_lemmas_tags_and_labelled_heads() {
    let expected =
        ["the DT 2 det", "child NNS 3 nsubj", "turn VBD 0 root", "the DT 5 det", "light NNS 3 obj", ". . 3 punct"];
    assert_eq!(parse("en", "The children turned the lights.\r\n", &[2, 4, 6, 7]), expected);
}

#[test]
fn japanese_bunsetsu_depend_on_later_ones() {
    let expected = ["ホテル 4", "に 1", "一番 4", "近い 5", "駅 7", "は 5", "どこ 0", "です 7", "か 7"];
    assert_eq!(parse("ja", "ホテルに一番近い駅はどこですか", &[1, 6]), expected);
}

#[test]
fn a_sentence_of_thousands_of_words_is_one_tree() {
    for (code, text) in [("en", "the dog saw a cat and "), ("ja", "犬が猫を見て、")] {
        let mut tokens = load_language(code, &SHIPPED).unwrap().tokenize(&text.repeat(1000));
        let tree = Parser::load(code, &SHIPPED).unwrap().unwrap().parse(&mut tokens);
        assert_eq!(tree.len(), tokens.len());
        assert_eq!((0..tree.len()).filter(|&word| tree.head(word).is_none()).count(), 1);
    }
}

#[test]
fn a_language_without_a_parser_is_a_clear_error() {
    let output = cargo_bin_cmd!("taiyaku").args(["parse", "--language", "de", "Hallo"]).assert().code(1);
    assert!(String::from_utf8_lossy(&output.get_output().stderr).contains("no parser for \"de\""));
}

#[test]
fn each_trainer_learns_a_tiny_treebank() {
    let conllu = "1\tdogs\tdog\tNOUN\tNNS\t_\t2\tnsubj\n2\tchase\tchase\tVERB\tVBP\t_\t0\troot\n3\tcats\tcat\tNOUN\tNNS\t_\t2\tobj\n\n";
    let knp = "* 3D\n犬 _\nが _\n* 2D\n白い _\n* 3D\n猫 _\nを _\n* -1D\n見る _\nEOS\n";
    let [english, japanese] = [conllu, knp].map(|text| read_treebank(&text.repeat(300)).unwrap());
    let [en, ja] = ["en", "ja"].map(|code| load_language(code, &SHIPPED).unwrap());
    let scores = [
        Parser::train_english(&english, &WordList::default()).unwrap().evaluate(&english[..1], &*en),
        Parser::train_japanese(&japanese, &*ja).unwrap().evaluate(&japanese[..1], &*ja),
    ];
    assert!(scores.iter().flatten().all(|measure| measure.total > 0 && measure.correct == measure.total), "{scores:?}");
    assert!(Parser::train_japanese(&english, &*ja).is_err());
}
