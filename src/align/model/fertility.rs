//! IBM Models 3 and 4 (Brown et al. 1993, sections 4.4 and 4.5): all of them but the word translations.
//!
//! Departures, against sparse data: only frequent words have fertilities of their own, the others their
//! class's; Model 3's distortion depends on the distance from the diagonal rather than on four positions
//! and lengths. The empty word is as deficient as the real ones, as in Och and Ney (2003, section 3.2).

use serde::{Deserialize, Serialize};

use super::magnitudes::Magnitudes;

/// This many of the most frequent words have their own fertilities.
const FREQUENT: usize = 2000;
const FERTILITIES: usize = 7;
/// Distances of this many words or more share one bucket each way.
const REACH: usize = 10;
const DISTANCES: usize = 2 * REACH + 1;
/// What a word beyond the last fertility or distance bucket costs, as a logarithm.
const BEYOND_FERTILITY: f32 = -1.5;
const BEYOND_REACH: f32 = -1.8;

/// A pair as these models see it.
#[derive(Clone, Copy, Debug)]
pub struct Shape<'a> {
    /// The frequency rank of each given word.
    pub ranks: &'a [u32],
    pub given_classes: &'a [u8],
    pub produced_classes: &'a [u8],
}

/// The words that one given word produces.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cept {
    size: usize,
    first: usize,
    last: usize,
    sum: usize,
}

/// The kinds of factor in an alignment's probability. Each has a table with a row for every condition.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Factor {
    /// n(fertility | word).
    Fertility,
    /// Model 3: d(distance from the diagonal).
    Position,
    /// Model 4: d1(distance from the previous cept's centre | its word's class, the produced word's class).
    Head,
    /// Model 4: d>1(distance from the cept's previous word | the produced word's class).
    Tail,
}

/// The number of rows and their width, for each factor.
fn dimensions(classes: usize) -> [(usize, usize); 4] {
    [(classes + FREQUENT, FERTILITIES), (1, DISTANCES), ((classes + 1) * classes, DISTANCES), (classes, DISTANCES)]
}

/// Calls `visit` with the table, index and extra cost of every factor of `links`. Returns the number of null links.
#[inline]
fn factors(
    (classes, model4): (usize, bool),
    shape: Shape,
    links: &[Option<usize>],
    cepts: &mut Vec<Cept>,
    mut visit: impl FnMut(Factor, usize, f32),
) -> usize {
    let distance = |row: usize, to: usize, from: usize| {
        let bucket = (to + REACH).saturating_sub(from).min(2 * REACH);
        (row * DISTANCES + bucket, if to.abs_diff(from) >= REACH { BEYOND_REACH } else { 0.0 })
    };
    cepts.clear();
    cepts.resize(shape.ranks.len(), Cept::default());
    let mut nulls = links.len();
    for (at, given) in links.iter().enumerate().filter_map(|(at, link)| Some((at, (*link)?))) {
        let cept = &mut cepts[given];
        if !model4 {
            let (index, extra) = distance(0, at, (2 * given + 1) * links.len() / (2 * shape.ranks.len()));
            // Model 3 counts every order in which a cept's words could have been made.
            visit(Factor::Position, index, extra + libm::logf((cept.size + 1) as f32));
        } else if cept.size > 0 {
            let (index, extra) = distance(usize::from(shape.produced_classes[at]), at, cept.last);
            visit(Factor::Tail, index, extra);
        }
        let first = if cept.size == 0 { at } else { cept.first };
        *cept = Cept { size: cept.size + 1, first, last: at, sum: cept.sum + at };
        nulls -= 1;
    }
    // Positions count from 1 here, so that the sentence's start can be 0.
    let (mut centre, mut previous_class) = (0, classes);
    for (given, cept) in cepts.iter().enumerate() {
        let (rank, class) = (shape.ranks[given] as usize, usize::from(shape.given_classes[given]));
        let (row, size) = (if rank < FREQUENT { classes + rank } else { class }, cept.size.min(FERTILITIES - 1));
        visit(Factor::Fertility, row * FERTILITIES + size, (cept.size - size) as f32 * BEYOND_FERTILITY);
        if model4 && cept.size > 0 {
            let row = previous_class * classes + usize::from(shape.produced_classes[cept.first]);
            let (index, extra) = distance(row, cept.first + 1, centre);
            visit(Factor::Head, index, extra);
            centre = 1 + if cept.size == 1 { cept.sum } else { cept.sum.div_ceil(cept.size) };
            previous_class = class;
        }
    }
    nulls
}

/// The logarithm of the empty word's factor for each number of null links, but for a constant.
pub fn null_costs(produced: usize, spurious: f32) -> impl Iterator<Item = f32> {
    let length = produced as f32;
    (0..=produced).scan(0.0, move |sum, nulls| {
        let (before, spare) = (*sum, (length - 2.0 * nulls as f32).max(1.0));
        // The model forbids more null links than real ones; here they are only unlikely.
        let ratio = (spare * (spare - 1.0) / (length * (length - nulls as f32).max(1.0))).max(0.05);
        *sum += libm::logf(ratio * spurious / ((1.0 - spurious) * (1.0 - spurious)));
        Some(before)
    })
}

/// The fertility and distortion tables of one direction.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fertility {
    classes: usize,
    tables: [Magnitudes; 4],
}

impl Fertility {
    /// Whether the tables have the sizes for this many classes.
    pub fn fits(&self, classes: usize) -> bool {
        let mut sizes = self.tables.iter().zip(dimensions(classes));
        self.classes == classes && sizes.all(|(table, (rows, width))| table.len() == rows * width)
    }

    /// The logarithm of the fertility and distortion factors of `links`, and the number of null links.
    pub fn score(&self, model4: bool, shape: Shape, links: &[Option<usize>], cepts: &mut Vec<Cept>) -> (f32, usize) {
        let mut sum = 0.0;
        let add = |factor, index, extra| sum += self.tables[factor as usize].log(index) + extra;
        let nulls = factors((self.classes, model4), shape, links, cepts, add);
        (sum, nulls)
    }
}

/// How often each factor occurred.
#[cfg(not(target_arch = "wasm32"))]
#[derive(Clone, Debug)]
pub struct FertilityCounts {
    classes: usize,
    tables: [Vec<u32>; 4],
}

#[cfg(not(target_arch = "wasm32"))]
impl FertilityCounts {
    /// How many observations a table's overall distribution is worth beside a row's own.
    const SMOOTHING: f32 = 20.0;

    pub fn new(classes: usize) -> Self {
        Self { classes, tables: dimensions(classes).map(|(rows, width)| vec![0; rows * width]) }
    }

    /// Counts an alignment for both models, so that either can follow.
    pub fn add(&mut self, shape: Shape, links: &[Option<usize>], cepts: &mut Vec<Cept>) {
        for model4 in [false, true] {
            factors((self.classes, model4), shape, links, cepts, |factor, index, _| {
                self.tables[factor as usize][index] += u32::from(model4 || factor == Factor::Position);
            });
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.tables.iter_mut().flatten().zip(other.tables.iter().flatten()).for_each(|(sum, count)| *sum += count);
    }

    /// Smoothed relative frequencies.
    pub fn estimate(&self) -> Fertility {
        let table = |factor: usize| {
            let (counts, width) = (&self.tables[factor], dimensions(self.classes)[factor].1);
            let mut overall = vec![1.0; width];
            counts.iter().enumerate().for_each(|(index, &count)| overall[index % width] += count as f32);
            let prior = Self::SMOOTHING / overall.iter().sum::<f32>();
            Magnitudes::new(counts.chunks(width).flat_map(|row| {
                let total = row.iter().sum::<u32>() as f32 + Self::SMOOTHING;
                row.iter().zip(&overall).map(move |(&count, overall)| (count as f32 + prior * overall) / total)
            }))
        };
        Fertility { classes: self.classes, tables: [0, 1, 2, 3].map(table) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The factors of one kind in an alignment of three given words to five produced, as (row, value).
    fn listed(wanted: Factor, offset: isize) -> Vec<(usize, isize)> {
        let shape = Shape { ranks: &[0, 5000, 1], given_classes: &[1, 0, 0], produced_classes: &[0, 1, 0, 0, 1] };
        let (links, mut found) = ([Some(2), Some(0), None, Some(2), Some(0)], Vec::new());
        let width = dimensions(2)[wanted as usize].1;
        let nulls = factors((2, wanted != Factor::Position), shape, &links, &mut Vec::new(), |factor, index, _| {
            found.extend((factor == wanted).then(|| (index / width, (index % width) as isize - offset)));
        });
        assert_eq!(nulls, 1);
        found
    }

    #[test]
    fn an_alignment_has_the_factors_worked_out_by_hand() {
        assert_eq!(listed(Factor::Fertility, 0), [(2, 2), (0, 0), (3, 2)]);
        // The diagonal passes produced words 0 and 4 at given words 0 and 2.
        assert_eq!(listed(Factor::Position, 10), [(0, -4), (0, 1), (0, -1), (0, 4)]);
        // Counting from 1, the first cept is {2, 5} with centre 4, and the second starts at 1.
        assert_eq!(listed(Factor::Head, 10), [(2 * 2 + 1, 2), (2, -3)]);
        assert_eq!(listed(Factor::Tail, 10), [(0, 3), (1, 3)]);
    }

    #[test]
    fn null_links_cost_what_the_binomial_says() {
        // C(6 - n, n) p^n (1 - p)^(6 - 2n) n! / 6^n with p = 1/2, over its value for n = 0.
        let found: Vec<_> = null_costs(6, 0.5).map(f32::exp).collect();
        assert!([1.0, 5.0 / 3.0, 4.0 / 3.0].iter().zip(&found).all(|(a, b)| (a - b).abs() < 1e-4), "{found:?}");
    }
}
