//! Learns a language's subword pieces by merging the commonest adjacent pair, again and again.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::FxHashMap;

use crate::neural::subwords::{Piece, Subwords};
use crate::text::{Token, Vocabulary, WordId};

/// Rarer characters could not learn a useful vector. A small corpus keeps all of its characters.
const TOKENS_PER_RAREST_CHARACTER: usize = 400_000;

type Pair = (WordId, WordId);

/// Learns at most `size` pieces, the reserved ones included.
pub fn learn<'a>(sentences: impl Iterator<Item = &'a [Token]>, size: usize) -> Subwords {
    let mut counts = BTreeMap::<&str, i64>::new();
    let (mut tokens, mut gaps) = (0, 0);
    for sentence in sentences {
        tokens += sentence.len();
        gaps += sentence.windows(2).filter(|pair| pair[0].span.end != pair[1].span.start).count();
        sentence.iter().for_each(|token| *counts.entry(&token.form).or_default() += 1);
    }
    let spaced = gaps * 4 > tokens;
    let spell = |word: &'a str| spaced.then_some(' ').into_iter().chain(word.chars());
    let size = size.saturating_sub(Piece::RESERVED);

    let mut characters = BTreeMap::<char, i64>::new();
    for (word, count) in &counts {
        spell(word).for_each(|character| *characters.entry(character).or_default() += count);
    }
    let mut characters: Vec<_> = characters.into_iter().collect();
    characters.retain(|&(_, count)| count as usize >= tokens / TOKENS_PER_RAREST_CHARACTER);
    characters.sort_by_key(|&(_, count)| Reverse(count));
    let mut pieces = Vocabulary::default();
    for (character, _) in characters.into_iter().take(size) {
        pieces.intern(&character.to_string());
    }

    let known = |word| spell(word).map(|character| pieces.id(&character.to_string())).collect::<Option<Vec<_>>>();
    let words = counts.iter().filter_map(|(word, &count)| Some((known(word)?, count))).collect();
    merge(words, &mut pieces, size);
    Subwords { pieces, spaced }
}

fn merge(mut words: Vec<(Vec<WordId>, i64)>, pieces: &mut Vocabulary, size: usize) {
    let pairs_of = |word: &[WordId]| word.windows(2).map(|pair| (pair[0], pair[1])).collect::<Vec<Pair>>();
    let mut counts = FxHashMap::<Pair, i64>::default();
    let mut users = FxHashMap::<Pair, Vec<usize>>::default();
    for (index, (word, count)) in words.iter().enumerate() {
        for pair in pairs_of(word) {
            *counts.entry(pair).or_default() += count;
            users.entry(pair).or_default().push(index);
        }
    }
    // The heap keeps outdated counts too; they are recognised when they come to the top.
    let mut heap: BinaryHeap<_> = counts.iter().map(|(&pair, &count)| (count, Reverse(pair))).collect();
    while let Some((count, Reverse(best))) = heap.pop().filter(|&(count, _)| count > 1 && pieces.len() < size) {
        if counts[&best] != count {
            continue;
        }
        let merged = pieces.intern(&[pieces.word(best.0), pieces.word(best.1)].concat());
        let mut changed = Vec::new();
        for index in users.remove(&best).unwrap_or_default() {
            let (word, count) = &mut words[index];
            let before = pairs_of(word);
            while let Some(at) = word.windows(2).position(|pair| (pair[0], pair[1]) == best) {
                word.splice(at..at + 2, [merged]);
            }
            for (pairs, change) in [(before, -*count), (pairs_of(word), *count)] {
                pairs.iter().for_each(|&pair| *counts.entry(pair).or_default() += change);
                changed.extend(pairs);
            }
            for pair in pairs_of(word).into_iter().filter(|pair| pair.0 == merged || pair.1 == merged) {
                users.entry(pair).or_default().push(index);
            }
        }
        changed.sort_unstable();
        changed.dedup();
        heap.extend(changed.into_iter().map(|pair| (counts[&pair], Reverse(pair))));
    }
}
