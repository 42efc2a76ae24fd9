//! From nodes of a graph to class expressions, data ranges, properties and individuals,
//! after the W3C's "OWL 2 Mapping to RDF Graphs". A node with too many parts is no expression.

use gq_certs::Kind;
use horned_owl::model::{
    ClassExpression, DataProperty, DataRange, FacetRestriction, IRI, Individual, Literal, RcStr,
};
use horned_owl::vocab::Facet;

use super::Mapper;
use super::graph::{Graph, Node};
use super::parts::Malformed;
use crate::owl::syntax::MAX_NESTING;
use crate::owl::translate::{Property, inverse};
use crate::owl::vocabulary::{LITERAL, THING};

pub type Class = ClassExpression<RcStr>;
pub type Mapped<T> = Result<T, Malformed>;
type Range = DataRange<RcStr>;

const TOO_DEEP: Malformed = "has an expression that contains itself or nests too deeply";
const NO_EXPRESSION: Malformed = "has a node that is no expression of OWL 2";

impl Mapper<'_, '_, '_> {
    pub(super) fn iri(&self, node: Node) -> Mapped<IRI<RcStr>> {
        let iri = self
            .graph
            .iri(node)
            .ok_or("has no IRI where OWL 2 requires one")?;
        Ok(self.build.iri(iri))
    }

    pub(super) fn individual(&mut self, node: Node) -> Mapped<Individual<RcStr>> {
        if self.graph.is_blank(node) {
            return Ok(self.build.anon(Graph::blank_name(node)).into());
        }
        Ok(Individual::Named(self.iri(node)?.into()))
    }

    pub(super) fn literal(&mut self, node: Node) -> Mapped<Literal<RcStr>> {
        let (kind, text) = self
            .graph
            .literal(node)
            .ok_or("has no literal where OWL 2 requires one")?;
        let literal = text.to_owned();
        Ok(match kind {
            Kind::Language(lang) => Literal::Language { literal, lang },
            Kind::Typed(iri) => Literal::Datatype {
                literal,
                datatype_iri: self.build.iri(iri),
            },
            _ => Literal::Simple { literal },
        })
    }

    pub(super) fn property(&mut self, node: Node) -> Mapped<Property> {
        if !self.graph.is_blank(node) {
            return Ok(Property::ObjectProperty(self.iri(node)?.into()));
        }
        let named = self.parts.required(node, "inverseOf")?;
        Ok(inverse(Property::ObjectProperty(self.iri(named)?.into())))
    }

    pub(super) fn data_property(&mut self, node: Node) -> Mapped<DataProperty<RcStr>> {
        Ok(self.iri(node)?.into())
    }

    pub(super) fn each<T>(
        &mut self,
        list: Node,
        mut member: impl FnMut(&mut Self, Node) -> Mapped<T>,
    ) -> Mapped<Vec<T>> {
        let nodes = self.parts.list(list)?;
        nodes.into_iter().map(|node| member(self, node)).collect()
    }

    pub(super) fn class(&mut self, node: Node) -> Mapped<Class> {
        self.nested_class(node, 0)
    }

    fn nested_class(&mut self, node: Node, depth: usize) -> Mapped<Class> {
        match self.graph.is_blank(node) {
            true => self.described(node, depth),
            false => Ok(Class::Class(self.iri(node)?.into())),
        }
    }

    /// The class that a node's parts describe.
    pub(super) fn described(&mut self, node: Node, depth: usize) -> Mapped<Class> {
        if depth >= MAX_NESTING {
            return Err(TOO_DEEP);
        }
        let mut names = self.parts.names(node)?;
        if let [name] = names[..] {
            let object = self.parts.required(node, name)?;
            return self.constructed(name, object, depth);
        }
        names.retain(|name| !matches!(*name, "onProperty" | "onClass" | "onDataRange"));
        match names[..] {
            [name] => self.restriction(node, name, depth + 1),
            _ => Err(NO_EXPRESSION),
        }
    }

    /// The class that a single triple describes, with this predicate and object.
    pub(super) fn constructed(&mut self, name: &str, object: Node, depth: usize) -> Mapped<Class> {
        let class = |mapper: &mut Self, node| mapper.nested_class(node, depth + 1);
        Ok(match name {
            "intersectionOf" => Class::ObjectIntersectionOf(self.each(object, class)?),
            "unionOf" => Class::ObjectUnionOf(self.each(object, class)?),
            "complementOf" => Class::ObjectComplementOf(Box::new(class(self, object)?)),
            "oneOf" => Class::ObjectOneOf(self.each(object, Self::individual)?),
            _ => return Err(NO_EXPRESSION),
        })
    }

    fn restriction(&mut self, node: Node, name: &str, depth: usize) -> Mapped<Class> {
        let on = self.parts.required(node, "onProperty")?;
        let object = self.parts.required(node, name)?;
        let (class, range) = (
            self.parts.optional(node, "onClass")?,
            self.parts.optional(node, "onDataRange")?,
        );
        let counts = name.ends_with("ardinality");
        let filler = match (class, range) {
            (None, None) if name.contains("ualified") => return Err(NO_EXPRESSION),
            (None, None) => Some(object).filter(|_| name.ends_with("ValuesFrom")),
            (Some(filler), None) | (None, Some(filler)) if counts => Some(filler),
            _ => return Err(NO_EXPRESSION),
        };
        let n = if counts { self.number(object)? } else { 0 };
        let has_literal = name == "hasValue" && self.graph.is_literal(object);
        let has_range = range.is_some() || filler.is_some_and(|filler| self.is_range(filler));
        let name = name.replace("Qualified", "").replace("qualifiedC", "c");
        if has_literal || has_range || self.roles(on).is_data() {
            if self.roles(on).object {
                return Err("gives an object property a data value");
            }
            let dp = self.data_property(on)?;
            let dr = match filler {
                Some(filler) => self.range(filler, depth)?,
                None => self.build.datatype(LITERAL).into(),
            };
            return Ok(match &*name {
                "someValuesFrom" => Class::DataSomeValuesFrom { dp, dr },
                "allValuesFrom" => Class::DataAllValuesFrom { dp, dr },
                "hasValue" => Class::DataHasValue {
                    dp,
                    l: self.literal(object)?,
                },
                "minCardinality" => Class::DataMinCardinality { n, dp, dr },
                "maxCardinality" => Class::DataMaxCardinality { n, dp, dr },
                "cardinality" => Class::DataExactCardinality { n, dp, dr },
                _ => return Err(NO_EXPRESSION),
            });
        }
        let ope = self.property(on)?;
        let bce = Box::new(match filler {
            Some(filler) => self.nested_class(filler, depth)?,
            None => self.build.class(THING).into(),
        });
        let is_true = matches!(self.graph.literal(object), Some((_, "true" | "1")));
        Ok(match &*name {
            "someValuesFrom" => Class::ObjectSomeValuesFrom { ope, bce },
            "allValuesFrom" => Class::ObjectAllValuesFrom { ope, bce },
            "hasValue" => Class::ObjectHasValue {
                ope,
                i: self.individual(object)?,
            },
            "hasSelf" if is_true => Class::ObjectHasSelf(ope),
            "minCardinality" => Class::ObjectMinCardinality { n, ope, bce },
            "maxCardinality" => Class::ObjectMaxCardinality { n, ope, bce },
            "cardinality" => Class::ObjectExactCardinality { n, ope, bce },
            _ => return Err(NO_EXPRESSION),
        })
    }

    fn number(&self, node: Node) -> Mapped<u32> {
        let number = self
            .graph
            .literal(node)
            .and_then(|(_, text)| text.trim().parse().ok());
        number.ok_or("has a cardinality that is no number below 2^32")
    }

    pub(super) fn is_range(&self, node: Node) -> bool {
        let is_datatype = |iri| self.declarations.is_datatype(iri);
        self.graph
            .iri(node)
            .map_or(self.ranges.contains(&node), is_datatype)
    }

    pub(super) fn range(&mut self, node: Node, depth: usize) -> Mapped<Range> {
        if !self.graph.is_blank(node) {
            return Ok(Range::Datatype(self.iri(node)?.into()));
        }
        if depth >= MAX_NESTING {
            return Err(TOO_DEEP);
        }
        let names = self.parts.names(node)?;
        let object = self
            .parts
            .required(node, names.last().ok_or(NO_EXPRESSION)?)?;
        let range = |mapper: &mut Self, node| mapper.range(node, depth + 1);
        Ok(match names[..] {
            ["intersectionOf"] => Range::DataIntersectionOf(self.each(object, range)?),
            ["unionOf"] => Range::DataUnionOf(self.each(object, range)?),
            ["datatypeComplementOf"] => Range::DataComplementOf(Box::new(range(self, object)?)),
            ["oneOf"] => Range::DataOneOf(self.each(object, Self::literal)?),
            ["onDatatype", "withRestrictions"] => {
                let datatype = self.parts.required(node, "onDatatype")?;
                Range::DatatypeRestriction(
                    self.iri(datatype)?.into(),
                    self.each(object, Self::facet)?,
                )
            }
            _ => return Err(NO_EXPRESSION),
        })
    }

    pub(super) fn facet(&mut self, node: Node) -> Mapped<FacetRestriction<RcStr>> {
        let [name] = self.parts.names(node)?[..] else {
            return Err(NO_EXPRESSION);
        };
        let facet = Facet::try_from(format!("{}{name}", crate::literals::XSD).as_str());
        let value = self.parts.required(node, name)?;
        Ok(FacetRestriction {
            f: facet.map_err(|_| "needs datatype reasoning")?,
            l: self.literal(value)?,
        })
    }
}
