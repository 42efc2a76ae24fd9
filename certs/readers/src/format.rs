//! The input formats, and how a file's ending or content tells which it has.
//! Content is judged by how it starts, so that a broken file gets its own reader's error.

use std::path::Path;

/// A format that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// TPTP fof and cnf
    Tptp,
    /// DLGP 2.1, with | between alternative heads
    Dlgp,
    /// ChaseBench rules and queries
    #[value(name = "chasebench")]
    ChaseBench,
    /// A table with commas or semicolons
    Csv,
    /// A table with tabs
    Tsv,
    /// An SQLite database
    Sqlite,
    /// OWL or RDF in RDF/XML
    #[value(alias = "rdf", alias = "rdfxml")]
    RdfXml,
    /// OWL/XML
    #[value(alias = "owx")]
    OwlXml,
    /// OWL's functional syntax
    #[value(alias = "ofn")]
    Functional,
    /// OWL or RDF in Turtle
    #[value(alias = "ttl")]
    Turtle,
    /// RDF in N-Triples
    #[value(alias = "nt", alias = "ntriples")]
    NTriples,
    /// A SPARQL query
    Sparql,
}

impl Format {
    pub(crate) fn is_table(self) -> bool {
        matches!(self, Format::Csv | Format::Tsv | Format::Sqlite)
    }

    pub(crate) fn is_owl(self) -> bool {
        !self.is_table() && !matches!(self, Format::Tptp | Format::Dlgp | Format::ChaseBench)
    }

    /// The format that a file's ending stands for.
    pub fn of_ending(path: &Path) -> Option<Format> {
        Some(match ending(path).as_str() {
            "p" | "ax" | "tptp" => Format::Tptp,
            "dlgp" | "dlp" => Format::Dlgp,
            "txt" => Format::ChaseBench,
            "csv" => Format::Csv,
            "tsv" => Format::Tsv,
            "sqlite" | "sqlite3" | "db" => Format::Sqlite,
            "owl" | "rdf" => Format::RdfXml,
            "owx" => Format::OwlXml,
            "ofn" => Format::Functional,
            "ttl" => Format::Turtle,
            "nt" => Format::NTriples,
            "rq" | "sparql" => Format::Sparql,
            _ => return None,
        })
    }

    /// Whether people save several formats under this file's ending.
    pub(crate) fn ending_is_vague(path: &Path) -> bool {
        matches!(ending(path).as_str(), "txt" | "owl")
    }

    /// The format of a file with a vague ending that stands for `self`, given what it looks like.
    pub(crate) fn refined_by(self, content: Option<Format>) -> Format {
        match content {
            Some(Format::Dlgp) if self.is_owl() => Format::Turtle,
            Some(content) if content.is_owl() || !self.is_owl() => content,
            _ => self,
        }
    }

    /// The format that the start of a text looks like, if any.
    pub(crate) fn of_content(text: &str) -> Option<Format> {
        let start = after_comments(text);
        let word_end = start.find(|c: char| !c.is_alphanumeric() && c != '@' && c != '_');
        let (word, rest) = start.split_at(word_end.unwrap_or(start.len()));
        let called = rest.trim_start().starts_with('(');
        let line = start.lines().next().unwrap_or_default().trim_end();
        let keyword = |words: &[&str]| words.iter().any(|w| w.eq_ignore_ascii_case(word));
        match word {
            "fof" | "cnf" | "tff" | "tcf" | "thf" | "include" if called => Some(Format::Tptp),
            "Prefix" | "Ontology" if called => Some(Format::Functional),
            "@prefix" | "@base" if has_final_dot(line) && !start.contains(":-") => {
                Some(Format::Turtle)
            }
            _ if word.starts_with('@') => Some(Format::Dlgp),
            _ if !called && keyword(&["prefix", "base"]) && line.contains('<') => {
                Some(sparql_or_turtle(start))
            }
            _ if keyword(&["select", "ask"]) && start.contains('{') => Some(Format::Sparql),
            _ => xml(start)
                .or_else(|| triples(line))
                .or_else(|| rules(start)),
        }
        .or_else(|| table(line))
    }
}

fn ending(path: &Path) -> String {
    let ending = path.extension().unwrap_or_default();
    ending.to_string_lossy().to_ascii_lowercase()
}

fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = match text.as_bytes() {
            [b'%' | b'#', ..] | [b'/', b'/', ..] => "\n",
            [b'/', b'*', ..] => "*/",
            _ => return text,
        };
        text = text.split_once(end).map_or("", |(_, rest)| rest);
    }
}

fn has_final_dot(line: &str) -> bool {
    let rest = line.split_once('>').map_or("", |(_, rest)| rest);
    rest.trim_start().starts_with('.')
}

fn sparql_or_turtle(text: &str) -> Format {
    let forms = ["select", "ask", "construct", "describe"];
    let mut words = text.split(|c: char| c.is_whitespace() || c == '{' || c == '*');
    let asks = words.any(|word| forms.iter().any(|form| form.eq_ignore_ascii_case(word)));
    if asks && text.contains('{') {
        Format::Sparql
    } else {
        Format::Turtle
    }
}

fn xml(text: &str) -> Option<Format> {
    let openings = ["<?xml", "<!", "<rdf:RDF", "<RDF", "<Ontology"];
    openings.iter().find(|tag| text.starts_with(*tag))?;
    let owl = text.contains("<Ontology") && !text.contains("RDF");
    let owl = owl || text.contains("ontologyIRI=");
    Some(if owl { Format::OwlXml } else { Format::RdfXml })
}

fn triples(line: &str) -> Option<Format> {
    let (subject, rest) = line.split_once([' ', '\t'])?;
    let iri = subject.starts_with('<') && subject.ends_with('>') && !subject.contains(">(");
    let is_triple = (iri || subject.starts_with("_:")) && !rest.trim_start().starts_with('(');
    // Turtle includes N-Triples.
    is_triple.then_some(Format::Turtle)
}

fn rules(text: &str) -> Option<Format> {
    let first = text.split_once(')').map_or("", |(first, _)| first);
    let arguments = first.split_once('(').map_or("", |(_, inside)| inside);
    let marked = |argument: &str| argument.trim_start().starts_with('?');
    let arrow = (text.contains("->") || text.contains("<-")) && text.contains('?');
    let schema = text.lines().next()?.trim_end().ends_with('{');
    if schema || arguments.split(',').any(marked) || (arrow && !text.contains(":-")) {
        return Some(Format::ChaseBench);
    }
    (text.contains(":-") || text.starts_with('[')).then_some(Format::Dlgp)
}

fn table(line: &str) -> Option<Format> {
    // Facts alone do not tell DLGP from ChaseBench, but they are no table.
    let separators = [',', ';', '\t'];
    if line
        .split_once('(')
        .is_some_and(|(name, _)| !name.trim_end().contains(separators))
    {
        return None;
    }
    if line.contains('\t') {
        return Some(Format::Tsv);
    }
    line.contains([',', ';']).then_some(Format::Csv)
}
