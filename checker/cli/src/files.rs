//! Reads the certificate, and writes the report and the derivations.
//! A file is written beside its place and then moved there whole, and never over an input.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use gq_readers::Format;

use crate::failure::Failure;
use crate::words::path_text;

/// Stands near the start of every file that we write.
pub const MARK: &str = "Written by gqcheck";

/// The bytes of a file, or of standard input for `-`. Of a foreign file, which may be endless,
/// only the start is read.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut file: Box<dyn Read> = match path == Path::new("-") {
        true => Box::new(io::stdin()),
        false => Box::new(File::open(path)?),
    };
    let mut bytes = Vec::new();
    file.by_ref().take(64).read_to_end(&mut bytes)?;
    if is_certificate(&bytes) {
        file.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

fn is_certificate(start: &[u8]) -> bool {
    gq_certs::Certificate::from_bytes(start).err() != Some(gq_certs::FileError::Foreign)
}

/// A place that is safe to write to, or none if the user did not ask for the file.
pub struct Destination(Option<PathBuf>);

impl Destination {
    /// Checks all places before anything is written to one.
    pub fn check_all<const N: usize>(
        wanted: [&Option<PathBuf>; N],
        inputs: &[&Path],
    ) -> Result<[Destination; N], Failure> {
        let mut checked = [const { Destination(None) }; N];
        for (index, given) in wanted.into_iter().enumerate() {
            let Some(given) = given else { continue };
            let refuse = |cause: String| Failure::file("write", given, cause);
            let real = resolve(given).map_err(|error| refuse(error.to_string()))?;
            if let Some(cause) = objection(given, inputs) {
                return Err(refuse(cause));
            }
            if checked.iter().any(|other| other.0.as_ref() == Some(&real)) && !is_stream(&real) {
                return Err(refuse("two outputs have this name".to_owned()));
            }
            checked[index].0 = Some(real);
        }
        Ok(checked)
    }

    pub fn write(
        &self,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let Some(path) = &self.0 else { return Ok(()) };
        let fill = |file: File| {
            let mut out = BufWriter::new(file);
            content(&mut out).and_then(|()| out.flush())
        };
        let written = match is_stream(path) {
            true => File::options().append(true).open(path).and_then(fill),
            false => replace(path, fill),
        };
        match written {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            other => other.map_err(|error| Failure::file("write", path, error)),
        }
    }
}

/// A device or a pipe, which moving a file there would destroy.
fn is_stream(path: &Path) -> bool {
    path.exists() && !path.is_file()
}

/// The path with its links followed. Its folder must exist.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    if is_stream(path) {
        return Ok(path.to_owned());
    }
    path.canonicalize().or_else(|missing| {
        let absolute = std::path::absolute(path)?;
        let (folder, name) = absolute.parent().zip(path.file_name()).ok_or(missing)?;
        Ok(folder.canonicalize()?.join(name))
    })
}

fn objection(path: &Path, inputs: &[&Path]) -> Option<String> {
    if path == Path::new("-") {
        return Some("standard output is for the results; name a file".to_owned());
    }
    if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
        return Some("it is a folder".to_owned());
    }
    let old = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    let same =
        |input: &Path| input.is_file() && same_file::is_same_file(input, path).is_ok_and(|s| s);
    if let Some(input) = inputs.iter().find(|input| same(input)) {
        return Some(format!("it is the input {}", path_text(input)));
    }
    let mut start = Vec::new();
    let _ = File::open(path).and_then(|file| file.take(256).read_to_end(&mut start));
    let ours = start.is_empty() || String::from_utf8_lossy(&start).contains(MARK);
    let cause = if old.permissions().readonly() {
        "it is read-only"
    } else if !ours && is_certificate(&start) {
        "it is a certificate"
    } else if !ours && Format::of_ending(path).is_some() {
        "it exists, and has the ending of a source file"
    } else {
        return None;
    };
    Some(cause.to_owned())
}

fn replace(path: &Path, fill: impl FnOnce(File) -> io::Result<()>) -> io::Result<()> {
    let now = std::time::UNIX_EPOCH.elapsed().unwrap_or_default();
    let name = format!(".gqcheck-{}-{}.tmp", std::process::id(), now.as_nanos());
    let temporary = path.with_file_name(name);
    let file = File::create_new(&temporary)?;
    // A report discloses data, so it stays as private as the one that it replaces.
    let private = fs::metadata(path).map_or(Ok(()), |old| file.set_permissions(old.permissions()));
    let moved = private
        .and_then(|()| fill(file))
        .and_then(|()| fs::rename(&temporary, path));
    moved.inspect_err(|_| drop(fs::remove_file(&temporary)))
}
