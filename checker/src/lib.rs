//! The trusted kernel of `gqcheck`: a certificate goes in, and a verdict or a rejection comes out.
//! It implements `spec/calculus.md`, shares no inference with the prover, and does no I/O.
//!
//! ```
//! use gq_certs::{Certificate, Claim, Problem};
//! use gq_checker::{Flaw, verify};
//!
//! let unfounded = Certificate {
//!     problem: Problem::default(),
//!     claim: Claim::Inconsistent,
//!     steps: Vec::new(),
//!     evidence: None,
//! };
//! assert_eq!(verify(&unfounded).unwrap_err().flaw, Flaw::NoEmptyClause);
//! ```
#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::unreachable)]

mod claim;
mod clause;
mod evidence;
mod flaw;
mod limits;
mod problem;
mod rejection;
mod steps;
mod store;
mod symbols;
mod verified;

use gq_certs::Certificate;

pub use flaw::Flaw;
pub use limits::Limits;
pub use rejection::{Place, Rejection};
pub use store::facts::FactSource;
pub use verified::{Bounds, GroundLiteral, Verified};

/// Checks a certificate within the default limits for its size.
pub fn verify(certificate: &Certificate) -> Result<Verified<'_>, Rejection> {
    verify_within(certificate, Limits::for_certificate(certificate))
}

/// Checks a certificate. The limits decide only whether the check is finished, never how it ends.
pub fn verify_within(certificate: &Certificate, limits: Limits) -> Result<Verified<'_>, Rejection> {
    let budget = limits::Budget::new(certificate, limits)?;
    let symbols = problem::check(&certificate.problem)?;
    let mut known = steps::Known::new(&certificate.problem, symbols, budget);
    steps::replay(&certificate.steps, &mut known)?;
    let lists = claim::check(certificate, &known)?;
    if let Some(evidence) = &certificate.evidence {
        evidence::check(evidence, &lists, &mut known)?;
    }
    Ok(Verified::new(certificate, known))
}
