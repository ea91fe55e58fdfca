//! Python values as terms.

use std::vec;

use dashu_int::IBig;
use mi::Term;
use mi::engine::Query;
use mi::term::{Atom, Integer, Syntax};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{
    IntoPyDict, PyByteArray, PyBytes, PyFloat, PyFrozenSet, PyInt, PyIterator, PySet, PyString,
    PyTuple,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::classes::{
    COLLECTION, COMPOUND, DECIMAL, FRACTION, INTEGRAL, MAPPING, REAL, STRING, VARIABLE,
};

/// Numbers the variables that it meets, so that those of one name are one.
#[derive(Default)]
pub(crate) struct ToProlog {
    variables: FxHashMap<String, usize>,
}

enum Shape {
    List,
    /// Its parts are each key and then its value.
    Mapping,
    Compound(Atom),
}

/// A value whose parts are being converted.
struct Open<'py> {
    value: Bound<'py, PyAny>,
    shape: Shape,
    waiting: vec::IntoIter<Bound<'py, PyAny>>,
    converted: Vec<Term>,
}

impl ToProlog {
    pub(crate) fn term(&mut self, value: &Bound<'_, PyAny>) -> PyResult<Term> {
        if let Some(term) = self.atomic(value)? {
            return Ok(term);
        }
        let (mut open, mut ancestors) = (Open::new(value.clone())?, Vec::new());
        let mut enclosing = FxHashSet::from_iter([value.as_ptr()]);
        loop {
            let Some(part) = open.waiting.next() else {
                enclosing.remove(&open.value.as_ptr());
                let term = open.close();
                let Some(parent) = ancestors.pop() else { return Ok(term) };
                open = parent;
                open.converted.push(term);
                value.py().check_signals()?;
                continue;
            };
            if let Some(term) = self.atomic(&part)? {
                open.converted.push(term);
            } else if enclosing.insert(part.as_ptr()) {
                ancestors.push(std::mem::replace(&mut open, Open::new(part)?));
            } else {
                return Err(PyValueError::new_err("a value that contains itself has no term"));
            }
        }
    }

    /// `None` if the value may have parts.
    fn atomic(&mut self, value: &Bound<'_, PyAny>) -> PyResult<Option<Term>> {
        let py = value.py();
        Ok(Some(if let Ok(text) = value.cast::<PyString>() {
            let text = text.to_str()?;
            if STRING.has(value)? { Term::string(text) } else { Term::atom(text) }
        } else if value.is_exact_instance_of::<PyInt>() {
            Term::Int(integer(value)?)
        } else if value.is_instance_of::<PyFloat>() {
            Term::Float(value.extract()?)
        } else if value.is_none() {
            Term::atom("null")
        } else if VARIABLE.has(value)? {
            let (name, next) = (value.getattr(intern!(py, "name"))?, self.variables.len());
            Term::var(*self.variables.entry(name.extract()?).or_insert(next))
        } else if COMPOUND.has(value)? || COLLECTION.has(value)? {
            return Ok(None);
        } else if let Ok(truth) = value.extract::<bool>() {
            truth.into()
        } else if INTEGRAL.has(value)? {
            Term::Int(integer(&value.call_method0("__index__")?)?)
        } else if FRACTION.has(value)? || DECIMAL.has(value)? {
            let ratio = value.call_method0("as_integer_ratio")?;
            Term::rational(integer(&ratio.get_item(0)?)?, integer(&ratio.get_item(1)?)?)
                .ok_or_else(|| no_term(value))?
        } else if REAL.has(value)? {
            Term::Float(value.extract()?)
        } else {
            return Err(no_term(value));
        }))
    }
}

impl<'py> Open<'py> {
    fn new(value: Bound<'py, PyAny>) -> PyResult<Open<'py>> {
        let py = value.py();
        let (shape, parts) = if COMPOUND.has(&value)? {
            let name: String = value.getattr(intern!(py, "name"))?.extract()?;
            (Shape::Compound(name.into()), items(&value.getattr(intern!(py, "args"))?)?)
        } else if MAPPING.has(&value)? {
            let pairs = value.call_method0("items")?.try_iter()?.map(|pair| pair?.extract());
            (Shape::Mapping, pairs.collect::<PyResult<Vec<[_; 2]>>>()?.into_flattened())
        } else if is_text(&value) {
            return Err(PyTypeError::new_err("bytes have no term; decode them, or make a list"));
        } else {
            (Shape::List, items(&value)?)
        };
        Ok(Open { value, shape, waiting: parts.into_iter(), converted: Vec::new() })
    }

    fn close(self) -> Term {
        match self.shape {
            Shape::List => Term::list(self.converted),
            Shape::Mapping => {
                let pairs = self.converted.chunks(2).map(|pair| Term::compound("=", pair.to_vec()));
                Term::compound("json", [Term::list(pairs)])
            }
            Shape::Compound(name) if self.converted.is_empty() => Term::empty_compound(name),
            Shape::Compound(name) => Term::compound(name, self.converted),
        }
    }
}

fn items<'py>(iterable: &Bound<'py, PyAny>) -> PyResult<Vec<Bound<'py, PyAny>>> {
    iterable.try_iter()?.collect()
}

fn is_text(value: &Bound<'_, PyAny>) -> bool {
    value.is_instance_of::<PyString>()
        || value.is_instance_of::<PyBytes>()
        || value.is_instance_of::<PyByteArray>()
}

fn integer(value: &Bound<'_, PyAny>) -> PyResult<Integer> {
    if let Ok(small) = value.extract::<i64>() {
        return Ok(small.into());
    }
    let length = value.call_method0("bit_length")?.extract::<usize>()? / 8 + 1;
    let signed = [("signed", true)].into_py_dict(value.py())?;
    let bytes = value.call_method("to_bytes", (length, "little"), Some(&signed))?;
    Ok(Integer::from_big(IBig::from_le_bytes(bytes.extract()?)))
}

fn no_term(value: &Bound<'_, PyAny>) -> PyErr {
    wrong_type("a number, a str, None, a collection, a Compound or a Variable", value)
}

pub(crate) fn wrong_type(expected: &str, found: &Bound<'_, PyAny>) -> PyErr {
    match found.get_type().name() {
        Ok(name) => PyTypeError::new_err(format!("expected {expected}, found {name}")),
        Err(error) => error,
    }
}

/// `None` also for text and mappings, which can be iterated but never as they were meant.
pub(crate) fn iterate<'py>(value: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyIterator>>> {
    if !value.is_instance_of::<PyTuple>() && (is_text(value) || MAPPING.has(value)?) {
        return Ok(None);
    }
    match value.try_iter() {
        Err(error) if error.is_instance_of::<PyTypeError>(value.py()) => Ok(None),
        iterator => iterator.map(Some),
    }
}

/// The values of one fact or one answer, of which there must be `width` if that is known.
pub(crate) fn row(row: &Bound<'_, PyAny>, width: Option<usize>) -> PyResult<Vec<Term>> {
    row.py().check_signals()?;
    let is_unordered = row.is_instance_of::<PySet>() || row.is_instance_of::<PyFrozenSet>();
    let Some(values) = iterate(row)?.filter(|_| !is_unordered) else {
        return Err(wrong_type("a row of values, such as (\"ann\", 34) or (\"ann\",)", row));
    };
    let mut converter = ToProlog::default();
    let terms: Vec<Term> = values.map(|value| converter.term(&value?)).collect::<PyResult<_>>()?;
    match width.filter(|&width| width != terms.len()) {
        Some(width) => Err(PyValueError::new_err(format!(
            "expected a row of length {width}, found {}",
            row.repr()?
        ))),
        None => Ok(terms),
    }
}

/// A value as `writeq/1` writes its term.
#[pyfunction]
pub(crate) fn written(value: &Bound<'_, PyAny>) -> PyResult<String> {
    let mut converter = ToProlog::default();
    let term = converter.term(value)?;
    let mut variables = Vec::from_iter(converter.variables);
    variables.sort_by_key(|&(_, number)| number);
    let query = Query::new(term, variables.into_iter().map(|(name, _)| name), &Syntax::default());
    Ok(query.names().write(query.goal()))
}
