//! Gives Japanese function words the links that a person would (beyond Wu and Wang 2004).
//!
//! Statistics pair は with "the" and た with "who", because they occur together, and leave endings
//! unaligned, because they mean nothing alone. People link a predicate as a whole, to the English verb or
//! to its auxiliaries, and link nothing to words that only mark a noun's role.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Analysis, Role};
use crate::syntax::Relation;
use crate::text::{Pos, Token};

const ARTICLES: [&str; 3] = ["the", "a", "an"];
const NEGATIONS: [&str; 6] = ["not", "n't", "no", "never", "cannot", "without"];
/// English says these by word order.
const ROLE_MARKERS: [&str; 3] = ["は", "が", "を"];
const COPULAS: [&str; 5] = ["だ", "です", "である", "なり", "たり"];
const DATE_UNITS: [&str; 3] = ["年", "月", "日"];

fn is_among(token: &Token, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(&token.form))
}

impl Analysis {
    /// Mends the function words' links. Each link is an English and a foreign position.
    ///
    /// Without an analyser of the foreign language no word is a function word, and nothing changes.
    pub fn attach_function_words(&self, links: impl Iterator<Item = (usize, usize)>) -> Vec<(usize, usize)> {
        let mut phrasing = Phrasing { pair: self, links: vec![BTreeSet::new(); self.foreign.len()] };
        for (english, foreign) in links.filter(|&link| self.is_plausible(link)) {
            phrasing.links[foreign].insert(english);
        }
        self.predicates().into_iter().filter(|words| words.len() > 1).for_each(|words| phrasing.join_predicate(words));
        (1..self.foreign.len()).for_each(|word| phrasing.join_counter(word));
        (0..self.tree.len()).for_each(|word| phrasing.pair_preposition(word));
        let by_word = phrasing.links.into_iter().enumerate();
        by_word.flat_map(|(foreign, links)| links.into_iter().map(move |english| (english, foreign))).collect()
    }

    fn is_plausible(&self, (english, foreign): (usize, usize)) -> bool {
        let Some((english, role)) = self.english.get(english).zip(self.roles.get(foreign)) else { return false };
        let marks_role =
            is_among(&self.foreign[foreign], &ROLE_MARKERS) && !matches!(english.pos, Pos::Cconj | Pos::Sconj);
        match role {
            Role::Content | Role::Punctuation => true,
            _ if is_among(english, &ARTICLES) => false,
            Role::Particle => !marks_role,
            Role::Ending | Role::Auxiliary => !matches!(english.pos, Pos::Pron | Pos::Det | Pos::Punct),
        }
    }

    /// Each foreign word with the endings and auxiliaries after it. A noun's copula stands by itself.
    fn predicates(&self) -> Vec<Range<usize>> {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for (at, (token, role)) in self.foreign.iter().zip(&self.roles).enumerate() {
            let is_copula = COPULAS.contains(&token.lemma.as_str()) && token.form != "な";
            let follows_noun = || self.roles[at - 1] == Role::Content && self.foreign[at - 1].pos != Pos::Verb;
            let continues = |run: &&mut Range<usize>| match (self.roles[run.start], role) {
                (Role::Punctuation, _) | (Role::Particle, Role::Auxiliary) => false,
                (_, Role::Auxiliary) => !(is_copula && follows_noun()),
                _ => *role == Role::Ending,
            };
            match runs.last_mut().filter(continues) {
                Some(run) => run.end += 1,
                None => runs.push(at..at + 1),
            }
        }
        runs
    }
}

struct Phrasing<'a> {
    pair: &'a Analysis,
    /// For each foreign word, its English words.
    links: Vec<BTreeSet<usize>>,
}

impl Phrasing<'_> {
    fn linked(&self, words: Range<usize>, keep: impl Fn(&Token) -> bool) -> BTreeSet<usize> {
        self.links[words].iter().flatten().copied().filter(|&word| keep(&self.pair.english[word])).collect()
    }

    /// The tail of a predicate goes with the English verb's auxiliaries and negation, or else with the verb.
    fn join_predicate(&mut self, words: Range<usize>) {
        let (head, tail, tree) = (words.start, words.start + 1..words.end, &self.pair.tree);
        if self.pair.roles[head] != Role::Content {
            let auxiliaries =
                self.linked(words.clone(), |word| word.pos == Pos::Aux && self.pair.roles[head] == Role::Auxiliary);
            let shared = if auxiliaries.is_empty() { self.linked(words.clone(), |_| true) } else { auxiliaries };
            return self.links[words].fill(shared);
        }
        if self.links[head].is_empty() {
            self.links[head] = self.linked(tail.clone(), |word| word.pos == Pos::Verb);
        }
        let serves_head = |&word: &usize| {
            matches!(tree.relation(word), Relation::Aux | Relation::AuxPass)
                && tree.head(word).is_some_and(|verb| self.links[head].contains(&verb))
        };
        let mut shared = self.linked(tail.clone(), |word| is_among(word, &NEGATIONS) || word.tag == "MD");
        shared.extend((0..tree.len()).filter(serves_head));
        if shared.is_empty() {
            shared.clone_from(&self.links[head]);
        }
        if !shared.is_empty() {
            self.links[tail].fill(shared);
        }
    }

    /// A counter that English leaves out, as in 1586 年 for "1586", goes with its number.
    fn join_counter(&mut self, word: usize) {
        let (number, token) = (&self.pair.foreign[word - 1], &self.pair.foreign[word]);
        let is_counter = token.tag.starts_with("名詞,接尾") || !token.tag.is_empty() && is_among(token, &DATE_UNITS);
        let is_translated = || !self.linked(word..word + 1, |word| !matches!(word.pos, Pos::Adp | Pos::Det)).is_empty();
        if number.pos == Pos::Num && is_counter && !self.links[word - 1].is_empty() && !is_translated() {
            self.links[word] = self.links[word - 1].clone();
        }
    }

    /// A free preposition goes with the free particle after the translation of its noun.
    fn pair_preposition(&mut self, word: usize) {
        let Analysis { tree, foreign, roles, .. } = self.pair;
        if tree.relation(word) != Relation::Case || self.links.iter().any(|links| links.contains(&word)) {
            return;
        }
        let noun = tree.head(word).and_then(|noun| self.links.iter().rposition(|links| links.contains(&noun)));
        let after = noun.and_then(|noun| (noun + 1..foreign.len()).find(|&at| !foreign[at].tag.starts_with("名詞")));
        let is_free_case = |&at: &usize| {
            roles[at] == Role::Particle
                && self.links[at].is_empty()
                && !is_among(&foreign[at], &ROLE_MARKERS)
                && foreign[at].form != "も"
        };
        if let Some(particle) = after.filter(is_free_case) {
            self.links[particle].insert(word);
        }
    }
}
