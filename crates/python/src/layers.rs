//! Reads the classes of `mi.layers`, and adds the layers that they stand for.

use std::mem::discriminant;

use mi::engine::Program;
use mi::layers::{
    Ask, Calculus, Combine, Confidence, Deepen, Depth, Loops, Memo, Min, Product, Question, Trace,
    TraceEvent,
};
use mi::{Indicator, Request};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arguments::{one_of, parsed};
use crate::callbacks;
use crate::classes::{ASK, CONFIDENCE, DEEPEN, DEPTH, LOOPS, MEMO, TRACE};
use crate::errors::invalid;
use crate::to_prolog::wrong_type;

/// Where there is a list of predicates, an empty one means all.
pub(crate) enum Layer {
    Depth(usize),
    Deepen,
    Loops,
    Confidence(Conjunction, Weighing),
    Memo(Vec<Indicator>),
    Trace(Py<PyAny>, Vec<Indicator>),
    Ask(Py<PyAny>),
}

pub(crate) enum Conjunction {
    Min,
    Product,
}

pub(crate) struct Weighing {
    minimum: f64,
    combine: Option<Combine>,
}

impl Weighing {
    fn layer<C: Calculus>(self, calculus: C) -> Confidence<C> {
        let layer = Confidence::new(calculus).at_least(self.minimum);
        self.combine.into_iter().fold(layer, Confidence::combining)
    }
}

pub(crate) fn read(objects: &Bound<'_, PyAny>, program: &Program) -> PyResult<Vec<Layer>> {
    let mut layers: Vec<Layer> = Vec::new();
    for object in objects.try_iter().map_err(|_| wrong_type("a list of layers", objects))? {
        let object = object?;
        let layer = Layer::read(&object, program)?;
        if layers.iter().any(|earlier| discriminant(earlier) == discriminant(&layer)) {
            let name = object.get_type().name()?;
            return Err(PyValueError::new_err(format!("the layer {name} is given twice")));
        }
        layers.push(layer);
    }
    Ok(layers)
}

impl Layer {
    fn read(object: &Bound<'_, PyAny>, program: &Program) -> PyResult<Layer> {
        let function = || object.getattr("function").map(Bound::unbind);
        let only = || predicates(&object.getattr("only")?, program);
        Ok(if DEPTH.has(object)? {
            Layer::Depth(object.getattr("limit")?.extract()?)
        } else if DEEPEN.has(object)? {
            Layer::Deepen
        } else if LOOPS.has(object)? {
            Layer::Loops
        } else if CONFIDENCE.has(object)? {
            confidence(object)?
        } else if MEMO.has(object)? {
            Layer::Memo(only()?)
        } else if TRACE.has(object)? {
            Layer::Trace(function()?, only()?)
        } else if ASK.has(object)? {
            Layer::Ask(function()?)
        } else {
            return Err(wrong_type("a layer from mi.layers, such as Depth(20)", object));
        })
    }

    pub(crate) fn add_to(self, request: Request<'static>) -> Request<'static> {
        match self {
            Layer::Depth(limit) => request.with(Depth::new(limit)),
            Layer::Deepen => request.with(Deepen::new()),
            Layer::Loops => request.with(Loops::new()),
            Layer::Confidence(Conjunction::Min, weighing) => request.with(weighing.layer(Min)),
            Layer::Confidence(Conjunction::Product, weighing) => {
                request.with(weighing.layer(Product))
            }
            Layer::Memo(only) if only.is_empty() => request.with(Memo::new()),
            Layer::Memo(only) => request.with(Memo::only(only)),
            Layer::Trace(report, only) => {
                let trace = Trace::new(move |event: &TraceEvent| callbacks::trace(&report, event));
                request.with(if only.is_empty() { trace } else { trace.only(only) })
            }
            Layer::Ask(reply) => request
                .with(Ask::new(move |question: &mut Question| callbacks::ask(&reply, question))),
        }
    }
}

fn confidence(object: &Bound<'_, PyAny>) -> PyResult<Layer> {
    let conjunctions = [("min", Conjunction::Min), ("product", Conjunction::Product)];
    let conjunction = one_of(&object.getattr("conjunction")?.extract::<String>()?, conjunctions)?;
    let combine: Option<String> = object.getattr("combine")?.extract()?;
    let combine =
        combine.map(|own| one_of(&own, [("max", Combine::Max), ("mycin", Combine::Mycin)]));
    let minimum = object.getattr("minimum")?.extract()?;
    Ok(Layer::Confidence(conjunction, Weighing { minimum, combine: combine.transpose()? }))
}

/// A layer on a misspelt predicate would be silent.
fn predicates(texts: &Bound<'_, PyAny>, program: &Program) -> PyResult<Vec<Indicator>> {
    let known = |predicate: Indicator| match program.predicates().contains(&predicate) {
        true => Ok(predicate),
        false => Err(invalid(texts.py(), format!("the program does not define {predicate}"))),
    };
    parsed(texts)?.into_iter().map(known).collect()
}
