//! The report's tables of the rules and facts that the verdicts rest on.
//! For a Yes these are the ones that its proof uses; a No or a list rests on all of them.

use std::io::{self, Write};

use super::html::{Table, element};
use crate::audit::Audit;
use crate::notation::Notation;
use crate::support::{Goal, Support};
use crate::words::{count, grouped, place};

const ELSEWHERE: &str = "gqcheck --show-problem prints them all";
/// How many facts are listed. The tables that they come from are the better record of more.
const FACTS: usize = 10_000;

pub fn write(audit: &Audit, out: &mut dyn Write) -> io::Result<()> {
    let (problem, notation) = (
        audit.problem(),
        Notation::friendly(&audit.problem().signature),
    );
    let used = Support::of(&audit.verified, &Goal::all(&audit.verified));
    let (rules, facts) = (used.statements.len(), used.facts().count());
    let is_complete = audit.verified.certificate().evidence.is_some();
    let mut lead = String::new();
    if rules + facts > 0 {
        lead = format!(
            "What follows rests on {} and {}. ",
            count(rules, "rule"),
            count(facts, "fact")
        );
    }
    let all_facts: usize = problem.facts.iter().map(|t| t.rows.count as usize).sum();
    if is_complete {
        let (rules, facts) = (
            count(problem.statements.len(), "rule"),
            count(all_facts, "fact"),
        );
        lead += &format!(
            "What does not follow was checked against all there are: {rules} and {facts}."
        );
    }
    element(
        out,
        "p",
        "",
        if lead.is_empty() {
            "The verdict needs no rule and no fact."
        } else {
            &lead
        },
    )?;

    let is_listed = |index: &usize| is_complete || used.statements.contains(index);
    let listed: Vec<_> = (0..problem.statements.len()).filter(is_listed).collect();
    let has_axioms = listed
        .iter()
        .any(|&i| !problem.statements[i].axiom.is_empty());
    let rows = listed.iter().map(|&index| {
        let statement = &problem.statements[index];
        let mut row = vec![
            statement.label.clone(),
            notation.statement(statement),
            audit.place(statement),
        ];
        row.extend(has_axioms.then(|| statement.axiom.clone()));
        row
    });
    let heading = &["Label", "Rule", "Place", "Axiom"][..3 + usize::from(has_axioms)];
    Table {
        class: "rules",
        heading,
        total: listed.len(),
        elsewhere: ELSEWHERE,
    }
    .write(out, rows)?;

    if is_complete {
        let rows = problem.facts.iter().map(|table| {
            let name = notation.plain_predicate(table.predicate).to_owned();
            vec![
                name,
                place(problem, table.source, 0),
                grouped(table.rows.count as usize),
            ]
        });
        let heading = &["Predicate", "Source", "Facts"];
        Table {
            class: "tables",
            heading,
            total: problem.facts.len(),
            elsewhere: ELSEWHERE,
        }
        .write(out, rows)?;
    }
    let rows = used.facts().map(|(table, row)| {
        let fact = audit.fact(table, row);
        vec![
            notation.fact(fact.predicate(), fact.cells()),
            audit.fact_citation(fact),
        ]
    });
    if facts > FACTS {
        let note = format!(
            "Of the facts used, {} are listed; {ELSEWHERE}.",
            grouped(FACTS)
        );
        element(out, "p", "quiet", &note)?;
    }
    let heading = &["Fact used", "Place"];
    Table {
        class: "facts",
        heading,
        total: facts.min(FACTS),
        elsewhere: ELSEWHERE,
    }
    .write(out, rows)
}
