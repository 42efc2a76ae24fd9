//! From a file's bytes to its text: byte-order marks, UTF-16, UTF-32 and code pages.
//! Every text format is decoded here, and a guess is always reported.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, ErrorKind};

/// How files that are not text begin, and what to tell the user about each.
const BINARY: [(&[u8], &str, &str); 7] = [
    (b"PK\x03\x04", "a workbook or zip archive", SAVE_AS_CSV),
    (b"\xD0\xCF\x11\xE0", "an Office document", SAVE_AS_CSV),
    (b"\x1F\x8B", "compressed with gzip", "unpack it first"),
    (b"%PDF-", "a PDF document", "give the rules as plain text"),
    (b"{\\rtf", "rich text", "save it as plain text"),
    (b"GQCERT\r\n", "a certificate", "give it to gqcheck"),
    (
        b"GQSATU\r\n",
        "a saved saturation",
        "pass it with --saturation",
    ),
];
const SAVE_AS_CSV: &str = "save each sheet as a CSV file";

/// A file's text.
pub(crate) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// Where the encoding had to be guessed: the first line that depends on the guess.
    pub guessed_at: Option<u32>,
}

/// Decodes a file. `fallback` is the user's word on files that are not Unicode.
pub(crate) fn decode<'a>(
    bytes: &'a [u8],
    fallback: Option<&'static Encoding>,
) -> Result<Decoded<'a>, Error> {
    if let Some((_, what, hint)) = BINARY.iter().find(|(magic, ..)| bytes.starts_with(magic)) {
        return Err(Error::new(ErrorKind::Syntax, format!("this file is {what}")).with_hint(*hint));
    }
    let mut guessed_at = None;
    let text = match wide(bytes) {
        Some(text) => text?,
        None => {
            let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
            // DOS programs end a file with Ctrl-Z.
            let bytes = bytes.strip_suffix(b"\x1A").unwrap_or(bytes);
            narrow(bytes, fallback, &mut guessed_at)?
        }
    };
    if let Some(at) = memchr::memchr(0, text.as_bytes()) {
        return Err(not_text(text.as_bytes(), at));
    }
    let old_mac = memchr::memchr(b'\n', text.as_bytes()).is_none() && text.contains('\r');
    let text = match old_mac {
        true => Cow::Owned(text.replace('\r', "\n")),
        false => text,
    };
    Ok(Decoded { text, guessed_at })
}

/// The start of a file as text, good enough to tell its format.
pub(crate) fn preview(start: &[u8]) -> String {
    // Without their zero bytes, UTF-16 and UTF-32 spell ASCII as UTF-8 does.
    let ascii = start.iter().filter(|&&byte| byte != 0 && byte.is_ascii());
    let unix = |&byte: &u8| if byte == b'\r' { '\n' } else { byte as char };
    ascii.map(unix).collect()
}

/// Decodes UTF-16 and UTF-32, known by a byte-order mark or by their zero bytes.
fn wide(bytes: &[u8]) -> Option<Result<Cow<'_, str>, Error>> {
    let utf16 = |encoding: &'static Encoding, bytes| {
        encoding.decode_without_bom_handling_and_without_replacement(bytes)
    };
    let (name, text) = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => ("UTF-32", utf32(rest, u32::from_le_bytes)),
        [0, 0, 0xFE, 0xFF, rest @ ..] => ("UTF-32", utf32(rest, u32::from_be_bytes)),
        [0xFF, 0xFE, rest @ ..] => ("UTF-16", utf16(UTF_16LE, rest)),
        [0xFE, 0xFF, rest @ ..] => ("UTF-16", utf16(UTF_16BE, rest)),
        [1..=127, 0, 1..=255, 0, ..] => ("UTF-16", utf16(UTF_16LE, bytes)),
        [0, 1..=127, 0, 1..=255, ..] => ("UTF-16", utf16(UTF_16BE, bytes)),
        _ => return None,
    };
    let cause = || format!("this file starts as {name}, but is cut short or damaged");
    Some(text.ok_or_else(|| Error::new(ErrorKind::Syntax, cause())))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<Cow<'static, str>> {
    let character = |chunk: &[u8]| char::from_u32(unit(chunk.try_into().ok()?));
    bytes.chunks(4).map(character).collect()
}

fn narrow<'a>(
    bytes: &'a [u8],
    fallback: Option<&'static Encoding>,
    guessed_at: &mut Option<u32>,
) -> Result<Cow<'a, str>, Error> {
    let valid = match std::str::from_utf8(bytes) {
        Ok(text) => return Ok(Cow::Borrowed(text)),
        Err(error) => error.valid_up_to(),
    };
    if let Some(at) = memchr::memchr(0, bytes) {
        return Err(not_text(bytes, at));
    }
    let line = line_of(bytes, valid);
    let refuse = |cause: String| {
        let hint = "save it as UTF-8, or name its encoding with --encoding";
        Error::new(ErrorKind::Syntax, cause).with_hint(hint)
    };
    // Windows-1252 hardly ever spells a UTF-8 sequence, so such a file is something else.
    if fallback.is_none() && bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        let byte = bytes[valid];
        let cause = format!("the byte 0x{byte:02X} is not UTF-8, and the encoding is not clear");
        return Err(refuse(cause).at(line, 0));
    }
    *guessed_at = fallback.is_none().then_some(line);
    let encoding = fallback.unwrap_or(WINDOWS_1252);
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.ok_or_else(|| refuse(format!("this file is not in {}", encoding.name())))
}

fn not_text(bytes: &[u8], zero: usize) -> Error {
    Error::new(ErrorKind::Syntax, "this is not text: it holds a zero byte")
        .at(line_of(bytes, zero), 0)
}

fn line_of(bytes: &[u8], offset: usize) -> u32 {
    memchr::memchr_iter(b'\n', &bytes[..offset]).count() as u32 + 1
}
