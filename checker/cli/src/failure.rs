//! The two ways in which a run fails, and their exit statuses.
//! Every message is safe to print on a terminal.

use std::fmt::Display;
use std::path::Path;

use gq_certs::print::visible;
use gq_checker::Rejection;

use crate::words::path_text;

#[derive(Debug)]
pub enum Failure {
    /// The certificate is damaged, invalid, or about something else than the sources.
    Rejected { reason: String, step: Option<u32> },
    /// The command line or a file that it names cannot be used.
    Usage(String),
}

impl Failure {
    pub fn rejected(reason: String) -> Self {
        Failure::Rejected { reason, step: None }
    }

    pub fn usage(cause: impl Into<String>) -> Self {
        Failure::Usage(cause.into())
    }

    pub fn file(verb: &str, path: &Path, cause: impl Display) -> Self {
        Failure::Usage(format!("cannot {verb} {}: {cause}", path_text(path)))
    }

    pub fn status(&self) -> u8 {
        match self {
            Failure::Rejected { .. } => 1,
            Failure::Usage(_) => 2,
        }
    }
}

impl From<Rejection> for Failure {
    fn from(rejection: Rejection) -> Self {
        let mut reason = visible(&rejection.to_string()).into_owned();
        if rejection.flaw.is_limit() {
            reason += "\n  hint: --raise-limits FACTOR allows more work and memory";
        }
        let step = rejection.step().map(|step| step.0);
        Failure::Rejected { reason, step }
    }
}

impl From<gq_readers::Error> for Failure {
    fn from(error: gq_readers::Error) -> Self {
        Failure::Usage(error.to_string())
    }
}
