//! Sentences as trees of nodes, each a content word with its function words (sections 2.1 and 2.2).
//!
//! All that the engine knows of Japanese and English is in this folder.

mod agreement;
mod english;
mod japanese;
mod pronouns;
mod tails;
mod word;

use std::ops::Range;
use std::sync::Arc;

use serde::Serialize;

pub use agreement::{Person, agreeing_verb, referring_to};
pub use word::{Class, JOINER, Marks, Part, Word};

use crate::lexicon::read_number;
use crate::pack::{Arrange, PackError, Store};
use crate::syntax::Parser;
use crate::text::{Language, Pos, Token, TokenKind, load_language};

/// What a node is to its parent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    /// The main predicate.
    #[default]
    Root,
    /// A subject or a topic.
    Subject,
    /// An object.
    Object,
    /// Any other noun phrase with a particle or a preposition.
    Oblique,
    /// What a copula says of its subject.
    Complement,
    /// A demonstrative or a possessive.
    Determiner,
    /// An adjective, a number or a genitive that modifies a noun.
    Modifier,
    /// An earlier part of a compound.
    Compound,
    /// An adverb, or a noun that is used as one.
    Adverb,
    /// A finite subordinate clause.
    Clause,
    /// A clause that is not finite.
    Infinitive,
    /// A clause that modifies a noun.
    Relative,
}

impl Role {
    pub(super) const ALL: [Self; 12] = {
        use Role::*;
        [
            Root, Subject, Object, Oblique, Complement, Determiner, Modifier, Compound, Adverb, Clause, Infinitive,
            Relative,
        ]
    };

    /// Whether it stands inside a base noun phrase.
    pub(super) fn is_adnominal(self) -> bool {
        matches!(self, Self::Determiner | Self::Modifier | Self::Compound)
    }

    pub(super) fn is_clause(self) -> bool {
        matches!(self, Self::Root | Self::Clause | Self::Infinitive | Self::Relative)
    }
}

/// One of the two languages of an example base.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grammar {
    Japanese,
    English,
}

impl Grammar {
    pub fn of(code: &str) -> Option<Self> {
        [Self::Japanese, Self::English].into_iter().find(|grammar| grammar.code() == code)
    }

    pub fn code(self) -> &'static str {
        ["ja", "en"][self as usize]
    }

    pub fn other(self) -> Self {
        [Self::English, Self::Japanese][self as usize]
    }

    /// The heuristic of section 3.3: whether a phrase with no bond goes before its parent.
    pub fn precedes(self, role: Role) -> bool {
        self == Self::Japanese || role == Role::Subject || role.is_adnominal()
    }

    /// `lemma` in the form that `model` has, if a word of its `paradigm` can take it.
    pub fn inflect(self, lemma: &str, paradigm: u8, model: &Word) -> Option<String> {
        match self {
            Self::Japanese => japanese::inflect(lemma, paradigm, model),
            Self::English => Some(english::inflect(lemma, model)),
        }
    }

    pub fn full_stop(self) -> &'static str {
        ["。", "."][self as usize]
    }

    /// Whether a word of this language stands for the subject, whoever that is.
    pub fn is_reflexive(self, word: &Word) -> bool {
        self == Self::Japanese && is_listed("自分 自身", &word.lemma)
    }

    /// How this language ends a sentence that ended in `ending` in the other.
    pub fn ending(self, ending: &str, is_question: bool) -> &str {
        match (self, ending) {
            (Self::English, "" | "。") if is_question => "?",
            (Self::English, "。") => ".",
            (Self::English, "…") => "...",
            (Self::Japanese, ".") => "。",
            (Self::Japanese, "...") => "…",
            _ => ending,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    /// Its content word.
    pub head: usize,
    pub parent: Option<usize>,
    pub role: Role,
}

/// A sentence as nodes. They are in the order of their content words.
#[derive(Clone, Debug, Default)]
pub struct Analysis {
    pub words: Vec<Word>,
    /// The tokens behind each word. None are behind an unsaid word.
    pub tokens: Vec<Range<usize>>,
    pub node_of: Vec<usize>,
    pub nodes: Vec<Node>,
}

/// A word on its way into an [`Analysis`].
#[derive(Clone, Debug, Default)]
struct Draft {
    form: String,
    lemma: String,
    class: Class,
    tokens: Range<usize>,
    /// For a content word, its parent's content word; for any other, its own node's.
    head: Option<usize>,
    role: Role,
}

impl Draft {
    fn new(tokens: &[Token], at: usize) -> Self {
        let token = &tokens[at];
        let class = Class { pos: token.pos, kind: token.kind, ..Class::default() };
        // Protected text must come through as it is, so it matches no example.
        let lemma = if token.kind == TokenKind::Protected { String::new() } else { token.lemma.clone() };
        let form = token.form.replace(JOINER, " ");
        Self { form, lemma, class, tokens: at..at + 1, ..Self::default() }
    }

    /// A word that is understood before token `at`.
    fn unsaid(lemma: &str, pos: Pos, at: usize) -> Self {
        Self { lemma: lemma.to_owned(), class: Class { pos, ..Class::default() }, tokens: at..at, ..Self::default() }
    }

    /// The number that starts at token `at`, as one word.
    fn number(tokens: &[Token], at: usize) -> Option<Self> {
        if tokens[at].kind == TokenKind::Protected {
            // A number whose translation is given matches the examples of any number, and has no value.
            let mut given = Self::new(tokens, at);
            given.class.marks = Marks::NUMBER;
            return Some(given);
        }
        let free = tokens[at..].iter().take_while(|token| token.kind != TokenKind::Protected).count();
        let (len, value) = read_number(&tokens[at..at + free]).filter(|(len, _)| *len > 0)?;
        let forms: Vec<&str> = tokens[at..at + len].iter().map(|token| token.form.as_str()).collect();
        let mut number = Self::new(tokens, at);
        number.class.marks = Marks::NUMBER;
        Some(Self { form: forms.join(&JOINER.to_string()), lemma: value.to_string(), tokens: at..at + len, ..number })
    }
}

/// How many tokens come before the punctuation that ends the sentence.
fn body_len(tokens: &[Token]) -> usize {
    let ends =
        |token: &&Token| token.kind == TokenKind::Punctuation && token.form.chars().all(|mark| "。.?!…".contains(mark));
    (tokens.len() - tokens.iter().rev().take_while(ends).count()).max(1).min(tokens.len())
}

impl Analysis {
    /// Adds the final punctuation to the root, and puts unsaid words in their places.
    fn new(mut drafts: Vec<Draft>, tokens: &[Token]) -> Self {
        let root = drafts.iter().position(|draft| draft.head.is_none());
        for at in body_len(tokens)..tokens.len() {
            let mut ending = Draft { head: root, ..Draft::new(tokens, at) };
            ending.class.part = Part::Ending;
            ending.class.marks = if ending.form.contains('?') { Marks::QUESTION } else { Marks::NONE };
            drafts.push(ending);
        }
        let mut order: Vec<usize> = (0..drafts.len()).collect();
        order.arrange_by_key(|&draft| (drafts[draft].tokens.start, drafts[draft].tokens.end));
        let mut numbers = vec![0; drafts.len()];
        let heads = order.iter().filter(|&&draft| drafts[draft].class.part == Part::Head);
        heads.enumerate().for_each(|(number, &draft)| numbers[draft] = number);

        let mut analysis = Self::default();
        for draft in order.into_iter().map(|draft| &drafts[draft]) {
            let mut class = draft.class;
            let head = draft.head.map(|head| numbers[head]);
            if class.part == Part::Head {
                analysis.node_of.push(analysis.nodes.len());
                analysis.nodes.push(Node { head: analysis.words.len(), parent: head, role: draft.role });
            } else {
                analysis.node_of.push(head.unwrap_or(0));
                class.owner = (head.unwrap_or(0) + 1).wrapping_sub(analysis.nodes.len()) as i8;
            }
            analysis.words.push(Word::new(&draft.form, &draft.lemma, class));
            analysis.tokens.push(draft.tokens.clone());
        }
        analysis
    }

    pub fn head(&self, node: usize) -> &Word {
        &self.words[self.nodes[node].head]
    }

    /// A node, then its parent, and so on up to the root.
    pub fn ancestry(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent)
    }

    /// The word that a token is in.
    pub fn word_at(&self, token: usize) -> usize {
        self.tokens.partition_point(|tokens| tokens.end <= token)
    }
}

/// Turns the tokens of one language into nodes.
#[derive(Clone)]
pub struct Analyser {
    pub grammar: Grammar,
    pub language: Arc<dyn Language>,
    parser: Arc<Parser>,
}

impl Analyser {
    /// `None` if the store has no parser for the language.
    pub fn load(grammar: Grammar, store: &Store) -> Result<Option<Self>, PackError> {
        let Some(parser) = Parser::load(grammar.code(), store)? else { return Ok(None) };
        Ok(Some(Self { grammar, language: load_language(grammar.code(), store)?, parser }))
    }

    /// Tags and parses `tokens`. A protected token is always a node of its own, and counts as a name.
    pub fn analyse(&self, tokens: &mut [Token], estimate_pronouns: bool) -> Analysis {
        if tokens.is_empty() {
            return Analysis::default();
        }
        let drafts = match self.grammar {
            Grammar::English => {
                let tree = self.parser.parse(tokens);
                tokens.iter_mut().filter(|token| token.kind == TokenKind::Protected).for_each(english::make_name);
                english::drafts(tokens, &tree)
            }
            Grammar::Japanese => {
                tokens.iter_mut().filter(|token| token.kind == TokenKind::Protected).for_each(japanese::make_name);
                let tree = self.parser.parse(tokens);
                let mut drafts = japanese::drafts(tokens, &tree);
                if estimate_pronouns {
                    pronouns::insert(&mut drafts, tokens);
                }
                drafts
            }
        };
        Analysis::new(drafts, tokens)
    }
}

fn is_listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}
