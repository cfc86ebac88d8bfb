//! One alignment from the two directions' (Och and Ney 2003, section 4; Koehn et al. 2005).

use serde::{Deserialize, Serialize};

use super::Alignment;

/// A way to combine the links of the two directions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Heuristic {
    /// The links that both found.
    Intersection,
    /// The links that either found.
    Union,
    /// The intersection, grown by links between two free words, and by neighbours that form no corner.
    Refined,
    /// The intersection, grown by neighbouring links that cover a free word.
    GrowDiag,
    /// Grow-diag, then any other link that covers a free word.
    GrowDiagFinal,
    /// Grow-diag, then any other link between two free words.
    #[default]
    GrowDiagFinalAnd,
}

const SIDES: [(isize, isize); 4] = [(-1, 0), (0, -1), (1, 0), (0, 1)];
const CORNERS: [(isize, isize); 4] = [(-1, -1), (-1, 1), (1, -1), (1, 1)];

/// Combines two alignments of a pair with these source and target `lengths`. Links outside the pair are dropped.
pub fn symmetrize(forward: &Alignment, backward: &Alignment, lengths: (usize, usize), how: Heuristic) -> Alignment {
    if forward.links().is_empty() && backward.links().is_empty() {
        return Alignment::default();
    }
    let inside = |&(source, target): &Cell| source < lengths.0 && target < lengths.1;
    let either = || forward.pairs().chain(backward.pairs()).filter(inside);
    let mut board = Board::new(lengths);
    forward.pairs().filter(inside).filter(|&cell| backward.contains(cell)).for_each(|cell| board.set(cell, true));
    let union: Alignment = either().collect();
    match how {
        Heuristic::Intersection => {}
        Heuristic::Union => return union,
        Heuristic::Refined => board.refine(&union),
        Heuristic::GrowDiag => board.grow(&union),
        Heuristic::GrowDiagFinal | Heuristic::GrowDiagFinalAnd => {
            board.grow(&union);
            let needed = if how == Heuristic::GrowDiagFinal { 1 } else { 2 };
            for cell in either() {
                if board.free_words(cell) >= needed {
                    board.set(cell, true);
                }
            }
        }
    }
    union.pairs().filter(|&cell| board.has(cell)).collect()
}

type Cell = (usize, usize);

/// The links chosen so far, and how many each word has.
struct Board {
    linked: Vec<bool>,
    source_links: Vec<i32>,
    target_links: Vec<i32>,
}

impl Board {
    fn new((sources, targets): Cell) -> Self {
        Self { linked: vec![false; sources * targets], source_links: vec![0; sources], target_links: vec![0; targets] }
    }

    fn has(&self, (source, target): Cell) -> bool {
        let targets = self.target_links.len();
        source < self.source_links.len() && target < targets && self.linked[source * targets + target]
    }

    fn set(&mut self, (source, target): Cell, linked: bool) {
        self.linked[source * self.target_links.len() + target] = linked;
        let change = if linked { 1 } else { -1 };
        self.source_links[source] += change;
        self.target_links[target] += change;
    }

    fn free_words(&self, (source, target): Cell) -> usize {
        usize::from(self.source_links[source] == 0) + usize::from(self.target_links[target] == 0)
    }

    fn grow(&mut self, union: &Alignment) {
        let mut growing = true;
        while std::mem::take(&mut growing) {
            for cell in union.pairs() {
                if !self.has(cell) {
                    continue;
                }
                for next in SIDES.into_iter().chain(CORNERS).map(|by| step(cell, by)) {
                    if union.contains(next) && self.free_words(next) > 0 {
                        self.set(next, true);
                        growing = true;
                    }
                }
            }
        }
    }

    fn refine(&mut self, union: &Alignment) {
        let mut growing = true;
        while std::mem::take(&mut growing) {
            for cell in union.pairs() {
                let around = SIDES.map(|by| step(cell, by));
                if self.has(cell) || (self.free_words(cell) < 2 && !around.iter().any(|&next| self.has(next))) {
                    continue;
                }
                self.set(cell, true);
                if around.into_iter().chain([cell]).any(|link| self.is_corner(link)) {
                    self.set(cell, false);
                } else {
                    growing = true;
                }
            }
        }
    }

    /// Whether `cell` is a link with both a horizontal and a vertical neighbour.
    fn is_corner(&self, cell: Cell) -> bool {
        let [up, left, down, right] = SIDES.map(|by| self.has(step(cell, by)));
        self.has(cell) && (up || down) && (left || right)
    }
}

/// A step off the low edge wraps round to a position that no sentence has.
fn step(cell: Cell, by: (isize, isize)) -> Cell {
    (cell.0.wrapping_add_signed(by.0), cell.1.wrapping_add_signed(by.1))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn combined(forward: &str, backward: &str, how: Heuristic) -> String {
        symmetrize(&forward.parse().unwrap(), &backward.parse().unwrap(), (7, 7), how).to_string()
    }

    #[test]
    fn each_heuristic_adds_its_own_kind_of_link() {
        // 0-1 is beside 0-0, 1-2 is diagonal to 0-1, 4-4 joins two free words, 6-0 covers only one.
        let with = |how| combined("0-0 0-1 4-4", "0-0 1-2 6-0", how);
        assert_eq!(with(Heuristic::Intersection), "0-0");
        assert_eq!(with(Heuristic::GrowDiag), "0-0 0-1 1-2");
        assert_eq!(with(Heuristic::GrowDiagFinalAnd), "0-0 0-1 1-2 4-4");
        assert_eq!(with(Heuristic::Refined), "0-0 0-1 1-2 4-4");
        assert_eq!(with(Heuristic::GrowDiagFinal), "0-0 0-1 1-2 4-4 6-0");
        assert_eq!(with(Heuristic::Union), "0-0 0-1 1-2 4-4 6-0");
    }

    #[test]
    fn the_refined_method_makes_no_corner() {
        assert_eq!(combined("0-0 0-1", "0-0 1-0", Heuristic::Refined), "0-0 0-1");
        assert_eq!(combined("0-0 0-1", "0-0 1-0", Heuristic::GrowDiag), "0-0 0-1 1-0");
    }

    #[test]
    fn links_outside_the_pair_are_dropped() {
        assert_eq!(combined("0-0 9-1", "0-0 9-1 1-7", Heuristic::GrowDiagFinal), "0-0");
    }
}
