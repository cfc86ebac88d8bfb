//! The Viterbi search over all the words that could be in a run of kana and kanji.

use std::ops::Range;

use super::dictionary::{Dictionary, Letter};

/// MeCab's limit on an unknown word, in characters. No known word is looked for beyond twice this.
const LONGEST_UNKNOWN: usize = 24;

/// A dictionary entry at a range of bytes.
pub(super) struct Word {
    pub start: usize,
    pub end: usize,
    pub entry: usize,
}

/// The best path that ends with one word.
struct Node {
    /// The character at which the word starts.
    start: usize,
    entry: usize,
    context: u16,
    cost: f64,
    previous: usize,
    /// Another node that ends where this one does.
    sibling: Option<usize>,
}

struct Lattice<'a> {
    dictionary: &'a Dictionary,
    nodes: Vec<Node>,
    /// For each position, the latest node that ends there.
    ending: Vec<Option<usize>>,
}

/// The cheapest words that cover `text`, between neighbours with the contexts `left` and `right`.
pub(super) fn best_path(dictionary: &Dictionary, text: &str, left: u16, right: u16) -> Vec<Word> {
    let chars: Vec<_> = text.char_indices().collect();
    let first = Node { start: 0, entry: 0, context: left, cost: 0.0, previous: 0, sibling: None };
    let mut lattice = Lattice { dictionary, nodes: vec![first], ending: vec![None; chars.len() + 1] };
    lattice.ending[0] = Some(0);
    for start in 0..chars.len() {
        if lattice.ending[start].is_some() {
            lattice.add_words(start, &chars);
        }
    }
    let mut words = Vec::new();
    let (mut at, mut end) = (lattice.best_before(chars.len(), right).0, text.len());
    while at > 0 {
        let node = &lattice.nodes[at];
        let start = chars[node.start].0;
        words.push(Word { start, end, entry: node.entry });
        (at, end) = (node.previous, start);
    }
    words.reverse();
    words
}

impl Lattice<'_> {
    fn add_words(&mut self, start: usize, chars: &[(usize, char)]) {
        let rest = &chars[start..];
        // Scraps of a foreign name translate into nonsense, so a lone katakana is never cut out of a run.
        let is_katakana = |at: usize| chars.get(at).is_some_and(|&(_, c)| Letter::of(c) == Letter::Katakana);
        let is_scrap = is_katakana(start) && (is_katakana(start + 1) || is_katakana(start.wrapping_sub(1)));
        let dictionary = self.dictionary;
        let count_before = self.nodes.len();
        let mut node = 0;
        for (last, &(_, c)) in rest.iter().take(2 * LONGEST_UNKNOWN).enumerate() {
            let Some(child) = dictionary.child(node, c) else { break };
            node = child;
            if last > 0 || !is_scrap {
                self.add(start, last + 1, dictionary.entries.range(node));
            }
        }
        // Unknown words follow IPADIC's char.def.
        let letter = Letter::of(rest[0].1);
        if self.nodes.len() > count_before && matches!(letter, Letter::Kanji | Letter::Hiragana) {
            return;
        }
        let is_alike = |other| other == letter || (letter, other) == (Letter::Kanji, Letter::Numeral);
        let run = rest.iter().take(LONGEST_UNKNOWN).take_while(|&&(_, c)| is_alike(Letter::of(c))).count();
        let short = if matches!(letter, Letter::Numeral | Letter::Katakana) { 0 } else { run.min(2) };
        if letter == Letter::Katakana
            && run <= 2
            && is_katakana(start.wrapping_sub(1))
            && self.ending[start + run].is_some()
        {
            return;
        }
        for length in (1..=short).chain((letter != Letter::Kanji && run > short).then_some(run)) {
            self.add(start, length, dictionary.unknown_entries(letter));
        }
    }

    fn add(&mut self, start: usize, length: usize, entries: Range<usize>) {
        for entry in entries {
            let context = self.dictionary.class(entry).context;
            let (previous, cost) = self.best_before(start, context);
            let cost = cost + f64::from(self.dictionary.entry_costs.get(entry));
            let sibling = self.ending[start + length].replace(self.nodes.len());
            self.nodes.push(Node { start, entry, context, cost, previous, sibling });
        }
    }

    /// The node ending at `position` from which a word of `context` is cheapest, and that cost.
    fn best_before(&self, position: usize, context: u16) -> (usize, f64) {
        let mut best = (0, f64::INFINITY);
        for at in std::iter::successors(self.ending[position], |&at| self.nodes[at].sibling) {
            let cost = self.nodes[at].cost + f64::from(self.dictionary.connection(self.nodes[at].context, context));
            if cost <= best.1 {
                best = (at, cost);
            }
        }
        best
    }
}
