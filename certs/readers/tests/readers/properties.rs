//! Seeded properties: printed problems and written tables read back as they were, and no damaged
//! text makes a reader panic.

use gq_certs::{Const, Problem, print};
use gq_readers::{Format, read_text};
use quickcheck::Arbitrary;

use crate::generate::{below, for_seeds, problem, text};
use crate::structure::Structure;
use crate::{constant, facts, parse};

#[test]
fn a_printed_problem_reads_back_with_the_same_meaning() {
    for_seeds(500, |random| {
        let problem = problem(random);
        let text = print::problem(&problem);
        assert!(
            text.bytes()
                .all(|byte| byte == b'\n' || (b' '..=b'~').contains(&byte))
        );
        let mut again = parse(Format::Tptp, &text);
        // The facts that only declare a constant.
        let names = again.signature.predicates.clone();
        again
            .facts
            .retain(|facts| !names[facts.predicate.index()].name.ends_with("q_constant"));
        for structure in 0..6 {
            let meaning = |problem| Structure(problem, structure).meaning();
            assert_eq!(meaning(&again), meaning(&problem), "{text}");
        }
        let spellings = |p: &Problem| {
            let mut all: Vec<_> = (0..p.signature.constants.len() as u32)
                .map(|c| constant(p, Const(c)))
                .collect();
            all.sort();
            all
        };
        if problem
            .queries
            .iter()
            .any(|query| !query.columns.is_empty())
        {
            assert_eq!(spellings(&again), spellings(&problem), "{text}");
        }
    });
}

#[test]
fn a_quoted_table_reads_back_cell_for_cell() {
    for_seeds(300, |random| {
        let (delimiter, end) = (
            *random.choose(&[",", ";", "\t"]).unwrap(),
            *random.choose(&["\n", "\r\n"]).unwrap(),
        );
        let (mut csv, mut expected) = (format!("id{delimiter}name{end}"), Vec::new());
        for _ in 0..1 + below(random, 4) {
            let cells = [text(random) + "v", text(random) + "w"];
            expected.push(format!("p({})", cells.join("|")));
            csv += &(cells
                .map(|cell| format!("\"{}\"", cell.replace('"', "\"\"")))
                .join(delimiter)
                + end);
        }
        assert_eq!(
            facts(&read_text("p", Format::Csv, &csv).unwrap().problem),
            expected,
            "{csv}"
        );
    });
}

#[test]
fn damaged_text_is_read_or_refused_with_its_file() {
    let samples = [
        (
            Format::Tptp,
            "fof('é', axiom, ![X]: (p(X, \"a\", 1/2) => ~$false), f(x)). cnf(b, axiom, p(f(X)) | a != b).\nfof('q/1^^gq:queries', conjecture, ?[X]: 'q%41^^gq:name'(X)).",
        ),
        (
            Format::Dlgp,
            "@prefix e: <u:é> [é] e:p(X, 'a\\u0041'@en, \"\"\"b\"\"\"^^e:t) | q(1.5e3) :- <r>(X). % c\n?(X) :- p(X, f(a)), X = a.",
        ),
        (
            Format::ChaseBench,
            "s { a : B } p(?X, \"é\", a.b) -> q(?X), ?X = é .\nq(?X) <- p(?X) .",
        ),
        (
            Format::Csv,
            "sep=;\nTitle\nid;name\r\né; \"a\"\"\r\nb\" \n;\nNULL;é\n",
        ),
    ];
    for_seeds(4000, |random| {
        let &(format, sample) = random.choose(&samples).unwrap();
        let mut text: Vec<char> = sample.chars().collect();
        for _ in 0..1 + below(random, 3) {
            let (at, other) = (below(random, text.len()), *random.choose(&text).unwrap());
            match below(random, 4) {
                0 => text.truncate(at + 1),
                1 => text.insert(at, char::arbitrary(random)),
                2 => text.insert(at, other),
                _ => text[at] = other,
            }
        }
        match read_text("input", format, &text.iter().collect::<String>()) {
            Ok(reading) => drop(parse(Format::Tptp, &print::problem(&reading.problem))),
            Err(error) => assert!(error.to_string().starts_with("input:"), "{error}"),
        }
    });
}
