use std::f32::consts::LN_10;

use taiyaku::formats::tatoeba::Split;
use taiyaku::formats::{arpa, moses};
use taiyaku::lm::{LanguageModel, Settings};
use taiyaku::spill::Workspace;
use taiyaku::text::Corpus;

const ARPA: &str = "\\data\\\nngram 1=4\nngram 2=1\n\n\\1-grams:\n-2\t<unk>\n-1\t<s>\t-0.5\n-0.7\t</s>\n-0.6\tcat\t-0.25\n\n\\2-grams:\n-0.1\t<s> cat\n\n\\end\\\n";
const TABLE: &str =
    "猫 &#124; ||| the cat ||| 0.5 0.25 0.125 1 2.718 ||| 0-1 ||| 4 8 2\n犬 ||| dog&apos;s ||| 1 1 1 1\n";

#[test]
fn an_arpa_model_scores_as_worked_by_hand() {
    let model = arpa::parse(ARPA).unwrap();
    assert!((model.score_words(&["cat"]) / LN_10 - (-0.1 - 0.25 - 0.7)).abs() < 1e-5);
    assert!((model.score_words(&["dog"]) / LN_10 - (-0.5 - 2.0 - 0.7)).abs() < 1e-5);
}

#[test]
fn a_language_model_round_trips_with_markers_and_spaces_as_words() {
    let sentences = [vec!["<s>", "a", "|||"], vec!["a", "<unk>", "New York", "&amp;"], vec!["a", "</s>", "a"]];
    let model =
        LanguageModel::estimate(&Corpus::new(sentences.clone()), &Settings::default(), &Workspace::default()).unwrap();
    let again = arpa::parse(&arpa::write(&model)).unwrap();
    assert_eq!(again.vocabulary(), model.vocabulary());
    for words in sentences.iter().chain([&vec!["unseen", "a"]]) {
        assert!((again.score_words(words) - model.score_words(words)).abs() < 1e-4, "{words:?}");
    }
}

#[test]
fn a_damaged_arpa_file_is_refused_with_its_line() {
    let refusal = |from: &str, to: &str| arpa::parse(&ARPA.replace(from, to)).unwrap_err().to_string();
    assert!(refusal("\\end\\\n", "").contains("cut short"));
    assert!(refusal("<s> cat", "cat").starts_with("line 12: expected"));
    assert!(refusal("1=4", "1=5").contains("promises 6 n-grams but there are 5"));
}

#[test]
fn a_moses_phrase_table_keeps_its_scores_and_links_and_round_trips() {
    let table = moses::parse_phrase_table(TABLE).unwrap();
    let cat = table.unpack().pop().unwrap();
    assert_eq!(table.source_vocabulary().word(cat.source[1]), "|");
    assert_eq!((cat.target.scores.backward, cat.target.scores.forward), (0.5_f32.ln(), 0.125_f32.ln()));
    assert_eq!((cat.target.links.as_slice(), cat.target.count), ([0, 1].as_slice(), 2));

    let written = moses::write_phrase_table(&table);
    assert!(
        written.ends_with("猫 &#124; ||| the cat ||| 5.00000e-1 2.50000e-1 1.25000e-1 1.00000e0 ||| 0-1 ||| 0 0 2\n"),
        "{written}"
    );
    assert_eq!(moses::write_phrase_table(&moses::parse_phrase_table(&written).unwrap()), written);
}

#[test]
fn a_damaged_phrase_table_is_refused_with_its_line() {
    let refusal = |from: &str, to: &str| moses::parse_phrase_table(&TABLE.replace(from, to)).unwrap_err().to_string();
    assert!(refusal("1 1 1 1", "1 1").starts_with("line 2: expected"));
    assert!(refusal("0-1", "0-2").starts_with("line 1: the link 0-2"));
}

#[test]
fn the_tatoeba_split_keeps_held_out_sentences_out_of_training() {
    let split =
        Split::new("100\t猫\tcat\n101\t犬\tdog\n102\tねこ\tcat\n103\t犬\thound\n104\t鳥\tbird\n200\t魚\t-\n").unwrap();
    let ids = [&split.train, &split.dev, &split.test].map(|rows| rows.iter().map(|row| row.id).collect::<Vec<_>>());
    assert_eq!(ids, [[104], [101], [100]]);
    assert!(split.verify().unwrap_err().to_string().contains("SHA-256"));
}
