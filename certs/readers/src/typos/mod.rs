//! Warnings about names that are probably mistyped, since a typo would pass as a certified No.
//! Each sort of warning is given a few times only, which also bounds the time spent on searching.

mod lookalikes;
mod nearest;
mod syntax;
mod uses;

use gq_certs::{Const, Origin, Pred};

use crate::Builder;
use crate::error::{count, quote};
use crate::literals::{OWL, spell};
pub(crate) use lookalikes::plain_text;
pub(crate) use nearest::nearest_predicate;
use nearest::{allowance, nearest, nearest_constant};
pub(crate) use syntax::is_proper_name;
use uses::Uses;

/// How many warnings of one sort are given, and how many names are looked into for one sort.
const FEW: usize = 8;

/// Counts the warnings of one sort.
#[derive(Default)]
pub(crate) struct Few(usize);

impl Few {
    /// Counts one more, and says whether it is to be given.
    pub fn admits_one(&mut self) -> bool {
        self.0 += 1;
        self.0 <= FEW
    }

    /// Sums up those that were not given.
    pub fn finish(self, builder: &mut Builder, what: &str) {
        if self.0 > FEW {
            builder.warn(format!("in all, {} {what}", self.0));
        }
    }
}

/// The predicates from `before_tables` on are those of tables that have had their warning.
pub(crate) fn check(builder: &mut Builder, before_tables: usize) {
    let uses = Uses::of(builder.problem());
    asked_predicates(builder, &uses);
    asked_constants(builder, &uses);
    arities(builder, &uses);
    lone_predicates(builder, &uses, before_tables);
    unmatched_constants(builder, &uses);
    lookalikes::check(builder);
    syntax::variables(builder);
    syntax::missing_bases(builder, &uses);
}

fn warn(builder: &mut Builder, origin: Origin, message: String) {
    builder.warn(format!("{}: {message}", builder.place(origin)));
}

fn predicates(uses: &Uses) -> impl Iterator<Item = Pred> + Clone {
    (0..uses.predicates.len() as u32).map(Pred)
}

fn is_stated(uses: &Uses, predicate: Pred) -> bool {
    uses.has_facts[predicate.index()] || uses.predicates[predicate.index()].in_statements > 0
}

fn spelled(builder: &Builder, constant: Const) -> String {
    let (kind, text) = builder.spelling(constant);
    quote(&spell(kind, text))
}

/// Predicates that only queries mention.
fn asked_predicates(builder: &mut Builder, uses: &Uses) {
    let mut few = Few::default();
    for (used, predicate) in uses.predicates.iter().zip(predicates(uses)) {
        // OWL's own classes get their members last of all.
        let is_built_in = builder.predicate_name(predicate).starts_with(OWL);
        if !used.only_asked()
            || uses.has_facts[predicate.index()]
            || is_built_in
            || !few.admits_one()
        {
            continue;
        }
        let name = builder.predicate_name(predicate);
        let stated = predicates(uses).filter(|&other| is_stated(uses, other));
        let same_name = builder
            .predicates_named(name)
            .find(|&other| is_stated(uses, other));
        let advice = match same_name.or_else(|| nearest_predicate(builder, name, stated)) {
            Some(near) => format!(
                "; the nearest is {}, with {}",
                quote(builder.predicate_name(near)),
                count(builder.arity(near), "argument")
            ),
            None if builder.options.facts_follow => continue,
            None => String::new(),
        };
        let (name, arguments) = (quote(name), count(builder.arity(predicate), "argument"));
        let message = format!(
            "the query's predicate {name}, with {arguments}, occurs in no rule or fact{advice}"
        );
        warn(builder, used.first, message);
    }
    if !builder.options.facts_follow {
        few.finish(builder, "predicates of queries occur in no rule or fact");
    }
}

/// Constants that only queries mention.
fn asked_constants(builder: &mut Builder, uses: &Uses) {
    let mut few = Few::default();
    let is_stated = |constant: &Const| {
        let used = uses.constants.get(constant.index());
        uses.in_facts[constant.index()] || used.is_some_and(|used| used.in_statements > 0)
    };
    for (used, constant) in uses.constants.iter().zip((0..).map(Const)) {
        if !used.only_asked() || is_stated(&constant) || !few.admits_one() {
            continue;
        }
        let text = builder.spelling(constant).1;
        let stated = (0..uses.in_facts.len() as u32).map(Const).filter(is_stated);
        let near = nearest_constant(builder, text, allowance(text), stated);
        if near.is_none() && builder.options.facts_follow {
            continue;
        }
        let advice = near.map(|near| format!("; the nearest is {}", spelled(builder, near)));
        let (name, advice) = (spelled(builder, constant), advice.unwrap_or_default());
        warn(
            builder,
            used.first,
            format!("the query's constant {name} occurs in no rule or fact{advice}"),
        );
    }
    if !builder.options.facts_follow {
        few.finish(builder, "constants of queries occur in no rule or fact");
    }
}

/// Names that rules and facts use with different numbers of arguments.
fn arities(builder: &mut Builder, uses: &Uses) {
    let mut few = Few::default();
    for predicate in predicates(uses).filter(|&predicate| is_stated(uses, predicate)) {
        let name = builder.predicate_name(predicate);
        let others = builder
            .predicates_named(name)
            .filter(|&p| p < predicate && is_stated(uses, p));
        let Some(earlier) = others.min().filter(|_| few.admits_one()) else {
            continue;
        };
        let message = format!(
            "{} has {} here and {} at {}; these are two unrelated predicates",
            quote(name),
            count(builder.arity(predicate), "argument"),
            builder.arity(earlier),
            builder.place(first_mention(builder, uses, earlier)),
        );
        warn(builder, first_mention(builder, uses, predicate), message);
    }
    few.finish(
        builder,
        "predicates share their name with one of another arity",
    );
}

fn first_mention(builder: &Builder, uses: &Uses, predicate: Pred) -> Origin {
    let mut blocks = builder
        .problem()
        .facts
        .iter()
        .filter(|facts| facts.predicate == predicate);
    let fact = blocks.find_map(|facts| Some((facts.source, *facts.lines.first()?)));
    let origin = |(source, line)| Origin {
        source,
        line,
        column: 0,
    };
    fact.map_or(uses.predicates[predicate.index()].first, origin)
}

/// Whether a name is a plain word, so that one letter's difference is unlikely to be meant.
fn is_long_word(name: &str) -> bool {
    name.len() >= 6
        && name
            .chars()
            .all(|c| c.is_alphabetic() || c == '_' || c == ' ')
}

/// Predicates that just one rule, or only facts, mention, and that are one edit from another.
fn lone_predicates(builder: &mut Builder, uses: &Uses, before_tables: usize) {
    let all = predicates(uses).take(before_tables);
    let mentions = |predicate: Pred| {
        let used = uses.predicates[predicate.index()];
        used.in_statements
            .saturating_add(used.in_queries)
            .saturating_add(uses.has_facts[predicate.index()].into())
    };
    let is_lone = |&p: &Pred| {
        mentions(p) == 1 && is_stated(uses, p) && is_long_word(builder.predicate_name(p))
    };
    let lone: Vec<_> = all.clone().filter(is_lone).take(FEW * FEW).collect();
    let mut reported = Vec::new();
    for predicate in lone {
        let name = builder.predicate_name(predicate);
        let comparable = |&p: &Pred| {
            p != predicate && mentions(p) > 0 && builder.arity(p) == builder.arity(predicate)
        };
        let others = all
            .clone()
            .filter(comparable)
            .map(|p| (p, builder.predicate_name(p)));
        let near = nearest(
            name,
            1,
            others.filter(|(_, other)| is_misspelling(name, other)),
        );
        if let Some(near) = near.filter(|near| reported.len() < FEW && !reported.contains(near)) {
            reported.push(predicate);
            let (name, near) = (quote(name), quote(builder.predicate_name(near)));
            let message = format!("the predicate {name} occurs only here, and is much like {near}");
            warn(builder, first_mention(builder, uses, predicate), message);
        }
    }
}

/// Names that differ in a last capital or digit, as `partA` and `partB` do, are a series.
fn is_misspelling(name: &str, other: &str) -> bool {
    let ends_small = |name: &str| name.ends_with(char::is_lowercase);
    name.eq_ignore_ascii_case(other) || ends_small(name) && ends_small(other)
}

/// Constants of rules that no fact has, where a fact has nearly the same.
fn unmatched_constants(builder: &mut Builder, uses: &Uses) {
    let in_facts = |constant: &Const| uses.in_facts[constant.index()];
    let constants = uses.constants.iter().zip((0..).map(Const));
    let unmatched =
        constants.filter(|(used, constant)| used.in_statements > 0 && !in_facts(constant));
    for (used, constant) in unmatched.take(FEW * 2) {
        let text = builder.spelling(constant).1;
        let facts = (0..uses.in_facts.len() as u32).map(Const).filter(in_facts);
        let near = nearest_constant(builder, text, usize::from(is_long_word(text)), facts);
        if let Some(near) =
            near.filter(|&near| !text.is_empty() && !builder.spelling(near).1.is_empty())
        {
            let (name, near) = (spelled(builder, constant), spelled(builder, near));
            warn(
                builder,
                used.first,
                format!(
                    "the constant {name} is in no fact, but {near} is, which is another constant"
                ),
            );
        }
    }
}
