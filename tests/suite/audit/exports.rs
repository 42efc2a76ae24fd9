//! `--show-problem`, `--dot` and `--tstp`. That E confirms the TSTP steps is left to
//! `checker/cli/confirm_tstp.py`, since these tests need no other prover.

use std::collections::HashSet;

use super::{LIST, NO, YES, assert_lacks, certificate, check, example, proved};

#[test]
fn the_shown_problem_reads_back_with_the_same_results() {
    for inputs in [YES, NO, LIST] {
        let sandbox = example(&inputs);
        let results = check(&sandbox, &["--format", "json"]).results();
        sandbox.write(
            "shown.p",
            check(&sandbox, &["--show-problem", "--explain"])
                .exits(0)
                .stdout,
        );
        assert_eq!(sandbox.certified(&["shown.p"]), results);
    }
}

#[test]
fn the_graph_has_every_step_and_all_lead_to_the_result() {
    let sandbox = example(&YES);
    check(&sandbox, &["--dot", "g.dot"]).exits(0);
    let graph = sandbox.text("g.dot");
    let statements = graph.lines().map(|line| line.trim().trim_end_matches(';'));
    let edges = Vec::from_iter(
        statements
            .clone()
            .filter_map(|line| line.split_once(" -> ")),
    );
    let nodes: HashSet<_> = statements
        .filter_map(|l| Some(l.split_once(" [label=")?.0))
        .collect();
    assert!(
        edges
            .iter()
            .all(|(from, to)| nodes.contains(from) && nodes.contains(to))
    );
    let steps = nodes.iter().filter(|node| node.starts_with("step"));
    assert_eq!(steps.count(), certificate(&sandbox).steps.len());
    let mut reached = HashSet::from(["result0"]);
    while let Some((from, _)) = edges
        .iter()
        .find(|(from, to)| reached.contains(to) && !reached.contains(from))
    {
        reached.insert(from);
    }
    assert_eq!(reached, nodes);
}

#[test]
fn users_text_cannot_leave_its_label_in_the_graph() {
    let sandbox = proved(
        "p.dlgp",
        r#"[a" URL="x \N &amp;] q(X) :- p(X). p(k). ? :- q(k)."#,
    );
    check(&sandbox, &["--dot", "g.dot"]).exits(0);
    let graph = sandbox
        .text("g.dot")
        .replace("\\\\", "")
        .replace("\\\"", "");
    assert!(graph.contains("&amp;amp;"));
    assert_lacks(&graph, &["\\N"]);
    assert!(
        graph
            .lines()
            .all(|line| [0, 2].contains(&line.matches('"').count())),
        "{graph}"
    );
}

#[test]
fn each_tstp_step_cites_only_formulas_before_it() {
    for inputs in [YES, LIST] {
        let sandbox = example(&inputs);
        check(&sandbox, &["--tstp", "d.p"]).exits(0);
        let (text, mut known, mut inferences) = (sandbox.text("d.p"), HashSet::new(), 0);
        let entries = text.lines().filter(|line| !line.starts_with('%'));
        for entry in entries.collect::<String>().split_terminator(").") {
            if let Some((_, parents)) = entry.split_once("[status(thm)], [") {
                let mut parents = parents.trim_end_matches([']', ')']).split(", ");
                assert!(parents.all(|parent| known.contains(parent)), "{entry}");
                inferences += 1;
            }
            assert!(
                known.insert(entry[4..].split(',').next().unwrap().to_owned()),
                "{entry}"
            );
        }
        assert!(inferences > 10);
        assert!(text.contains("file('rules.dlgp', nimbus_contract)"));
    }
}
