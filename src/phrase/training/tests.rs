use super::*;
use crate::pack::{seal, unseal};
use crate::phrase::{Cooccurrence, TargetPhrase};
use crate::text::{Vocabulary, WordId};

fn links(pairs: &[(usize, usize)]) -> Alignment {
    pairs.iter().copied().collect()
}

fn ids(vocabulary: &Vocabulary, text: &str) -> Vec<WordId> {
    text.split_whitespace().map(|word| vocabulary.id(word).unwrap()).collect()
}

fn find(table: &PhraseTable, source: &str, target: &str) -> Option<TargetPhrase> {
    let (source, target) = (ids(table.source_vocabulary(), source), ids(table.target_vocabulary(), target));
    table.entries_of(&source).map(|entry| table.target(&source, entry)).find(|found| found.words[..] == target)
}

fn small_table(settings: &Settings) -> PhraseTable {
    let bitext = Bitext::from_spaced(&[("a b", "y x"), ("a", "x"), ("a", "z")]);
    let alignments = [links(&[(0, 1), (1, 0)]), links(&[(0, 0)]), links(&[(0, 0)])];
    PhraseTable::estimate(
        &bitext,
        &alignments,
        Evidence::WordLinks,
        &Settings { bits: 8, ..settings.clone() },
        &Workspace::default(),
    )
    .unwrap()
}

#[test]
fn extraction_finds_the_blocks_worked_out_by_hand() {
    // "hon o yomu" and "read a book": neither "o" nor "a" is linked.
    let found = consistent_blocks(&links(&[(0, 2), (2, 0)]), (3, 3), 7);
    let expected = [
        (0..1, 1..3),
        (0..1, 2..3),
        (0..2, 1..3),
        (0..2, 2..3),
        (0..3, 0..3),
        (1..3, 0..1),
        (1..3, 0..2),
        (2..3, 0..1),
        (2..3, 0..2),
    ];
    assert_eq!(found, expected.map(|(source, target)| Block::new(source, target)));
}

#[test]
fn extraction_refuses_links_that_leave_and_phrases_that_are_too_long() {
    let alignment = links(&[(0, 0), (0, 2), (1, 1)]);
    assert_eq!(consistent_blocks(&alignment, (2, 3), 3), [Block::new(0..2, 0..3), Block::new(1..2, 1..2)]);
    assert_eq!(consistent_blocks(&alignment, (2, 3), 2), [Block::new(1..2, 1..2)]);
}

#[test]
fn scores_match_values_worked_by_hand() {
    let table = small_table(&Settings::default());
    // Four pairs: a-x twice, and a-z, b-y and ab-yx once. So D1 = 3/5, and D2 falls back to 1.
    let scores = find(&table, "a", "x").unwrap().scores;
    assert!((scores.forward.exp() - (1.0 + 1.6 / 4.0) / 3.0).abs() < 1e-6);
    assert!((scores.backward.exp() - (1.0 + 2.0 / 4.0) / 2.0).abs() < 1e-6);
    let swapped = find(&table, "a b", "y x").unwrap();
    assert_eq!(swapped.links[..], [0b10, 0b01]);
    assert!((swapped.scores.lexical_forward.exp() - 2.0 / 3.0).abs() < 1e-6);
    assert!(swapped.scores.lexical_backward.abs() < 1e-6);
}

#[test]
fn pruning_keeps_each_words_best_translation() {
    let table = small_table(&Settings { max_pairs: 1, ..Settings::default() });
    assert_eq!(table.len(), 2);
    assert!(find(&table, "a", "x").is_some() && find(&table, "b", "y").is_some());
}

#[test]
fn a_table_survives_its_file_and_its_entries() {
    let table = small_table(&Settings::default());
    assert_eq!(unseal::<PhraseTable>("table", &seal(&table)).unwrap(), table);
    let (source, target) = (table.source_vocabulary().clone(), table.target_vocabulary().clone());
    assert_eq!(PhraseTable::from_entries(source, target, table.unpack(), 8), table);
}

#[test]
fn a_template_reorders_words_that_were_never_seen_together() {
    let bitext = Bitext::from_spaced(&[("chat noir", "black cat"), ("chien blanc", "white dog")]);
    let alignments = [links(&[(0, 1), (1, 0)]), links(&[(0, 1), (1, 0)])];
    let classes = [&bitext.source, &bitext.target]
        .map(|corpus| ClassMap::new(&crate::cluster::word_classes(corpus, 2), &corpus.vocabulary));
    let templates =
        Templates::estimate(&bitext, &alignments, classes, &Settings::default(), &Workspace::default()).unwrap();
    let instances = templates.instances(&ids(&bitext.source.vocabulary, "chat blanc"), 5);
    let both = instances.iter().find(|instance| instance.source_len == 2).unwrap();
    assert_eq!(both.target.words[..], ids(&bitext.target.vocabulary, "white cat"));
}

#[test]
fn cooccurrence_learns_that_a_distant_ending_brings_a_word() {
    let bitext = Bitext::from_spaced(
        &[("iku nai", "not go"), ("iku", "go"), ("miru nai", "not see"), ("miru", "see")].repeat(50),
    );
    let model = Cooccurrence::estimate(&bitext, &CooccurrenceSettings::default(), &Workspace::default()).unwrap();
    let not = bitext.target.vocabulary.id("not").unwrap();
    let chance = |source| model.expect(&ids(&bitext.source.vocabulary, source)).of(not).unwrap().0.exp();
    assert!(chance("iku nai") > 0.9 && chance("iku") < 0.1);
}
