//! Translates one dependency tree: retrieves examples for its subtrees, selects and combines them (section 3).

mod bonds;
mod combine;
mod explain;
mod features;
mod joints;
mod matching;
mod retrieval;
mod rule;
mod syngraph;
mod template;
mod wording;
mod words;

pub use features::{FEATURES, Values};
pub use syngraph::may_make_phrase;

use self::rule::{Item, Output, Rule, Source};
use self::{syngraph::Paraphrase, words::WordTable};
use super::analysis::{Analysis, Marks};
use super::base::{Directed, Sentence, Set};
use super::{Candidate, ExampleEngine, Options, Selection};
use crate::lexicon::{Dictionary, Meaning, Origin, Suggestion};
use crate::lm::LanguageModel;
use crate::pack::Arrange;
use crate::text::Token;

/// The state of translating one sentence. The lists are by input node.
pub struct Search<'a> {
    engine: &'a ExampleEngine,
    options: &'a Options<'a>,
    weights: Values,
    dictionary: Option<&'a Dictionary>,
    model: Option<&'a LanguageModel>,
    /// The engine's base, then the user's if there is one.
    bases: Vec<Directed<'a>>,
    tokens: &'a [Token],
    suggestions: &'a [Suggestion],
    analysis: &'a Analysis,
    input: Sentence<'a>,
    meanings: Vec<Meaning>,
    paraphrases: Vec<Vec<Paraphrase>>,
    tables: Vec<WordTable>,
    /// Examples in which a match of the node goes on into its parent.
    leads: Vec<Vec<Source>>,
    /// The final punctuation, as the input has it and as a statement has it.
    endings: [Vec<Output<'a>>; 2],
}

impl<'a> Search<'a> {
    /// `None` if the sentence has more nodes than a search can hold.
    pub fn new(
        engine: &'a ExampleEngine,
        options: &'a Options,
        tokens: &'a [Token],
        suggestions: &'a [Suggestion],
        analysis: &'a Analysis,
    ) -> Option<Self> {
        let input = Sentence::of(analysis)?;
        let (count, dictionary) = (input.nodes.len(), engine.lexicon.dictionary().map(AsRef::as_ref));
        let meaning = |node| {
            dictionary.map(|dictionary: &Dictionary| dictionary.meaning(&input.head(node).lemma)).unwrap_or_default()
        };
        let mut search = Self {
            engine,
            options,
            weights: engine.weights_for(options),
            dictionary,
            model: engine.model.as_deref().filter(|_| options.methods.language_model),
            bases: [Some(&*engine.base), options.own]
                .into_iter()
                .flatten()
                .map(|base| base.directed(engine.source.grammar))
                .collect(),
            tokens,
            suggestions,
            analysis,
            meanings: (0..count).map(meaning).collect(),
            paraphrases: vec![Vec::new(); count],
            tables: vec![WordTable::default(); count],
            leads: vec![Vec::new(); count],
            endings: Default::default(),
            input,
        };
        search.endings = search.possible_endings();
        Some(search)
    }

    /// The best distinct translations, best first. Never empty.
    pub fn run(mut self) -> Vec<Candidate> {
        let mut order: Vec<usize> = (0..self.input.nodes.len()).collect();
        order.arrange_by_key(|&node| self.input.nodes[node].subtree.len());
        let mut rules = vec![Vec::new(); order.len()];
        for &node in &order {
            rules[node] = self.retrieve(node);
        }
        if self.options.methods.selection == Selection::Greedy {
            self.select_greedily(&mut rules);
        }
        for item in rules.iter_mut().flatten().flat_map(|rule| &mut rule.items) {
            if let Item::Word(word, _) = item {
                self.number(word);
            }
        }
        let mut beams = vec![Vec::new(); order.len()];
        for &node in &order {
            beams[node] = self.combine(node, &rules[node], &beams);
        }
        let roots = order.last().map_or(&[][..], |&root| &beams[root]);
        roots.iter().map(|hypothesis| self.explain(hypothesis, &beams)).collect()
    }

    /// Section 3.2 as it stands: takes the example of the highest size plus similarity, then the best for what is left.
    fn select_greedily(&self, rules: &mut [Vec<Rule<'a>>]) {
        let mut all: Vec<(usize, Rule)> = rules
            .iter_mut()
            .enumerate()
            .flat_map(|(top, rules)| rules.drain(..).map(move |rule| (top, rule)))
            .collect();
        // A neighbour that is the same word counts 1 as a bond too, and the larger example wins that tie.
        let merit = |rule: &Rule| rule.merit() + 0.01 * rule.size;
        all.arrange_by(|(_, a), (_, b)| {
            merit(b).total_cmp(&merit(a)).then(self.promise(b).total_cmp(&self.promise(a)))
        });
        let mut taken = Set::EMPTY;
        for (top, rule) in all {
            if rule.nodes.and(taken).is_empty() {
                taken = taken.or(rule.nodes);
                rules[top].push(rule);
            }
        }
    }

    fn is_own(&self, source: Source) -> bool {
        source.base > 0
    }

    /// How many examples this one counts as. The user's own are few, and must still outvote the rest.
    fn votes(&self, source: Source) -> f32 {
        if self.is_own(source) { 40.0 } else { 1.0 }
    }

    fn number(&self, word: &mut Output) {
        word.symbol = self.model.map(|model| model.symbol(&word.text)).unwrap_or_default();
    }

    fn possible_endings(&self) -> [Vec<Output<'a>>; 2] {
        let target = self.engine.source.grammar.other();
        let is_question = self.input.nodes.iter().any(|node| node.parent.is_none() && node.marks.has(Marks::QUESTION));
        let marks: Vec<&str> = self.input.ending().map(|mark| &*mark.form).collect();
        let marks = if marks.is_empty() { vec![""] } else { marks };
        [marks.into_iter().map(|mark| target.ending(mark, is_question)).collect(), vec![target.full_stop()]].map(
            |marks| {
                let output = |mark: &'a str| {
                    let mut word = Output::new(mark, Set::EMPTY, false, Origin::Example);
                    self.number(&mut word);
                    word
                };
                marks.into_iter().filter(|mark| !mark.is_empty()).map(output).collect()
            },
        )
    }

    /// A question ends in a full stop if its example does, as "I wonder ..." and …ですか。 do.
    fn ending(&self, rule: &Rule) -> &[Output<'a>] {
        let [own, statement] = &self.endings;
        let is_question = matches!(&own[..], [mark] if mark.text == "?");
        if is_question && rule.ending.is_some_and(|mark| statement[0].text == *mark.form) { statement } else { own }
    }
}
