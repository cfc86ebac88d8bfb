use std::collections::HashSet;

use super::*;

type Table = Vec<Vec<f32>>;

fn words(table: &Table) -> impl Fn(usize, usize) -> WordProbabilities {
    |source, target| WordProbabilities { target_given_source: table[source][target], source_given_target: 0.5 }
}

fn score(table: &Table, block: &Block) -> f32 {
    block.source.clone().map(|source| 0.5 * table[source][block.target.clone()].iter().sum::<f32>()).product()
}

/// Steps 1 to 5 of the paper, as written.
fn grown(table: &Table, threshold: f32) -> Vec<Block> {
    let (sources, targets) = (table.len(), table[0].len());
    let word_pair = |cell: usize| (cell / targets..cell / targets + 1, cell % targets..cell % targets + 1);
    let mut open: Vec<_> = (0..sources * targets).map(word_pair).collect();
    let wider = |range: &Range<usize>, length: usize| {
        [range.clone(), range.start.saturating_sub(1)..range.end, range.start..length.min(range.end + 1)]
    };
    let mut kept = HashSet::new();
    while let Some((source, target)) = open.pop() {
        let block = Block { source, target };
        if score(table, &block) >= threshold && kept.insert(block.clone()) {
            for source in wider(&block.source, sources) {
                open.extend(wider(&block.target, targets).map(|target| (source.clone(), target)));
            }
        }
    }
    kept.into_iter().collect()
}

/// The score of every way to finish from target word `start`.
fn every_score(table: &Table, blocks: &[Block], start: usize, used: &[usize]) -> Vec<f32> {
    if start == table[0].len() {
        return if used.len() == table.len() { vec![0.0] } else { Vec::new() };
    }
    let fits = |block: &&Block| block.target.start == start && !used.iter().any(|word| block.source.contains(word));
    let finish = |block: &Block| {
        let used: Vec<_> = used.iter().copied().chain(block.source.clone()).collect();
        let own = score(table, block).ln();
        every_score(table, blocks, block.target.end, &used).into_iter().map(move |rest| rest + own)
    };
    blocks.iter().filter(fits).flat_map(finish).collect()
}

#[test]
fn the_search_finds_what_exhaustive_search_finds() {
    let (mut random, mut picker) = (fastrand::Rng::with_seed(3), Picker::new(&Settings::default()));
    let mut compared = 0;
    for _ in 0..200 {
        let lengths = (random.usize(1..=5), random.usize(1..=5));
        let table: Table =
            (0..lengths.0).map(|_| (0..lengths.1).map(|_| random.f32().powi(9) + 1e-6).collect()).collect();
        let blocks = grown(&table, 1e-4);
        let mut expected = every_score(&table, &blocks, 0, &[]);
        expected.sort_by(|a, b| b.total_cmp(a));
        expected.truncate(20);
        if expected.is_empty() {
            continue;
        }
        compared += 1;
        for found in [picker.pick(lengths, words(&table)), picker.pick_among(lengths, words(&table), &blocks)] {
            assert_eq!(found.iter().map(|one| &one.blocks).collect::<HashSet<_>>().len(), expected.len());
            for (one, expected) in found.iter().zip(&expected) {
                let own: f32 = one.blocks.iter().map(|block| score(&table, block).ln()).sum();
                assert!((one.score - expected).abs() < 1e-3 && (own - expected).abs() < 1e-3, "{one:?}, {expected}");
            }
        }
    }
    assert!(compared > 100);
}

#[test]
fn two_swapped_words_have_the_scores_worked_out_by_hand() {
    let table = vec![vec![0.2, 0.8], vec![0.6, 0.2]];
    let found = Picker::new(&Settings::default()).pick((2, 2), words(&table));
    // One block: 0.5 * 0.4. Swapped: 0.4 * 0.3. In order: 0.1 * 0.1.
    assert_eq!(found.iter().map(|one| (one.score.exp() * 1000.0).round()).collect::<Vec<_>>(), [200.0, 120.0, 10.0]);
    assert_eq!(found[1].blocks, [Block { source: 1..2, target: 0..1 }, Block { source: 0..1, target: 1..2 }]);
}

#[test]
fn a_word_without_a_translation_does_not_lose_the_pair() {
    let table = vec![vec![0.9], vec![1e-6]];
    let found = Picker::new(&Settings::default()).pick((2, 1), words(&table));
    assert!((found[0].score - (0.45_f32 * 0.5e-6).ln()).abs() < 1e-3);
}

#[test]
fn empty_and_overlong_pairs_have_no_alignment() {
    let mut picker = Picker::new(&Settings::default());
    for lengths in [(0, 3), (3, 0), (MAX_WORDS + 1, 3)] {
        assert_eq!(picker.pick(lengths, |_, _| WordProbabilities::default()), []);
    }
}
