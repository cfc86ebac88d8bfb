//! Turns word links into an order of the source words.

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

/// Which neighbour a word with no link travels with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Attachment {
    /// The one before it, as Japanese particles do.
    Previous,
    /// The one after it, as English articles do.
    #[default]
    Next,
}

/// The positions below `len`, sorted by the middle of the target words that each is linked to.
pub fn target_order(
    len: usize,
    links: impl Iterator<Item = (usize, usize)>,
    attachment: Attachment,
) -> SmallVec<[u16; 12]> {
    let mut reach = SmallVec::<[Option<(u16, u16)>; 12]>::from_elem(None, len);
    for (source, target) in links {
        let target = target as u16;
        reach[source] = Some(reach[source].map_or((target, target), |(low, high)| (low.min(target), high.max(target))));
    }
    let place = |word: u16| {
        let (before, after) = reach.split_at(word.into());
        let (before, after) = (before.iter().flatten().next_back(), after.iter().flatten().next());
        let neighbour = if attachment == Attachment::Previous { before.or(after) } else { after.or(before) };
        reach[usize::from(word)].as_ref().or(neighbour).map_or(0, |&(low, high)| u32::from(low) + u32::from(high))
    };
    let mut keys: SmallVec<[u32; 12]> = (0..len as u16).map(|word| place(word) << 16 | u32::from(word)).collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| key as u16).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unlinked_words_travel_with_a_neighbour() {
        let order = |attachment| target_order(4, [(0, 2), (2, 0)].into_iter(), attachment);
        assert_eq!(order(Attachment::Previous)[..], [2, 3, 0, 1]);
        assert_eq!(order(Attachment::Next)[..], [1, 2, 3, 0]);
    }
}
