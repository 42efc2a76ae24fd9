//! Finds the character that parts a table's cells.
//! Spreadsheets write semicolons where the comma is the decimal sign, and call that CSV too.

use super::records::{Records, Row};
use crate::{Error, Format};

/// How many rows are looked at before the table is read.
pub(super) const SAMPLE: usize = 24;

/// The rows of a table. `fits` says whether its predicate can have so many arguments.
pub(super) fn records(
    text: &str,
    format: Format,
    fits: impl Fn(usize) -> bool,
) -> Result<Records<'_>, Error> {
    if let Some(delimiter) = declared(text) {
        let mut records = Records::new(text, delimiter);
        records.next(&mut Row::default())?;
        return Ok(records);
    }
    let usual = if format == Format::Tsv { b'\t' } else { b',' };
    // A table with tabs may well hold other signs in its only column.
    let others: &[u8] = if format == Format::Tsv && fits(1) {
        b""
    } else {
        b",;\t|"
    };
    let start = &text.as_bytes()[..text.len().min(1 << 16)];
    let occurs = |sign: &&u8| **sign != usual && memchr::memchr(**sign, start).is_some();
    let mut others = others.iter().filter(occurs).copied().peekable();
    if others.peek().is_none() {
        return Ok(Records::new(text, usual));
    }
    let score = |delimiter: u8| {
        let (width, agreeing, all) = shape(&Records::new(text, delimiter).sample(SAMPLE));
        let plausible = width > 1 && 2 * agreeing > all && (delimiter != b'|' || fits(width));
        plausible.then(|| (fits(width), agreeing, width, delimiter == usual))
    };
    let scored = others
        .chain([usual])
        .filter_map(|sign| Some((score(sign)?, sign)));
    Ok(Records::new(
        text,
        scored.max().map_or(usual, |(_, sign)| sign),
    ))
}

/// Excel's first line `sep=;`.
fn declared(text: &str) -> Option<u8> {
    match text.as_bytes().strip_prefix(b"sep=")? {
        [sign @ (b',' | b';' | b'\t' | b'|'), b'\r' | b'\n', ..] => Some(*sign),
        _ => None,
    }
}

/// The commonest width, how many rows have it, and how many rows there are.
fn shape(rows: &[Row]) -> (usize, usize, usize) {
    let having = |width: usize| rows.iter().filter(|row| row.cells.len() == width).count();
    let commonest = rows
        .iter()
        .map(|row| (having(row.cells.len()), row.cells.len()))
        .max();
    let (agreeing, width) = commonest.unwrap_or_default();
    (width, agreeing, rows.len())
}
