//! Writes the certificate or the saturation: beside its place first, and then moved there whole.
//! What can go wrong is found before the long run, and no input is ever replaced.

use std::fs::{self, File, Metadata};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use gq_certs::FileError;
use gqprove::{Certificate, Format, Saturation};
use same_file::Handle;

use super::failure::{Failure, shown};
use super::session::{Session, State};

pub struct Destination<'a> {
    /// The path as the user gave it.
    given: &'a Path,
    /// The same, with links followed.
    real: PathBuf,
    /// What is there now.
    old: Option<Metadata>,
}

impl<'a> Destination<'a> {
    pub fn new(given: &'a Path, session: &Session) -> Result<Self, Failure> {
        let old = fs::metadata(given).ok();
        let real = old.as_ref().and_then(|_| given.canonicalize().ok());
        let real = real.unwrap_or_else(|| given.to_owned());
        let place = Destination { given, real, old };
        let names_a_folder = given.to_string_lossy().ends_with(std::path::is_separator);
        if given == Path::new("-") {
            return Err(place.failure("standard output is for the results; name a file"));
        }
        if names_a_folder || place.old.as_ref().is_some_and(Metadata::is_dir) {
            return Err(place.failure("it is a folder"));
        }
        if let Some(old) = place.old.as_ref().filter(|old| old.is_file()) {
            place.check_replaceable(old, session)?;
        }
        if !place.is_stream() {
            // Gone again at once, so that a run that is killed leaves nothing behind.
            let (probe, _) = place.create_beside().map_err(|e| place.failure(e))?;
            fs::remove_file(probe).map_err(|e| place.failure(e))?;
        }
        Ok(place)
    }

    fn failure(&self, cause: impl std::fmt::Display) -> Failure {
        Failure::unwritable(self.given, cause)
    }

    /// A device or a pipe is written as it is: moving a file there would destroy it.
    fn is_stream(&self) -> bool {
        self.old.as_ref().is_some_and(|old| !old.is_file())
    }

    fn check_replaceable(&self, old: &Metadata, session: &Session) -> Result<(), Failure> {
        let args = &session.args;
        self.check_not_among(args.inputs.iter().chain(&args.saturation))?;
        let this = Handle::from_path(&self.real).ok();
        for (stream, name) in [(Handle::stdin(), "input"), (Handle::stdout(), "output")] {
            if this.is_some() && this == stream.ok() {
                return Err(self.failure(format_args!("it is this run's standard {name}")));
            }
        }
        if old.permissions().readonly() {
            return Err(self.failure("it is read-only"));
        }
        // `--emit-cert rules.dlgp data.csv` has lost a word.
        if old.len() > 0 && Format::of_ending(self.given).is_some() && !self.is_ours() {
            return Err(self.failure("it exists, and its ending is that of an input file"));
        }
        Ok(())
    }

    /// Whether the file starts like a certificate or a saturation.
    fn is_ours(&self) -> bool {
        let mut start = [0; 16];
        let read = File::open(&self.real).and_then(|mut file| file.read_exact(&mut start));
        let errors = [
            Certificate::from_bytes(&start).err(),
            Saturation::from_bytes(&start).err(),
        ];
        read.is_ok()
            && errors
                .iter()
                .any(|error| *error != Some(FileError::Foreign))
    }

    /// Refuses to replace one of these files, under whatever name.
    pub fn check_not_among(
        &self,
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<(), Failure> {
        if self.old.is_none() || self.is_stream() {
            return Ok(());
        }
        for input in inputs {
            let input = input.as_ref();
            // Opening a pipe to compare it would block.
            if input.is_file() && same_file::is_same_file(input, &self.real).unwrap_or(false) {
                return Err(self.failure(format_args!("it is the input {}", shown(input))));
            }
        }
        Ok(())
    }

    fn create_beside(&self) -> io::Result<(PathBuf, File)> {
        let mut attempt = 0;
        loop {
            let name = format!(".gqprove-{}-{attempt}.tmp", std::process::id());
            let path = self.real.with_file_name(name);
            match File::create_new(&path) {
                Err(e) if e.kind() == io::ErrorKind::AlreadyExists && attempt < 100 => attempt += 1,
                created => return Ok((path, created?)),
            }
        }
    }

    /// Writes the content where [`Destination::commit`] will find it.
    pub fn write(
        &self,
        session: &Session,
        content: impl FnOnce(File) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let open = || {
            if self.is_stream() {
                return File::options().write(true).open(self.given);
            }
            let mut state = session.state();
            let (path, file) = self.create_beside()?;
            state.temporary = Some(path);
            // A certificate discloses data, so it stays as private as the one that it replaces.
            if let Some(old) = &self.old {
                file.set_permissions(old.permissions())?;
            }
            Ok(file)
        };
        open().and_then(content).map_err(|e| self.failure(e))
    }

    pub fn commit(&self, state: &mut State) -> Result<(), Failure> {
        if let Some(temporary) = &state.temporary {
            fs::rename(temporary, &self.real).map_err(|e| self.failure(e))?;
            state.temporary = None;
        }
        Ok(())
    }
}
