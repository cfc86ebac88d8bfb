//! Lays entries out as a [`Dictionary`].

use std::collections::{BTreeMap, VecDeque};

use super::sources::{Entry, Ipadic};
use crate::pack::{Offsets, PackedInts, QuantisedFloats};
use crate::text::japanese::dictionary::{Class, Dictionary, Fixed};
use crate::text::strings::StringList;

/// The size of IPADIC's matrix, to which the ids in [`FIXED`] belong.
pub(super) const CONTEXTS: u16 = 1316;
/// The context and tag of each [`Fixed`].
const FIXED: [(u16, &str); Fixed::COUNT] = [
    (0, "記号,一般"),
    (1295, "名詞,数"),
    (1288, "名詞,固有名詞,一般"),
    (5, "記号,一般"),
    (6, "記号,括弧開"),
    (7, "記号,括弧閉"),
    (8, "記号,句点"),
    (10, "記号,読点"),
];

/// The dictionary of `words`, and the entry at each of its indexes.
pub(super) fn dictionary<'a>(ipadic: &'a Ipadic, mut words: Vec<&'a Entry>) -> (Dictionary, Vec<&'a Entry>) {
    // Of entries that differ only in reading or lemma, the dearer can never be on the best path.
    let key = |entry: &'a Entry| (&entry.surface, entry.class.context);
    words.sort_by(|a, b| key(a).cmp(&key(b)).then(a.cost.total_cmp(&b.cost)));
    words.dedup_by_key(|entry| key(entry));

    let (mut labels, mut children, mut group_sizes, mut entries) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let mut queue = VecDeque::from([(0, words.as_slice())]);
    while let Some((depth, below)) = queue.pop_front() {
        let (here, longer) = below.split_at(below.partition_point(|entry| entry.surface.len() == depth));
        entries.extend(here);
        group_sizes.push(here.len());
        let next = |entry: &Entry| entry.surface[depth..].chars().next().unwrap_or_default();
        let first_label = labels.len();
        for branch in longer.chunk_by(|a, b| next(a) == next(b)) {
            labels.push(u32::from(next(branch[0])));
            queue.push_back((depth + next(branch[0]).len_utf8(), branch));
        }
        children.push(labels.len() - first_label);
    }
    for unknown in &ipadic.unknown {
        entries.extend(unknown);
        group_sizes.push(unknown.len());
    }

    let (classes, entry_classes) = number_classes(&entries);
    let dictionary = Dictionary {
        labels: PackedInts::new(&labels),
        children: Offsets::from_lengths(children),
        entries: Offsets::from_lengths(group_sizes),
        entry_classes,
        entry_costs: QuantisedFloats::new(&entries.iter().map(|entry| entry.cost).collect::<Vec<_>>(), 8),
        entry_notes: StringList::new(&entries.iter().map(|entry| entry.note.as_str()).collect::<Vec<_>>()),
        classes,
        contexts: ipadic.contexts,
        connections: QuantisedFloats::new(&ipadic.connections, 8),
    };
    (dictionary, entries)
}

/// Numbers classes from the commonest down, so that most entries' high byte is zero.
fn number_classes(entries: &[&Entry]) -> (Vec<Class>, PackedInts) {
    let mut counts = BTreeMap::<&Class, u32>::new();
    for entry in entries {
        *counts.entry(&entry.class).or_default() += 1;
    }
    let mut ranked: Vec<_> = counts.keys().copied().collect();
    ranked.sort_by_key(|class| std::cmp::Reverse(counts[class]));
    let numbers: BTreeMap<_, _> = ranked.iter().copied().zip(Fixed::COUNT as u32..).collect();
    let fixed = FIXED.map(|(context, tag)| Class { context, tag: tag.to_owned(), ..Class::default() });
    let classes = fixed.into_iter().chain(ranked.into_iter().cloned()).collect();
    (classes, entries.iter().map(|entry| numbers[&entry.class]).collect())
}
