//! Mends statistical links with a rule-based translator's candidates (Wu and Wang 2004, section 4.2).
//!
//! Where the paper is silent: an English word for which the candidates decide nothing keeps the links
//! that both directions gave it; a tie goes to S1; and a phrase with no link at all also takes part in the
//! last pass, in which each word is used once, the most similar pairs first.

use serde::{Deserialize, Serialize};

use super::{Alignment, Links};
use crate::lexicon::transfer::Unit;
use crate::pack::Arrange;

/// The similarities that a link needs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Thresholds {
    /// δ1, for a link that one of the directions proposed.
    pub proposed: f32,
    /// δ2, for a link between two words that were left unaligned.
    pub unaligned: f32,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self { proposed: 0.1, unaligned: 0.5 }
    }
}

/// Repairs `links`, whose source is English. `similarity` compares foreign words with a unit's candidates.
pub(super) fn repair(
    links: &Links,
    (english, foreign): (usize, usize),
    units: &[Unit],
    thresholds: Thresholds,
    similarity: &mut dyn FnMut(&[usize], &Unit) -> f32,
) -> Alignment {
    let units: Vec<_> = units.iter().filter(|unit| unit.words.iter().all(|&word| word < english)).collect();
    let mut repair = Repair { s1: &links.backward, s2: &links.forward, thresholds, similarity, result: Vec::new() };
    let mut is_settled = vec![false; english];
    for unit in &units {
        let chosen = match unit.words[..] {
            [word] => repair.word(word, unit),
            _ => repair.phrase(unit),
        };
        if !chosen.is_empty() {
            repair.link(unit, &chosen);
            unit.words.iter().for_each(|&word| is_settled[word] = true);
        }
    }
    repair.result.extend(repair.s1.pairs().filter(|&link| !is_settled[link.0] && repair.s2.contains(link)));
    repair.last_pass(&units, foreign);
    repair.result.into_iter().collect()
}

struct Repair<'a> {
    /// Each English word has at most one link.
    s1: &'a Alignment,
    /// Each foreign word has at most one link.
    s2: &'a Alignment,
    thresholds: Thresholds,
    similarity: &'a mut dyn FnMut(&[usize], &Unit) -> f32,
    result: Vec<(usize, usize)>,
}

/// The paper's "combine": the foreign words that any of `english` is linked to, in order.
fn combine(links: &Alignment, english: &[usize]) -> Vec<usize> {
    let mut foreign: Vec<_> = links.pairs().filter(|link| english.contains(&link.0)).map(|link| link.1).collect();
    foreign.arrange();
    foreign.dedup();
    foreign
}

impl Repair<'_> {
    fn link(&mut self, unit: &Unit, foreign: &[usize]) {
        self.result
            .extend(unit.words.iter().flat_map(|&english| foreign.iter().map(move |&foreign| (english, foreign))));
    }

    /// The English words that S1 links to a foreign word: the paper's A_j.
    fn sharers(&self, foreign: usize) -> Vec<usize> {
        self.s1.pairs().filter(|link| link.1 == foreign).map(|link| link.0).collect()
    }

    /// The more similar of two phrases, if it is more so than `least`.
    fn better(&mut self, first: Vec<usize>, second: Vec<usize>, unit: &Unit, least: f32) -> Vec<usize> {
        let scores = [(self.similarity)(&first, unit), (self.similarity)(&second, unit)];
        let (chosen, score) = if scores[0] >= scores[1] { (first, scores[0]) } else { (second, scores[1]) };
        if score > least { chosen } else { Vec::new() }
    }

    /// The foreign words for a unit of one word.
    fn word(&mut self, word: usize, unit: &Unit) -> Vec<usize> {
        let (first, second) = (combine(self.s1, &[word]), combine(self.s2, &[word]));
        if first.first().is_some_and(|&foreign| self.sharers(foreign).len() > 1) {
            // Case 2: S1 makes the word part of a phrase that the rules do not know.
            self.better(Vec::new(), second, unit, self.thresholds.proposed)
        } else if first == second {
            // Figure 2, step 2: the link is in the intersection.
            first
        } else {
            // Case 1.
            self.better(first, second, unit, 0.0)
        }
    }

    /// The foreign words for a unit of several words.
    fn phrase(&mut self, unit: &Unit) -> Vec<usize> {
        let (first, second) = (combine(self.s1, &unit.words), combine(self.s2, &unit.words));
        // Case 2: S1 has found this very phrase.
        let is_known = first.len() == 1 && self.sharers(first[0]) == unit.words;
        if is_known && (self.similarity)(&first, unit) > self.thresholds.proposed {
            return first;
        }
        // Figure 3, and figure 2 too: for words of the intersection, the two phrases are the same.
        self.better(first, second, unit, self.thresholds.proposed)
    }

    fn last_pass(&mut self, units: &[&Unit], foreign: usize) {
        let free: Vec<_> = (0..foreign).filter(|&word| self.result.iter().all(|link| link.1 != word)).collect();
        let mut offers = Vec::new();
        for &unit in units.iter().filter(|unit| self.result.iter().all(|link| !unit.words.contains(&link.0))) {
            offers.extend(free.iter().map(|&word| ((self.similarity)(&[word], unit), unit, word)));
        }
        offers.retain(|offer| offer.0 > self.thresholds.unaligned);
        while let Some((_, unit, word)) =
            offers.iter().copied().reduce(|best, next| if next.0 > best.0 { next } else { best })
        {
            self.link(unit, &[word]);
            offers.retain(|offer| offer.2 != word && offer.1.words != unit.words);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Repairs with candidates that name foreign positions, and whose place in the list gives their similarity.
    fn repaired(s1: &str, s2: &str, units: &str) -> String {
        let links = Links { backward: s1.parse().unwrap(), forward: s2.parse().unwrap(), ..Links::default() };
        let mut similarity = |words: &[usize], unit: &Unit| {
            let name: String = words.iter().map(ToString::to_string).collect();
            unit.candidates.iter().position(|candidate| *candidate == name).map_or(0.0, |at| [0.9, 0.4, 0.05][at])
        };
        repair(&links, (4, 4), &Unit::parse_line(units).unwrap(), Thresholds::default(), &mut similarity).to_string()
    }

    #[test]
    fn a_link_of_the_intersection_grows_into_a_similar_phrase_only() {
        assert_eq!(repaired("1-2", "1-2", "0,1,2=x|2"), "0-2 1-2 2-2");
        assert_eq!(repaired("1-2", "1-2", "0,1,2=x|y|2"), "1-2");
    }

    #[test]
    fn case_1_takes_the_more_similar_link() {
        assert_eq!(repaired("0-0", "0-1 0-2", "0=12|0"), "0-1 0-2");
        assert_eq!(repaired("0-0", "0-1 0-2", "0=x|0|12"), "0-0");
        assert_eq!(repaired("0-1", "0-1 0-2", "0=x"), "0-1");
    }

    #[test]
    fn case_2_keeps_a_phrase_that_the_rules_know_and_splits_one_that_they_do_not() {
        assert_eq!(repaired("0-1 1-1", "0-1 1-2", "0,1=12|1"), "0-1 1-1");
        assert_eq!(repaired("0-1 1-1", "0-1 1-2", "0=1\t1=x|2"), "0-1 1-2");
    }

    #[test]
    fn the_last_pass_links_free_words_that_are_very_similar() {
        assert_eq!(repaired("", "", "0=3\t1=x|2\t2=3\t9=1"), "0-3");
    }
}
