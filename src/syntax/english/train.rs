//! Trains the English models. The parser learns from tags that were predicted by taggers which had
//! not seen the sentence, and with max-violation updates (Huang, Fayong and Guo 2012).

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::labeller::{Arcs, LABELS};
use super::tagger::{self, MAX_TAGS, Word};
use super::transitions::{Action, Search};
use super::{English, universal, wordnet::WordList};
use crate::syntax::linear::{Classifier, Features, Weights};
use crate::syntax::perceptron::{Perceptron, shuffled};
use crate::syntax::{GoldSentence, Relation, TreebankError};
use crate::text::{Pos, Token};

const FOLDS: usize = 4;
const TAGGER_EPOCHS: usize = 6;
const PARSER_EPOCHS: usize = 10;
const LABELLER_EPOCHS: usize = 4;
const MARGIN: i32 = 20;
/// One sentence in this many loses its final punctuation, as typed text often does.
const UNPUNCTUATED_EVERY: usize = 10;

struct Sentence {
    words: Vec<Word>,
    /// Each word's true class, if the treebank gives one that the model has.
    classes: Vec<Option<usize>>,
    heads: Vec<Option<usize>>,
    relations: Vec<Relation>,
}

pub fn train(treebank: &[GoldSentence], word_list: &WordList) -> Result<English, TreebankError> {
    let tags = commonest_tags(treebank);
    if tags.is_empty() {
        return Err(TreebankError::Lacks("Penn tags in the XPOS column"));
    }
    let lemmatizer = word_list.lemmatizer(treebank);
    let prepare = |(index, gold): (usize, &GoldSentence)| {
        let last = gold.tokens.len() - 1;
        let is_cut = index % UNPUNCTUATED_EVERY == 0
            && gold.tree.relation(last) == Relation::Punct
            && gold.tree.head(last).is_some()
            && gold.tree.children(last).next().is_none();
        let len = gold.tokens.len() - usize::from(is_cut);
        let class = |token: &Token| tags.iter().position(|(tag, pos)| *tag == token.tag && *pos == token.pos);
        Sentence {
            words: truecased(&gold.tokens[..len]).iter().map(|token| Word::new(token, &lemmatizer)).collect(),
            classes: gold.tokens[..len].iter().map(class).collect(),
            heads: gold.tree.heads[..len].to_vec(),
            relations: gold.tree.relations[..len].to_vec(),
        }
    };
    let mut sentences: Vec<Sentence> = treebank.iter().enumerate().map(prepare).collect();

    let universal = universal(&tags);
    // Folds are runs of sentences, so that a document's rare words are unknown to its tagger.
    let fold_of = |index: usize| index / 200 % FOLDS;
    let without_fold = |fold| {
        let kept = sentences.iter().enumerate().filter(|(index, _)| fold_of(*index) != fold);
        train_tagger(&kept.map(|(_, sentence)| sentence).collect::<Vec<_>>(), &universal)
    };
    let mut taggers: Vec<Weights> = (0..=FOLDS).into_par_iter().map(without_fold).collect();
    for (index, sentence) in sentences.iter_mut().enumerate() {
        tagger::tag(&taggers[fold_of(index)], &universal, &mut sentence.words);
    }
    let (parser, labeller) = rayon::join(|| train_parser(&sentences), || train_labeller(&sentences));
    Ok(English { tags, lemmatizer, tagger: taggers.swap_remove(FOLDS), parser, labeller })
}

/// The tokenizer lowers a sentence's first word unless it is a name, so the models learn it that way.
fn truecased(tokens: &[Token]) -> Vec<Token> {
    let mut tokens = tokens.to_vec();
    if let Some(first) = tokens.first_mut().filter(|first| first.pos != Pos::Propn && first.form != "I") {
        first.form = first.form.to_lowercase();
    }
    tokens
}

fn commonest_tags(treebank: &[GoldSentence]) -> Vec<(String, Pos)> {
    let mut counts = BTreeMap::<_, u32>::new();
    for token in treebank.iter().flat_map(|sentence| &sentence.tokens).filter(|token| !token.tag.is_empty()) {
        *counts.entry((token.tag.as_str(), token.pos)).or_default() += 1;
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    counts.iter().take(MAX_TAGS).map(|((tag, pos), _)| ((*tag).to_owned(), *pos)).collect()
}

fn train_tagger(sentences: &[&Sentence], universal: &[u32]) -> Weights {
    let mut model = Perceptron::new(21);
    let mut features = Features::default();
    for sentence in shuffled(sentences, TAGGER_EPOCHS).filter(|sentence| sentence.classes.iter().any(Option::is_some)) {
        let mut words = sentence.words.clone();
        for (at, class) in sentence.classes.iter().enumerate() {
            let Some(class) = *class else { continue };
            tagger::describe(&words, at, &mut features);
            let mut scores = model.scores::<MAX_TAGS>(&features);
            let guess = model.learn(&features, &mut scores[..universal.len()], class, MARGIN);
            (words[at].tag, words[at].pos) = (guess as u32 + 1, universal[guess]);
        }
    }
    model.finish(220_000)
}

fn train_labeller(sentences: &[Sentence]) -> Weights {
    let mut model = Perceptron::new(20);
    let mut features = Features::default();
    for sentence in shuffled(sentences, LABELLER_EPOCHS) {
        let arcs = Arcs::new(&sentence.words, &sentence.heads);
        for (at, head) in sentence.heads.iter().enumerate() {
            let Some(head) = *head else { continue };
            arcs.describe(at, head, &mut features);
            let mut scores = model.scores::<LABELS>(&features);
            model.learn(&features, &mut scores, sentence.relations[at] as usize, MARGIN);
        }
    }
    model.finish(70_000)
}

fn train_parser(sentences: &[Sentence]) -> Weights {
    let derivations: Vec<_> =
        sentences.iter().filter_map(|sentence| Some((&sentence.words, oracle(&sentence.heads)?))).collect();
    let mut model = Perceptron::new(22);
    for (words, actions) in shuffled(&derivations, PARSER_EPOCHS) {
        learn_derivation(&mut model, words, actions);
        model.step();
    }
    model.finish(500_000)
}

fn learn_derivation(model: &mut Perceptron, words: &[Word], actions: &[Action]) {
    let mut search = Search::new(words);
    // The true derivation is followed in states of its own, and `twin` is its copy in the beam.
    let (mut truth, mut twin) = (0, Some(0));
    let mut worst: Option<(i64, usize, usize)> = None;
    for &action in actions {
        search.advance(model, i64::MAX);
        let continues =
            |&state: &usize| Some(search.states[state].previous) == twin && search.states[state].action == action;
        twin = search.beam.iter().copied().find(continues);
        truth = twin.unwrap_or_else(|| {
            let gain = model.scores::<4>(search.describe(truth))[action as usize];
            search.apply(truth, action, search.states[truth].score + i64::from(gain))
        });
        let guess = search.beam[0];
        let violation = search.states[guess].score - search.states[truth].score;
        if guess != truth && violation >= worst.map_or(0, |(violation, ..)| violation) {
            worst = Some((violation, truth, guess));
        }
    }
    let Some((_, mut truth, mut guess)) = worst else { return };
    while truth != guess {
        for (state, change) in [(&mut truth, 1), (&mut guess, -1)] {
            let reached = search.states[*state];
            model.update(search.describe(reached.previous), reached.action as usize, change);
            *state = reached.previous;
        }
    }
}

/// The actions that build a tree, or `None` if its arcs cross.
fn oracle(heads: &[Option<usize>]) -> Option<Vec<Action>> {
    let mut missing = vec![0; heads.len()];
    heads.iter().flatten().for_each(|&head| missing[head] += 1);
    let (mut stack, mut actions) = (Vec::new(), Vec::new());
    for word in 0..heads.len() {
        stack.push(word);
        actions.push(Action::Shift);
        while let [.., second, top] = stack[..] {
            let (action, head) = match () {
                () if heads[second] == Some(top) && missing[second] == 0 => (Action::Left, top),
                () if heads[top] == Some(second) && missing[top] == 0 => (Action::Right, second),
                () => break,
            };
            stack.truncate(stack.len() - 2);
            stack.push(head);
            missing[head] -= 1;
            actions.push(action);
        }
    }
    (stack.len() == 1).then_some(actions)
}

#[cfg(test)]
mod tests {
    use super::{Action::*, *};

    #[test]
    fn the_oracle_builds_a_projective_tree_and_refuses_crossing_arcs() {
        assert_eq!(oracle(&[Some(1), None, Some(1)]), Some(vec![Shift, Shift, Left, Shift, Right]));
        assert_eq!(oracle(&[Some(2), Some(3), Some(3), None]), None);
    }
}
