//! What a table's cell stands for beside an ontology. Cells of one text are one constant, as
//! elsewhere, but a column of individuals prefers IRIs, and a column of data values has none.

use std::borrow::Cow;

use gq_certs::{Atom, Const, Formula, Kind, Pred, Problem};
use rustc_hash::FxHashMap;

use super::values::{Datatype, Value};
use super::vocabulary::{BOOLEAN, short};
use crate::builder::has_scheme;
use crate::error::quote;
use crate::literals::typed;
use crate::{Builder, Error, ErrorKind};

#[derive(Default)]
pub(super) struct Cells {
    /// The datatype that each data property has as its range, or inherits; made when first needed.
    ranges: Option<FxHashMap<Pred, Pred>>,
    /// The values of the names that cells have made in columns with such a range.
    pub values: FxHashMap<Const, Value>,
}

impl Builder<'_> {
    pub fn cell_beside_owl(
        &mut self,
        text: &str,
        predicate: Pred,
        column: usize,
    ) -> Result<Const, Error> {
        let holds_values = column == 1 && self.owl.data_properties.contains_key(&predicate);
        if holds_values && let Some(range) = self.range(predicate) {
            return self.typed_cell(text, range);
        }
        let mut meanings = self.spelled_before_tables(text);
        if !holds_values {
            meanings.extend(self.abbreviated(text)?);
        }
        let is_name = |constant: &Const| *self.spelling(*constant).0 == Kind::Name;
        let holds_individuals = !holds_values && has_scheme(self.predicate_name(predicate));
        if holds_individuals && meanings.iter().any(is_name) {
            meanings.retain(is_name);
        } else if holds_values && !meanings.iter().all(is_name) {
            meanings.retain(|constant| !is_name(constant));
        }
        match self.one_cell(text, meanings.into_iter())? {
            Some(constant) => Ok(constant),
            None => match self.owl.respelled.get(text).filter(|_| holds_values) {
                Some(&constant) => Ok(constant),
                None => self.constant(&Kind::Name, text),
            },
        }
    }

    /// A cell that must spell a value of the datatype.
    fn typed_cell(&mut self, text: &str, range: Pred) -> Result<Const, Error> {
        let datatype = self.predicate_name(range);
        let Some((kind, spelled, value)) = cell_value(text, datatype) else {
            let cause = format!(
                "{} is no {}, which is this property's range",
                quote(text),
                short(datatype)
            );
            let hint = "write it as XML Schema does, as in 1234.5, 2024-02-01 or true";
            return Err(Error::new(ErrorKind::Usage, cause).with_hint(hint));
        };
        let has_kind = |constant: &Const| *self.spelling(*constant).0 == kind;
        let known = match kind {
            Kind::String => self.spelled_before_tables(text).into_iter().find(has_kind),
            _ => self.owl.values.get(&value).copied(),
        };
        if let Some(constant) = known {
            return Ok(constant);
        }
        let name = self.constant(&Kind::Name, text)?;
        match self.adopt(name, &kind, value) {
            true => Ok(name),
            // One text can be a number in one column and a string in another.
            false => self.checked_value(&kind, &spelled),
        }
    }

    /// Lets the name stand for the value, unless it stands for another.
    fn adopt(&mut self, name: Const, kind: &Kind, value: Value) -> bool {
        let is_free = *self
            .owl
            .cells
            .values
            .entry(name)
            .or_insert_with(|| value.clone())
            == value;
        if is_free && *kind != Kind::String {
            self.owl.values.entry(value).or_insert(name);
        }
        is_free
    }

    fn range(&mut self, property: Pred) -> Option<Pred> {
        if self.owl.cells.ranges.is_none() {
            let ranges = ranges(self.problem());
            self.adopt_earlier_names(&ranges);
            self.owl.cells.ranges = Some(ranges);
        }
        self.owl.cells.ranges.as_ref()?.get(&property).copied()
    }

    /// The names that are already values in facts, such as the cells in a saved saturation.
    fn adopt_earlier_names(&mut self, ranges: &FxHashMap<Pred, Pred>) {
        let mut found = Vec::new();
        for facts in &self.problem().facts {
            let Some(&range) = ranges.get(&facts.predicate) else {
                continue;
            };
            for row in facts.rows.iter() {
                if let (Kind::Name, text) = self.spelling(row[1])
                    && let Some((kind, _, value)) = cell_value(text, self.predicate_name(range))
                {
                    found.push((row[1], kind, value));
                }
            }
        }
        for (name, kind, value) in found {
            self.adopt(name, &kind, value);
        }
    }
}

/// The literal of this datatype that a cell spells, and its value.
fn cell_value<'t>(text: &'t str, datatype: &str) -> Option<(Kind, Cow<'t, str>, Value)> {
    // Spreadsheets write TRUE and FALSE.
    let spelled = match datatype {
        BOOLEAN => Cow::Owned(text.to_ascii_lowercase()),
        _ => Cow::Borrowed(text),
    };
    let kind = typed(datatype);
    let value = Value::of(&kind, &spelled).ok()??;
    Some((kind, spelled, value))
}

/// Reads the ranges off the statements, where a saved saturation has them too.
fn ranges(problem: &Problem) -> FxHashMap<Pred, Pred> {
    let (mut ranges, mut open) = (FxHashMap::default(), Vec::new());
    let mut subproperties: FxHashMap<Pred, Vec<Pred>> = FxHashMap::default();
    for (condition, consequence) in rules_about_a_property(problem) {
        let name = &problem.signature.predicates[consequence.predicate.index()].name;
        let is_spelled_bare = Datatype::of(name).is_some_and(Datatype::is_spelled_bare);
        if consequence.arguments == condition.arguments {
            subproperties
                .entry(consequence.predicate)
                .or_default()
                .push(condition.predicate);
        } else if is_spelled_bare && consequence.arguments == condition.arguments[1..] {
            open.push((condition.predicate, consequence.predicate));
        }
    }
    while let Some((property, range)) = open.pop() {
        ranges.entry(property).or_insert(range);
        let heirs = subproperties.remove(&property).unwrap_or_default();
        open.extend(heirs.into_iter().map(|heir| (heir, range)));
    }
    ranges
}

/// The rules by which a binary atom implies one other atom.
pub(super) fn rules_about_a_property(problem: &Problem) -> impl Iterator<Item = (&Atom, &Atom)> {
    let rules = problem
        .statements
        .iter()
        .flat_map(|statement| match &statement.formula {
            Formula::And(rules) => rules.as_slice(),
            rule => std::slice::from_ref(rule),
        });
    rules.filter_map(|rule| match (rule, rule.parts()) {
        (Formula::Forall(..), [Formula::Implies(sides)]) => match &**sides {
            [Formula::Atom(from), Formula::Atom(to)] if from.arguments.len() == 2 => {
                Some((from, to))
            }
            _ => None,
        },
        _ => None,
    })
}
