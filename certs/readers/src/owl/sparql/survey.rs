//! A first look at a query's words. It refuses other SPARQL by name and place, which the parser's
//! algebra no longer knows, and keeps from the parser what would make it recurse without bound.

use crate::error::quote;
use crate::{Error, ErrorKind};

const MAX_DEPTH: usize = 32;
/// Each group and each step of a path deepens the algebra by one level.
const MAX_GROUPS: usize = 256;
const MAX_TOKENS: usize = 10_000;

#[rustfmt::skip]
const UNSUPPORTED: [&str; 19] = [
    "CONSTRUCT", "DESCRIBE", "INSERT", "DELETE", "FROM", "OPTIONAL", "FILTER", "MINUS", "BIND",
    "VALUES", "GRAPH", "SERVICE", "GROUP", "HAVING", "ORDER", "LIMIT", "OFFSET", "LATERAL", "LOAD",
];
pub const SUPPORTED: &str = "a query is ASK or SELECT over triple patterns and UNION; \
                             its answers come sorted and without duplicates";

#[derive(Default)]
pub struct Survey<'a> {
    /// Where `ASK` or `SELECT` stands.
    pub start: usize,
    /// The variables, wherever they occur.
    pub variables: Vec<&'a str>,
    /// The prefixed names, wherever they occur.
    pub names: Vec<(&'a str, &'a str)>,
}

pub fn survey(text: &str) -> Result<Survey<'_>, Error> {
    let (mut survey, mut depth, mut groups) = (Survey::default(), 0, 0);
    let (mut rest, mut has_form, mut tokens, mut after_number) = (text, false, 0, false);
    while let Some(token) = first_token(rest) {
        let offset = text.len() - rest.len();
        let fail = |kind, cause| Err(Error::new(kind, cause).at_offset(text, offset));
        let refuse = |what: &str| {
            let error = fail(ErrorKind::Unsupported, format!("{what} is not supported"));
            error.map_err(|error| error.with_hint(SUPPORTED))
        };
        let is = |keyword: &&str| keyword.eq_ignore_ascii_case(token);
        match token {
            "(" | "!" => return refuse("an expression, a collection or such a path"),
            // The parser takes a plus sign before a number for a path too.
            "*" | "+" | "?" | "|" if depth > 0 && !(after_number && token == "+") => {
                return refuse(&format!("the path operator `{token}`"));
            }
            _ if UNSUPPORTED.iter().any(is) => return refuse(&quote(token)),
            _ if ["ASK", "SELECT"].iter().any(is) && has_form => return refuse("a subquery"),
            _ if ["ASK", "SELECT"].iter().any(is) => (survey.start, has_form) = (offset, true),
            "{" | "[" => depth += 1,
            "}" | "]" => depth = usize::saturating_sub(depth, 1),
            _ if token.starts_with(['?', '$']) => survey.variables.push(&token[1..]),
            _ if token.starts_with(['<', '"', '\'', '#']) => {}
            _ => survey.names.extend(token.split_once(':')),
        }
        groups += usize::from(matches!(token, "{" | "/"));
        tokens += usize::from(!token.trim().is_empty());
        let limits = [
            (depth, MAX_DEPTH, "nested levels"),
            (groups, MAX_GROUPS, "groups and steps of paths"),
            (tokens, MAX_TOKENS, "words"),
        ];
        if let Some((_, most, what)) = limits.iter().find(|(count, most, _)| count > most) {
            return fail(
                ErrorKind::Limit,
                format!("this query has more than {most} {what}"),
            );
        }
        after_number = token.starts_with(|c: char| c.is_ascii_digit()) && !token.contains(':');
        rest = &rest[token.len()..];
    }
    Ok(survey)
}

/// A comment, IRI, string, word or single character.
fn first_token(text: &str) -> Option<&str> {
    let first = text.chars().next()?;
    let in_word = |c: char| c.is_alphanumeric() || "_-:%".contains(c) || !c.is_ascii();
    let length = match first {
        '#' => text.find(['\n', '\r']),
        '<' => text.find('>').map(|end| end + 1),
        '"' | '\'' => {
            let is_long = text.bytes().take(3).eq([first as u8; 3]);
            let mark = &text[..if is_long { 3 } else { 1 }];
            end_of(text, mark.len(), |rest| rest.starts_with(mark)).map(|end| end + mark.len())
        }
        _ if in_word(first) || "?$@".contains(first) => {
            // A dot is within a prefixed name only.
            let is_name = text
                .trim_start_matches(|c: char| c != ':' && in_word(c))
                .starts_with(':');
            let goes_on = |rest: &str| {
                rest.starts_with(in_word)
                    || (is_name
                        && rest
                            .strip_prefix('.')
                            .is_some_and(|r| r.starts_with(in_word)))
            };
            end_of(text, first.len_utf8(), |rest| {
                !goes_on(rest) && !rest.starts_with('\\')
            })
        }
        _ => Some(first.len_utf8()),
    };
    Some(&text[..length.unwrap_or(text.len())])
}

/// The first offset from `start` on where `ends` holds of the rest, past backslash escapes.
fn end_of(text: &str, start: usize, ends: impl Fn(&str) -> bool) -> Option<usize> {
    let mut characters = text[start..].char_indices();
    loop {
        match characters.next()? {
            (at, _) if ends(&text[start + at..]) => return Some(start + at),
            (_, '\\') => drop(characters.next()),
            _ => {}
        }
    }
}
