//! One sort for every type. The standard sorts are compiled anew for each call, at about 1 kB of download each.

use std::cmp::Ordering;

/// Up to this length an insertion sort is the quickest, and allocates nothing.
const SHORT: usize = 16;

/// Stable sorts for the short lists of run-time code. Trainers and long lists should use the standard ones.
pub(crate) trait Arrange<T> {
    fn arrange_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn arrange_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.arrange_by(|a, b| key(a).cmp(&key(b)));
    }

    fn arrange(&mut self)
    where
        T: Ord,
    {
        self.arrange_by(T::cmp);
    }

    fn best_first(&mut self, mut score: impl FnMut(&T) -> f32) {
        self.arrange_by(|a, b| score(b).total_cmp(&score(a)));
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        let (mut short, mut long) = ([0; SHORT], Vec::new());
        let order = short.get_mut(..self.len()).unwrap_or_else(|| {
            long.resize(self.len(), 0);
            &mut long
        });
        sort_positions(order, &mut |a, b| compare(&self[a], &self[b]));
        permute(order, &mut |a, b| self.swap(a, b));
    }
}

#[inline(never)]
fn sort_positions(order: &mut [usize], compare: &mut dyn FnMut(usize, usize) -> Ordering) {
    order.iter_mut().zip(0..).for_each(|(slot, position)| *slot = position);
    order.sort_by(|&a, &b| compare(a, b));
}

/// Brings the item at `order[at]` to `at`, a cycle at a time.
#[inline(never)]
fn permute(order: &mut [usize], swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut at = start;
        loop {
            let from = std::mem::replace(&mut order[at], at);
            if from == start {
                break;
            }
            swap(at, from);
            at = from;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_of_every_length_come_out_as_from_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for len in 0..4 * SHORT {
            let mut ours: Vec<_> = (0..len).map(|at| (random.u8(..8), at)).collect();
            let mut standard = ours.clone();
            ours.arrange_by_key(|item| item.0);
            standard.sort_by_key(|item| item.0);
            assert_eq!(ours, standard);
        }
    }
}
