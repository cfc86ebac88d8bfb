//! IPADIC's parts of speech as Universal Dependencies' ones.

use crate::text::Pos;

/// The first matching prefix decides.
const PREFIXES: [(&str, Pos); 24] = [
    ("名詞,固有名詞", Pos::Propn),
    ("名詞,代名詞", Pos::Pron),
    ("名詞,数", Pos::Num),
    ("名詞,形容動詞語幹", Pos::Adj),
    ("名詞,接尾,助動詞語幹", Pos::Aux),
    ("名詞,非自立,助動詞語幹", Pos::Aux),
    ("名詞,特殊", Pos::Aux),
    ("名詞", Pos::Noun),
    ("動詞,自立", Pos::Verb),
    ("動詞", Pos::Aux),
    ("形容詞,自立", Pos::Adj),
    ("形容詞", Pos::Aux),
    ("助動詞", Pos::Aux),
    ("助詞,接続助詞", Pos::Sconj),
    ("助詞,終助詞", Pos::Part),
    ("助詞,副助詞／並立助詞／終助詞", Pos::Part),
    ("助詞", Pos::Adp),
    ("副詞", Pos::Adv),
    ("連体詞", Pos::Det),
    ("接続詞", Pos::Cconj),
    ("接頭詞", Pos::Noun),
    ("感動詞", Pos::Intj),
    ("フィラー", Pos::Intj),
    ("記号", Pos::Sym),
];

pub(super) fn universal(tag: &str) -> Pos {
    PREFIXES.iter().find(|(prefix, _)| tag.starts_with(prefix)).map_or(Pos::X, |&(_, pos)| pos)
}
