//! Proving and checking within the test's process, and running a property on seeded samples.
//! `GQ_CASES` multiplies the number of samples, and `GQ_SEED` chooses others.

use std::env;
use std::time::{Duration, Instant};

use gq_certs::{Certificate, Problem, QueryResult, Verdict};
use gqprove::{Method, Options, Run, Unfinished};
use quickcheck::{Gen, QuickCheck, TestResult, Testable};

use crate::generate::Sample;

pub const METHODS: [Method; 3] = [Method::Auto, Method::Saturation, Method::Chase];

/// What a property found: a fault, or whether the sample gave it anything to test.
pub type Finding = Result<Tested, String>;

pub enum Tested {
    Something,
    Nothing,
}

impl Testable for Tested {
    fn result(&self, _: &mut Gen) -> TestResult {
        match self {
            Tested::Something => TestResult::passed(),
            Tested::Nothing => TestResult::discard(),
        }
    }
}

pub fn setting(name: &str, default: u64) -> u64 {
    let parse = |text: String| {
        text.parse()
            .unwrap_or_else(|_| panic!("{name} is no number"))
    };
    env::var(name).map_or(default, parse)
}

/// Requires the property of this many samples that give it something to test.
pub fn for_all(samples: u64, property: fn(Sample) -> Finding) {
    let samples = samples * setting("GQ_CASES", 1);
    let seeded = Gen::from_size_and_seed(1, setting("GQ_SEED", 0));
    let runner = QuickCheck::new()
        .rng(seeded)
        .tests(samples)
        .max_tests(8 * samples);
    runner.min_tests_passed(samples).quickcheck(property);
}

/// Options for a run that is free to give up soon.
pub fn hurried(method: Method) -> Options {
    within(method, Duration::from_millis(150))
}

pub fn within(method: Method, time: Duration) -> Options {
    let mut options = Options::default();
    options.method = method;
    options.deadline = Some(Instant::now() + time);
    options
}

/// Answers, and has the kernel establish the same results.
pub fn certified(problem: &Problem, options: &Options) -> Result<Run, String> {
    let run = gqprove::answer(problem.clone(), options);
    checked(run).map_err(|fault| format!("{:?}: {fault}", options.method))
}

/// Requires a certificate exactly if no verdict is unknown, and takes it through its file.
pub fn checked(run: Run) -> Result<Run, String> {
    let Some(certificate) = &run.certificate else {
        return match run.unfinished {
            Some(_) => Ok(run),
            None => Err(format!("no certificate for {:?}", run.results)),
        };
    };
    let stored = Certificate::from_bytes(&bytes(certificate)).map_err(|error| error.to_string())?;
    let verified = gq_checker::verify(&stored).map_err(|flaw| format!("rejected: {flaw}"))?;
    if verified.results() != run.results {
        return Err(format!(
            "proved {:?}, but checked {:?}",
            run.results,
            verified.results()
        ));
    }
    Ok(run)
}

pub fn bytes(certificate: &Certificate) -> Vec<u8> {
    let mut bytes = Vec::new();
    certificate
        .write(&mut bytes)
        .expect("memory takes any bytes");
    bytes
}

pub fn is_outside(run: &Run) -> bool {
    matches!(run.unfinished, Some(Unfinished::Outside(_)))
}

/// Requires equal verdicts where both runs have one. A run may find a Yes before it sees that
/// everything follows.
pub fn agree(first: &[QueryResult], second: &[QueryResult]) -> Finding {
    let mut tested = Tested::Nothing;
    for (left, right) in first.iter().zip(second) {
        match (&left.verdict, &right.verdict) {
            (Verdict::Unknown(_), _) | (_, Verdict::Unknown(_)) => continue,
            (Verdict::Yes, Verdict::Inconsistent) | (Verdict::Inconsistent, Verdict::Yes) => {}
            _ if left == right => {}
            _ => return Err(format!("{left:?} against {right:?}")),
        }
        tested = Tested::Something;
    }
    match first.len() == second.len() {
        true => Ok(tested),
        false => Err(format!("{first:?} against {second:?}")),
    }
}
