//! Finds the two columns of a table that hold the wanted languages.

use super::table::{Row, Table, unguarded, usual_width};
use super::{Pairs, ReadOptions, SkipReason, languages};
use crate::formats::Fault;

/// A header is looked for in this many rows, below any titles.
const HEADER_ROWS: usize = 8;
const MAX_COLUMNS: usize = 100;
const SOURCE_NAMES: &str =
    "source src original term sentence text word phrase front from 原文 原語 用語 単語 翻訳元 ソース";
const TARGET_NAMES: &str =
    "target tgt trg translation translated meaning definition back to 訳文 訳語 訳 翻訳 対訳 意味 翻訳先 ターゲット";

/// What a header cell says its column is.
#[derive(PartialEq, Eq)]
enum Heading {
    Language(String),
    Source,
    Target,
    Other,
}

struct Header {
    line: usize,
    width: usize,
    /// The source and target columns, if the header says which they are.
    columns: Option<(usize, usize)>,
}

pub(super) fn read(table: &Table<'_>, options: &ReadOptions, pairs: &mut Pairs) -> Result<(), Fault> {
    let sample = table.sample();
    let header = find_header(&sample, options)?;
    let header_line = header.as_ref().map_or(0, |header| header.line);
    let body = &sample[sample.partition_point(|row| row.line <= header_line)..];
    let width = header.as_ref().map_or_else(|| usual_width(body), |header| header.width);
    let (source, target) = header.and_then(|header| header.columns).unwrap_or_else(|| guess_columns(body, options));
    for row in table.rows().filter(|row| row.line != header_line) {
        let is_comment = row.text(0).starts_with("# ") && (row.width() == 1 || row.line == 1);
        if row.line < header_line || is_comment {
            pairs.skip(row.line, SkipReason::Title);
        } else if row.width() > width && table.separator_is_punctuation() {
            pairs.skip(row.line, SkipReason::ExtraFields);
        } else {
            // Exports have a header. In a bare corpus an apostrophe is a quotation mark.
            let text = |column| if header_line > 0 { unguarded(row.text(column)) } else { row.text(column) };
            pairs.add(row.line, text(source), text(target), options);
        }
    }
    Ok(())
}

fn find_header(rows: &[Row<'_>], options: &ReadOptions) -> Result<Option<Header>, Fault> {
    let wanted = [&options.source, &options.target].map(|tag| languages::code(tag));
    // Once there have been two full rows, the data has begun.
    let mut full_rows = 0;
    for row in rows.iter().take(HEADER_ROWS) {
        let headings: Vec<_> = row.cells.iter().take(MAX_COLUMNS).map(|cell| heading(cell.text(), &wanted)).collect();
        let column = |wanted: Heading| headings.iter().position(|heading| *heading == wanted);
        let header = |columns| Ok(Some(Header { line: row.line, width: row.cells.len(), columns }));
        let [source, target] = wanted.clone().map(|code| column(Heading::Language(code)));
        let mut found: Vec<_> = headings
            .iter()
            .filter_map(|heading| if let Heading::Language(code) = heading { Some(code.as_str()) } else { None })
            .collect();
        found.dedup();
        // Tatoeba's own export has language codes on every row.
        let repeats = rows.iter().any(|other| {
            other.line > row.line
                && [source, target].iter().flatten().any(|&at| other.text(at) == row.text(at) && other.width() > 2)
        });
        let roles = column(Heading::Source).zip(column(Heading::Target));
        match (source.zip(target), roles) {
            _ if repeats => return Ok(None),
            (Some((source, target)), _) if source != target => return header(Some((source, target))),
            (_, Some(roles)) => return header(Some(roles)),
            _ if found.len() > 1 && wanted[0].is_empty() => return header(None),
            _ if found.len() > 1 => return Err(Fault::Languages { wanted: wanted.join("-"), found: found.join(", ") }),
            _ if found.len() == 1 && column(Heading::Source).or(column(Heading::Target)).is_some() => {
                return header(None);
            }
            _ => {}
        }
        full_rows += usize::from(row.width() > 1);
        if full_rows > 2 {
            break;
        }
    }
    Ok(None)
}

/// Reads `ja`, `en-US`, `English`, `Source text`, `text_ja` or `Target (English)`.
fn heading(cell: &str, wanted: &[String; 2]) -> Heading {
    let is_listed = |list: &str, word: &str| list.split(' ').any(|listed| listed == word);
    if cell.len() > 40 || cell.ends_with(['.', '?', '!', '。']) {
        return Heading::Other;
    }
    let lower = cell.to_lowercase();
    let words: Vec<_> = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let language = |word: &str| {
        languages::known(word).map(str::to_owned).or_else(|| wanted.iter().find(|code| *code == word).cloned())
    };
    let is_role = |word: &&str| is_listed(SOURCE_NAMES, word) || is_listed(TARGET_NAMES, word);
    let named: Vec<_> = words.iter().filter(|word| !is_role(word)).collect();
    match named.as_slice() {
        [] if words.iter().any(|word| is_listed(TARGET_NAMES, word)) => Heading::Target,
        [] if !words.is_empty() => Heading::Source,
        [name] => language(name).map_or(Heading::Other, Heading::Language),
        [name, region, ..]
            if **region != "id" && lower.contains(['-', '_', '(']) && (region.len() <= 4 || lower.contains('(')) =>
        {
            language(name).map_or(Heading::Other, Heading::Language)
        }
        _ => Heading::Other,
    }
}

/// The first columns of running text that are in the right scripts, in the order of the file.
fn guess_columns(rows: &[Row<'_>], options: &ReadOptions) -> (usize, usize) {
    let column = |at: usize| rows.iter().map(|row| row.text(at)).filter(|text| !text.is_empty()).collect::<Vec<_>>();
    let width = usual_width(rows).min(MAX_COLUMNS);
    let texts: Vec<_> = (0..width).map(|at| (at, column(at))).filter(|(_, cells)| is_running_text(cells)).collect();
    let fitting = |code: &str, taken: Option<usize>| {
        texts.iter().find(|(at, cells)| Some(*at) != taken && languages::fit(code, cells) > 0.5).map(|(at, _)| *at)
    };
    let source = fitting(&options.source, None);
    match (source.zip(fitting(&options.target, source)), texts.as_slice()) {
        (Some((source, target)), _) => (source.min(target), source.max(target)),
        (None, [first, second, ..]) => (first.0, second.0),
        _ => (0, 1),
    }
}

/// False for a column of numbers, identifiers or language codes.
fn is_running_text(cells: &[&str]) -> bool {
    let is_identifier = |cell: &&&str| {
        let has_mark = cell.trim_end_matches('.').contains(|c: char| c.is_ascii_digit() || c == '_' || c == '.');
        !cell.contains(char::is_alphabetic) || cell.is_ascii() && !cell.contains(' ') && has_mark
    };
    let is_constant_code =
        cells.iter().all(|cell| *cell == cells[0] && cell.len() <= 3 && languages::known(cell).is_some());
    cells.iter().filter(is_identifier).count() * 2 < cells.len() && !is_constant_code
}
