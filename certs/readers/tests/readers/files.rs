//! Files of any format: how the format is found, encodings, digests, and reading onto a problem.

use gq_readers::{ErrorKind, Format, read_text};

use crate::{Folder, facts, mentions, says, table};

#[test]
fn content_tells_the_format_where_the_ending_does_not() {
    let long_comment = format!("{}fof(a, axiom, p(a)).", "% a comment\n".repeat(7000));
    for text in [
        "% p(b) :- x.\n/* ? */ fof(a, axiom, p(a)).",
        &long_comment,
        "p(a).",
        "[f] p(a). ? :- p(X).",
        "@prefix e: <http://e/>\np(a).",
        "p(a) .\np(?X) -> q(?X) .",
    ] {
        for name in ["problem", "problem.txt", "problem.in"] {
            let reading = Folder::new(&[(name, text)]).read(&[name]).unwrap();
            assert_eq!(facts(&reading.problem), ["p(a)"], "{text}");
        }
    }
    let folder = Folder::new(&[("facts.txt", "p(Dept0, a) ."), ("facts", "p(Dept0, a) .")]);
    assert_eq!(
        facts(&folder.read(&["facts.txt"]).unwrap().problem),
        ["p(Dept0|a)"]
    );
    assert_eq!(folder.read(&["facts"]).unwrap().problem.statements.len(), 1);
    let folder = Folder::new(&[("p.txt", "id\tname\nr1\ta (b)\n")]);
    assert_eq!(
        facts(&folder.read(&["p.txt"]).unwrap().problem),
        ["p(r1|a (b))"]
    );
}

#[test]
fn the_option_overrides_the_ending_but_spares_tables() {
    let folder = Folder::new(&[("a.p", "q(a)."), ("p.csv", "id\nr1"), ("b.csv", "q(b).")]);
    assert_eq!(folder.read(&["a.p"]).unwrap_err().kind(), ErrorKind::Syntax);
    let read = |files: &[&str]| {
        facts(
            &folder
                .read(&[files, &["--input-format", "dlgp"]].concat())
                .unwrap()
                .problem,
        )
    };
    assert_eq!(read(&["a.p", "p.csv"]), ["q(a)", "p(r1)"]);
    assert_eq!(read(&["b.csv"]), ["q(b)"]);
    assert_eq!(
        folder.read(&["missing.p"]).unwrap_err().kind(),
        ErrorKind::Io
    );
}

#[test]
fn every_unicode_encoding_gives_the_same_problem() {
    for (name, text) in [
        ("p.csv", "name\r\nZoë😀\r\n"),
        ("rules", "% é\np(<Zoë😀>)."),
    ] {
        let marked = format!("\u{FEFF}{text}");
        let utf16 =
            |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
        let utf32 =
            |unit: fn(u32) -> [u8; 4]| marked.chars().flat_map(|c| unit(c.into())).collect();
        let files: [Vec<u8>; 7] = [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
            utf32(u32::to_le_bytes),
            utf32(u32::to_be_bytes),
        ];
        for bytes in files {
            let folder = Folder::new(&[]);
            folder.write(name, &bytes);
            let problem = folder.read(&[name]).unwrap().problem;
            assert_eq!(facts(&problem), ["p(Zoë😀)"]);
            assert_eq!(problem.sources[0].digest, *blake3::hash(&bytes).as_bytes());
        }
    }
}

#[test]
fn a_code_page_is_named_or_guessed_aloud() {
    let guessed = table("", b"name\nZo\xEB \x80", &[]).unwrap();
    assert_eq!(facts(&guessed.problem), ["p(Zoë €)"]);
    mentions(
        &guessed.warnings,
        "p.csv:2: this file is not UTF-8 and was read as Windows-1252",
    );
    let named = table(
        "q(X) :- p(X).",
        b"name\n\xA3\xF3d\x9F",
        &["--encoding", "windows-1250"],
    )
    .unwrap();
    assert_eq!(
        (facts(&named.problem), named.warnings.len()),
        (vec!["p(Łódź)".into()], 0)
    );
    says(
        &table("", "", &["--encoding", "klingon"]).unwrap_err(),
        "no known encoding",
    );
}

#[test]
fn what_is_not_text_is_refused_with_the_cause() {
    let cases: [(&[u8], &str); 4] = [
        (b"PK\x03\x04....", "workbook"),
        (b"name\na\0b", "p.csv:2: this is not text"),
        (b"name\nZo\xC3\xAB\nZo\xEB\n", "p.csv:3: the byte 0xEB"),
        (b"\xFF\xFEa\0b", "cut short"),
    ];
    for (bytes, part) in cases {
        says(&table("", bytes, &[]).unwrap_err(), part);
    }
}

#[test]
fn a_large_file_has_its_digest() {
    let text = format!("%{}\np(a).", " ".repeat(1 << 20));
    let problem = read_text("large", Format::Dlgp, &text).unwrap().problem;
    assert_eq!(
        problem.sources[0].digest,
        *blake3::hash(text.as_bytes()).as_bytes()
    );
}

#[test]
fn reading_onto_a_problem_gives_what_one_reading_would() {
    let folder = Folder::new(&[
        (
            "r.dlgp",
            "@base <http://e/> q(X) :- p(X, \"a\", b). ?(X) :- q(X).",
        ),
        ("P.csv", "id,name,kind\nr1,a,b\nr2,,c\n"),
        ("more.dlgp", "@base <http://e/> q(b)."),
    ]);
    let rules = folder.read(&["r.dlgp"]).unwrap().problem;
    let stepwise = folder
        .read_onto(rules, &["P.csv", "more.dlgp"])
        .unwrap()
        .problem;
    assert_eq!(
        stepwise,
        folder
            .read(&["r.dlgp", "P.csv", "more.dlgp"])
            .unwrap()
            .problem
    );
    assert_eq!(facts(&stepwise)[1], "http://e/p(r1|\"a\"|http://e/b)");
}

#[test]
fn a_prefix_that_the_base_problem_lost_is_refused() {
    let folder = Folder::new(&[
        ("r.dlgp", "@prefix e: <http://e/> ! :- p(e:ada)."),
        ("prefix.dlgp", "@prefix e: <http://e/>"),
        ("p.csv", "id\ne:ada\n"),
    ]);
    let rules = folder.read(&["r.dlgp"]).unwrap().problem;
    says(
        &folder.read_onto(rules.clone(), &["p.csv"]).unwrap_err(),
        "p.csv:2: `e:ada` may be a prefixed name",
    );
    let declared = folder.read_onto(rules, &["p.csv", "prefix.dlgp"]).unwrap();
    assert_eq!(facts(&declared.problem), ["p(http://e/ada)"]);
}

#[test]
fn input_past_a_stated_limit_is_refused() {
    let many = |count, piece: fn(usize) -> String| (0..count).map(piece).collect::<String>();
    for (format, text) in [
        (
            Format::Tptp,
            format!("fof(a, axiom, {}", "(".repeat(1_000_001)),
        ),
        (Format::Dlgp, format!("p({}a).", "a, ".repeat(10_000))),
        (Format::Dlgp, many(257, |n| format!("@base <u:{n}_> "))),
        (Format::Dlgp, many(4097, |n| format!("p('{n}'@l{n})."))),
    ] {
        let error = read_text("input", format, &text).unwrap_err();
        assert_eq!((error.kind(), error.line()), (ErrorKind::Limit, Some(1)));
    }
}

#[test]
fn messages_hold_no_control_characters() {
    let error = read_text("a\u{1B}[2J", Format::Dlgp, "p(\u{1B}[2J\u{202E}).").unwrap_err();
    let reading = table(
        "q(a).",
        "\"i\u{1B}[2J\nd\"\nr1",
        &["-q", "? :- <\u{9B}>(a)."],
    )
    .unwrap();
    let lines = error.to_string().lines().map(str::to_owned).collect();
    for messages in [lines, reading.notes, reading.warnings] {
        mentions(&messages, "\\u{");
        assert!(
            !messages
                .concat()
                .contains(|c: char| c.is_control() || c == '\u{202E}')
        );
    }
}
