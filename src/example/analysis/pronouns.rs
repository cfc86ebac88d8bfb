//! Estimates the subjects that Japanese leaves unsaid, from modality and subject case (section 2.2).

use super::word::sense;
use super::{Draft, Marks, Part, Role, body_len, is_listed};
use crate::text::{Pos, Token};

/// Predicates whose が marks what is felt, wanted or had. The one who feels is the real subject.
const EXPERIENCES: &str = "好き 大好き 嫌い 大嫌い 痛い 欲しい ほしい 怖い 必要 上手 下手 得意 苦手 分かる わかる できる 出来る 要る 見える 聞こえる \
                           ある する 空く すく 渇く つく 立つ 悪い";
/// Adjectives that tell of the speaker rather than of a thing.
const FEELINGS: &str = "好き 大好き 嫌い 大嫌い 痛い 欲しい ほしい 怖い 嬉しい うれしい 悲しい 寂しい 眠い 忙しい 幸せ 残念 元気 得意 苦手";
/// Keeps a sentence's nodes within what the search can hold.
const MOST_INSERTED: usize = 3;

/// Adds a pronoun under each finite predicate that has no subject.
pub(super) fn insert(drafts: &mut Vec<Draft>, tokens: &[Token]) {
    let asks = tokens[body_len(tokens)..].iter().any(|mark| mark.form.contains('?'));
    let subjects = (0..drafts.len()).rev().filter_map(|predicate| {
        let pronoun = estimate(drafts, predicate, asks)?;
        let ancestry = |draft: usize| std::iter::successors(Some(draft), |&draft| drafts[draft].head);
        let first = (0..drafts.len()).find(|&draft| ancestry(draft).any(|above| above == predicate))?;
        let unsaid = Draft::unsaid(pronoun, Pos::Pron, drafts[first].tokens.start);
        Some(Draft { head: Some(predicate), role: Role::Subject, ..unsaid })
    });
    let subjects: Vec<Draft> = subjects.take(MOST_INSERTED).collect();
    drafts.extend(subjects);
}

fn estimate(drafts: &[Draft], predicate: usize, sentence_asks: bool) -> Option<&'static str> {
    let head = &drafts[predicate];
    if head.class.part != Part::Head || !matches!(head.class.pos, Pos::Verb | Pos::Adj | Pos::Aux) {
        return None;
    }
    let under = |owner: usize| drafts.iter().enumerate().filter(move |(_, draft)| draft.head == Some(owner));
    let connector = |owner: usize| -> String {
        under(owner).filter(|(_, word)| word.class.part == Part::Connector).map(|(_, word)| &*word.form).collect()
    };
    let is_finite = match head.role {
        Role::Root => true,
        Role::Clause => !is_listed("のは のが ことは ことが ように ために のに", &connector(predicate)),
        Role::Infinitive => is_listed("ば たら だら ても", &connector(predicate)),
        _ => false,
    };
    let own = || under(predicate).map(|(_, word)| word).filter(|word| word.class.part == Part::Inner).chain([head]);
    let has = |name: &str| own().any(|word| word.class.sense == sense(name));
    let is_experience = is_listed(EXPERIENCES, &head.lemma) || has("たい") || has("できる");
    let is_subject = |(child, draft): (usize, &Draft)| match (draft.class.part, draft.role) {
        (Part::Head, Role::Subject) => !is_experience || connector(child) != "が",
        (Part::Head, Role::Clause) => is_listed("のは ことは", &connector(child)),
        _ => false,
    };
    if !is_finite || under(predicate).any(is_subject) {
        return None;
    }
    let asks = head.role == Role::Root && sentence_asks || own().any(|word| word.class.marks.has(Marks::QUESTION));
    let is_about_thing = head.class.pos != Pos::Verb && !is_listed(FEELINGS, &head.lemma);
    Some(match () {
        () if has("!") || has("ください") || has("ほう") || has("べし") || has("くれる") && asks => {
            "(あなた)"
        }
        () if has("う") => "(私たち)",
        () if has("いい") => "(私)",
        () if is_about_thing => "(それ)",
        () if asks => "(あなた)",
        () => "(私)",
    })
}
