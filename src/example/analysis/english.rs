//! English nodes from a Universal Dependencies tree. The copula heads its clause, as in the paper.

use super::word::sense;
use super::{Draft, Marks, Part, Role, Word, body_len, is_listed};
use crate::lexicon::{EnglishForm, inflect_english};
use crate::syntax::{Relation, Tree};
use crate::text::{Pos, Token, TokenKind};

/// A word's paradigm is the place of its form in this list.
const FORMS: [EnglishForm; 8] = {
    use EnglishForm::*;
    [Base, Plural, ThirdPerson, Past, Participle, Gerund, Comparative, Superlative]
};
const NEGATIVES: &str = "not n't never no nothing nobody none neither nowhere hardly seldom scarcely rarely";

pub fn make_name(token: &mut Token) {
    if token.pos != Pos::Num {
        (token.pos, token.tag) = (Pos::Propn, "NNP".to_owned());
    }
}

pub fn inflect(lemma: &str, model: &Word) -> String {
    match FORMS.get(usize::from(model.class.paradigm)) {
        Some(&form) if model.class.pos != Pos::Propn => inflect_english(lemma, form),
        _ => lemma.to_owned(),
    }
}

/// The tree over the tokens before the final punctuation, as it is being reshaped.
struct Arcs<'a> {
    tokens: &'a [Token],
    heads: Vec<Option<usize>>,
    relations: Vec<Relation>,
}

pub(super) fn drafts(tokens: &[Token], tree: &Tree) -> Vec<Draft> {
    let mut arcs = Arcs::new(&tokens[..body_len(tokens)], tree);
    arcs.raise_copulas();
    let (mut drafts, mut draft_of) = (Vec::<Draft>::new(), Vec::new());
    // A number of several tokens is attached by the one that is nearest the root.
    let mut leaders = Vec::new();
    while draft_of.len() < arcs.tokens.len() {
        let at = draft_of.len();
        let may_be_number = matches!(tokens[at].pos, Pos::Num | Pos::Adj) || tokens[at].kind == TokenKind::Number;
        let draft = may_be_number.then(|| Draft::number(arcs.tokens, at)).flatten().unwrap_or_else(|| arcs.draft(at));
        leaders.push(draft.tokens.clone().min_by_key(|&token| arcs.ancestors(token).count()).unwrap_or(at));
        draft_of.resize(draft.tokens.end, drafts.len());
        drafts.push(draft);
    }
    for (index, &leader) in leaders.iter().enumerate() {
        let is_owner = |&draft: &usize| draft != index && drafts[draft].class.part == Part::Head;
        drafts[index].head = arcs.ancestors(leader).map(|token| draft_of[token]).find(is_owner);
        drafts[index].role = arcs.role(leader);
    }
    drafts
}

impl<'a> Arcs<'a> {
    fn new(tokens: &'a [Token], tree: &Tree) -> Self {
        let kept_head =
            |word| std::iter::successors(tree.head(word), |&head| tree.head(head)).find(|&head| head < tokens.len());
        let mut heads: Vec<_> = (0..tokens.len()).map(kept_head).collect();
        let root = heads.iter().position(Option::is_none);
        heads.iter_mut().filter(|head| head.is_none()).skip(1).for_each(|head| *head = root);
        Self { tokens, heads, relations: (0..tokens.len()).map(|word| tree.relation(word)).collect() }
    }

    fn ancestors(&self, word: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.heads[word], |&head| self.heads[head])
    }

    fn has_child(&self, word: usize, test: impl Fn(usize, Relation) -> bool) -> bool {
        (0..self.heads.len()).any(|child| self.heads[child] == Some(word) && test(child, self.relations[child]))
    }

    fn is_not(&self, word: usize) -> bool {
        is_listed("not n't", &self.tokens[word].form)
    }

    /// Makes each copula the head of its clause. Its complement is left with the relation `cop`.
    fn raise_copulas(&mut self) {
        use Relation::*;
        let copulas: Vec<usize> = (0..self.heads.len()).filter(|&word| self.relations[word] == Cop).collect();
        for copula in copulas {
            let Some(complement) = self.heads[copula] else { continue };
            for child in (0..self.heads.len()).filter(|&child| child != copula) {
                let belongs_to_clause = match self.relations[child] {
                    Nsubj | Csubj | Expl | Aux | AuxPass | Mark | Cc | Advcl | Punct | Discourse | Parataxis
                    | Vocative => true,
                    Conj => {
                        self.tokens[child].pos == Pos::Verb || self.has_child(child, |_, relation| relation == Nsubj)
                    }
                    Advmod | Obl => self.is_not(child) || (child < copula) != (complement < copula),
                    _ => false,
                };
                if self.heads[child] == Some(complement) && belongs_to_clause {
                    self.heads[child] = Some(copula);
                }
            }
            (self.heads[copula], self.relations[copula]) = (self.heads[complement], self.relations[complement]);
            (self.heads[complement], self.relations[complement]) = (Some(copula), Cop);
        }
    }

    /// Whether an adverb is really a conjunction, as in "when it rains" and ", so I left".
    fn opens_clause(&self, word: usize, clause: usize) -> bool {
        let precedes_subject = || self.has_child(clause, |child, relation| relation == Relation::Nsubj && child > word);
        match self.tokens[word].form.as_str() {
            "when" | "whenever" => self.relations[clause] == Relation::Advcl,
            "so" => self.heads[clause].is_some() && precedes_subject(),
            _ => false,
        }
    }

    fn part(&self, word: usize) -> Part {
        let token = &self.tokens[word];
        let Some(head) = self.heads[word].filter(|_| token.kind != TokenKind::Protected) else { return Part::Head };
        match self.relations[word] {
            _ if token.kind == TokenKind::Punctuation && token.pos != Pos::Sym && token.pos != Pos::Part => {
                Part::Punctuation
            }
            _ if self.is_not(word) => Part::Inner,
            Relation::Det if is_listed("a an the", &token.form) => Part::Article,
            Relation::Aux | Relation::AuxPass => Part::Inner,
            // A sentence's opening "but" answers to a word of its own in Japanese.
            Relation::Cc if self.heads[head].is_none() => Part::Head,
            Relation::Case | Relation::Mark | Relation::Cc => Part::Connector,
            Relation::Advmod if self.opens_clause(word, head) => Part::Connector,
            Relation::Fixed if self.part(head) == Part::Connector => Part::Connector,
            Relation::Fixed | Relation::CompoundPrt => Part::Stem,
            _ => Part::Head,
        }
    }

    fn draft(&self, word: usize) -> Draft {
        let token = &self.tokens[word];
        let mut draft = Draft::new(self.tokens, word);
        let (class, form) = (&mut draft.class, EnglishForm::from_tag(&token.tag));
        class.part = self.part(word);
        class.marks = match token.tag.as_str() {
            _ if token.pos != Pos::Intj && is_listed(NEGATIVES, &token.form) => Marks::NEGATIVE,
            "VBD" => Marks::PAST,
            "WP" | "WP$" | "WRB" | "WDT" => Marks::INTERROGATIVE,
            _ => Marks::NONE,
        };
        match class.part {
            Part::Head => {
                class.pos = if class.pos == Pos::Aux { Pos::Verb } else { class.pos };
                class.paradigm = FORMS.iter().position(|&known| known == form).unwrap_or(0) as u8;
                class.sense = if is_listed("VBG VBN JJR JJS", &token.tag) { sense(&token.tag) } else { 0 };
                // "He" and "him" are one word, but "his" is another.
                if token.tag == "PRP$" {
                    draft.lemma = token.form.clone();
                }
            }
            Part::Inner if token.lemma != "do" && !self.is_not(word) => class.sense = sense(&token.lemma),
            Part::Inner => {}
            _ => (class.pos, class.marks) = (Pos::X, Marks::NONE),
        }
        draft
    }

    fn role(&self, word: usize) -> Role {
        use Relation::*;
        let token = &self.tokens[word];
        let is_finite = || {
            is_listed("VBD VBZ VBP MD", &token.tag)
                || self.has_child(word, |child, relation| {
                    relation == Nsubj || relation == Aux && self.tokens[child].tag != "VB"
                })
        };
        match self.relations[word] {
            _ if self.heads[word].is_none() => Role::Root,
            Nsubj | Expl => Role::Subject,
            Obj | Iobj => Role::Object,
            Cop => Role::Complement,
            NmodPoss | Det => Role::Determiner,
            Amod | Nummod => Role::Modifier,
            Compound | Flat => Role::Compound,
            Acl | AclRelcl if is_finite() => Role::Relative,
            _ if matches!(token.pos, Pos::Verb | Pos::Aux) && is_finite() => Role::Clause,
            _ if matches!(token.pos, Pos::Verb | Pos::Aux) => Role::Infinitive,
            Advmod | Discourse | Cc => Role::Adverb,
            Xcomp => Role::Complement,
            _ => Role::Oblique,
        }
    }
}
