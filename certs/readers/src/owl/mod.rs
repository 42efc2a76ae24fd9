//! OWL ontologies, RDF data and SPARQL queries.

use crate::{Builder, Error, ErrorKind, Input};

/// Reads all inputs in these formats, in the order given. There is at least one.
pub(crate) fn read(_: &mut Builder, inputs: Vec<Input>) -> Result<(), Error> {
    Err(Error::new(ErrorKind::Unsupported, "OWL cannot be read").in_file(&inputs[0].name))
}
