//! `--report`: complete, self-contained, and safe whatever the users' text is.

use gq_tests::Sandbox;

use super::{LIST, NO, YES, against, assert_lacks, check, example, proved};

#[test]
fn it_has_all_its_parts_and_loads_nothing() {
    for (inputs, verdict) in [(YES, ">yes<"), (NO, ">no<"), (LIST, ">3 answers<")] {
        let sandbox = example(&inputs);
        let printed = against(&sandbox, &[&inputs[..], &["--report", "r.html"]].concat()).exits(0);
        let (page, version) = (
            sandbox.text("r.html"),
            format!("gqcheck {}", env!("CARGO_PKG_VERSION")),
        );
        let digests = printed
            .stdout
            .split_whitespace()
            .filter(|word| word.len() == 64);
        let parts = [
            verdict,
            &version,
            "<svg",
            "Why ",
            "nimbus_contract",
            "tables/holds.csv",
            "Bound",
            "were read again",
        ];
        assert!(digests.clone().count() > 3);
        for part in parts.into_iter().chain(digests) {
            assert!(
                page.contains(part),
                "no {part:?} in the report on {inputs:?}"
            );
        }
        assert_lacks(
            &page,
            &[
                "<script", "<link", "<img", "src=", "url(", "@import", "://", "gq_",
            ],
        );
        assert_eq!(
            page.matches("href=").count(),
            page.matches("href=\"#").count()
        );
    }
}

#[test]
fn it_says_when_the_sources_were_not_compared() {
    let sandbox = example(&YES);
    check(&sandbox, &["--report", "r.html"]).exits(0);
    assert!(
        sandbox
            .text("r.html")
            .contains("warning\">\n<p>The sources were not compared")
    );
}

#[test]
fn users_text_stays_text() {
    let text = r#"[<xmp a='1'>] <\u003Cxmp\u003E>("</title></svg><xmp>&lt;--><").
        [" onload="<xmp>] q(X, Y) :- <\u003Cxmp\u003E>(X).
        [<xmp>] ?(X) :- q(X, Y).  [<xmp>2] ? :- q(X, "<xmp>")."#;
    let sandbox = proved("<xmp>.dlgp", text);
    check(&sandbox, &["--report", "r.html"]).exits(0);
    let page = sandbox.text("r.html");
    assert_lacks(&page, &["<xmp", "\" onload"]);
    assert!(page.contains("<td>&lt;/title&gt;&lt;/svg&gt;&lt;xmp&gt;&amp;lt;--&gt;&lt;"));
}

#[test]
fn a_long_list_is_all_there_but_folded() {
    let rows: String = (0..2500).map(|n| format!("who{n:04}\n")).collect();
    let sandbox = Sandbox::empty();
    sandbox
        .write("p.csv", rows)
        .certified(&["p.csv", "--no-header", "-q", "?(X) :- p(X)."]);
    check(&sandbox, &["--report", "r.html"]).exits(0);
    let page = sandbox.text("r.html");
    assert_eq!(page.matches("<td>who").count(), 2500);
    assert_eq!(
        page.split("<details")
            .next()
            .unwrap()
            .matches("<td>who")
            .count(),
        25
    );
    assert!(page.contains("2,001 to 2,500: who2000 … who2499"));
    assert_eq!(page.matches("is an answer to q1</h3>").count(), 3);
}
