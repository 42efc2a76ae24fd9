//! The IRIs that RDF, RDFS, OWL, XML Schema and SWRL reserve.
//! A reserved IRI is matched as a pair of its usual prefix and its local name.

pub const THING: &str = "http://www.w3.org/2002/07/owl#Thing";
pub const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";
pub const LITERAL: &str = "http://www.w3.org/2000/01/rdf-schema#Literal";
pub const LABEL: &str = "http://www.w3.org/2000/01/rdf-schema#label";
pub const STRING: &str = "http://www.w3.org/2001/XMLSchema#string";
pub const LANG_STRING: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString";
pub const BOOLEAN: &str = "http://www.w3.org/2001/XMLSchema#boolean";

/// The prefixes that need no declaration in functional syntax, OWL/XML and queries.
pub const PREFIXES: [(&str, &str); 4] = [
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
];
const SWRL: (&str, &str) = ("swrl", "http://www.w3.org/2003/11/swrl#");

/// A reserved IRI, such as `("owl", "Thing")`.
pub type Word<'a> = (&'static str, &'a str);

/// The IRI as a reserved word, unless it is the user's or one that RDF offers for plain data.
pub fn reserved(iri: &str) -> Option<Word<'_>> {
    let mut spaces = PREFIXES.iter().chain([&SWRL]);
    let word = spaces.find_map(|(prefix, space)| Some((*prefix, iri.strip_prefix(space)?)))?;
    match word {
        ("rdf", "value" | "subject" | "predicate" | "object" | "first" | "rest") => None,
        ("rdf", "Statement" | "Bag" | "Seq" | "Alt") => None,
        ("rdf", member) if member.starts_with('_') => None,
        _ => Some(word),
    }
}

pub fn is_annotation_property(word: Word) -> bool {
    matches!(
        word,
        ("rdfs", "label" | "comment" | "seeAlso" | "isDefinedBy")
            | ("owl", "deprecated" | "versionInfo" | "priorVersion")
            | ("owl", "backwardCompatibleWith" | "incompatibleWith")
    )
}

pub fn is_datatype(word: Word) -> bool {
    matches!(
        word,
        ("xsd", _)
            | ("rdfs", "Literal")
            | ("owl", "real" | "rational")
            | ("rdf", "PlainLiteral" | "langString" | "XMLLiteral")
            | ("rdf", "HTML" | "JSON")
    )
}

/// A reserved IRI with its prefix, or any other in angle brackets.
pub fn short(iri: &str) -> String {
    match reserved(iri) {
        Some((prefix, local)) => format!("{prefix}:{local}"),
        None => format!("<{iri}>"),
    }
}
