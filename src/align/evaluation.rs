//! Scores against reference links (Och and Ney 2003, section 5; Wu and Wang 2004, section 5.2).

use std::str::FromStr;

use super::{Alignment, BadLink};

/// The reference links of a pair.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reference {
    /// The links that must be found, written `1-2`.
    pub sure: Alignment,
    /// These and the links that may be found, written `1?2` or `1p2`.
    pub possible: Alignment,
}

impl FromStr for Reference {
    type Err = BadLink;

    fn from_str(line: &str) -> Result<Self, BadLink> {
        let sure: Vec<_> = line.split_whitespace().filter(|link| !link.contains(['?', 'p'])).collect();
        Ok(Self { sure: sure.join(" ").parse()?, possible: line.replace(['?', 'p'], "-").parse()? })
    }
}

/// Counts of links of one kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Score {
    found: usize,
    sure: usize,
    found_sure: usize,
    found_possible: usize,
}

fn ratio(part: usize, whole: usize) -> f64 {
    part as f64 / whole.max(1) as f64
}

impl Score {
    /// The part of the links found that the reference allows.
    pub fn precision(&self) -> f64 {
        ratio(self.found_possible, self.found)
    }

    /// The part of the sure links that were found.
    pub fn recall(&self) -> f64 {
        ratio(self.found_sure, self.sure)
    }

    /// The harmonic mean of precision and recall.
    pub fn f_measure(&self) -> f64 {
        2.0 * self.precision() * self.recall() / (self.precision() + self.recall()).max(f64::MIN_POSITIVE)
    }

    /// The alignment error rate. If all reference links are sure, it is 1 - F.
    pub fn error_rate(&self) -> f64 {
        ratio(self.found + self.sure - self.found_sure - self.found_possible, self.found + self.sure)
    }

    fn add<T: PartialEq>(&mut self, found: &[T], sure: &[T], possible: &[T]) {
        self.found += found.len();
        self.sure += sure.len();
        self.found_sure += found.iter().filter(|link| sure.contains(link)).count();
        self.found_possible += found.iter().filter(|link| sure.contains(link) || possible.contains(link)).count();
    }
}

/// Scores over many pairs. A *group* is the paper's link: words joined by links, right only if all of it is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Evaluation {
    /// Each link between two words counts once: the usual measure.
    pub words: Score,
    /// The same, and each unaligned word counts as a null link.
    pub words_with_null: Score,
    /// Groups and null links: the paper's table 2.
    pub groups_with_null: Score,
    /// Groups: table 3.
    pub groups: Score,
    /// Groups of one word on each side: table 4.
    pub single_word: Score,
    /// The other groups: table 5.
    pub multi_word: Score,
}

/// Source and target positions. One side of a null link is empty.
type Group = [Vec<usize>; 2];

impl Evaluation {
    /// Adds a pair with these source and target `lengths`.
    pub fn add(&mut self, found: &Alignment, reference: &Reference, lengths: (usize, usize)) {
        let all = [found, &reference.sure, &reference.possible];
        let words = all.map(|links| links.pairs().map(|(source, target)| [vec![source], vec![target]]).collect());
        let (groups, nulls) = (all.map(groups), all.map(|links| nulls(links, lengths)));
        let add = |score: &mut Score, links: &[Vec<Group>; 3], keep: &dyn Fn(usize) -> bool| {
            let kept =
                |at: usize| links[at].iter().chain(&nulls[at]).filter(|group| keep(group[0].len() * group[1].len()));
            let [found, sure, possible] = [0, 1, 2].map(|at| kept(at).collect::<Vec<_>>());
            score.add(&found, &sure, &possible);
        };
        add(&mut self.words, &words, &|cells| cells > 0);
        add(&mut self.words_with_null, &words, &|_| true);
        add(&mut self.groups_with_null, &groups, &|_| true);
        add(&mut self.groups, &groups, &|cells| cells > 0);
        add(&mut self.single_word, &groups, &|cells| cells == 1);
        add(&mut self.multi_word, &groups, &|cells| cells > 1);
    }
}

fn groups(links: &Alignment) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for (source, target) in links.pairs() {
        let mut joined = [vec![source], vec![target]];
        for [sources, targets] in
            groups.extract_if(.., |group| group[0].contains(&source) || group[1].contains(&target))
        {
            joined[0].extend(sources);
            joined[1].extend(targets);
        }
        for side in &mut joined {
            side.sort_unstable();
            side.dedup();
        }
        groups.push(joined);
    }
    groups
}

fn nulls(links: &Alignment, (sources, targets): (usize, usize)) -> Vec<Group> {
    let sources = (0..sources).filter(|&word| links.pairs().all(|link| link.0 != word));
    let targets = (0..targets).filter(|&word| links.pairs().all(|link| link.1 != word));
    sources.map(|word| [vec![word], Vec::new()]).chain(targets.map(|word| [Vec::new(), vec![word]])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn evaluate(found: &str, reference: &str) -> Evaluation {
        let mut evaluation = Evaluation::default();
        evaluation.add(&found.parse().unwrap(), &reference.parse().unwrap(), (4, 5));
        evaluation
    }

    #[test]
    fn every_kind_of_link_has_the_counts_worked_out_by_hand() {
        let scores = evaluate("0-0 1-1 2-3 3-3", "0-0 1-1 1-2 2-3 3-3");
        let counts = |score: Score| (score.found_sure, score.found, score.sure);
        assert_eq!([scores.words, scores.words_with_null].map(counts), [(4, 4, 5), (5, 6, 6)]);
        assert_eq!([scores.groups, scores.groups_with_null].map(counts), [(2, 3, 3), (3, 5, 4)]);
        assert_eq!([scores.single_word, scores.multi_word].map(counts), [(1, 2, 1), (1, 1, 2)]);
        assert!((scores.words.error_rate() - 1.0 / 9.0).abs() + (scores.words.f_measure() - 8.0 / 9.0).abs() < 1e-9);
    }

    #[test]
    fn a_possible_link_is_neither_wrong_nor_missed() {
        let score = evaluate("0-0 1-1", "0-0 1?1 2p2").words;
        assert_eq!((score.precision(), score.recall(), score.error_rate()), (1.0, 1.0, 0.0));
    }
}
