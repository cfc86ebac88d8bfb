//! Moses's text phrase tables and n-best lists.

use super::Fault;
use super::escape::{join, unescape};
use crate::phrase::{MAX_PHRASE_LEN, PhraseEntry, PhraseScores, PhraseTable, TargetPhrase, Words, linked_positions};
use crate::text::Vocabulary;
use crate::translator::Rendering;

/// `table` as the text of a Moses phrase table, sorted as Moses's binarisers need.
///
/// The scores are p(f|e), lex(f|e), p(e|f) and lex(e|f). Pairs that drop their source are left out,
/// since Moses has no empty phrases.
pub fn write_phrase_table(table: &PhraseTable) -> String {
    let line = |PhraseEntry { source, target }: PhraseEntry| {
        let spell = |words: &Words, vocabulary: &Vocabulary| join(words.iter().map(|&word| vocabulary.word(word)));
        let PhraseScores { forward, backward, lexical_forward, lexical_backward } = target.scores;
        let scores = [backward, lexical_backward, forward, lexical_forward].map(|score| format!("{:.5e}", score.exp()));
        let links = target
            .links
            .iter()
            .enumerate()
            .flat_map(|(to, &bits)| linked_positions(bits).map(move |from| format!("{from}-{to}")));
        format!(
            "{} ||| {} ||| {} ||| {} ||| 0 0 {}\n",
            spell(&source, table.source_vocabulary()),
            spell(&target.words, table.target_vocabulary()),
            scores.join(" "),
            links.collect::<Vec<_>>().join(" "),
            target.count
        )
    };
    let mut lines: Vec<_> = table.unpack().into_iter().filter(|pair| !pair.target.words.is_empty()).map(line).collect();
    lines.sort_unstable();
    lines.concat()
}

/// Reads the text of a Moses phrase table. Its scores are rounded to 8 bits.
pub fn parse_phrase_table(text: &str) -> Result<PhraseTable, Fault> {
    parse_with(text, Default::default())
}

/// Like [`parse_phrase_table`], but the words of `old` keep their ids, so that its feature models can serve again.
pub fn parse_successor(text: &str, old: &PhraseTable) -> Result<PhraseTable, Fault> {
    parse_with(text, [old.source_vocabulary().clone(), old.target_vocabulary().clone()])
}

fn parse_with(text: &str, mut vocabularies: [Vocabulary; 2]) -> Result<PhraseTable, Fault> {
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    let pairs = lines
        .map(|(number, line)| phrase_pair(line, &mut vocabularies).map_err(|reason| Fault::syntax(number, reason)));
    let pairs = pairs.collect::<Result<Vec<_>, _>>()?;
    if pairs.is_empty() {
        return Err(Fault::syntax(1, "the phrase table is empty"));
    }
    let [source, target] = vocabularies;
    Ok(PhraseTable::from_entries(source, target, pairs, 8))
}

fn phrase_pair(line: &str, vocabularies: &mut [Vocabulary; 2]) -> Result<PhraseEntry, String> {
    let mut fields = line.split("|||").map(str::split_ascii_whitespace);
    let [source, words] = vocabularies.each_mut().map(|vocabulary| {
        fields.next().into_iter().flatten().map(|word| vocabulary.intern(&unescape(word))).collect::<Words>()
    });
    let probability = |field: &str| field.parse::<f32>().ok().filter(|p| p.is_finite() && *p >= 0.0).map(f32::ln);
    let scores: Option<Vec<_>> = fields.next().into_iter().flatten().take(4).map(probability).collect();
    let Some(&[backward, lexical_backward, forward, lexical_forward]) = scores.as_deref() else {
        return Err("expected `source ||| target ||| four probabilities`".to_owned());
    };
    if source.is_empty() || source.len().max(words.len()) > MAX_PHRASE_LEN {
        return Err(format!("a phrase must have from 1 to {MAX_PHRASE_LEN} words"));
    }
    let mut links = smallvec::smallvec![0_u32; words.len()];
    // Old tables have their counts where new ones have links.
    for link in fields.next().into_iter().flatten().filter(|link| link.contains('-') && !link.contains('e')) {
        let positions =
            link.split_once('-').and_then(|(from, to)| from.parse::<usize>().ok().zip(to.parse::<usize>().ok()));
        let inside = positions.filter(|&(from, to)| from < source.len() && to < words.len());
        let (from, to) = inside.ok_or_else(|| format!("the link {link:.20} does not join two words of the pair"))?;
        links[to] |= 1 << from;
    }
    let count = fields
        .next()
        .and_then(|mut counts| counts.nth(2)?.parse::<f32>().ok())
        .map_or(1, |count| count.round().max(1.0) as u32);
    let scores = PhraseScores { forward, backward, lexical_forward, lexical_backward };
    Ok(PhraseEntry { source, target: TargetPhrase { words, links, scores, count } })
}

/// The lines of a Moses n-best list for the sentence numbered `id`, with word links as the last field.
pub fn write_nbest(id: usize, renderings: &[Rendering]) -> String {
    let line = |rendering: &Rendering| {
        let words = join(rendering.words.iter().map(|word| word.form.as_str()));
        let features = rendering
            .features
            .iter()
            .map(|feature| format!("{}= {}", feature.name.replace([' ', '='], "-"), feature.value));
        let links = rendering.links.pairs().map(|(source, target)| format!("{source}-{target}"));
        let (features, links) = (features.collect::<Vec<_>>().join(" "), links.collect::<Vec<_>>().join(" "));
        format!("{id} ||| {words} ||| {features} ||| {} ||| {links}\n", rendering.score)
    };
    renderings.iter().map(line).collect()
}
