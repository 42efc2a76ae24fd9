//! Random changes to a certificate that keep it decodable.
//! They work on its JSON tree, so that they reach every field, and any that is added later.

use gq_certs::Certificate;
use serde_json::Value;

use crate::generate::Dice;

/// Fields without logical meaning; and the constants' texts, by which results are compared.
const LEFT_ALONE: [&str; 8] = [
    "sources",
    "origin",
    "variables",
    "lines",
    "labels",
    "text",
    "entries",
    "columns",
];

/// A node of the tree: its JSON pointer, and the name of the nearest field above it.
#[derive(Clone)]
struct Site {
    pointer: String,
    field: String,
}

pub struct Mutator {
    tree: Value,
    sites: Vec<Site>,
}

impl Mutator {
    pub fn new(certificate: &Certificate) -> Self {
        let tree = serde_json::to_value(certificate).expect("a certificate is plain data");
        let mut sites = Vec::new();
        collect(&tree, "", "", &mut sites);
        Mutator { tree, sites }
    }

    /// The certificate with a few changes, unless they break its shape or cancel out.
    pub fn mutant(&self, dice: &mut Dice) -> Option<Certificate> {
        let mut tree = self.tree.clone();
        for _ in 0..dice.pick(&[1, 1, 1, 2, 3]) {
            self.change(&mut tree, dice)?;
        }
        (tree != self.tree).then(|| serde_json::from_value(tree).ok())?
    }

    fn change(&self, tree: &mut Value, dice: &mut Dice) -> Option<()> {
        // Steps have by far the most nodes, and would otherwise get nearly all the changes.
        let part = dice.pick(&[
            "/problem/statements",
            "/problem",
            "/claim",
            "/steps",
            "/steps",
            "/evidence",
        ]);
        let site = self.site(dice, |site| site.pointer.starts_with(part))?;
        let old = tree.pointer(&site.pointer)?.clone();
        let donor = self.site(dice, |other| other.field == site.field)?;
        let donor = self.tree.pointer(&donor.pointer)?;
        if old.is_number() && dice.one_in(3) {
            // Two symbols or variables become one throughout, which leaves most steps valid.
            let cut = site
                .pointer
                .match_indices('/')
                .nth(dice.pick(&[0, 1, 1, 2]));
            let scope = cut.map_or("", |(end, _)| &site.pointer[..end]);
            let alike =
                |other: &&Site| other.field == site.field && other.pointer.starts_with(scope);
            for other in self.sites.iter().filter(alike) {
                if let Some(node) = tree
                    .pointer_mut(&other.pointer)
                    .filter(|node| **node == old)
                {
                    *node = donor.clone();
                }
            }
            return Some(());
        }
        match tree.pointer_mut(&site.pointer)? {
            Value::Bool(flag) => *flag = !*flag,
            node @ Value::Number(_) if dice.one_in(2) => {
                let number = node.as_u64()?;
                *node = dice
                    .pick(&[number + 1, number.saturating_sub(1), 0, u32::MAX.into()])
                    .into();
            }
            Value::Array(items) if !items.is_empty() && !dice.one_in(4) => {
                let (first, second) = (dice.below(items.len()), dice.below(items.len()));
                match dice.below(4) {
                    0 => items.insert(first, items[second].clone()),
                    1 => items.swap(first, second),
                    _ => drop(items.remove(first)),
                }
            }
            Value::Object(variant)
                if variant.keys().any(|name| opposite(name).is_some()) && dice.one_in(2) =>
            {
                let turned =
                    |(name, content): (String, Value)| Some((opposite(&name)?.to_owned(), content));
                *variant = std::mem::take(variant)
                    .into_iter()
                    .filter_map(turned)
                    .collect();
            }
            node => *node = donor.clone(),
        }
        Some(())
    }

    fn site(&self, dice: &mut Dice, fits: impl Fn(&Site) -> bool) -> Option<&Site> {
        let fitting: Vec<&Site> = self.sites.iter().filter(|site| fits(site)).collect();
        fitting.get(dice.below(fitting.len())).copied()
    }
}

/// The variant that has the same content and another meaning.
fn opposite(variant: &str) -> Option<&'static str> {
    let pairs = [
        ["And", "Or"],
        ["Forall", "Exists"],
        ["Implies", "Iff"],
        ["Var", "Const"],
        ["Domain", "Subquery"],
    ];
    let pair = pairs.into_iter().find(|pair| pair.contains(&variant))?;
    Some(pair[usize::from(pair[0] == variant)])
}

fn collect(node: &Value, pointer: &str, field: &str, sites: &mut Vec<Site>) {
    match node {
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                let field = format!("{field}[]");
                collect(item, &format!("{pointer}/{index}"), &field, sites);
            }
        }
        Value::Object(fields) => {
            for (name, content) in fields
                .iter()
                .filter(|(name, _)| !LEFT_ALONE.contains(&name.as_str()))
            {
                collect(content, &format!("{pointer}/{name}"), name, sites);
            }
        }
        _ => {}
    }
    let (pointer, field) = (pointer.to_owned(), field.to_owned());
    sites.push(Site { pointer, field });
}
