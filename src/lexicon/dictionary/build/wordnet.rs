//! The little of WordNet that the dictionary needs: synsets, hypernyms, and the verbs behind nouns.

use rustc_hash::FxHashMap;

use super::SourceError;
use crate::lexicon::{EnglishForm, english_lemmas};
use crate::text::Pos;

const FILES: [(Pos, &str); 4] = [(Pos::Noun, "noun"), (Pos::Verb, "verb"), (Pos::Adj, "adj"), (Pos::Adv, "adv")];

#[derive(Default)]
pub(super) struct WordNet {
    /// Numbers for synsets, by their part of speech and offset.
    numbers: FxHashMap<(Pos, u32), u32>,
    hypernyms: Vec<(u32, u32)>,
    /// Each lemma's synsets, the most frequent first.
    synsets: FxHashMap<(Pos, String), Vec<u32>>,
    /// The verb that each noun derives from.
    verbs: FxHashMap<String, String>,
}

impl WordNet {
    pub(super) fn read(read: impl Fn(&str) -> Result<String, SourceError>) -> Result<Self, SourceError> {
        let mut wordnet = Self::default();
        for (pos, name) in FILES {
            for line in read(&format!("index.{name}"))?.lines() {
                wordnet.add_lemma(pos, line);
            }
        }
        let (nouns, verbs) = (read("data.noun")?, read("data.verb")?);
        for (pos, data) in [(Pos::Noun, &nouns), (Pos::Verb, &verbs)] {
            for synset in data.lines().filter_map(Synset::parse) {
                wordnet.add_hypernym(pos, &synset);
                if pos == Pos::Verb {
                    synset.pointers.iter().for_each(|pointer| _ = wordnet.add_derivation(&synset, pointer, &nouns));
                }
            }
        }
        Ok(wordnet)
    }

    fn add_lemma(&mut self, pos: Pos, line: &str) -> Option<()> {
        let fields: Vec<_> = line.split_whitespace().collect();
        let offsets = fields.get(fields.len().checked_sub(fields.get(2)?.parse().ok()?)?..)?;
        let synsets = offsets.iter().map(|offset| self.number(pos, offset)).collect::<Option<_>>()?;
        self.synsets.insert((pos, fields[0].replace('_', " ")), synsets);
        Some(())
    }

    fn add_hypernym(&mut self, pos: Pos, synset: &Synset) -> Option<()> {
        let pointer = synset.pointers.iter().find(|pointer| pointer[0].starts_with('@'))?;
        let pair = (self.number(pos, synset.offset)?, self.number(pos, pointer[1])?);
        self.hypernyms.push(pair);
        Some(())
    }

    fn add_derivation(&mut self, verbs: &Synset, &[kind, offset, pos, places]: &[&str; 4], nouns: &str) -> Option<()> {
        (kind == "+" && pos == "n").then_some(())?;
        let place = |hex: Option<&str>| usize::from_str_radix(hex?, 16).ok()?.checked_sub(1);
        let verb = verbs.words.get(place(places.get(..2))?)?.replace('_', " ");
        let nouns = Synset::parse(nouns.get(offset.parse().ok()?..)?.lines().next()?)?;
        let noun = nouns.words.get(place(places.get(2..))?)?.replace('_', " ");
        // Of "invent" and "inventory" for "invention", the verb nearest in spelling is the right one.
        let distance = |verb: &str| strsim::levenshtein(verb, &noun);
        if self.verbs.get(&noun).is_none_or(|known| distance(&verb) < distance(known)) {
            self.verbs.insert(noun, verb);
        }
        Some(())
    }

    fn number(&mut self, pos: Pos, offset: &str) -> Option<u32> {
        let next = self.numbers.len() as u32;
        Some(*self.numbers.entry((pos, offset.parse().ok()?)).or_insert(next))
    }

    /// Each synset's hypernym, or itself.
    pub(super) fn parents(&self) -> Vec<u32> {
        let mut parents: Vec<_> = (0..self.numbers.len() as u32).collect();
        self.hypernyms.iter().for_each(|&(synset, parent)| parents[synset as usize] = parent);
        parents
    }

    /// The synset that most of a sense's glosses agree on, doubled; plus 1 if only their head words are known.
    pub(super) fn synset(&self, pos: Pos, glosses: &[&str]) -> Option<u32> {
        let head = |gloss: &&str| {
            let mut words = gloss.split(' ').take_while(|word| !["of", "for", "in", "with", "to"].contains(word));
            let head = if pos == Pos::Noun { words.last() } else { words.find(|&word| word != "be") };
            head.unwrap_or("").to_lowercase()
        };
        let whole = self.vote(pos, glosses.iter().map(|gloss| gloss.to_lowercase())).map(|synset| 2 * synset);
        whole.or_else(|| self.vote(pos, glosses.iter().map(head)).map(|synset| 2 * synset + 1))
    }

    fn vote(&self, pos: Pos, lemmas: impl Iterator<Item = String>) -> Option<u32> {
        let mut votes = std::collections::BTreeMap::<u32, u32>::new();
        for (place, lemma) in (0..).zip(lemmas) {
            for (rank, &synset) in (0..).zip(self.synsets.get(&(pos, lemma)).into_iter().flatten()) {
                *votes.entry(synset).or_default() += 10_000 / ((place + 3) * (rank + 2));
            }
        }
        votes.into_iter().max_by_key(|&(_, votes)| votes).map(|(synset, _)| synset)
    }

    /// The verb for a noun of action: "invent" for "invention", "set up" for "setting up".
    pub(super) fn verb_for(&self, noun: &str) -> Option<String> {
        let is_verb = |word: &str| self.synsets.contains_key(&(Pos::Verb, word.to_owned()));
        let (first, rest) = noun.split_at(noun.find(' ').unwrap_or(noun.len()));
        let mut lemmas = english_lemmas(first).into_iter();
        let gerund = lemmas.find(|(lemma, form)| *form == EnglishForm::Gerund && is_verb(lemma));
        gerund.map(|(verb, _)| verb + rest).or_else(|| self.verbs.get(noun).cloned())
    }
}

/// A line of a data file.
struct Synset<'a> {
    offset: &'a str,
    words: Vec<&'a str>,
    /// Each is a symbol, an offset, a part of speech, and the places of the two words that it joins.
    pointers: Vec<[&'a str; 4]>,
}

impl<'a> Synset<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let fields: Vec<_> = line.split(' ').take_while(|&field| field != "|").collect();
        let words = usize::from(u8::from_str_radix(fields.get(3)?, 16).ok()?);
        let (words, rest) = fields[4..].split_at_checked(2 * words)?;
        let (count, pointers) = rest.split_first()?;
        let pointers = pointers.as_chunks().0.get(..count.parse().ok()?)?.to_vec();
        Some(Self { offset: fields[0], words: words.iter().copied().step_by(2).collect(), pointers })
    }
}
