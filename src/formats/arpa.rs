//! ARPA back-off language models, as SRILM and KenLM read and write them.

use std::f32::consts::LN_10;

use super::Fault;
use super::escape::{escape, unescape};
use crate::lm::{Entry, LanguageModel, Symbol};
use crate::text::Vocabulary;

const MAX_ORDER: usize = 16;
const MARKERS: [(&str, Symbol); 3] = [("<unk>", Symbol::UNKNOWN), ("<s>", Symbol::START), ("</s>", Symbol::END)];

/// `model` as the text of an ARPA file.
pub fn write(model: &LanguageModel) -> String {
    let words: Vec<_> = model.vocabulary().words().map(escape).collect();
    let spell = |symbol: &Symbol| match symbol.word() {
        Some(word) => words[word.index()].as_str(),
        None => MARKERS.iter().find(|marker| marker.1 == *symbol).map_or("<unk>", |marker| marker.0),
    };
    let entries = model.entries();
    let orders: Vec<_> = entries.chunk_by(|a, b| a.symbols.len() == b.symbols.len()).collect();
    let mut text = "\\data\\\n".to_owned();
    for (order, entries) in (1..).zip(&orders) {
        text += &format!("ngram {order}={}\n", entries.len());
    }
    for (order, entries) in (1..).zip(&orders) {
        text += &format!("\n\\{order}-grams:\n");
        for entry in *entries {
            let ngram = entry.symbols.iter().map(spell).collect::<Vec<_>>().join(" ");
            let backoff = if entry.backoff == 0.0 || order == orders.len() {
                String::new()
            } else {
                format!("\t{}", entry.backoff / LN_10)
            };
            text += &format!("{}\t{ngram}{backoff}\n", (entry.log_prob / LN_10).min(0.0));
        }
    }
    text + "\n\\end\\\n"
}

/// Reads the text of an ARPA file. Its weights are rounded to 8 bits.
pub fn parse(text: &str) -> Result<LanguageModel, Fault> {
    let mut lines = (1..).zip(text.lines().map(str::trim_ascii)).filter(|(_, line)| !line.is_empty());
    if !lines.any(|(_, line)| line == "\\data\\") {
        return Err(Fault::syntax(1, "there is no \\data\\ line. Name an ARPA text file, not a binary model"));
    }
    let (mut vocabulary, mut entries) = (Vocabulary::default(), Vec::new());
    let (mut declared, mut order) = (0_usize, 0);
    for (number, line) in lines {
        let refuse = |reason: &str| Fault::syntax(number, reason);
        if line == "\\end\\" {
            if entries.len() != declared {
                return Err(refuse(&format!(
                    "the header promises {declared} n-grams but there are {}. Write the model again",
                    entries.len()
                )));
            }
            return Ok(LanguageModel::from_entries(vocabulary, entries));
        } else if let Some(heading) = line.strip_prefix('\\').and_then(|line| line.strip_suffix("-grams:")) {
            let valid = heading.parse().ok().filter(|order| (1..=MAX_ORDER).contains(order));
            order = valid.ok_or_else(|| refuse(&format!("the order must be from 1 to {MAX_ORDER}")))?;
        } else if order == 0 {
            let count = line.strip_prefix("ngram").and_then(|line| line.split_once('=')?.1.trim().parse().ok());
            declared = declared.saturating_add(count.ok_or_else(|| refuse("expected `ngram N=COUNT`"))?);
        } else {
            let expected =
                || refuse(&format!("expected a log probability, {order} words and perhaps a back-off weight"));
            entries.push(entry(line, order, &mut vocabulary).ok_or_else(expected)?);
        }
    }
    Err(Fault::syntax(text.lines().count(), "the file is cut short: it has no \\end\\ line. Write or copy it again"))
}

fn entry(line: &str, order: usize, vocabulary: &mut Vocabulary) -> Option<Entry> {
    let weight = |field: &str| field.parse::<f32>().ok().filter(|weight| !weight.is_nan()).map(|weight| weight * LN_10);
    let mut fields = line.split_ascii_whitespace();
    let log_prob = weight(fields.next()?)?;
    let mut symbol = |word: &str| match MARKERS.iter().find(|marker| marker.0 == word) {
        Some(marker) => marker.1,
        None if word == "<UNK>" => Symbol::UNKNOWN,
        None => Symbol::of(vocabulary.intern(&unescape(word))),
    };
    let symbols: Vec<_> = fields.by_ref().take(order).map(&mut symbol).collect();
    let backoff = fields.next().map_or(Some(0.0), weight)?;
    (symbols.len() == order && fields.next().is_none()).then_some(Entry { symbols, log_prob, backoff })
}
