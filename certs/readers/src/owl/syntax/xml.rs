//! Checks that a text is whole, well-nested XML, and expands its own entities within a bound.
//! The parsers that follow see no DTD, so they fetch nothing and expand nothing. Lines are kept.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8};
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use crate::error::quote;
use crate::{Builder, Error, ErrorKind};

const MAX_DEPTH: usize = 4096;
/// Entities may add ten times the file's size, and this many bytes more.
const SPARE_BYTES: usize = 1 << 20;

/// An XML document without declaration and DTD.
#[derive(Default)]
pub struct Xml {
    pub text: String,
    /// The local name of the root element.
    pub root: String,
    /// Whether the root has `rdf:about`, as an RDF/XML document without `rdf:RDF` may.
    pub root_is_rdf_node: bool,
    /// The namespaces that the root declares.
    pub prefixes: Vec<(String, String)>,
}

/// Decodes by the XML declaration if that names a legacy encoding, and else like any text.
pub fn decode<'a>(
    builder: &mut Builder,
    name: &str,
    bytes: &'a [u8],
) -> Result<Cow<'a, str>, Error> {
    let declared = || match Reader::from_reader(bytes).read_event().ok()? {
        Event::Decl(declaration) if bytes.starts_with(b"<?xml") => {
            Encoding::for_label_no_replacement(&declaration.encoding()?.ok()?)
        }
        _ => None,
    };
    let legacy = declared().filter(|encoding| encoding.output_encoding() != UTF_8);
    match legacy.and_then(|e| e.decode_without_bom_handling_and_without_replacement(bytes)) {
        Some(text) => Ok(text),
        None => builder.decode(name, bytes),
    }
}

pub fn prepare(text: &str) -> Result<Xml, Error> {
    let text = text.replace("\r\n", "\n");
    let mut reader = Reader::from_str(&text);
    let mut entities = Entities {
        values: FxHashMap::default(),
        room: text.len().saturating_mul(10).saturating_add(SPARE_BYTES),
    };
    let (mut xml, mut depth) = (Xml::default(), 0);
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| {
            syntax(error.to_string()).at_offset(&text, reader.error_position() as usize)
        })?;
        let raw = text.get(start..reader.buffer_position() as usize);
        let raw = raw.unwrap_or_default();
        let blank = raw.len() - raw.trim_start().len();
        let here = |error: Error| error.at_offset(&text, start + blank);
        match &event {
            Event::Eof if depth == 0 && !xml.root.is_empty() => return Ok(xml),
            Event::Eof => return Err(here(syntax("the XML ends too early"))),
            Event::Start(_) | Event::Empty(_) if depth == 0 && !xml.root.is_empty() => {
                return Err(here(syntax("XML has only one root element")));
            }
            Event::Text(_) | Event::CData(_) if depth == 0 && blank < raw.len() => {
                let hint = "OWL is read in RDF/XML, Turtle, functional syntax and OWL/XML; \
                            save it as one of them, or name the syntax with --input-format";
                return Err(here(syntax("this is not XML").with_hint(hint)));
            }
            Event::Start(tag) | Event::Empty(tag) if depth == 0 => {
                xml.note_root(tag, &mut entities).map_err(here)?;
            }
            Event::DocType(_) => entities.declare(raw).map_err(here)?,
            _ => {}
        }
        match event {
            Event::Decl(_) | Event::DocType(_) => xml.text.extend(raw.matches('\n')),
            Event::Comment(_) | Event::CData(_) | Event::PI(_) => xml.text.push_str(raw),
            _ => entities.expand(raw, &mut xml.text).map_err(here)?,
        }
        match event {
            Event::Start(_) if depth == MAX_DEPTH => {
                let cause = format!("XML elements nest more than {MAX_DEPTH} deep");
                return Err(here(Error::new(ErrorKind::Limit, cause)));
            }
            Event::Start(_) => depth += 1,
            Event::End(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
}

impl Xml {
    fn note_root(&mut self, tag: &BytesStart, entities: &mut Entities) -> Result<(), Error> {
        self.root = String::from_utf8_lossy(tag.local_name().as_ref()).into_owned();
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|error| syntax(error.to_string()))?;
            let key = String::from_utf8_lossy(attribute.key.as_ref());
            self.root_is_rdf_node |= key.ends_with(":about");
            if let Some(prefix) = key.strip_prefix("xmlns") {
                let mut iri = String::new();
                entities.expand(&String::from_utf8_lossy(&attribute.value), &mut iri)?;
                let iri = quick_xml::escape::unescape(&iri).map_err(|e| syntax(e.to_string()))?;
                let prefix = prefix.trim_start_matches(':');
                self.prefixes.push((prefix.to_owned(), iri.into_owned()));
            }
        }
        Ok(())
    }
}

/// The unescaped value of the attribute with this qualified name.
pub fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>, Error> {
    let found = tag.try_get_attribute(name);
    let found = found.map_err(|error| syntax(error.to_string()))?;
    let value = found.map(|attribute| attribute.unescape_value().map(Cow::into_owned));
    value.transpose().map_err(|error| syntax(error.to_string()))
}

pub fn syntax(cause: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, cause)
}

struct Entities {
    values: FxHashMap<String, String>,
    /// How many more bytes expansion may write.
    room: usize,
}

impl Entities {
    /// Takes in the internal entities of a DTD. External ones stay undefined.
    fn declare(&mut self, doctype: &str) -> Result<(), Error> {
        let mut rest = doctype;
        while let Some((_, declaration)) = rest.split_once("<!") {
            rest = declaration;
            if declaration.starts_with("--") {
                rest = declaration.split_once("-->").unwrap_or_default().1;
            } else if declaration.starts_with("ATTLIST") {
                let cause = "a DTD that gives attributes their defaults is not supported";
                return Err(Error::new(ErrorKind::Unsupported, cause));
            } else if let Some((name, value, after)) = internal_entity(declaration) {
                let mut expanded = String::new();
                self.expand(&escape_for_any_place(name, value)?, &mut expanded)?;
                self.values.entry(name.to_owned()).or_insert(expanded);
                rest = after;
            }
        }
        Ok(())
    }

    /// Appends the text with the document's entities replaced, leaving those of XML itself.
    fn expand(&mut self, text: &str, out: &mut String) -> Result<(), Error> {
        let mut pieces = text.split('&');
        out.push_str(pieces.next().unwrap_or_default());
        for piece in pieces {
            let Some((name, after)) = piece.split_once(';') else {
                return Err(syntax("an `&` starts no entity").with_hint("write it as `&amp;`"));
            };
            if name.starts_with('#') || ["amp", "lt", "gt", "quot", "apos"].contains(&name) {
                out.extend(["&", piece]);
                continue;
            }
            let value = self.values.get(name).ok_or_else(|| {
                syntax(format!("the entity {} is not defined here", quote(name)))
                    .with_hint("external entities and DTDs are never read")
            })?;
            self.room = self.room.checked_sub(value.len()).ok_or_else(|| {
                let cause = "XML entities expand to more than ten times the file's size";
                Error::new(ErrorKind::Limit, cause)
            })?;
            out.extend([value, after]);
        }
        Ok(())
    }
}

/// The name and value of `ENTITY name "value"`, and what follows.
fn internal_entity(declaration: &str) -> Option<(&str, &str, &str)> {
    let rest = declaration.strip_prefix("ENTITY")?.trim_start();
    let (name, rest) = rest.split_once(char::is_whitespace)?;
    let rest = rest.trim_start();
    let mark = rest.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let (value, after) = rest[1..].split_once(mark)?;
    Some((name, value, after))
}

/// An entity's value as it can stand in text and in attributes alike, on one line.
fn escape_for_any_place(name: &str, value: &str) -> Result<String, Error> {
    if value.contains('<') {
        let cause = format!("the entity {} holds markup", quote(name));
        return Err(Error::new(ErrorKind::Unsupported, cause));
    }
    let value = value.replace('"', "&quot;").replace('\'', "&apos;");
    Ok(value.replace('\n', "&#10;"))
}
