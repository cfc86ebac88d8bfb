//! Japanese nodes from a bunsetsu tree. Each noun of a compound is a node, and so is the copula.

use std::ops::Range;

use super::tails::{self, Stem, has_tag};
use super::word::sense;
use super::{Draft, Marks, Part, Role, Word, body_len, is_listed};
use crate::syntax::{Tree, atom};
use crate::text::{Pos, Token, TokenKind};

pub const COPULA: &str = "だ";
const INTERROGATIVES: &str = "何 なに なん 誰 だれ どこ 何処 いつ どれ どの どんな どう なぜ 何故 どうして どちら どっち いくら いくつ いかが どなた \
                              どういう なんで 何で 何時 どうやって";

pub fn make_name(token: &mut Token) {
    let (pos, tag) =
        if token.pos == Pos::Num { (Pos::Num, "名詞,数") } else { (Pos::Propn, "名詞,固有名詞,一般") };
    (token.pos, token.tag, token.inflection) = (pos, tag.to_owned(), String::new());
}

/// Conjugates by analogy: 書く is to 書い as 聞く is to 聞い.
pub fn inflect(lemma: &str, paradigm: u8, model: &Word) -> Option<String> {
    let shared = model.stem_len();
    let stem = lemma.strip_suffix(&model.lemma[shared..]).filter(|_| paradigm == model.class.paradigm)?;
    Some([stem, &model.form[shared..]].concat())
}

/// A content word with its function words, as token positions. `tail` are the function words after it.
struct Phrase {
    tokens: Range<usize>,
    tail: Range<usize>,
    stem: Stem,
    /// The drafts of its content word, and of the copula that follows it.
    head: usize,
    copula: Option<usize>,
}

impl Phrase {
    fn top(&self) -> usize {
        self.copula.unwrap_or(self.head)
    }
}

pub(super) fn drafts(tokens: &[Token], tree: &Tree) -> Vec<Draft> {
    let tokens = &tokens[..body_len(tokens)];
    let (mut drafts, mut phrases) = (Vec::new(), Vec::<Phrase>::new());
    while let Some(start) = Some(phrases.last().map_or(0, |last| last.tokens.end)).filter(|&start| start < tokens.len())
    {
        let mut phrase = read_content(tokens, start, &mut drafts);
        read_tail(tokens, &mut phrase, &mut drafts);
        phrases.push(phrase);
    }
    for (index, phrase) in phrases.iter().enumerate().take(phrases.len() - 1) {
        let outside =
            phrase.tokens.clone().rev().filter_map(|token| tree.head(token)).find(|&head| head >= phrase.tokens.end);
        let parent = outside.map_or(index + 1, |head| phrases.partition_point(|phrase| phrase.tokens.end <= head));
        let parent = &phrases[parent.min(phrases.len() - 1)];
        let is_same_chunk = phrase.tail.is_empty() && tree.chunk_starts().binary_search(&phrase.tokens.end).is_err();
        let role = role(tokens, &drafts, phrase, parent.stem == Stem::Nominal, is_same_chunk);
        let is_about_noun = role.is_adnominal() || role == Role::Relative;
        (drafts[phrase.top()].head, drafts[phrase.top()].role) =
            (Some(if is_about_noun { parent.head } else { parent.top() }), role);
    }
    raise_clauses(&mut drafts);
    raise_topic(&mut drafts, phrases[phrases.len() - 1].top());
    if let Some(last) = phrases.last().filter(|last| last.stem == Stem::Nominal && last.copula.is_none()) {
        supply_copula(&mut drafts, last);
    }
    drafts
}

/// Reads opening brackets, prefixes, a content word and its suffixes.
fn read_content(tokens: &[Token], start: usize, drafts: &mut Vec<Draft>) -> Phrase {
    let is_prefix = |token: &Token| has_tag(token, "接頭詞") && is_listed("お ご 御 第", &token.form);
    let at = (start..tokens.len() - 1)
        .find(|&at| !tails::is_opening(&tokens[at]) && !is_prefix(&tokens[at]))
        .unwrap_or(tokens.len() - 1);
    let head = drafts.len() + at - start;
    let member = |at: usize, part: Part| {
        let mut draft = Draft { head: Some(head), ..Draft::new(tokens, at) };
        draft.class.part = part;
        draft
    };
    drafts.extend((start..at).map(|at| match tokens[at].form.as_str() {
        "第" => member(at, Part::Stem),
        _ => member(at, if tails::is_opening(&tokens[at]) { Part::Punctuation } else { Part::Inner }),
    }));
    let token = &tokens[at];
    let is_numeral = token.pos == Pos::Num || token.kind == TokenKind::Number;
    let mut content =
        is_numeral.then(|| Draft::number(tokens, at)).flatten().unwrap_or_else(|| content_word(tokens, at));
    let mut end = content.tokens.end;
    let mut suffixes = Vec::new();
    while let Some(next) = tokens.get(end).filter(|next| has_tag(next, "名詞") && next.kind == TokenKind::Word) {
        let (part, pos) = match next.form.as_str() {
            _ if is_numeral && (next.tag.contains("助数詞") || is_listed("月 間 目 人 日", &next.form)) => {
                (Part::Stem, token.pos)
            }
            _ if token.kind == TokenKind::Protected || !has_tag(next, "名詞,接尾") => break,
            "たち" | "達" | "ら" => (if token.pos == Pos::Pron { Part::Stem } else { Part::Inner }, token.pos),
            "的" => (Part::Stem, Pos::Adj),
            "さ" => (Part::Stem, Pos::Noun),
            _ => break,
        };
        content.class.pos = pos;
        suffixes.push(member(end, part));
        end += 1;
    }
    let is_verbal_noun = token.tag.contains("サ変接続")
        && tokens.get(end).is_some_and(|next| {
            has_tag(next, "動詞") && is_listed("する できる 出来る なさる いたす 致す くださる 下さる", &next.lemma)
        });
    let is_predicate = is_verbal_noun || matches!(content.class.pos, Pos::Verb | Pos::Adj | Pos::Aux);
    if is_verbal_noun {
        content.class.pos = Pos::Verb;
    }
    let stem = if is_predicate { Stem::Predicate } else { Stem::Nominal };
    let tail = end..tails::end(tokens, end + usize::from(is_verbal_noun), stem);
    drafts.push(content);
    drafts.extend(suffixes);
    Phrase { tokens: start..tail.end, tail, stem, head, copula: None }
}

fn content_word(tokens: &[Token], at: usize) -> Draft {
    let (token, mut draft) = (&tokens[at], Draft::new(tokens, at));
    if let Some((conjugation, _)) = token.inflection.split_once(',') {
        draft.class.paradigm = (atom(conjugation) % 255) as u8 + 1;
        draft.class.sense = if tails::is_command(token) { sense("!") } else { 0 };
        draft.class.pos = if has_tag(token, "動詞") { Pos::Verb } else { token.pos };
    }
    if is_listed("ない 無い", &token.lemma) {
        // ない is the plain form of ありません.
        (draft.lemma, draft.class.pos, draft.class.marks) = ("ある".to_owned(), Pos::Verb, Marks::NEGATIVE);
    } else if is_listed(INTERROGATIVES, &token.form) {
        draft.class.marks = Marks::INTERROGATIVE;
    } else if token.tag.contains("ナイ形容詞語幹") && tokens.get(at + 1).is_some_and(|next| next.lemma == "ない")
    {
        draft.class.pos = Pos::Adj;
    }
    draft
}

/// Sorts the function words into the copula, auxiliaries and connectors.
fn read_tail(tokens: &[Token], phrase: &mut Phrase, drafts: &mut Vec<Draft>) {
    let tail = &tokens[phrase.tail.clone()];
    let is_root = phrase.tail.end == tokens.len();
    let copula = if phrase.stem == Stem::Nominal { tails::copula(tail) } else { None };
    let is_final = |token: &&Token| token.tag.contains("終助詞") || token.kind == TokenKind::Punctuation;
    let inner = match (phrase.stem, copula) {
        (Stem::Nominal, None) if is_root => tail.len() - tail.iter().rev().take_while(is_final).count()..tail.len(),
        (Stem::Nominal, None) => 0..0,
        _ if is_root => copula.unwrap_or(0)..tail.len(),
        _ => copula.unwrap_or(0)..tail.len() - tail.iter().rev().take_while(|token| tails::connects(token)).count(),
    };
    for (index, at) in phrase.tail.clone().enumerate() {
        let mut draft = Draft { head: Some(phrase.top()), ..Draft::new(tokens, at) };
        draft.class.pos = Pos::X;
        draft.class.part = if tokens[at].kind == TokenKind::Punctuation {
            Part::Punctuation
        } else if inner.contains(&index) {
            tails::interpret(&mut draft, tail, index, &tokens[at - 1]);
            Part::Inner
        } else {
            Part::Connector
        };
        if copula == Some(index) {
            (draft.lemma, draft.class.pos, draft.class.part, draft.head) =
                (COPULA.to_owned(), Pos::Aux, Part::Head, None);
            (drafts[phrase.head].head, drafts[phrase.head].role) = (Some(drafts.len()), Role::Complement);
            phrase.copula = Some(drafts.len());
        }
        drafts.push(draft);
    }
}

fn role(tokens: &[Token], drafts: &[Draft], phrase: &Phrase, is_under_noun: bool, is_same_chunk: bool) -> Role {
    let top = phrase.top();
    let members = || drafts[top..].iter().take_while(|draft| draft.tokens.end <= phrase.tokens.end);
    let connector: String =
        members().filter(|draft| draft.class.part == Part::Connector).map(|draft| &*draft.form).collect();
    let (pos, head) = (drafts[top].class.pos, &tokens[drafts[top].tokens.start]);
    if phrase.stem == Stem::Nominal && phrase.copula.is_none() {
        return match connector.as_str() {
            _ if pos == Pos::Det => Role::Determiner,
            "の" if pos == Pos::Pron => Role::Determiner,
            _ if matches!(pos, Pos::Adv | Pos::Cconj | Pos::Intj) && connector != "の" => Role::Adverb,
            "" if is_same_chunk && is_under_noun => Role::Compound,
            "" | "は" | "も" if head.tag.contains("副詞可能") => Role::Adverb,
            "" if pos == Pos::Num => Role::Adverb,
            "" | "は" | "も" | "って" => Role::Subject,
            _ if connector.ends_with('が') => Role::Subject,
            _ if connector.ends_with('を') => Role::Object,
            "と" | "や" | "か" | "という" | "のような" if is_under_noun => Role::Modifier,
            _ if connector.ends_with('の') => Role::Modifier,
            _ => Role::Oblique,
        };
    }
    let last = members()
        .take_while(|draft| !draft.class.part.is_outer())
        .last()
        .map_or(head, |last| &tokens[last.tokens.start]);
    let is_final_form = last.inflection.contains("基本形") || last.inflection.contains("命令");
    let is_adjective = pos == Pos::Adj && members().all(|draft| draft.class.part != Part::Inner);
    match connector.as_str() {
        "" if is_same_chunk && is_under_noun && head.inflection.is_empty() => Role::Compound,
        "" | "な" | "の" if is_adjective && is_under_noun && !last.inflection.contains("連用") => Role::Modifier,
        "" | "に" if is_adjective && !is_final_form => Role::Adverb,
        "は" | "が" if is_adjective && head.inflection.is_empty() => Role::Subject,
        "を" if is_adjective && head.inflection.is_empty() => Role::Object,
        "" | "な" | "という" | "ような" | "ための" if is_under_noun && (is_final_form || connector == "な") => {
            Role::Relative
        }
        _ if is_final_form => Role::Clause,
        _ => Role::Infinitive,
    }
}

/// A clause that ends in "when" or "because" modifies a predicate, though the parser may have given it to a noun.
fn raise_clauses(drafts: &mut [Draft]) {
    for word in 0..drafts.len() {
        let is_adverbial =
            drafts[word].class.part == Part::Connector && is_listed("時 とき ので けど", &drafts[word].form);
        let Some(clause) = drafts[word].head.filter(|&clause| is_adverbial && drafts[clause].role == Role::Clause)
        else {
            continue;
        };
        let is_noun = |&above: &usize| matches!(drafts[above].class.pos, Pos::Noun | Pos::Pron | Pos::Propn);
        let predicate =
            std::iter::successors(drafts[clause].head, |&above| drafts[above].head).find(|above| !is_noun(above));
        drafts[clause].head = predicate.or(drafts[clause].head);
    }
}

/// A topic belongs to the main clause. The parser, which learnt from long written sentences, often gives it to the nearest.
fn raise_topic(drafts: &mut [Draft], root: usize) {
    let is_topic = |at: usize| {
        let is_marked = drafts[at + 1..].iter().take_while(|next| next.head == Some(at)).any(|next| next.form == "は");
        drafts[at].class.part == Part::Head && drafts[at].role == Role::Subject && is_marked
    };
    let Some(topic) = (0..drafts.len()).find(|&at| is_topic(at)) else { return };
    let has_own = (0..drafts.len()).any(|at| drafts[at].head == Some(root) && is_topic(at));
    // What the speaker thinks has a topic of its own, and so has a clause that is joined with "but" or "so".
    let is_opinion = is_listed("思う 考える 知る 分かる わかる 聞く 願う 信じる", &drafts[root].lemma);
    let keeps_topic = |clause: usize| {
        let mut connectors =
            drafts.iter().filter(|word| word.head == Some(clause) && word.class.part == Part::Connector);
        drafts[clause].role == Role::Clause
            && connectors.any(|word| {
                is_listed("が けど けれど し から ので", &word.form)
                    || is_opinion && is_listed("と って か", &word.form)
            })
    };
    if !has_own
        && !std::iter::successors(drafts[topic].head, |&above| drafts[above].head).any(keeps_topic)
        && topic != root
    {
        drafts[topic].head = Some(root);
    }
}

/// Gives トムは学生？ the copula that it leaves unsaid, so that it matches トムは学生ですか.
fn supply_copula(drafts: &mut Vec<Draft>, last: &Phrase) {
    let is_child = |draft: &Draft| draft.head == Some(last.head);
    if !drafts.iter().any(|draft| is_child(draft) && draft.class.part == Part::Head && draft.role == Role::Subject) {
        return;
    }
    let is_final = |draft: &Draft| draft.class.part == Part::Inner && last.tail.contains(&draft.tokens.start);
    let at = drafts.iter().find(|draft| is_final(draft)).map_or(last.tail.end, |first| first.tokens.start);
    let copula = drafts.len();
    for draft in drafts.iter_mut().filter(|draft| is_child(draft)) {
        let is_of_clause = draft.class.part == Part::Head && !draft.role.is_adnominal() && draft.role != Role::Relative;
        if is_of_clause || is_final(draft) {
            draft.head = Some(copula);
        }
    }
    (drafts[last.head].head, drafts[last.head].role) = (Some(copula), Role::Complement);
    drafts.push(Draft::unsaid(COPULA, Pos::Aux, at));
}
