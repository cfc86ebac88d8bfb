//! Rows of cells, with the separator and the quoting found from the text.
//!
//! A general CSV parser would not do: corpora in TSV are not quoted, yet their sentences start with
//! quotation marks, which such a parser drops or lets swallow the rows that follow.

use std::borrow::Cow;

use super::Format;
use crate::pack::Arrange;

const SAMPLE_ROWS: usize = 300;
/// A spreadsheet runs a cell that starts with one of these.
pub(super) const FORMULA_STARTS: [char; 10] = ['=', '+', '-', '@', '＝', '＋', '－', '＠', '\t', '\r'];

/// Text that is known to be in columns.
#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    text: &'a str,
    first_line: usize,
    separator: &'static str,
    is_quoted: bool,
}

pub(super) struct Row<'a> {
    pub line: usize,
    pub cells: Vec<Cell<'a>>,
}

pub(super) struct Cell<'a> {
    text: Cow<'a, str>,
    was_quoted: bool,
}

impl Cell<'_> {
    pub fn text(&self) -> &str {
        self.text.trim()
    }
}

/// `text` less the apostrophe that kept a spreadsheet from running it.
pub(super) fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| rest.trim_start_matches('\'').starts_with(FORMULA_STARTS)).unwrap_or(text)
}

impl Row<'_> {
    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", Cell::text)
    }

    /// The number of cells up to the last that is not empty.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.text().is_empty()).map_or(0, |last| last + 1)
    }
}

impl<'a> Table<'a> {
    pub fn detect(text: &'a str, hint: Option<Format>) -> Self {
        let with = |separator| Self { text, first_line: 1, separator, is_quoted: separator != "|||" };
        let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
        let declared = first.trim_matches('"').strip_prefix("sep=");
        if let Some(separator) = [",", ";", "\t", "|"].into_iter().find(|&separator| declared == Some(separator)) {
            return Self { text: rest, first_line: 2, ..with(separator) };
        }
        if let Some(table) = [",", ";"].map(with).into_iter().find(Self::quotes_other_separators) {
            return table;
        }
        // Sentences are full of commas but seldom hold tabs or bars, so those count for more.
        let candidates =
            [("|", 8), (",", if hint == Some(Format::Csv) { 11 } else { 10 }), (";", 12), ("|||", 30), ("\t", 31)];
        let scored = candidates.map(|(separator, weight)| (with(separator).regularity() * weight, separator));
        let best = scored.into_iter().max_by_key(|&(score, _)| score).map_or("\t", |(_, separator)| separator);
        let table = with(best);
        Self { is_quoted: table.is_quoted && (best != "\t" || table.is_from_spreadsheet()), ..table }
    }

    /// Whether a stray separator in a sentence is likely.
    pub fn separator_is_punctuation(&self) -> bool {
        matches!(self.separator, "," | ";")
    }

    /// The rows that are not blank.
    pub fn rows(&self) -> impl Iterator<Item = Row<'a>> {
        let mut rest = *self;
        std::iter::from_fn(move || rest.take_row()).filter(|row| row.width() > 0)
    }

    pub fn sample(&self) -> Vec<Row<'a>> {
        self.rows().take(SAMPLE_ROWS).collect()
    }

    /// Whether the rows are regular, and have tabs or bars only inside quoted cells.
    fn quotes_other_separators(&self) -> bool {
        let rows = self.sample();
        let mut holders =
            rows.iter().flat_map(|row| &row.cells).filter(|cell| cell.text.contains(['\t', '|'])).peekable();
        rows.len() > 1
            && holders.peek().is_some()
            && holders.all(|cell| cell.was_quoted)
            && rows.iter().all(|row| row.cells.len() > 1)
    }

    /// High if many rows have the same number of cells, and that is two or more.
    fn regularity(&self) -> usize {
        let rows = self.sample();
        let width = usual_width(&rows);
        let is_clean = |row: &Row<'_>| row.cells.iter().all(|cell| cell.was_quoted || !cell.text.contains('"'));
        let score = |row: &Row<'_>| 2 + usize::from(row.cells.len() == width) + usize::from(is_clean(row));
        rows.iter().filter(|row| row.cells.len() > 1).map(score).sum::<usize>() * 1000 / rows.len().max(1)
    }

    /// Whether the quotation marks are a spreadsheet's quoting rather than part of the sentences.
    fn is_from_spreadsheet(&self) -> bool {
        let (mut is_needed, mut all_quoted) = (false, true);
        let (mut commas_quoted, mut only_commas_quoted) = (true, true);
        for cell in self.rows().flat_map(|row| row.cells).filter(|cell| !cell.text.is_empty()) {
            if !cell.was_quoted && cell.text.contains('"') {
                return false;
            }
            is_needed |= cell.was_quoted && cell.text.contains(['"', '\n', '\t']);
            all_quoted &= cell.was_quoted || !cell.text.contains(char::is_alphabetic);
            commas_quoted &= cell.was_quoted || !cell.text.contains([',', '「']);
            only_commas_quoted &= !cell.was_quoted || cell.text.contains(',');
        }
        is_needed || all_quoted || commas_quoted && only_commas_quoted
    }

    fn take_row(&mut self) -> Option<Row<'a>> {
        if self.text.is_empty() {
            return None;
        }
        let mut row = Row { line: self.first_line, cells: Vec::new() };
        loop {
            row.cells.push(self.take_quoted().unwrap_or_else(|| self.take_plain()));
            let Some(rest) = self.text.strip_prefix(self.separator) else { break };
            self.text = rest;
        }
        self.text = self.text.strip_prefix('\n').unwrap_or(self.text);
        self.first_line += 1;
        Some(row)
    }

    fn take_plain(&mut self) -> Cell<'a> {
        let (bytes, separator) = (self.text.as_bytes(), self.separator.as_bytes());
        // In `a | ||| b` and `a |||| b` the first bar is text.
        let separates = |at: usize| {
            bytes[at..].starts_with(separator) && (separator.len() == 1 || bytes.get(at + 3) != Some(&b'|'))
        };
        let end = (0..bytes.len()).find(|&at| bytes[at] == b'\n' || bytes[at] == separator[0] && separates(at));
        let (text, rest) = self.text.split_at(end.unwrap_or(bytes.len()));
        self.text = rest;
        Cell { text: text.into(), was_quoted: false }
    }

    /// The next cell, if it is properly quoted from one end to the other.
    fn take_quoted(&mut self) -> Option<Cell<'a>> {
        let inner = self.text.trim_start_matches(' ').strip_prefix('"').filter(|_| self.is_quoted)?;
        let mut end = inner.find('"')?;
        while inner[end + 1..].starts_with('"') {
            end += 2 + inner[end + 2..].find('"')?;
        }
        let (text, rest) = (&inner[..end], inner[end + 1..].trim_start_matches(' '));
        if !(rest.is_empty() || rest.starts_with('\n') || rest.starts_with(self.separator)) {
            return None;
        }
        self.text = rest;
        self.first_line += text.matches('\n').count();
        Some(Cell {
            text: if text.contains('"') { text.replace("\"\"", "\"").into() } else { text.into() },
            was_quoted: true,
        })
    }
}

/// The commonest number of cells, of those above one; the smaller on a tie.
pub(super) fn usual_width(rows: &[Row<'_>]) -> usize {
    let mut widths: Vec<_> = rows.iter().map(|row| row.cells.len()).filter(|&width| width > 1).collect();
    widths.arrange();
    widths.chunk_by(|a, b| a == b).rev().max_by_key(|same| same.len()).map_or(1, |same| same[0])
}
