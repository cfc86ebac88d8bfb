//! One language's half of every example: its words, and the shape of each of its nodes.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use super::sentence::{MAX_NODES, Node, Sentence};
use super::table::{Stream, Table};
use crate::example::Evidence;
use crate::example::analysis::{Analysis, Class, Role, Word};

/// How far off a node's parent is; its role and evidence; and its correspondence less the last node's.
/// The three depend on each other, so they are numbered together.
type Shape = [u8; 3];

#[derive(Clone, Debug, Default)]
pub struct Side {
    pub words: Table<Word>,
    shapes: Table<Shape>,
}

impl Side {
    pub fn len(&self) -> usize {
        self.words.stream.len()
    }

    pub fn has_room_for(&self, analysis: &Analysis) -> bool {
        (1..=MAX_NODES).contains(&analysis.nodes.len())
            && self.words.has_room_for(analysis.words.len())
            && self.shapes.has_room_for(analysis.nodes.len())
    }

    pub fn push(&mut self, analysis: &Analysis, members: &[(usize, Evidence)]) {
        let mut shapes = Vec::new();
        let mut last_group = 0;
        for (at, (node, &(group, evidence))) in analysis.nodes.iter().zip(members).enumerate() {
            // Translation has no use for which source linked two content words, and storing it costs 4%.
            let is_plain = evidence.is_lexical() && !matches!(evidence, Evidence::Numeral(_));
            let evidence = if is_plain { Evidence::Dictionary } else { evidence };
            let evidence = Evidence::ALL.iter().position(|&known| known == evidence).unwrap_or(0);
            let parent = node.parent.map_or(0, |parent| parent.wrapping_sub(at) as u8);
            shapes.push([parent, (node.role as u8) << 4 | evidence as u8, group.wrapping_sub(last_group) as u8]);
            last_group = group;
        }
        self.words.push(&analysis.words);
        self.shapes.push(&shapes);
    }

    /// Decodes a sentence. One that is damaged is `None`: checking them all would slow loading down.
    pub fn sentence(&self, sentence: usize) -> Option<Sentence<'_>> {
        let mut group = 0_u8;
        let node = |(at, &[parent, labels, step]): (usize, &Shape)| {
            group = group.wrapping_add(step);
            Some(Node {
                parent: (parent != 0).then(|| at.wrapping_add_signed(parent.cast_signed().into())),
                role: *Role::ALL.get(usize::from(labels >> 4))?,
                evidence: *Evidence::ALL.get(usize::from(labels & 15))?,
                group: usize::from(group) % MAX_NODES,
                ..Node::default()
            })
        };
        let mut nodes = Vec::with_capacity(self.shapes.stream.most_items(sentence));
        for node in self.shapes.get(sentence).enumerate().map(node) {
            nodes.push(node?);
        }
        Sentence::new(self.words.get(sentence), nodes)
    }

    /// Renumbers the words and shapes to take the least space, and returns each word's new number.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn compact(&mut self) -> Vec<usize> {
        self.shapes.compact(|&shape| shape);
        self.words.compact(|word| (word.class.pos, word.form.clone()))
    }
}

/// The vocabulary as columns: forms; lemmas, as how much of the form to drop and what to add; classes.
type Columns<'a> = (Vec<&'a str>, Vec<(usize, &'a str)>, Vec<Class>);

impl Serialize for Side {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut columns = Columns::default();
        for word in &self.words.items {
            let shared = word.stem_len();
            columns.0.push(&word.form);
            columns.1.push((word.form.len() - shared, &word.lemma[shared..]));
            columns.2.push(word.class);
        }
        (columns, &self.words.stream, &self.shapes.items, &self.shapes.stream).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Side {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let ((forms, lemmas, classes), words, shapes, nodes) =
            <(Columns<'de>, Stream, Vec<Shape>, Stream)>::deserialize(deserializer)?;
        let word = |((form, (dropped, added)), class): ((&str, (usize, &str)), Class)| {
            Some(Word::new(form, &[form.get(..form.len().checked_sub(dropped)?)?, added].concat(), class))
        };
        let vocabulary = forms.into_iter().zip(lemmas).zip(classes).map(word).collect::<Option<_>>();
        let vocabulary = vocabulary.filter(|_| words.len() == nodes.len());
        let vocabulary = vocabulary.ok_or_else(|| D::Error::custom("the examples' arrays do not fit together"))?;
        Ok(Self { words: Table::new(vocabulary, words), shapes: Table::new(shapes, nodes) })
    }
}
