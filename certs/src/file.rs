//! The sealed file: magic number, format version, bincode payload, BLAKE3 digest.
//! The digest finds damage; only replay gives trust.

mod decode;

use std::cell::Cell;
use std::fmt;
use std::io::{self, BufWriter, Write};

use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer, Serialize};

use crate::{Certificate, Saturation};

/// The format version that this release writes.
pub const FORMAT_VERSION: u32 = 1;
/// How deeply formulas and terms may nest, counted together.
pub const MAX_NESTING: usize = 512;

const CERTIFICATE: &[u8; 8] = b"GQCERT\r\n";
const SATURATION: &[u8; 8] = b"GQSATU\r\n";

/// Why a file could not be opened.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileError {
    /// It does not start with the expected magic number.
    Foreign,
    /// It has a format version that this release does not know.
    Version(u32),
    /// It is cut short, or its digest does not match.
    Damaged,
    /// Its payload is not what the format describes.
    Malformed(String),
}

impl fmt::Display for FileError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            FileError::Foreign => write!(out, "it is not a file of this kind"),
            FileError::Version(found) => write!(
                out,
                "it has format version {found}, and this release reads version {FORMAT_VERSION}"
            ),
            FileError::Damaged => {
                write!(out, "it is cut short or damaged: its digest does not match")
            }
            FileError::Malformed(cause) => write!(out, "its content is malformed: {cause}"),
        }
    }
}

impl std::error::Error for FileError {}

macro_rules! sealed {
    ($content:ty, $magic:expr) => {
        impl $content {
            /// Writes the sealed file.
            pub fn write(&self, out: impl Write) -> io::Result<()> {
                seal($magic, self, out)
            }

            /// Opens a sealed file. This checks its form, not its truth.
            pub fn from_bytes(bytes: &[u8]) -> Result<Self, FileError> {
                open($magic, bytes)
            }
        }
    };
}
sealed!(Certificate, CERTIFICATE);
sealed!(Saturation, SATURATION);

struct Digesting<W>(W, blake3::Hasher);

impl<W: Write> Write for Digesting<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write_all(bytes)?;
        self.1.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

fn seal(magic: &[u8; 8], content: &impl Serialize, out: impl Write) -> io::Result<()> {
    let mut body = BufWriter::with_capacity(1 << 16, Digesting(out, blake3::Hasher::new()));
    body.write_all(magic)?;
    body.write_all(&FORMAT_VERSION.to_le_bytes())?;
    bincode::serde::encode_into_std_write(content, &mut body, bincode::config::standard())
        .map_err(|error| match error {
            bincode::error::EncodeError::Io { inner, .. } => inner,
            other => io::Error::other(other),
        })?;
    let Digesting(mut out, hasher) = body.into_inner().map_err(|error| error.into_error())?;
    out.write_all(hasher.finalize().as_bytes())?;
    out.flush()
}

fn open<T: DeserializeOwned>(magic: &[u8; 8], bytes: &[u8]) -> Result<T, FileError> {
    let Some(rest) = bytes.strip_prefix(magic) else {
        let cut_short = !bytes.is_empty() && magic.starts_with(bytes);
        return Err(if cut_short {
            FileError::Damaged
        } else {
            FileError::Foreign
        });
    };
    let (version, rest) = rest.split_first_chunk().ok_or(FileError::Damaged)?;
    let version = u32::from_le_bytes(*version);
    if version != FORMAT_VERSION {
        return Err(FileError::Version(version));
    }
    let (payload, digest) = rest.split_last_chunk::<32>().ok_or(FileError::Damaged)?;
    if blake3::hash(&bytes[..bytes.len() - digest.len()]) != *digest {
        return Err(FileError::Damaged);
    }
    decode::decode(payload).map_err(FileError::Malformed)
}

/// Decodes a recursive field, refusing nesting that would overflow the stack.
pub(crate) fn nested<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    from: D,
) -> Result<T, D::Error> {
    thread_local!(static DEPTH: Cell<usize> = const { Cell::new(0) });
    let depth = DEPTH.get();
    if depth >= MAX_NESTING {
        return Err(D::Error::custom("formulas or terms nest too deeply"));
    }
    DEPTH.set(depth + 1);
    let value = T::deserialize(from);
    DEPTH.set(depth);
    value
}
