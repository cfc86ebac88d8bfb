//! One language's half of every example, as streams of bytes that compress well.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};
use serde_bytes::{ByteBuf, Bytes};

use super::sentence::{MAX_NODES, Node, Sentence};
use crate::example::Evidence;
use crate::example::analysis::{Analysis, Class, Role, Word};
use crate::pack::PackedInts;

/// Words are numbered from the most frequent down. A first byte below this is a whole number.
const ONE_BYTE: usize = 160;
/// A first byte below this is followed by one more, and any other by two.
const TWO_BYTES: usize = 248;
const SHORT_WORDS: usize = ONE_BYTE + ((TWO_BYTES - ONE_BYTE) << 8);
pub const MAX_WORDS: usize = SHORT_WORDS + ((256 - TWO_BYTES) << 16);

#[derive(Clone, Debug, Default)]
pub struct Side {
    pub vocabulary: Vec<Word>,
    /// The words' numbers, for adding sentences. It is not stored, and catches up when it is needed.
    numbers: FxHashMap<Word, usize>,
    words: Vec<u8>,
    /// For each node: how far off its parent is; its role and evidence; its correspondence less the last node's.
    nodes: [Vec<u8>; 3],
    /// Where each sentence ends in `words` and in `nodes`.
    ends: Vec<[u32; 2]>,
}

impl Side {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn push(&mut self, analysis: &Analysis, members: &[(usize, Evidence)]) {
        self.numbers.extend(
            self.vocabulary.iter().enumerate().skip(self.numbers.len()).map(|(number, word)| (word.clone(), number)),
        );
        for word in &analysis.words {
            let number = self.numbers.get(word).copied().unwrap_or_else(|| {
                self.numbers.insert(word.clone(), self.vocabulary.len());
                self.vocabulary.push(word.clone());
                self.vocabulary.len() - 1
            });
            write_number(&mut self.words, number);
        }
        let mut last_group = 0;
        for (at, (node, &(group, evidence))) in analysis.nodes.iter().zip(members).enumerate() {
            let evidence = Evidence::ALL.iter().position(|&known| known == evidence).unwrap_or(0);
            self.nodes[0].push(node.parent.map_or(0, |parent| parent.wrapping_sub(at) as u8));
            self.nodes[1].push((node.role as u8) << 4 | evidence as u8);
            self.nodes[2].push(group.wrapping_sub(last_group) as u8);
            last_group = group;
        }
        self.ends.push([self.words.len() as u32, self.nodes[0].len() as u32]);
    }

    fn range(&self, sentence: usize, stream: usize) -> std::ops::Range<usize> {
        sentence.checked_sub(1).map_or(0, |before| self.ends[before][stream] as usize)
            ..self.ends[sentence][stream] as usize
    }

    /// The numbers of a sentence's words, each of which is in the vocabulary.
    pub fn word_numbers(&self, sentence: usize) -> impl Iterator<Item = usize> {
        let mut bytes = self.words[self.range(sentence, 0)].iter().map(|&byte| usize::from(byte));
        let numbers = std::iter::from_fn(move || match bytes.next()? {
            first @ ..ONE_BYTE => Some(first),
            first @ ..TWO_BYTES => Some(ONE_BYTE + ((first - ONE_BYTE) << 8 | bytes.next()?)),
            first => Some(SHORT_WORDS + ((first - TWO_BYTES) << 16 | bytes.next()? << 8 | bytes.next()?)),
        });
        numbers.take_while(|&number| number < self.vocabulary.len())
    }

    pub fn words(&self, sentence: usize) -> impl Iterator<Item = &Word> {
        self.word_numbers(sentence).map(|number| &self.vocabulary[number])
    }

    /// Decodes a sentence. One that is damaged is `None`: checking them all would slow loading down.
    pub fn sentence(&self, sentence: usize) -> Option<Sentence<'_>> {
        let mut group = 0_u8;
        let node = |(at, stored): (usize, usize)| {
            let [parent, labels, step] = [self.nodes[0][stored], self.nodes[1][stored], self.nodes[2][stored]];
            group = group.wrapping_add(step);
            Some(Node {
                parent: (parent != 0).then(|| at.wrapping_add_signed(parent.cast_signed().into())),
                role: *Role::ALL.get(usize::from(labels >> 4))?,
                evidence: *Evidence::ALL.get(usize::from(labels & 15))?,
                group: usize::from(group) % MAX_NODES,
                ..Node::default()
            })
        };
        Sentence::new(self.words(sentence), self.range(sentence, 1).enumerate().map(node).collect::<Option<_>>()?)
    }

    /// Renumbers the words so that the frequent ones take one byte, and the rare ones are in alphabetical order.
    /// Returns each word's new number.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn compact(&mut self) -> Vec<usize> {
        let mut counts = vec![0_u32; self.vocabulary.len()];
        (0..self.len()).flat_map(|sentence| self.word_numbers(sentence)).for_each(|number| counts[number] += 1);
        let mut order: Vec<usize> = (0..counts.len()).collect();
        order.sort_by_key(|&old| std::cmp::Reverse(counts[old]));
        if let Some(rest) = order.get_mut(ONE_BYTE..) {
            rest.sort_by_key(|&old| {
                (std::cmp::Reverse(counts[old].ilog2()), self.vocabulary[old].class.pos, &self.vocabulary[old].form)
            });
        }
        let mut renumbered = vec![0; order.len()];
        order.iter().enumerate().for_each(|(new, &old)| renumbered[old] = new);
        let (mut words, mut ends) = (Vec::new(), self.ends.clone());
        for (sentence, end) in ends.iter_mut().enumerate() {
            self.word_numbers(sentence).for_each(|old| write_number(&mut words, renumbered[old]));
            end[0] = words.len() as u32;
        }
        let vocabulary = order.into_iter().map(|old| self.vocabulary[old].clone()).collect();
        *self = Self { vocabulary, numbers: FxHashMap::default(), words, ends, nodes: std::mem::take(&mut self.nodes) };
        renumbered
    }
}

fn write_number(bytes: &mut Vec<u8>, number: usize) {
    if let Some(long) = number.checked_sub(SHORT_WORDS) {
        bytes.extend([(TWO_BYTES + (long >> 16)) as u8, (long >> 8) as u8, long as u8]);
    } else if let Some(short) = number.checked_sub(ONE_BYTE) {
        bytes.extend([(ONE_BYTE + (short >> 8)) as u8, short as u8]);
    } else {
        bytes.push(number as u8);
    }
}

/// The vocabulary as columns: forms; lemmas, as how much of the form to drop and what to add; classes.
type Columns<'a> = (Vec<&'a str>, Vec<(usize, &'a str)>, Vec<Class>);

impl Serialize for Side {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut columns = Columns::default();
        for word in &self.vocabulary {
            let shared: usize =
                word.form.chars().zip(word.lemma.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum();
            columns.0.push(&word.form);
            columns.1.push((word.form.len() - shared, &word.lemma[shared..]));
            columns.2.push(word.class);
        }
        let lengths =
            [0, 1].map(|stream| (0..self.len()).map(|at| self.range(at, stream).len() as u32).collect::<PackedInts>());
        (columns, Bytes::new(&self.words), self.nodes.each_ref().map(|stream| Bytes::new(stream)), lengths)
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Side {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let ((forms, lemmas, classes), words, nodes, lengths) =
            <(Columns<'de>, ByteBuf, [ByteBuf; 3], [PackedInts; 2])>::deserialize(deserializer)?;
        let word = |((form, (dropped, added)), class): ((&str, (usize, &str)), Class)| {
            Some(Word::new(form, &[form.get(..form.len().checked_sub(dropped)?)?, added].concat(), class))
        };
        let vocabulary = forms.into_iter().zip(lemmas).zip(classes).map(word).collect::<Option<_>>();
        let mut end = [0_u32; 2];
        let advance = |(words, nodes): (u32, u32)| {
            end = [end[0].checked_add(words)?, end[1].checked_add(nodes)?];
            Some(end)
        };
        let ends = lengths[0].iter().zip(lengths[1].iter()).map(advance).collect::<Option<_>>();
        let fits = words.len() == end[0] as usize && nodes.iter().all(|stream| stream.len() == end[1] as usize);
        let (Some(vocabulary), Some(ends), true) = (vocabulary, ends, fits) else {
            return Err(D::Error::custom("the examples' arrays do not fit together"));
        };
        let (words, nodes) = (words.into_vec(), nodes.map(ByteBuf::into_vec));
        Ok(Self { vocabulary, numbers: FxHashMap::default(), words, nodes, ends })
    }
}
