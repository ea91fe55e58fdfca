//! Terms as Python values.

use std::sync::LazyLock;

use mi::Term;
use mi::engine::Names;
use mi::term::Integer;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBytes, PyDict, PyInt, PyList, PyTuple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::classes::{COMPOUND, FRACTION, STRING, VARIABLE};

/// For terms that belong to no query.
pub(crate) static NO_NAMES: LazyLock<Names> = LazyLock::new(Names::default);

enum Shape<'t> {
    List,
    /// A list that does not end in `[]`. Its last part is its tail.
    Cells,
    /// With its keys.
    Dict(Vec<&'t Term>),
    Compound(&'t str),
}

enum Task<'t> {
    Convert(&'t Term),
    /// Makes the term's value from so many of the latest.
    Build(&'t Term, Shape<'t>, usize),
}

pub(crate) fn value<'py>(
    py: Python<'py>,
    term: &Term,
    names: &Names,
) -> PyResult<Bound<'py, PyAny>> {
    let (mut tasks, mut values) = (vec![Task::Convert(term)], Vec::new());
    // A term that shares its parts would otherwise take exponential time.
    let mut built = FxHashMap::<*const Term, Bound<'py, PyAny>>::default();
    while let Some(task) = tasks.pop() {
        match task {
            Task::Convert(term) if term.args().is_empty() => values.push(atomic(py, term, names)?),
            Task::Convert(term) => match built.get(&term.args().as_ptr()) {
                Some(value) => values.push(value.clone()),
                None => {
                    let (shape, parts) = analyse(term);
                    tasks.push(Task::Build(term, shape, parts.len()));
                    tasks.extend(parts.into_iter().rev().map(Task::Convert));
                }
            },
            Task::Build(term, shape, count) => {
                py.check_signals()?;
                let value = build(py, shape, values.split_off(values.len() - count), names)?;
                built.insert(term.args().as_ptr(), value.clone());
                values.push(value);
            }
        }
    }
    Ok(values.pop().expect("a term leaves one value"))
}

pub(crate) fn tuple<'py, 't>(
    py: Python<'py>,
    terms: impl IntoIterator<Item = &'t Term>,
    names: &Names,
) -> PyResult<Bound<'py, PyTuple>> {
    let values = terms.into_iter().map(|term| value(py, term, names));
    PyTuple::new(py, values.collect::<PyResult<Vec<_>>>()?)
}

fn analyse(term: &Term) -> (Shape<'_>, Vec<&Term>) {
    let (mut items, mut rest) = (Vec::new(), term);
    while let Some([head, tail]) = rest.args_of(".") {
        items.push(head);
        rest = tail;
    }
    if rest.as_atom() == Some("[]") {
        (Shape::List, items)
    } else if !items.is_empty() {
        items.push(rest);
        (Shape::Cells, items)
    } else if let Some((keys, values)) = members(term) {
        (Shape::Dict(keys), values)
    } else {
        (Shape::Compound(term.functor().map_or("", |(name, _)| name)), term.args().iter().collect())
    }
}

/// The keys and values of `json([Key=Value, ...])`, if a `dict` can hold them all.
fn members(term: &Term) -> Option<(Vec<&Term>, Vec<&Term>)> {
    let [pairs] = term.args_of("json")?;
    let mut seen = FxHashSet::default();
    let pairs = pairs.as_list()?.into_iter().map(|pair| match pair.args_of("=")? {
        [key @ (Term::Atom(_) | Term::Int(_)), value] if seen.insert(key) => Some((key, value)),
        _ => None,
    });
    pairs.collect()
}

fn build<'py>(
    py: Python<'py>,
    shape: Shape<'_>,
    mut parts: Vec<Bound<'py, PyAny>>,
    names: &Names,
) -> PyResult<Bound<'py, PyAny>> {
    match shape {
        Shape::List => parts.into_bound_py_any(py),
        Shape::Cells => {
            let tail = parts.pop().expect("the tail is a part");
            let class = COMPOUND.get(py)?;
            parts.into_iter().try_rfold(tail, |tail, head| class.call1((".", head, tail)))
        }
        Shape::Dict(keys) => {
            let dict = PyDict::new(py);
            for (key, value) in keys.into_iter().zip(parts) {
                match key.as_atom() {
                    Some(name) => dict.set_item(name, value)?,
                    None => dict.set_item(atomic(py, key, names)?, value)?,
                }
            }
            Ok(dict.into_any())
        }
        Shape::Compound(name) => {
            parts.insert(0, name.into_bound_py_any(py)?);
            COMPOUND.get(py)?.call1(PyTuple::new(py, parts)?)
        }
    }
}

fn atomic<'py>(py: Python<'py>, term: &Term, names: &Names) -> PyResult<Bound<'py, PyAny>> {
    match term {
        Term::Var(variable) => VARIABLE.get(py)?.call1((names.name(*variable),)),
        Term::Atom(name) => match name.as_str() {
            "true" => true.into_bound_py_any(py),
            "false" => false.into_bound_py_any(py),
            "null" => Ok(py.None().into_bound(py)),
            "[]" => Ok(PyList::empty(py).into_any()),
            text => text.into_bound_py_any(py),
        },
        Term::Int(value) => integer(py, value),
        Term::Float(value) => value.into_bound_py_any(py),
        Term::Str(text) => STRING.get(py)?.call1((text.as_str(),)),
        Term::Compound(compound) => match term.as_rational() {
            Some((above, below)) => {
                FRACTION.get(py)?.call1((integer(py, above)?, integer(py, below)?))
            }
            None => COMPOUND.get(py)?.call1((compound.name().as_str(),)),
        },
    }
}

fn integer<'py>(py: Python<'py>, value: &Integer) -> PyResult<Bound<'py, PyAny>> {
    if let Some(small) = value.to_i64() {
        return small.into_bound_py_any(py);
    }
    let bytes = PyBytes::new(py, &value.as_big().to_le_bytes());
    let signed = [("signed", true)].into_py_dict(py)?;
    py.get_type::<PyInt>().call_method("from_bytes", (bytes, "little"), Some(&signed))
}
