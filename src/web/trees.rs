//! The dependency trees of a Japanese-English pair, in the order of its direction.

use serde::Serialize;

use crate::example::{Evidence, NodeCorrespondence, NodeTree, PairAligner, TreeNode};
use crate::translator::Translator;

#[derive(Serialize)]
pub struct Trees {
    source: Vec<Node>,
    target: Vec<Node>,
    matches: Vec<Match>,
}

#[derive(Serialize)]
struct Node {
    text: String,
    is_estimated: bool,
    parent: Option<usize>,
}

#[derive(Serialize)]
struct Match {
    source: Vec<usize>,
    target: Vec<usize>,
    kind: &'static str,
}

impl Trees {
    pub fn of(aligner: &PairAligner, translator: &Translator, texts: [&str; 2], is_tokenized: bool) -> Self {
        let is_reversed = translator.source_language().code() != "ja";
        let [japanese, english] = ordered(texts, is_reversed);
        // The parser needs its own analyser's words.
        let japanese = if is_tokenized { japanese.replace(' ', "") } else { japanese.to_owned() };
        let view = aligner.align(&japanese, english).view();
        let describe = |found: NodeCorrespondence| {
            let [source, target] = ordered([found.japanese, found.english], is_reversed);
            Match { source, target, kind: kind(found.evidence) }
        };
        let [source, target] = ordered([nodes(view.japanese, ""), nodes(view.english, " ")], is_reversed);
        Self { source, target, matches: view.correspondences.into_iter().map(describe).collect() }
    }
}

fn ordered<T>([first, second]: [T; 2], is_reversed: bool) -> [T; 2] {
    if is_reversed { [second, first] } else { [first, second] }
}

fn nodes(tree: NodeTree, space: &str) -> Vec<Node> {
    let node = |node: TreeNode| Node { text: node.words.join(space), is_estimated: node.inserted, parent: node.parent };
    tree.into_iter().map(node).collect()
}

fn kind(evidence: Evidence) -> &'static str {
    match evidence {
        Evidence::Dictionary | Evidence::Confirmed => "dictionary",
        Evidence::Transliteration => "transliteration",
        Evidence::Numeral(_) => "number",
        Evidence::Statistical | Evidence::FunctionWord => "statistical",
        Evidence::Merged | Evidence::Root | Evidence::Pronoun => "structure",
    }
}
