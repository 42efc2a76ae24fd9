//! The first row of a table: header, title or data.

use crate::{facts, mentions, says, table};

const RULES: &str = "q(X) :- p(X, marketing).";

#[test]
fn a_first_row_that_looks_like_data_stops_the_run_unless_an_option_settles_it() {
    for (text, sign) in [
        ("ada,42\nbo,7\n", "`42` is a number"),
        ("ada,2024-05-01\nbo,x\n", "or a date"),
        ("ada,a@b.org\nbo,x\n", "an address"),
        ("r9,ads\nr10,mail\n", "`r9` has the form"),
        ("ada,marketing\nbo,ads\n", "`marketing` occurs elsewhere"),
        ("ada,bo\nbo,cy\n", "`bo` occurs elsewhere"),
        (",ads\nbo,mail\n", "cell 1 is empty"),
        ("ada,ads\n", "the only row"),
    ] {
        let error = table(RULES, text, &[]).unwrap_err();
        says(&error, "p.csv:1: the first row looks like data");
        says(&error, sign);
        let rows = |option| facts(&table(RULES, text, &[option]).unwrap().problem).len();
        assert_eq!(
            (rows("--no-header"), rows("--header") + 1),
            (text.lines().count(), text.lines().count())
        );
    }
}

#[test]
fn column_names_pass_and_are_reported() {
    for (text, rows) in [
        ("who,why\nada,ads\n", 1),
        ("col1,col2\nr1,r2\n", 1),
        ("customer,email\nada,email\n", 1),
        ("record,marketing\nada,yes\n", 1),
        ("record_id,purpose\n", 0),
    ] {
        let reading = table(RULES, text, &[]).unwrap();
        assert_eq!(facts(&reading.problem).len(), rows);
        mentions(&reading.notes, "p.csv:1: the header names the columns");
    }
}

#[test]
fn no_row_goes_unmentioned() {
    let notes = |text, options| table(RULES, text, options).unwrap().notes;
    mentions(
        &notes("Report\nid,name\nr1,a\n", &[]),
        "p.csv:1: `Report` is taken as a title",
    );
    mentions(&notes("id,name\nr1,a\n,\n", &[]), "p.csv:3: skipped 1 row");
    let warnings = |text, options| table(RULES, text, options).unwrap().warnings;
    mentions(
        &warnings("id,name\nr1,a\nid,name\n", &[]),
        "p.csv:3: this row repeats the header",
    );
    mentions(
        &warnings("id,name\nr1,a\n", &["--no-header"]),
        "looks like column names",
    );
    mentions(
        &warnings("id,name\nr1,a\nTotal,1\n", &[]),
        "p.csv:3: this row looks like a total",
    );
    mentions(&warnings("\n", &[]), "this table is empty");
}

#[test]
fn a_doubtful_title_is_an_error() {
    for (rules, text) in [
        (RULES, "Report,\nid,name\nr1,a\n"),
        (RULES, "r0\nr1,a\nr2,b\n"),
        (RULES, "Staff list, May\nid,name\nr1,a\n"),
        ("q(X) :- p(X).", "Staff list\nid\nr1\n"),
        ("q(X) :- p(X).", "Staff list\n\nwho\nr1\n"),
    ] {
        says(&table(rules, text, &[]).unwrap_err(), "may be a title");
    }
    says(
        &table(RULES, "Report\nr1,a\n", &["--no-header"]).unwrap_err(),
        "title",
    );
}
