//! How many columns a table has, and that every row keeps to them.

use super::records::Row;
use crate::error::count;
use crate::{Error, ErrorKind};

/// The columns of a table, as its first row sets them.
pub(super) struct Columns {
    /// The number of arguments.
    pub used: usize,
    /// The number of cells in the first row; a spreadsheet may have saved empty columns too.
    saved: usize,
    line: u32,
}

impl Columns {
    /// `fits` says whether the table's predicate can have so many arguments.
    pub fn new(first: &Row, is_header: bool, fits: impl Fn(usize) -> bool) -> Self {
        let (filled, saved) = (first.filled(), first.cells.len());
        let fitting = (filled..=saved).rfind(|&width| fits(width));
        let used = fitting.unwrap_or(if is_header { filled } else { saved });
        Columns {
            used,
            saved,
            line: first.line,
        }
    }

    #[inline]
    pub fn check(&self, row: &Row) -> Result<(), Error> {
        let length = row.cells.len();
        if length == self.used
            || (self.used..=self.saved).contains(&length) && row.filled() <= self.used
        {
            return Ok(());
        }
        let hint = match length < self.used {
            true => "fill in the missing cells, or remove the row if it is a title or a total",
            false => {
                "quote a cell that holds the separator; if the first row is a title, remove it"
            }
        };
        let cause = format!(
            "this row has {}, but line {} has {}",
            count(length, "cell"),
            self.line,
            self.used
        );
        Err(Error::new(ErrorKind::Syntax, cause)
            .at(row.line, 0)
            .with_hint(hint))
    }
}
