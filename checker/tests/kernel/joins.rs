//! True clauses that a careless order of loops would take far too long to confirm.
//! The cost is counted in the kernel's own units of work, not in time.

use gq_checker::{Limits, verify_within};

use crate::support::{joined, script};

/// The clause is found true of the facts within this much work.
#[track_caller]
fn is_cheap(facts: &str, clause: &str, work: u64) {
    let variables = joined(30, ",", |n| format!("X{n}"));
    let lines = format!("facts {facts}\n rule !{variables}: ({clause})\n trans rule 0\n claim consistent\n model");
    let certificate = script(&lines).build();
    let mut limits = Limits::for_certificate(&certificate);
    limits.work = work;
    verify_within(&certificate, limits).unwrap();
}

/// Four nodes in each layer, with all edges from one layer to the next.
fn layers(count: usize) -> String {
    joined(16 * count, "", |n| format!("[n{} n{}]", n / 4, n / 16 * 4 + 4 + n % 4))
}

#[test]
fn a_path_is_not_exponential() {
    is_cheap(&format!("r{}", layers(9)), &joined(10, " | ", |n| format!("~r(X{n}, X{})", n + 1)), 20_000);
}

#[test]
fn a_tree_is_searched_branch_by_branch() {
    let narrow = joined(4, "", |n| format!("[o m{n}]"));
    let wide = joined(64, "", |n| format!("[m{} e{n}]", n % 4));
    let arms = joined(8, " | ", |n| format!("~r(X0, X{0}) | ~s(X{0}, X{1})", 1 + n, 11 + n));
    let all = joined(64, "", |n| format!("[e{n}]"));
    // One arm makes the clause true, and it may be the last to be tried.
    for arm in [11, 14, 18] {
        is_cheap(&format!("r{narrow} s{wide} a{all}"), &format!("{arms} | a(X{arm})"), 40_000);
    }
}

#[test]
fn a_product_is_not_multiplied_out() {
    let many = joined(200, "", |n| format!("[c{n}]"));
    let edges = joined(300, "", |n| format!("[c{n} d{n}]"));
    for clause in ["~a(X) | ~b(Y) | ~r(Z, Z)", "~r(Z, Z) | ~a(X) | ~b(Y)"] {
        is_cheap(&format!("a{many} b{many} r{edges}"), clause, 5_000);
    }
}

#[test]
fn a_selective_key_is_preferred_to_a_small_table() {
    let teams = joined(400, "", |n| format!("[p{n} t{}]", n % 2));
    let keys = joined(800, "", |n| format!("[p{n} k{n}]"));
    let same = joined(400, "", |n| format!("[p{n} p{n}]"));
    let facts = format!("team{teams} key{keys} same{same}");
    is_cheap(&facts, "~team(X, Z) | ~team(Y, Z) | ~key(X, U) | ~key(Y, U) | same(X, Y)", 20_000);
    is_cheap(&facts, "~key(X, U) | ~key(Y, U) | ~team(X, Z) | ~team(Y, Z) | same(X, Y)", 20_000);
}
