//! The tests that cross crates, in one binary so that they link once.
//! `tests/README.md` says what each module holds.
