//! Everything that a run has established: what the kernel verified, and how the sources compare.
//! All output is rendered from this, so none exists for a certificate that was not verified.

use gq_certs::{Problem, QueryResult, Source, Statement, Verdict};
use gq_checker::Verified;
use rustc_hash::FxHashSet;

use crate::against::{Comparison, Scope};
use crate::facts::{Fact, Numbering};
use crate::words::{count, is_command_line, label, place};

pub struct Audit<'a> {
    /// The certificate's own name and digest.
    pub file: Source,
    pub verified: Verified<'a>,
    pub results: Vec<QueryResult>,
    comparison: Comparison,
    certified_facts: Numbering,
    shown_facts: Numbering,
}

/// A row of the list of digests.
pub struct Digest<'a> {
    pub name: &'a str,
    pub digest: &'a [u8; 32],
    pub remark: &'static str,
}

impl<'a> Audit<'a> {
    pub fn new(file: Source, verified: Verified<'a>, comparison: Comparison) -> Self {
        let certified = &verified.certificate().problem;
        Audit {
            file,
            results: verified.results(),
            certified_facts: Numbering::of(certified),
            shown_facts: Numbering::of(comparison.restated.as_ref().unwrap_or(certified)),
            verified,
            comparison,
        }
    }

    /// The certificate's problem. After a comparison its labels and places are the sources' own.
    pub fn problem(&self) -> &Problem {
        let certified = &self.verified.certificate().problem;
        self.comparison.restated.as_ref().unwrap_or(certified)
    }

    /// The fact at this row of this table of the certificate.
    pub fn fact(&self, table: usize, row: usize) -> Fact<'_> {
        let number = self.certified_facts.number(table, row);
        self.shown_facts.fact(self.problem(), number)
    }

    pub fn place(&self, statement: &Statement) -> String {
        let origin = statement.origin;
        place(self.problem(), origin.source, origin.line)
    }

    /// `rule has_consent`, or `the rule at rules.dlgp:3` for one without a label.
    pub fn rule_name(&self, statement: &Statement) -> String {
        match statement.label.as_str() {
            "" => format!("the rule at {}", self.place(statement)),
            name => format!("rule {}", label(name)),
        }
    }

    /// Like [`Audit::rule_name`], but always with the place.
    pub fn citation(&self, statement: &Statement) -> String {
        match statement.label.as_str() {
            "" => self.rule_name(statement),
            _ => format!("{} ({})", self.rule_name(statement), self.place(statement)),
        }
    }

    pub fn fact_citation(&self, fact: Fact) -> String {
        let place = fact.place(self.problem());
        match fact.label() {
            "" => format!("a fact at {place}"),
            name => format!("fact {} ({place})", label(name)),
        }
    }

    pub fn is_compared(&self) -> bool {
        self.comparison.scope == Scope::Sources
    }

    /// One sentence or two on whether the certificate is known to be about the user's files.
    pub fn standing(&self) -> &'static str {
        match self.comparison.scope {
            Scope::Sources => "The sources were read again, and the certificate is about them.",
            Scope::Queries => {
                "The question is the one given with -q, but the sources were not compared: rules, \
                 facts and places are the certificate's own word. --against FILES compares them."
            }
            Scope::Nothing => {
                "The sources were not compared: questions, rules, facts and places are the \
                 certificate's own word. --against FILES compares them."
            }
        }
    }

    /// What the comparison found that does not touch the verdict.
    pub fn caveats(&self) -> &[String] {
        &self.comparison.caveats
    }

    /// The sources that were read, or else those that the certificate names.
    pub fn sources(&self) -> &[Source] {
        match self.is_compared() {
            true => &self.comparison.read,
            false => &self.problem().sources,
        }
    }

    /// The certificate, the sources that were read, and those that only the certificate names.
    pub fn digests(&self) -> Vec<Digest<'_>> {
        let (stated, read) = (
            &self.verified.certificate().problem.sources,
            &self.comparison.read,
        );
        let set = |sources: &[Source]| sources.iter().map(|s| s.digest).collect::<FxHashSet<_>>();
        let (stated_set, read_set) = (set(stated), set(read));
        let names: FxHashSet<_> = stated.iter().map(|source| &source.name).collect();
        let mut rows = vec![(&self.file, "the certificate")];
        rows.extend(
            read.iter()
                .map(|source| match stated_set.contains(&source.digest) {
                    true => (source, "unchanged"),
                    false if names.contains(&source.name) => (source, "changed"),
                    false => (source, "new to the certificate"),
                }),
        );
        let unread = stated.iter().filter(|s| !read_set.contains(&s.digest));
        rows.extend(unread.map(|source| (source, "as the certificate states")));
        // A question from `-q` is shown in full, and is spelled anew to be compared.
        rows.retain(|(source, _)| !is_command_line(&source.name));
        let rows = rows.into_iter().map(|(source, remark)| Digest {
            name: &source.name,
            digest: &source.digest,
            remark,
        });
        rows.collect()
    }
}

pub fn verdict_words(verdict: &Verdict) -> String {
    match verdict {
        Verdict::Answers(tuples) => count(tuples.len(), "answer"),
        other => other.name().to_owned(),
    }
}
