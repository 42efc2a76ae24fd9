//! TPTP's quoted words and names, and the tagged names of `gq_certs::print`.

use std::borrow::Cow;

use gq_certs::Kind;
use gq_certs::print::TAG;

use crate::scanner::Scanner;
use crate::{Error, literals};

/// A formula's name: a word, a number or a quoted word.
pub(super) fn name<'t>(scanner: &mut Scanner<'t>) -> Result<Cow<'t, str>, Error> {
    if scanner.peek() == b'\'' {
        return quoted(scanner);
    }
    match scanner.word() {
        "" => Err(scanner.expected("a name")),
        word => Ok(word.into()),
    }
}

/// The text between the quote at the cursor and its partner.
pub(super) fn quoted<'t>(scanner: &mut Scanner<'t>) -> Result<Cow<'t, str>, Error> {
    let (opened, quote) = (scanner.at, scanner.byte(0));
    scanner.at += 1;
    let (mut unescaped, mut from) = (String::new(), scanner.at);
    loop {
        let rest = scanner.rest().as_bytes();
        scanner.at += memchr::memchr3(quote, b'\\', b'\n', rest).unwrap_or(rest.len());
        let run = scanner.since(from);
        match (scanner.byte(0), scanner.byte(1)) {
            (b'\\', sign) if sign == quote || sign == b'\\' => {
                unescaped.push_str(run);
                from = scanner.at + 1;
                scanner.at += 2;
            }
            (b'\\', _) => {
                let cause = "a backslash may stand only before a quote or a backslash";
                return Err(scanner.error(scanner.at, cause));
            }
            (byte, _) if byte == quote => {
                scanner.at += 1;
                return Ok(if from == opened + 1 {
                    run.into()
                } else {
                    (unescaped + run).into()
                });
            }
            _ => return Err(scanner.error(opened, "this quote is not closed on its line")),
        }
    }
}

/// Skips past the parenthesis that closes the one the cursor is in.
pub(super) fn skip_to_close(scanner: &mut Scanner) -> Result<(), Error> {
    let mut depth = 1usize;
    while depth > 0 {
        match scanner.peek() {
            b'\'' | b'"' => drop(quoted(scanner)?),
            // The end of the formula: going on could swallow those that follow.
            b'.' if scanner.since(0).trim_end().ends_with(')') => {
                return Err(scanner.expected("`)`"));
            }
            0 => return Err(scanner.expected("`)`")),
            b'/' if scanner.byte(1) == b'*' => return Err(scanner.expected("`)`")),
            byte => {
                depth = depth + usize::from(byte == b'(') - usize::from(byte == b')');
                scanner.at += scanner.rest().chars().next().map_or(1, char::len_utf8);
            }
        }
    }
    Ok(())
}

/// The text and the tag of a tagged name.
pub(super) fn untag(name: &str) -> Option<(Cow<'_, str>, &str)> {
    memchr::memchr(b'^', name.as_bytes())?;
    let (text, tag) = name.split_once(TAG)?;
    Some((unescape(text)?.into(), tag))
}

/// The kind and text of the constant that a quoted word stands for.
pub(super) fn constant(name: &str) -> (Kind, Cow<'_, str>) {
    let tagged = untag(name).and_then(|(text, tag)| {
        let kind = match tag.split_at_checked(1)? {
            _ if tag == "name" => Kind::Name,
            _ if tag == "string" => Kind::String,
            ("@", language) => Kind::Language(unescape(language)?),
            ("<", datatype) => Kind::Typed(unescape(datatype.strip_suffix('>')?)?),
            _ => Kind::Typed([literals::XSD, tag.strip_prefix("xsd:")?].concat()),
        };
        Some((kind, text))
    });
    tagged.unwrap_or((Kind::Name, name.into()))
}

/// The name of the predicate or function symbol that a quoted word stands for.
pub(super) fn symbol<'n>(name: &'n str, sort: &str, arity: usize) -> Cow<'n, str> {
    match untag(name) {
        Some((text, tag)) if tag == "name" || tag == format!("{sort}/{arity}") => text,
        _ => name.into(),
    }
}

/// Undoes percent-encoding.
pub(super) fn unescape(text: &str) -> Option<String> {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (hex, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(hex, 16).ok()?);
        bytes.extend_from_slice(rest.as_bytes());
    }
    String::from_utf8(bytes).ok()
}
