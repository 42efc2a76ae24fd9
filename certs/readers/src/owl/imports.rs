//! Follows `owl:imports` to local files: those already read, Protégé's catalog, and neighbours.
//! Nothing is ever fetched, and an import that cannot be found is an error.

use std::path::{Path, PathBuf};

use gq_certs::Origin;
use quick_xml::Reader;
use quick_xml::events::Event;

use super::syntax::{self, Document, xml};
use crate::{Builder, Error, ErrorKind, Format, Input};

const CATALOG: &str = "catalog-v001.xml";
const ENDINGS: [&str; 7] = ["", ".owl", ".ttl", ".rdf", ".ofn", ".owx", ".nt"];

/// Appends every document that is imported, directly or not. Each file is read once.
pub fn follow(builder: &mut Builder, documents: &mut Vec<Document>) -> Result<(), Error> {
    // The catalog of a file that the user named serves the files that it imports too.
    let mut folders: Vec<PathBuf> = documents.iter().filter_map(folder).collect();
    folders.dedup();
    let mut next = 0;
    while let Some(document) = documents.get(next) {
        let (source, beside) = (document.source, folder(document));
        for (line, iri) in document.imports.clone() {
            let folders = beside.iter().chain(&folders);
            if !import(builder, documents, &iri, beside.as_deref(), folders)? {
                let origin = Origin {
                    source,
                    line,
                    column: 0,
                };
                let cause = format!("the import <{iri}> is in no local file");
                let hint = format!(
                    "nothing is fetched: name its file too, or map it in a {CATALOG} beside this one"
                );
                return Err(builder.error(ErrorKind::Io, origin, cause).with_hint(hint));
            }
        }
        next += 1;
    }
    Ok(())
}

/// Makes sure that the ontology is among the documents, and says whether it is.
fn import<'a>(
    builder: &mut Builder,
    documents: &mut Vec<Document>,
    iri: &str,
    beside: Option<&Path>,
    catalog_folders: impl Iterator<Item = &'a PathBuf>,
) -> Result<bool, Error> {
    let is_it = |document: &Document| document.iris.iter().any(|own| same(own, iri));
    if documents.iter().any(is_it) {
        return Ok(true);
    }
    let mut mapped = None;
    for folder in catalog_folders {
        mapped = mapped.or(look_up(builder, folder, iri)?);
    }
    let as_file = || located(beside?, iri.strip_prefix("file:").map(|_| iri)?);
    // A relative import in a file without a base resolves to `file:///name`.
    let relative = || located(beside?, iri.strip_prefix("file:///")?);
    if let Some(path) = mapped.or_else(relative).or_else(as_file) {
        load(builder, documents, &path)?;
        return Ok(true);
    }
    // A neighbour is only a guess, so it must bear the IRI itself.
    let last = iri.trim_end_matches(['/', '#']).rsplit(['/', ':']).next();
    let named = |ending| located(beside?, &format!("{}{ending}", last?));
    match ENDINGS.into_iter().find_map(named) {
        Some(path) => Ok(is_it(load(builder, documents, &path)?)),
        None => Ok(false),
    }
}

fn load<'a>(
    builder: &mut Builder,
    documents: &'a mut Vec<Document>,
    path: &Path,
) -> Result<&'a Document, Error> {
    let canonical = path.canonicalize().ok();
    let is_same = |own: &PathBuf| canonical.is_some() && own.canonicalize().ok() == canonical;
    let known = documents
        .iter()
        .position(|d| d.path.as_ref().is_some_and(is_same));
    if let Some(position) = known {
        return Ok(&documents[position]);
    }
    let input = Input::named(path, None)?;
    if !input.format.is_owl() || input.format == Format::Sparql {
        let error = Error::new(
            ErrorKind::Syntax,
            "this file is imported, but is no ontology",
        );
        return Err(error.in_file(&input.name));
    }
    documents.push(syntax::load(builder, &input)?);
    Ok(&documents[documents.len() - 1])
}

/// The file that the folder's catalog gives for the IRI.
fn look_up(builder: &mut Builder, folder: &Path, iri: &str) -> Result<Option<PathBuf>, Error> {
    let path = folder.join(CATALOG);
    if !path.is_file() {
        return Ok(None);
    }
    let input = Input::from_path(&path, Format::RdfXml);
    let mut search = || {
        let mut buffer = Vec::new();
        let text = xml::decode(builder, &input.name, input.bytes(&mut buffer)?)?;
        let text = xml::prepare(&text)?.text;
        let mut reader = Reader::from_str(&text);
        loop {
            let tag = match reader
                .read_event()
                .map_err(|e| xml::syntax(e.to_string()))?
            {
                Event::Start(tag) | Event::Empty(tag) => tag,
                Event::Eof => return Ok(None),
                _ => continue,
            };
            let names_it = xml::attribute(&tag, "name")?.is_some_and(|name| same(&name, iri));
            let target = xml::attribute(&tag, "uri")?.filter(|_| names_it);
            if let Some(path) = target.and_then(|target| located(folder, &target)) {
                return Ok(Some(path));
            }
        }
    };
    search().map_err(|error: Error| error.in_file(&input.name))
}

/// The regular file that a relative reference or a `file:` IRI names, if there is one.
fn located(folder: &Path, reference: &str) -> Option<PathBuf> {
    let local = ["file://localhost", "file://", "file:"];
    let path = local.iter().find_map(|start| reference.strip_prefix(start));
    let path = percent_encoding::percent_decode_str(path.unwrap_or(reference));
    let path = path.decode_utf8().ok()?;
    // On Windows such a path names another machine.
    let remote = path.replace('\\', "/").starts_with("//");
    Some(folder.join(&*path)).filter(|path| !remote && path.is_file())
}

fn folder(document: &Document) -> Option<PathBuf> {
    Some(document.path.as_ref()?.parent()?.to_owned())
}

/// Ontologies are named with and without a final `#` or `/`.
fn same(first: &str, second: &str) -> bool {
    first.trim_end_matches(['/', '#']) == second.trim_end_matches(['/', '#'])
}
