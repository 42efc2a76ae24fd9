//! Results as RFC 4180 CSV, in which no cell can become a spreadsheet formula.
//! One list of answers is a plain table; anything else has the query and verdict in each row.

use gq_certs::print::visible;
use gqprove::{QueryResult, Verdict};

pub fn write(results: &[QueryResult], to_terminal: bool, out: &mut String) {
    let mut row = |cells: &[&str]| write_row(cells, to_terminal, out);
    if let [only] = results
        && let Verdict::Answers(tuples) = &only.verdict
    {
        row(&Vec::from_iter(tuples.columns().iter().map(String::as_str)));
        return tuples.iter().for_each(|tuple| row(&tuple));
    }
    let width = results.iter().map(|result| match &result.verdict {
        Verdict::Answers(tuples) => tuples.columns().len(),
        _ => result
            .found
            .as_ref()
            .map_or(0, |tuples| tuples.columns().len()),
    });
    let Some(width) = width.max() else {
        return;
    };
    let values: Vec<String> = (1..=width).map(|n| format!("value{n}")).collect();
    let mut cells = vec!["query", "verdict", "reason"];
    cells.extend(values.iter().map(String::as_str));
    row(&cells);
    for QueryResult {
        query,
        verdict,
        found,
        ..
    } in results
    {
        cells.fill("");
        (cells[0], cells[1]) = (query, verdict.name());
        match verdict {
            Verdict::Answers(tuples) if tuples.is_empty() => cells[2] = "there are none",
            Verdict::Answers(tuples) => {
                for tuple in tuples.iter() {
                    cells[3..][..tuple.len()].copy_from_slice(&tuple);
                    row(&cells);
                }
                continue;
            }
            Verdict::Unknown(reason) => cells[2] = reason,
            _ => {}
        }
        row(&cells);
        (cells[1], cells[2]) = ("found", "");
        for tuple in found.iter().flat_map(|tuples| tuples.iter()) {
            cells[3..][..tuple.len()].copy_from_slice(&tuple);
            row(&cells);
        }
    }
}

fn write_row(cells: &[&str], to_terminal: bool, out: &mut String) {
    for (index, &cell) in cells.iter().enumerate() {
        if index > 0 {
            out.push(',');
        }
        match to_terminal {
            true => write_cell(&visible(cell), out),
            false => write_cell(cell, out),
        }
    }
    // Readers skip an empty line.
    out.push_str(if cells == [""] { "\"\"\n" } else { "\n" });
}

fn write_cell(cell: &str, out: &mut String) {
    let formula = starts_a_formula(cell);
    // Spreadsheets in some countries split at semicolons.
    let special = |byte| matches!(byte, b',' | b';' | b'"' | b'\t' | b'\r' | b'\n');
    let padded = cell.starts_with(' ') || cell.ends_with(' ');
    if !formula && !padded && !cell.bytes().fold(false, |any, byte| any | special(byte)) {
        return out.push_str(cell);
    }
    out.push_str(if formula { "\"'" } else { "\"" });
    out.push_str(&cell.replace('"', "\"\""));
    out.push('"');
}

/// A signed number is only a number. Spreadsheets pass over leading blanks, and some take the
/// full-width forms of the signs too.
fn starts_a_formula(cell: &str) -> bool {
    let blank = |c: char| c.is_whitespace() || c.is_control() || c == '\u{FEFF}';
    let signs = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
    let is_number = || cell.parse::<f64>().is_ok_and(f64::is_finite);
    cell.starts_with(['\t', '\r'])
        || (cell.trim_start_matches(blank).starts_with(signs) && !is_number())
}
