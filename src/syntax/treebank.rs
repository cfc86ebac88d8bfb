//! Reads treebanks: CoNLL-U for words, and Kyoto University's KNP format for bunsetsu.

use super::conllu::POS_NAMES;
use super::{Relation, Tree};
use crate::text::{Pos, Span, Token};

/// A treebank could not be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TreebankError {
    /// A line is not in the format.
    #[error("line {line}: {reason}. A treebank must be in the CoNLL-U or the KNP format")]
    Malformed {
        /// The line's number, from 1.
        line: usize,
        /// What is wrong with it.
        reason: &'static str,
    },
    /// The sentences lack what a model learns from.
    #[error("the treebanks have no {0}. Add one that has")]
    Lacks(&'static str),
}

/// A sentence with its true analysis.
#[derive(Clone, Debug, Default)]
pub struct GoldSentence {
    /// The words; spans count bytes in the words joined without spaces.
    pub(super) tokens: Vec<Token>,
    pub(super) tree: Tree,
}

impl GoldSentence {
    pub(super) fn text(&self) -> String {
        self.tokens.iter().map(|token| token.form.as_str()).collect()
    }

    fn push(&mut self, form: &str) -> &mut Token {
        let start = self.tokens.last().map_or(0, |token| token.span.end);
        self.tokens.push(Token::plain(form, Span::new(start, start + form.len())));
        self.tokens.last_mut().expect("one was just pushed")
    }
}

/// Reads a treebank in either format. In a KNP tree, a bunsetsu's first word stands for it.
pub fn read_treebank(text: &str) -> Result<Vec<GoldSentence>, TreebankError> {
    let text = text.trim_start_matches('\u{feff}');
    let is_knp = text.lines().any(|line| line.trim_end() == "EOS");
    let mut sentences = Vec::new();
    let mut sentence = GoldSentence::default();
    let mut heads = Heads::new();
    for (index, line) in text.lines().chain([""]).enumerate() {
        let malformed = |reason| TreebankError::Malformed { line: index + 1, reason };
        if line.trim().is_empty() || line.trim_end() == "EOS" {
            if !sentence.tokens.is_empty() {
                if is_knp {
                    // A few annotated arcs point backwards or past the end. They are left unknown.
                    let count = heads.len();
                    for (chunk, head) in heads.iter_mut().enumerate() {
                        head.take_if(|head| !(chunk + 1..count).contains(head));
                    }
                }
                attach(&mut sentence.tree, sentence.tokens.len(), &heads).map_err(malformed)?;
                sentences.push(sentence);
            }
            (sentence, heads) = Default::default();
        } else if is_knp {
            read_knp_line(line, &mut sentence, &mut heads).map_err(malformed)?;
        } else if !line.starts_with('#') {
            read_conllu_line(line, &mut sentence, &mut heads).map_err(malformed)?;
        }
    }
    Ok(sentences)
}

type Heads = Vec<Option<usize>>;

fn read_conllu_line(line: &str, sentence: &mut GoldSentence, heads: &mut Heads) -> Result<(), &'static str> {
    let fields: Vec<&str> = line.split('\t').collect();
    let [id, form, lemma, pos, tag, _, head, relation, ..] = fields[..] else {
        return Err("it has fewer than 8 tab-separated fields");
    };
    if id.contains(['-', '.']) {
        return Ok(());
    }
    heads.push(head.parse::<usize>().map_err(|_| "its head is not a number")?.checked_sub(1));
    sentence.tree.relations.push(Relation::from_name(relation));
    let given = |field: &str| if field == "_" { String::new() } else { field.to_owned() };
    let token = sentence.push(form);
    token.pos = POS_NAMES.iter().find(|(_, name)| *name == pos).map_or(Pos::X, |(pos, _)| *pos);
    (token.lemma, token.tag) = (given(lemma), given(tag));
    Ok(())
}

fn read_knp_line(line: &str, sentence: &mut GoldSentence, heads: &mut Heads) -> Result<(), &'static str> {
    let mut fields = line.split(' ');
    let (first, second) = (fields.next().unwrap_or_default(), fields.next().unwrap_or_default());
    let head = second.strip_suffix(['D', 'P', 'A', 'I']).and_then(|head| head.parse::<isize>().ok());
    match (first, head) {
        ("#", _) if sentence.tree.chunk_starts.is_empty() => {}
        ("+", Some(_)) => {}
        ("*", Some(head)) => {
            sentence.tree.chunk_starts.push(sentence.tokens.len());
            heads.push(usize::try_from(head).ok());
        }
        _ if heads.is_empty() => return Err("a word comes before any bunsetsu"),
        _ => {
            sentence.push(first);
            sentence.tree.relations.push(Relation::Dep);
        }
    }
    Ok(())
}

/// Fills in the tree from the heads of its words or, if it has chunks, of its chunks.
fn attach(tree: &mut Tree, len: usize, heads: &[Option<usize>]) -> Result<(), &'static str> {
    if heads.iter().flatten().any(|&head| head >= heads.len()) {
        return Err("the sentence that ends here has a head outside it");
    }
    let reaches_root = |word| std::iter::successors(Some(word), |&word: &usize| heads[word]).nth(heads.len()).is_none();
    if !(0..heads.len()).all(reaches_root) {
        return Err("the sentence that ends here has a cycle");
    }
    if tree.chunk_starts.is_empty() {
        tree.heads = heads.to_vec();
        return Ok(());
    }
    let ends = tree.chunk_starts[1..].iter().copied().chain([len]);
    for ((&start, end), head) in tree.chunk_starts.iter().zip(ends).zip(heads) {
        if start == end {
            return Err("the sentence that ends here has an empty bunsetsu");
        }
        tree.heads.push(head.map(|head| tree.chunk_starts[head]));
        tree.heads.resize(end, Some(start));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conllu_skips_comments_and_multiword_ranges() {
        let text = "# text = Don't\r\n1-2\tDon't\t_\t_\t_\t_\t_\t_\r\n1\tDo\tdo\tVERB\tVB\t_\t0\troot\r\n2\tn't\tnot\tPART\tRB\t_\t1\tadvmod:neg\r\n";
        let [sentence] = &read_treebank(text).unwrap()[..] else { panic!("one sentence") };
        assert_eq!(sentence.tree.heads, [None, Some(0)]);
        assert_eq!(sentence.tree.relations, [Relation::Root, Relation::Advmod]);
    }

    #[test]
    fn knp_heads_point_at_the_first_word_of_a_bunsetsu() {
        let text = "# S-ID:1\n* 1D\n+ 1D\n犬 いぬ\nが が\n* -1D\n+ -1D\n走る はしる\nEOS\n";
        let [sentence] = &read_treebank(text).unwrap()[..] else { panic!("one sentence") };
        assert_eq!(sentence.tree.heads, [Some(2), Some(0), None]);
        assert_eq!(sentence.text(), "犬が走る");
    }

    #[test]
    fn a_cycle_is_refused_with_its_line() {
        let text = "1\ta\t_\tX\t_\t_\t2\tdep\n2\tb\t_\tX\t_\t_\t1\tdep\n";
        assert!(
            read_treebank(text).unwrap_err().to_string().starts_with("line 3: the sentence that ends here has a cycle")
        );
    }
}
