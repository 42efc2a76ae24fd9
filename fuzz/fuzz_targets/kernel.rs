//! Checking any re-sealed certificate ends within its limits and without a panic,
//! and each fact that an accepted Ground row uses or gives has a source.
#![no_main]

use gq_certs::{Certificate, Step, StepId};
use gq_checker::{Limits, verify_within};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(certificate) = Certificate::from_bytes(&gq_fuzz::resealed(bytes)) else {
        return;
    };
    let mut limits = Limits::for_certificate(&certificate);
    (limits.work, limits.memory) = (300_000, 4 << 20);
    let verified = match verify_within(&certificate, limits) {
        Ok(verified) => verified,
        Err(rejection) => return assert!(!rejection.to_string().is_empty()),
    };
    let problem = &certificate.problem;
    assert_eq!(verified.results().len(), problem.queries.len().max(1));
    let built_in = [problem.signature.dom(), problem.signature.named()];
    for (step, number) in certificate.steps.iter().zip(0..) {
        let Step::Ground { rows, .. } = step else {
            continue;
        };
        for row in 0..rows.count as usize {
            for literal in verified.instance(StepId(number), row).unwrap() {
                let source = verified.source(literal.predicate, &literal.arguments);
                assert!(source.is_some() || built_in.contains(&literal.predicate));
            }
        }
    }
});
