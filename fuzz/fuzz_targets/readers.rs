//! Reading any text in any format ends without a panic, and the kernel finds whatever is read
//! well formed.
#![no_main]

use gq_certs::{Certificate, Claim};
use gq_checker::{Place, verify};
use gq_readers::{Format, read_text};

const FORMATS: &[Format] = &[
    Format::Tptp,
    Format::Dlgp,
    Format::ChaseBench,
    Format::Csv,
    Format::Tsv,
    #[cfg(feature = "owl")]
    Format::Functional,
    #[cfg(feature = "owl")]
    Format::Turtle,
    #[cfg(feature = "owl")]
    Format::RdfXml,
    #[cfg(feature = "owl")]
    Format::OwlXml,
    #[cfg(feature = "owl")]
    Format::Sparql,
];

libfuzzer_sys::fuzz_target!(|text: &str| {
    // These would open whatever file the fuzzer happens to name.
    if text.contains("include") || text.contains("mport") {
        return;
    }
    for &format in FORMATS {
        match read_text("input", format, text) {
            Ok(reading) => {
                let certificate = Certificate {
                    problem: reading.problem,
                    claim: Claim::Inconsistent,
                    steps: Vec::new(),
                    evidence: None,
                };
                // The claim is the first thing checked after the problem.
                let rejection = verify(&certificate).unwrap_err();
                assert_eq!(rejection.place, Place::Claim, "{format:?}: {rejection}");
            }
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
});
