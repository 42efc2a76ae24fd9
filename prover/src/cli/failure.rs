//! Why a run ends with status 2.
//! Each cause has a message for people and an SZS status for scripts.

use std::fmt::Display;
use std::path::Path;

use gq_certs::print::visible;
use gqprove::{DataError, ReadError, ReadErrorKind as ErrorKind};

pub struct Failure {
    /// Safe for a terminal.
    pub message: String,
    pub status: &'static str,
    /// Whether the cause lies in TPTP input.
    pub tptp: bool,
}

impl Failure {
    fn new(status: &'static str, message: String) -> Self {
        Failure {
            message,
            status,
            tptp: false,
        }
    }

    pub fn system(what: &str, error: &dyn Display) -> Self {
        Failure::new("OSError", format!("{what}: {error}"))
    }

    pub fn unreadable(file: &Path, cause: impl Display) -> Self {
        Failure::new("InputError", format!("{}: {cause}", shown(file)))
    }

    pub fn unwritable(file: &Path, cause: impl Display) -> Self {
        Failure::system(&format!("cannot write {}", shown(file)), &cause)
    }
}

pub fn shown(file: &Path) -> String {
    visible(&file.to_string_lossy()).into_owned()
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        let status = match error.kind() {
            ErrorKind::Syntax => "SyntaxError",
            ErrorKind::Unsupported | ErrorKind::Limit => "Inappropriate",
            _ => "InputError",
        };
        Failure {
            tptp: error.in_tptp(),
            ..Failure::new(status, error.to_string())
        }
    }
}

impl From<DataError> for Failure {
    fn from(error: DataError) -> Self {
        match error {
            DataError::Read(error) => error.into(),
            other => Failure::new("Inappropriate", other.to_string()),
        }
    }
}
