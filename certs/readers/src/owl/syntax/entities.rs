//! The entities that an XML document defines for itself, as editors do for namespaces.
//! Their expansion is bounded, and external ones are never read.

use rustc_hash::FxHashMap;

use super::xml::syntax;
use crate::error::quote;
use crate::{Error, ErrorKind};

/// Entities may add ten times the file's size, and this many bytes more.
const SPARE_BYTES: usize = 1 << 20;

pub struct Entities {
    values: FxHashMap<String, String>,
    /// How many more bytes expansion may write.
    room: usize,
}

impl Entities {
    pub fn for_text(text: &str) -> Self {
        Entities {
            values: FxHashMap::default(),
            room: text.len().saturating_mul(10).saturating_add(SPARE_BYTES),
        }
    }

    /// Takes in the internal entities of a DTD. External ones stay undefined.
    pub fn declare(&mut self, doctype: &str) -> Result<(), Error> {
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
    pub fn expand(&mut self, text: &str, out: &mut String) -> Result<(), Error> {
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
