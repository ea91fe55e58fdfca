//! Reads the arguments that are not terms: limits, choices and names of predicates.

use std::fmt::Display;
use std::str::FromStr;
use std::time::Duration;

use mi::Limits;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyString;

/// `None` lifts a limit, or for memory gives the default.
pub(crate) fn set_limit(
    limits: &mut Limits,
    keyword: &str,
    value: &Bound<'_, PyAny>,
) -> PyResult<()> {
    let refuse =
        |expected| PyValueError::new_err(format!("{keyword} takes {expected}, not {value}"));
    let count =
        || value.extract::<Option<usize>>().map_err(|_| refuse("a whole number, 0 or more"));
    match keyword {
        "timeout" => {
            let seconds = value.extract::<Option<f64>>().ok();
            let length =
                seconds.and_then(|own| own.map(Duration::try_from_secs_f64).transpose().ok());
            limits.timeout = length.ok_or_else(|| refuse("a number of seconds, 0 or more"))?;
        }
        "max_calls" => limits.max_calls = count()?.map(|calls| calls as u64),
        "max_memory" => limits.max_memory = count()?.unwrap_or(Limits::default().max_memory),
        _ => return Err(PyTypeError::new_err(format!("unexpected keyword argument '{keyword}'"))),
    }
    Ok(())
}

pub(crate) fn one_of<T, const N: usize>(name: &str, choices: [(&str, T); N]) -> PyResult<T> {
    let names = choices.each_ref().map(|&(own, _)| own);
    let chosen = choices.into_iter().find_map(|(own, choice)| (own == name).then_some(choice));
    let refuse = || format!("expected one of {}, found {name:?}", names.join(", "));
    chosen.ok_or_else(|| PyValueError::new_err(refuse()))
}

/// From one text, or from any number.
pub(crate) fn parsed<T: FromStr<Err: Display>>(texts: &Bound<'_, PyAny>) -> PyResult<Vec<T>> {
    let parse = |text: &Bound<'_, PyAny>| {
        let parsed = text.extract::<&str>()?.parse();
        parsed.map_err(|error: T::Err| PyValueError::new_err(error.to_string()))
    };
    match texts.is_instance_of::<PyString>() {
        true => Ok(vec![parse(texts)?]),
        false => texts.try_iter()?.map(|text| parse(&text?)).collect(),
    }
}
