//! A number for every two words that occur together, so that EM indexes arrays and never searches.

use std::ops::Range;

use crate::text::WordId;

/// The source and target words of a pair.
pub type Pair<'a> = [&'a [WordId]; 2];

/// The pairs of items that occur together, ordered by source and then target item. Their indexes are *slots*.
#[derive(Debug)]
pub struct Slots {
    starts: Vec<usize>,
    pub targets: Vec<u32>,
}

impl Slots {
    /// Numbers the pairs that `groups` holds, and writes each one's slot into `cells`.
    ///
    /// A source item's groups are runs of target items, each with the index in `cells` where the run's slots go.
    fn number<'a, T: 'a, G: Iterator<Item = (usize, &'a [T])> + Clone>(
        groups: impl Iterator<Item = G>,
        (target_count, item): (usize, impl Fn(&T) -> u32),
        cells: &mut [u32],
    ) -> Self {
        let (mut starts, mut targets) = (vec![0], Vec::new());
        let mut slot_of = vec![u32::MAX; target_count];
        for runs in groups {
            let start = targets.len();
            for target in runs.clone().flat_map(|run| run.1).map(&item) {
                if std::mem::replace(&mut slot_of[target as usize], 0) == u32::MAX {
                    targets.push(target);
                }
            }
            targets[start..].sort_unstable();
            (start..targets.len()).for_each(|slot| slot_of[targets[slot] as usize] = slot as u32);
            for (at, run) in runs {
                cells[at..].iter_mut().zip(run).for_each(|(cell, target)| *cell = slot_of[item(target) as usize]);
            }
            targets[start..].iter().for_each(|&target| slot_of[target as usize] = u32::MAX);
            starts.push(targets.len());
        }
        Self { starts, targets }
    }

    /// The slots of the words of `pairs`, and every pair's slots, source word by source word.
    pub fn of_words(pairs: &[Pair], sizes: [usize; 2]) -> (Self, Cells) {
        let mut occurrences = vec![Vec::new(); sizes[0]];
        let (mut starts, mut end) = (vec![0], 0);
        for [source, target] in pairs {
            for word in *source {
                occurrences[word.index()].push((end, *target));
                end += target.len();
            }
            starts.push(end);
        }
        let mut slots = vec![0; end];
        let groups = occurrences.iter().map(|runs| runs.iter().copied());
        (Self::number(groups, (sizes[1], |word: &WordId| word.0), &mut slots), Cells { starts, slots })
    }

    /// The slots of the stems of these words, and the stem slot of each word slot.
    pub fn of_stems(&self, stem_of: [&[u32]; 2], sizes: [usize; 2]) -> (Self, Vec<u32>) {
        let mut members = vec![Vec::new(); sizes[0]];
        for (row, &stem) in self.rows().zip(stem_of[0]) {
            members[stem as usize].push((row.start, &self.targets[row]));
        }
        let mut parents = vec![0; self.targets.len()];
        let groups = members.iter().map(|runs| runs.iter().copied());
        (Self::number(groups, (sizes[1], |&word: &u32| stem_of[1][word as usize]), &mut parents), parents)
    }

    /// Each source item's slots.
    pub fn rows(&self) -> impl Iterator<Item = Range<usize>> {
        self.starts.windows(2).map(|bounds| bounds[0]..bounds[1])
    }
}

/// The slot of every source word with every target word, for every pair.
#[derive(Debug)]
pub struct Cells {
    starts: Vec<usize>,
    slots: Vec<u32>,
}

impl Cells {
    pub fn of(&self, pair: usize) -> &[u32] {
        &self.slots[self.starts[pair]..self.starts[pair + 1]]
    }
}
