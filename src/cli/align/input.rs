//! Reads the pairs line for line: whatever is wrong with one, it keeps its place.

use std::io::{IsTerminal, Read};
use std::path::Path;

use anyhow::{Context, ensure};
use rayon::prelude::*;
use taiyaku::formats::{decode, read_lines, read_text};
use taiyaku::lexicon::transfer::Unit;
use taiyaku::pack::Store;
use taiyaku::text::{Bitext, Corpus, load_language};

use super::Align;

const MOST_LINES_NAMED: usize = 10;

pub fn read_pairs(command: &Align, store: &Store) -> anyhow::Result<Bitext> {
    let encoding = command.encoding.encoding.as_ref();
    let text = match command.input.as_deref().filter(|path| *path != Path::new("-")) {
        Some(path) => read_text(path, encoding)?.text,
        None => {
            ensure!(!std::io::stdin().is_terminal(), "there is no input. Name a file with --input, or pipe one in");
            let mut bytes = Vec::new();
            std::io::stdin().read_to_end(&mut bytes).context("cannot read standard input")?;
            decode(&bytes, "standard input", encoding)?.text
        }
    };
    let lines: Vec<_> = text.lines().collect();
    let count = |separator| lines.iter().filter(|line| line.contains(separator)).count();
    let separators = if count("\t") > count("|||") { ["\t", "|||"] } else { ["|||", "\t"] };
    let pairs: Vec<_> = lines
        .iter()
        .map(|line| fields(line, separators))
        .map(|mut fields| Some([fields.next()?, fields.next()?]))
        .collect();
    let unread: Vec<_> = (0..lines.len()).filter(|&at| pairs[at].is_none() && !lines[at].trim().is_empty()).collect();
    ensure!(
        unread.is_empty() || pairs.iter().any(Option::is_some),
        "no line of the input has two sides. Separate them with ||| or a tab; `taiyaku convert` rewrites other formats"
    );
    warn("no ||| or tab, so no links", &unread);
    let has_more = |&at: &usize| fields(lines[at], separators).skip(2).any(|field| !field.trim().is_empty());
    warn("more than two fields. The first two are aligned", &(0..lines.len()).filter(has_more).collect::<Vec<_>>());

    let side = |side: usize, code: &str| -> anyhow::Result<Corpus> {
        let sentences: Vec<_> = pairs.iter().map(|pair| pair.map_or("", |pair| pair[side])).collect();
        if command.tokenized {
            // Only ASCII spaces separate words: segmenters keep an ideographic space as a word.
            return Ok(Corpus::new(sentences.iter().map(|sentence| sentence.split_ascii_whitespace())));
        }
        let language = load_language(code, store)?;
        let forms = |sentence: &&str| language.tokenize(sentence).into_iter().map(|token| token.form).collect();
        Ok(Corpus::new(sentences.par_iter().map(forms).collect::<Vec<Vec<_>>>()))
    };
    Ok(Bitext { source: side(0, &command.from)?, target: side(1, &command.to)? })
}

/// The fields of a line, by the first of `separators` that it has.
fn fields<'a>(line: &'a str, [usual, other]: [&'static str; 2]) -> impl Iterator<Item = &'a str> {
    line.split(if line.contains(usual) { usual } else { other })
}

/// The lines of a file that has one for each of so many pairs, less any blank ones beyond the last.
pub fn read_line_for_each(path: &Path, pairs: usize) -> anyhow::Result<Vec<String>> {
    let mut lines = read_lines(path, None)?;
    while lines.len() > pairs && lines.pop_if(|last| last.trim().is_empty()).is_some() {}
    Ok(lines)
}

pub fn read_candidates(path: &Path, pairs: usize) -> anyhow::Result<Vec<Vec<Unit>>> {
    let (lines, name) = (read_line_for_each(path, pairs)?, path.display());
    ensure!(
        lines.len() == pairs,
        "{name} has {} lines and the input {pairs}. Give one for each pair, blank if need be",
        lines.len()
    );
    let read =
        |(at, line): (usize, &String)| Unit::parse_line(line).with_context(|| format!("{name}, line {}", at + 1));
    lines.iter().enumerate().map(read).collect()
}

pub fn report_long_pairs(bitext: &Bitext, limit: usize) {
    let long: Vec<_> =
        (0..bitext.len()).filter(|&at| bitext.pair(at).0.len().max(bitext.pair(at).1.len()) > limit).collect();
    warn(&format!("too long (over {limit} words on a side), so no links. Split such pairs into sentences"), &long);
}

/// Names the lines with these indexes, if there are any, and what is wrong with them.
pub fn warn(fault: &str, indexes: &[usize]) {
    let named: Vec<_> = indexes.iter().take(MOST_LINES_NAMED).map(|at| (at + 1).to_string()).collect();
    match indexes.len() {
        0 => {}
        1 => eprintln!("warning: line {}: {fault}", named[0]),
        2..=MOST_LINES_NAMED => eprintln!("warning: lines {}: {fault}", named.join(", ")),
        count => eprintln!("warning: lines {} and {} more: {fault}", named.join(", "), count - MOST_LINES_NAMED),
    }
}
