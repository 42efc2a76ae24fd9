//! Tells titles, headers and data apart in the first rows of a table.
//! A row of data taken for a header would be a fact lost, so any doubt stops the run.

use gq_certs::Origin;

use super::loose;
use super::records::Row;
use crate::error::quote;
use crate::{Builder, Error, ErrorKind};

/// Words that name columns so often that they are no sign of data, even where they are values too.
const COLUMN_NAMES: [&str; 36] = [
    "id",
    "key",
    "name",
    "label",
    "title",
    "type",
    "kind",
    "category",
    "class",
    "value",
    "status",
    "date",
    "time",
    "email",
    "phone",
    "address",
    "country",
    "city",
    "source",
    "target",
    "from",
    "to",
    "subject",
    "object",
    "parent",
    "child",
    "person",
    "user",
    "customer",
    "owner",
    "record",
    "item",
    "purpose",
    "role",
    "code",
    "description",
];

/// A row that was taken for a header although the user did not say so.
pub(super) struct Assumed {
    pub origin: Origin,
    pub names: Vec<String>,
}

/// How many of the first rows are a title: lone cells above the header of a wider table.
pub(super) fn title_rows(sample: &[Row]) -> Result<usize, Error> {
    let lone = sample.iter().take_while(|row| row.filled() == 1).count();
    let (title, below) = match (sample.first(), sample.get(lone), sample.get(1)) {
        (Some(title), Some(below), _) if lone > 0 => (title, below),
        (Some(title), _, Some(below)) if is_caption(title, below) => {
            return Err(doubtful_title(title));
        }
        _ => return Ok(0),
    };
    // A spreadsheet pads its title to the table's width, where it could be a header with gaps.
    let set_apart = title.cells.len() == 1 || below.line > sample[lone - 1].line + 1;
    let is_header = below
        .texts()
        .take(below.filled())
        .all(|text| !text.is_empty());
    if set_apart && is_header && sign_of_data(&sample[lone..]).is_none() {
        Ok(lone)
    } else if title.cells.len() == 1 || (is_header && sign_of_data(&sample[lone..]).is_none()) {
        Err(doubtful_title(title))
    } else {
        Ok(0)
    }
}

/// Whether a row of the table's own width is a phrase above what seems to be the header.
fn is_caption(first: &Row, second: &Row) -> bool {
    let is_phrase = first.texts().any(|text| text.contains(' ')) && !is_all_column_names(first);
    is_phrase
        && (is_all_column_names(second) || second.line > first.line + 1 && first.filled() == 1)
}

fn doubtful_title(title: &Row) -> Error {
    let text = title.texts().next().unwrap_or_default();
    let cause = format!(
        "{} may be a title above the header, or a row that lacks cells",
        quote(text)
    );
    let hint = "start the file with a header that names every column, directly above the data";
    Error::new(ErrorKind::Usage, cause)
        .at(title.line, 0)
        .with_hint(hint)
}

pub(super) fn is_all_column_names(row: &Row) -> bool {
    row.texts().take(row.filled()).all(is_column_name)
}

fn is_column_name(text: &str) -> bool {
    let last_word = text.rsplit(['_', ' ']).next().unwrap_or(text);
    let listed = |word: &str| {
        COLUMN_NAMES
            .iter()
            .any(|name| name.eq_ignore_ascii_case(word))
    };
    listed(text) || text.ends_with("Id") || ["id", "name"].contains(&loose(last_word).as_str())
}

/// Whether a table's last row looks like a sum of those above it.
pub(super) fn is_total(row: &Row) -> bool {
    let first = row
        .texts()
        .find(|text| !text.is_empty())
        .unwrap_or_default();
    let word = first.split(':').next().unwrap_or_default();
    ["total", "totals", "grand total", "sum"]
        .iter()
        .any(|total| total.eq_ignore_ascii_case(word))
}

/// Why the first row of the sample looks like data, judging by the table alone.
pub(super) fn sign_of_data(sample: &[Row]) -> Option<String> {
    let (first, others) = sample.split_first()?;
    let cells = || first.texts().take(first.filled());
    let sign = cells().enumerate().find_map(|(column, text)| {
        let mut below = others.iter().filter_map(|row| row.cells.get(column));
        let why = if text.is_empty() {
            return Some(format!("its cell {} is empty", column + 1));
        } else if has_digit(text) && !text.contains(char::is_alphabetic) {
            "is a number or a date"
        } else if text.contains("://")
            || text
                .split_once('@')
                .is_some_and(|(_, host)| host.contains('.'))
        {
            "is an address"
        } else if has_digit(text) && below.any(|cell| pattern(&cell.text).eq(pattern(text))) {
            "has the form of the values below it"
        } else {
            return None;
        };
        Some(format!("{} {why}", quote(text)))
    });
    let alone = others.is_empty() && !cells().any(is_column_name);
    sign.or_else(|| alone.then(|| "it is the only row".to_owned()))
}

fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}

/// What stands between the numbers of a text; `r7` and `r12` have the same pattern.
fn pattern(text: &str) -> impl Iterator<Item = u8> {
    let runs = text
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    runs.map(|run| {
        if run[0].is_ascii_digit() {
            b'0'
        } else {
            run[0]
        }
    })
}

/// The error that asks the user whether tables have headers.
pub(super) fn ask(sign: &str) -> Error {
    let cause = format!("the first row looks like data rather than column names: {sign}");
    let hint = "give --no-header if the tables start with data, or --header if they start with column names";
    Error::new(ErrorKind::Usage, cause).with_hint(hint)
}

/// Once all tables are read, checks that no assumed header holds a constant known from elsewhere,
/// unless another of its cells can only be a column name.
pub(super) fn confirm(builder: &Builder, assumed: &[Assumed]) -> Result<(), Error> {
    for Assumed { origin, names } in assumed {
        let is_name =
            |text: &str| is_column_name(text) || builder.predicates_named(text).next().is_some();
        if names
            .iter()
            .any(|text| is_column_name(text) && !builder.is_constant(text))
        {
            continue;
        }
        if let Some(value) = names
            .iter()
            .find(|text| builder.is_constant(text) && !is_name(text))
        {
            let error = ask(&format!("{} occurs elsewhere as a constant", quote(value)));
            return Err(error
                .in_file(builder.source_name(origin.source))
                .at(origin.line, 0));
        }
    }
    Ok(())
}
