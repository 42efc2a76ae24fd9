//! The `gqcheck` command: verifies a certificate, compares it with its sources, and explains it.
//! The verdict is the kernel's. Nothing here can accept a certificate that the kernel refuses.
#![forbid(unsafe_code)]

mod against;
mod args;
mod audit;
mod dot;
mod explain;
mod facts;
mod failure;
mod files;
mod json;
mod notation;
mod report;
mod summary;
mod support;
mod tstp;
mod words;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use gq_certs::{Certificate, Source, print};
use gq_checker::{Limits, verify_within};

use args::{Args, Output};
use audit::Audit;
use explain::Explanation;
use failure::Failure;
use files::Destination;

fn main() -> ExitCode {
    let mut args = Args::parse();
    let Err(failure) = run(&mut args) else {
        return ExitCode::SUCCESS;
    };
    // The status says it too, so a stream that is closed by now loses nothing.
    let _ = match &failure {
        Failure::Usage(cause) => writeln!(io::stderr(), "error: {cause}"),
        Failure::Rejected { reason, step } => {
            if args.format == Output::Json {
                let _ = writeln!(io::stdout(), "{}", json::rejected(reason, *step));
            }
            writeln!(io::stderr(), "rejected: {reason}")
        }
    };
    ExitCode::from(failure.status())
}

fn run(args: &mut Args) -> Result<(), Failure> {
    if let Some(shell) = args.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Args::command(), "gqcheck", &mut script);
        return to_stdout(|out| out.write_all(&script));
    }
    if args.man {
        return to_stdout(|out| clap_mangen::Man::new(Args::command()).render(out));
    }
    let path = args.take_certificate()?;
    args.check()?;
    let (file, certificate) = open(&path)?;
    // The process ends soon after, and freeing millions of facts one by one would only delay that.
    let certificate = Box::leak(Box::new(certificate));
    let mut limits = Limits::for_certificate(certificate);
    limits.work = limits.work.saturating_mul(args.raise_limits);
    limits.memory = limits.memory.saturating_mul(args.raise_limits);
    let verified = verify_within(certificate, limits)?;
    let comparison = against::compare(&verified, &args.against, &args.reading)?;
    let audit = Box::leak(Box::new(Audit::new(file, verified, comparison)));

    let explanations = match args.explains() || args.report.is_some() {
        true => explain::explain(audit, args)?,
        false => Vec::new(),
    };
    write_files(args, &path, audit, &explanations)?;
    to_stdout(|out| show(args, audit, &explanations, out))
}

fn open(path: &Path) -> Result<(Source, Certificate), Failure> {
    let bytes = files::read(path).map_err(|error| Failure::file("read", path, error))?;
    let name = words::path_text(path);
    let certificate = Certificate::from_bytes(&bytes).map_err(|error| {
        let cause = print::visible(&error.to_string()).into_owned();
        Failure::rejected(format!("{name} cannot be read as a certificate: {cause}"))
    })?;
    let digest = *blake3::hash(&bytes).as_bytes();
    Ok((Source { name, digest }, certificate))
}

fn write_files(
    args: &Args,
    certificate: &Path,
    audit: &Audit,
    explanations: &[Explanation],
) -> Result<(), Failure> {
    let sources = audit.sources().iter().map(|source| Path::new(&source.name));
    let inputs: Vec<&Path> = sources.chain([certificate]).collect();
    let wanted = [&args.report, &args.dot, &args.tstp];
    let [report, dot, tstp] = Destination::check_all(wanted, &inputs)?;
    report.write(|out| report::write(audit, explanations, out))?;
    dot.write(|out| dot::write(audit, out))?;
    tstp.write(|out| tstp::write(audit, out))
}

fn show(
    args: &Args,
    audit: &Audit,
    explanations: &[Explanation],
    out: &mut dyn Write,
) -> io::Result<()> {
    let explanation = args.explains().then(|| explain::text(explanations));
    let problem = args.show_problem.then(|| print::problem(audit.problem()));
    if args.format == Output::Json {
        return json::accepted(audit, explanation.as_deref(), problem.as_deref(), out);
    }
    let prose = |out: &mut dyn Write| {
        summary::write(audit, out)?;
        out.write_all(explanation.unwrap_or_default().as_bytes())
    };
    let Some(problem) = problem else {
        return prose(out);
    };
    // All but the problem becomes a comment, so that the output as a whole reads back.
    let mut text = Vec::new();
    prose(&mut text)?;
    for line in String::from_utf8_lossy(&text).lines() {
        writeln!(out, "{}", format!("% {line}").trim_end())?;
    }
    write!(out, "\n{problem}")
}

fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::usage(format!(
            "cannot write to standard output: {error}"
        ))),
        _ => Ok(()),
    }
}
