//! The `json` format: the whole table, with nothing folded.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::explanation::{Explanation, Kind, Step};

#[derive(Serialize)]
struct Table<'a> {
    roots: &'a [usize],
    nodes: Nodes<'a>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    cycles: BTreeMap<String, String>,
}

/// Writes one node at a time, so that their texts are never all in memory.
struct Nodes<'a>(&'a Explanation);

#[derive(Serialize)]
struct Node<'a> {
    goal: String,
    kind: Kind,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    confidence: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    remark: Option<Value>,
    children: &'a [usize],
}

impl<'a> Nodes<'a> {
    fn node(&self, step: &'a Step) -> Node<'a> {
        let write = |term: &_| self.0.names.write(term);
        Node {
            goal: write(&step.goal),
            kind: step.kind,
            file: step.location.as_ref().map(|location| &*location.file),
            line: step.location.as_ref().map(|location| location.line),
            confidence: step.confidence,
            remark: step.remark.as_ref().map(|remark| remark.json(&write)),
            children: &step.children,
        }
    }
}

impl Serialize for Nodes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.nodes.iter().map(|step| self.node(step)))
    }
}

/// As `{"roots":[0],"nodes":[...]}`, with terms as `writeq/1` writes them.
impl Serialize for Explanation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let names = &self.names;
        let cycles = self.cycles.iter().map(|(var, value)| (names.name(*var), names.write(value)));
        Table { roots: &self.roots, nodes: Nodes(self), cycles: cycles.collect() }
            .serialize(serializer)
    }
}
