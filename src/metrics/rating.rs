//! The sheet on which people rate translations for SSER and IER (Och and Ney 2002, section 5).

use serde::Serialize;
use unicode_normalization::UnicodeNormalization;

const ERROR: &str = "error (0 to 1)";
const ITEMS: &str = "information items";
const CORRECT: &str = "items correct";

/// What a filled rating sheet adds up to.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Ratings {
    /// The number of sentences that have an error rating.
    pub rated: usize,
    /// The number that have none.
    pub unrated: usize,
    /// The subjective sentence error rate in percent, if any sentence is rated.
    pub sser: Option<f64>,
    /// The information item error rate in percent, if any items are counted.
    pub ier: Option<f64>,
}

/// A rating sheet cannot be scored.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RatingError {
    /// The header row is missing or changed.
    #[error("the sheet has no header with \"{ERROR}\", \"{ITEMS}\" and \"{CORRECT}\". Restore its first row")]
    NoHeader,
    /// A cell holds something that is not a rating.
    #[error("line {line}: {expected}, but the cell holds \"{found}\"")]
    BadCell {
        /// The line in the file.
        line: u64,
        /// What belongs there.
        expected: &'static str,
        /// What is there.
        found: String,
    },
    /// Nobody has filled the sheet in.
    #[error("the sheet has no ratings. Fill in its last three columns")]
    Unfilled,
}

/// A CSV sheet with a row for each source, reference and translation, and empty columns for a judge.
pub fn rating_sheet<'a>(rows: impl IntoIterator<Item = [&'a str; 3]>) -> String {
    // The apostrophe keeps spreadsheets from running a sentence as a formula.
    let cell = |text: &str| {
        let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    };
    let mut sheet = format!("\u{feff}sentence,source,reference,translation,{ERROR},{ITEMS},{CORRECT}\r\n");
    for (number, texts) in (1..).zip(rows) {
        sheet += &format!("{number},{},,,\r\n", texts.map(cell).join(","));
    }
    sheet
}

/// Scores a filled sheet, which may have been saved with commas, semicolons or tabs.
pub fn score_rating_sheet(sheet: &str) -> Result<Ratings, RatingError> {
    // A Japanese input method types full-width digits.
    let sheet: String = sheet.nfkc().collect();
    let (rows, columns) = [b',', b';', b'\t']
        .into_iter()
        .find_map(|delimiter| {
            let mut reader = csv::ReaderBuilder::new();
            reader.has_headers(false).flexible(true).trim(csv::Trim::All).delimiter(delimiter);
            let mut rows = reader.from_reader(sheet.as_bytes()).into_records().flatten();
            let columns = rows.by_ref().find_map(|row| {
                let column = |name: &str| row.iter().position(|cell| cell.eq_ignore_ascii_case(name));
                Some([column(ERROR)?, column(ITEMS)?, column(CORRECT)?])
            })?;
            Some((rows, columns))
        })
        .ok_or(RatingError::NoHeader)?;

    let (mut rated, mut unrated, mut error_sum, mut all_items, mut all_correct) = (0, 0, 0.0, 0.0, 0.0);
    for row in rows.filter(|row| row.iter().any(|cell| !cell.is_empty())) {
        let [error, items, correct] = columns.map(|column| row.get(column).unwrap_or(""));
        let line = row.position().map_or(0, csv::Position::line);
        let read = |cell: &str, most: f64, expected| {
            let number = cell.replace(',', ".").parse().ok().filter(|number| (0.0..=most).contains(number));
            number.ok_or_else(|| RatingError::BadCell { line, expected, found: cell.to_owned() })
        };
        if error.is_empty() {
            unrated += 1;
        } else {
            error_sum += read(error, 1.0, "the error must be a number from 0 to 1")?;
            rated += 1;
        }
        if !items.is_empty() || !correct.is_empty() {
            let items = read(items, u32::MAX.into(), "the information items must be a count")?;
            all_correct += read(correct, items, "the items correct must be a count, at most that of the items")?;
            all_items += items;
        }
    }
    let sser = (rated > 0).then(|| 100.0 * error_sum / rated as f64);
    let ier = (all_items > 0.0).then(|| 100.0 * (1.0 - all_correct / all_items));
    sser.or(ier).map(|_| Ratings { rated, unrated, sser, ier }).ok_or(RatingError::Unfilled)
}
