//! Writes trees in the CoNLL-U format of Universal Dependencies.

use std::fmt::Write;

use super::Tree;
use crate::text::{Pos, Token};

pub(super) const POS_NAMES: [(Pos, &str); 17] = [
    (Pos::Adj, "ADJ"),
    (Pos::Adp, "ADP"),
    (Pos::Adv, "ADV"),
    (Pos::Aux, "AUX"),
    (Pos::Cconj, "CCONJ"),
    (Pos::Det, "DET"),
    (Pos::Intj, "INTJ"),
    (Pos::Noun, "NOUN"),
    (Pos::Num, "NUM"),
    (Pos::Part, "PART"),
    (Pos::Pron, "PRON"),
    (Pos::Propn, "PROPN"),
    (Pos::Punct, "PUNCT"),
    (Pos::Sconj, "SCONJ"),
    (Pos::Sym, "SYM"),
    (Pos::Verb, "VERB"),
    (Pos::X, "X"),
];

/// One sentence as CoNLL-U, with the empty line that ends it. The tokens' spans point into `text`.
pub fn to_conllu(id: usize, text: &str, tokens: &[Token], tree: &Tree) -> String {
    let field = |text: &str| if text.is_empty() { "_".to_owned() } else { text.replace(char::is_control, " ") };
    let mut lines = format!("# sent_id = {id}\n# text = {}\n", field(text));
    for (word, token) in tokens.iter().enumerate() {
        let mut notes = Vec::new();
        if !tree.chunk_starts.is_empty() {
            let starts = tree.chunk_starts.binary_search(&word).is_ok();
            notes.push(if starts { "BunsetuBILabel=B" } else { "BunsetuBILabel=I" });
        }
        if tokens.get(word + 1).is_some_and(|next| next.span.start == token.span.end) {
            notes.push("SpaceAfter=No");
        }
        let _ = writeln!(
            lines,
            "{}\t{}\t{}\t{}\t{}\t_\t{}\t{}\t_\t{}",
            word + 1,
            field(token.span.of(text)),
            field(&token.lemma),
            POS_NAMES.iter().find(|(pos, _)| *pos == token.pos).map_or("X", |(_, name)| name),
            field(&token.tag),
            tree.head(word).map_or(0, |head| head + 1),
            tree.relation(word).name(),
            field(&notes.join("|")),
        );
    }
    lines + "\n"
}
