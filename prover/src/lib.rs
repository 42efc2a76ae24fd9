//! Answers queries over guarded rules and data, with a certificate for every verdict.
#![warn(missing_docs)]
