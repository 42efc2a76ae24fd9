//! Short names for IRIs.

use super::Builder;

#[derive(Default)]
pub(super) struct Names {
    prefixes: Vec<(String, String)>,
}

impl Builder<'_> {
    /// Makes a file's prefix, given without its colon, known to `-q` and to tables.
    pub fn prefix(&mut self, prefix: &str, iri: &str) {
        self.names
            .prefixes
            .push((prefix.to_owned(), iri.to_owned()));
    }
}
