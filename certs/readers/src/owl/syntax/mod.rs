//! From a file in one of the syntaxes to a [`Document`]: its header, and its axioms or triples.
//! Nothing here gives meaning to what it reads.

mod entities;
mod functional;
mod items;
mod owl_xml;
mod triples;
pub mod xml;

use std::path::{Path, PathBuf};

use horned_owl::model::{Component, RcStr};
use oxiri::Iri;

use super::rdf::Graph;
use crate::{Builder, Error, ErrorKind, Format, Input, encoding};

/// How deeply class expressions may nest. Each level takes up to three levels of a formula.
pub const MAX_NESTING: usize = crate::builder::MAX_DEPTH / 3 - 5;

pub type Axiom = Component<RcStr>;

/// A parsed ontology or data file.
#[derive(Default)]
pub struct Document {
    pub source: u32,
    pub path: Option<PathBuf>,
    /// The ontology's IRI and version IRI, where it has them.
    pub iris: Vec<String>,
    /// The IRIs that it imports, with their lines.
    pub imports: Vec<(u32, String)>,
    pub prefixes: Vec<(String, String)>,
    /// What functional syntax and OWL/XML hold, with lines: axioms, or why one is unsupported.
    pub axioms: Vec<(u32, Result<Axiom, String>)>,
    /// What the RDF syntaxes hold.
    pub graph: Graph,
}

pub fn load(builder: &mut Builder, input: &Input) -> Result<Document, Error> {
    let base = base_iri(&input.name);
    let loaded = match input.format {
        Format::Functional => builder.with_text(input, |_, source, text| {
            Ok((source, functional::parse(text)?))
        }),
        Format::Turtle | Format::NTriples => triples::turtle(builder, input, &base),
        _ => load_xml(builder, input, &base),
    };
    let (source, document) =
        loaded.map_err(|error| explained(error, input).in_file(&input.name))?;
    if document.axioms.is_empty()
        && document.imports.is_empty()
        && document.graph.triples.is_empty()
    {
        builder.warn(format!("{}: this file has no axiom or triple", input.name));
    }
    Ok(Document {
        source,
        path: input.path.clone(),
        ..document
    })
}

/// Protégé saves Manchester syntax as `.owl` too, and its start passes for Turtle.
fn explained(error: Error, input: &Input) -> Error {
    let start = encoding::preview(&input.start().unwrap_or_default());
    if error.kind() == ErrorKind::Syntax && start.lines().any(|line| line.starts_with("Ontology:"))
    {
        return Error::new(ErrorKind::Unsupported, "Manchester syntax is not read")
            .with_hint("save it as RDF/XML, Turtle, functional syntax or OWL/XML");
    }
    error
}

/// The root element tells the two XML syntaxes apart, whatever the file's ending.
fn load_xml(
    builder: &mut Builder,
    input: &Input,
    base: &Iri<String>,
) -> Result<(u32, Document), Error> {
    let mut buffer = Vec::new();
    let bytes = input.bytes(&mut buffer)?;
    let source = builder.add_source(&input.name, *blake3::hash(bytes).as_bytes());
    let xml = xml::prepare(&xml::decode(builder, &input.name, bytes)?)?;
    drop(buffer);
    let has_rdf = |(_, iri): &(String, String)| iri.ends_with("rdf-syntax-ns#");
    let is_owl_xml = xml.root == "Ontology" && !xml.root_is_rdf_node;
    let document = if is_owl_xml {
        owl_xml::parse(&xml.text, base)?
    } else if xml.prefixes.iter().any(has_rdf) {
        triples::rdf_xml(xml, base)?
    } else {
        let cause = "this XML is neither RDF/XML nor OWL/XML";
        return Err(Error::new(ErrorKind::Syntax, cause));
    };
    Ok((source, document))
}

/// The base of a file that declares none. It holds no folder, so that moving files changes nothing.
fn base_iri(name: &str) -> Iri<String> {
    let file = Path::new(name).file_name().unwrap_or_default();
    let encode = |byte: u8| match byte {
        b'.' | b'-' | b'_' => char::from(byte).to_string(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let file: String = file.to_string_lossy().bytes().map(encode).collect();
    Iri::parse_unchecked(format!("file:///{file}"))
}

/// Gives the lines of rising offsets in a text.
pub struct Lines<'a> {
    text: &'a [u8],
    offset: usize,
    line: u32,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Lines {
            text: text.as_bytes(),
            offset: 0,
            line: 1,
        }
    }

    pub fn at(&mut self, offset: usize) -> u32 {
        if let Some(passed) = self.text.get(self.offset..offset) {
            self.line += memchr::memchr_iter(b'\n', passed).count() as u32;
            self.offset = offset;
        }
        self.line
    }
}
