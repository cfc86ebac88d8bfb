//! The page that the experiments write.

use super::PLOTS;
use super::lab::Scored;
use super::plot::Plot;

pub(super) struct Page {
    pub text: String,
    /// File names and SVG.
    pub plots: Vec<(String, String)>,
}

/// A paper's claim that one system is better than another, and our two systems.
pub(super) type Finding<'a> = (&'a str, &'a Scored, &'a Scored);

impl Page {
    pub fn new(introduction: &str) -> Self {
        Self { text: introduction.to_owned(), plots: Vec::new() }
    }

    pub fn add(&mut self, block: &str) {
        self.text += &format!("\n{block}\n");
    }

    /// `header` is the column names, separated by ` | `. Each row is a name and its figures.
    pub fn table(&mut self, header: &str, rows: impl IntoIterator<Item = (String, Vec<String>)>) {
        let rule = "---:|".repeat(header.matches(" | ").count());
        let rows: Vec<_> =
            rows.into_iter().map(|(name, cells)| format!("| {name} | {} |", cells.join(" | "))).collect();
        self.add(&format!("| {header} |\n|---|{rule}\n{}", rows.join("\n")));
    }

    pub fn plot(&mut self, name: &str, plot: &Plot) {
        self.add(&format!("![{}]({PLOTS}/{name}.svg)", plot.title));
        self.plots.push((format!("{name}.svg"), plot.to_svg()));
    }

    pub fn findings(&mut self, findings: &[Finding]) {
        let row = |(claim, better, worse): &Finding| {
            let comparison = better.against(worse);
            let verdict = match (comparison.is_significant(), comparison.difference > 0.0) {
                (true, true) => "holds",
                (true, false) => "**the opposite**",
                (false, _) => "n.s.",
            };
            let cells =
                [format!("{:+.1}", comparison.difference), format!("{:.3}", comparison.p_value), verdict.to_owned()];
            ((*claim).to_owned(), cells.to_vec())
        };
        self.table("The paper's finding | BLEU difference here | p | Here", findings.iter().map(row));
    }
}

/// BLEU, marked if it does not differ significantly from the baseline's.
pub(super) fn marked(system: &Scored, baseline: &Scored) -> String {
    let is_noise = !std::ptr::eq(system, baseline) && !system.against(baseline).is_significant();
    format!("{:.1}{}", system.bleu(), if is_noise { " n.s." } else { "" })
}

/// Our figure, then the paper's in brackets if it has one.
pub(super) fn beside(ours: String, theirs: Option<f64>, places: usize) -> String {
    theirs.map_or_else(|| ours.clone(), |theirs| format!("{ours} ({theirs:.places$})"))
}
