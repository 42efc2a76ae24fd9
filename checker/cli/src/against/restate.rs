//! Gives the certificate's problem the labels, places and variable names that the sources have.
//! They carry no meaning, so the kernel does not check them, yet a reader would believe them.

use gq_certs::{Case, Facts, Origin, Problem, Rows, Signature, Source, Statement, Term, Var};
use rustc_hash::FxHashSet;

use super::findings::Findings;
use super::items::{Item, Items};
use crate::notation::binders;
use crate::words::label;

/// The place of what the sources no longer have.
const NOWHERE: &str = "<only in the certificate>";

/// The statements keep their numbers, and the facts their order, though not their tables.
pub fn restate(
    items: &[Items; 2],
    images: &[Option<u32>],
    cases: &[Vec<Option<&Case>>],
    findings: &mut Findings,
) -> Problem {
    let [certified, read] = items;
    let mut problem = Problem {
        sources: read.problem().sources.clone(),
        signature: signature(items, findings),
        queries: certified.problem().queries.clone(),
        skipped: read.problem().skipped.clone(),
        ..Problem::default()
    };
    let nowhere = Origin {
        source: problem.sources.len() as u32,
        ..Origin::default()
    };
    problem.sources.push(Source {
        name: NOWHERE.to_owned(),
        digest: [0; 32],
    });
    for (item, image) in certified.all().zip(images) {
        let found = image.map(|image| read.get(image));
        let (origin, label) = match &found {
            Some(Item::Statement(theirs)) => (theirs.origin, theirs.label.as_str()),
            Some(Item::Fact(theirs)) => (theirs.origin(), theirs.label()),
            None => (nowhere, ""),
        };
        match (certified.get(item), found) {
            (Item::Statement(ours), Some(Item::Statement(theirs))) => {
                problem.statements.push(adopt((ours, &[]), (theirs, &[])));
            }
            (Item::Statement(ours), _) => problem.statements.push(Statement {
                label: label.to_owned(),
                origin,
                axiom: String::new(),
                variables: Vec::new(),
                formula: ours.formula.clone(),
            }),
            (Item::Fact(ours), _) => push_fact(&mut problem.facts, ours, origin, label),
        }
    }
    let ours = problem
        .queries
        .iter_mut()
        .flat_map(|query| &mut query.cases);
    for (ours, theirs) in ours.zip(cases.iter().flatten()) {
        if let Some(theirs) = theirs {
            ours.body = adopt((&ours.body, &ours.answer), (&theirs.body, &theirs.answer));
        }
    }
    problem
}

/// Our formula with all else from their statement of the same shape. Each comes with its answer.
fn adopt(ours: (&Statement, &[Term]), theirs: (&Statement, &[Term])) -> Statement {
    let in_order = |(statement, answer): (&Statement, &[Term])| -> Vec<Var> {
        let free = answer.iter().filter_map(crate::notation::as_variable);
        free.chain(binders(&statement.formula)).collect()
    };
    let mut variables = Vec::new();
    for (our, their) in in_order(ours).into_iter().zip(in_order(theirs)) {
        let name = theirs.0.variables.get(their.index());
        // Our numbers may have any gaps, and are not to decide how much is allocated.
        if let Some(name) = name.filter(|_| our.index() < theirs.0.variables.len()) {
            variables.resize(variables.len().max(our.index() + 1), String::new());
            variables[our.index()].clone_from(name);
        }
    }
    Statement {
        label: theirs.0.label.clone(),
        origin: theirs.0.origin,
        axiom: theirs.0.axiom.clone(),
        variables,
        formula: ours.0.formula.clone(),
    }
}

fn push_fact(tables: &mut Vec<Facts>, fact: crate::facts::Fact, origin: Origin, label: &str) {
    if fact.row == 0
        || tables
            .last()
            .is_none_or(|last| last.source != origin.source)
    {
        tables.push(Facts {
            predicate: fact.predicate(),
            source: origin.source,
            rows: Rows::new(fact.cells().len()),
            lines: Vec::new(),
            labels: Vec::new(),
        });
    }
    let last = tables.len() - 1;
    let table = &mut tables[last];
    if !label.is_empty() {
        table.labels.push((table.rows.count, label.to_owned()));
    }
    table.rows.push(fact.cells());
    table.lines.push(origin.line);
}

/// The certificate's symbols, with the sources' display names.
fn signature([certified, read]: &[Items; 2], findings: &mut Findings) -> Signature {
    let (ours, theirs) = (&certified.problem().signature, &read.problem().signature);
    Signature {
        predicate_labels: labels(
            &ours.predicate_labels,
            &theirs.predicate_labels,
            findings,
            |p| read.shapes.shared_predicate(p),
        ),
        constant_labels: labels(
            &ours.constant_labels,
            &theirs.constant_labels,
            findings,
            |c| read.shapes.shared_constant(c),
        ),
        ..ours.clone()
    }
}

fn labels<S: Copy + Eq + std::hash::Hash>(
    ours: &[(S, String)],
    theirs: &[(S, String)],
    findings: &mut Findings,
    shared: impl Fn(S) -> Option<S>,
) -> Vec<(S, String)> {
    let translated = theirs
        .iter()
        .filter_map(|(s, text)| Some((shared(*s)?, text.clone())));
    let translated: Vec<_> = translated.collect();
    let given: FxHashSet<_> = translated.iter().collect();
    for (_, text) in ours.iter().filter(|entry| !given.contains(entry)) {
        findings.detail(|| {
            format!(
                "only the certificate gives a symbol the label {}",
                label(text)
            )
        });
    }
    translated
}
