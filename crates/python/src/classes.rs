//! The classes that are written in Python, each imported at its first use.

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyType;

pub(crate) struct Class {
    module: &'static str,
    name: &'static str,
    imported: PyOnceLock<Py<PyType>>,
}

impl Class {
    pub(crate) fn get<'py>(&self, py: Python<'py>) -> PyResult<&Bound<'py, PyType>> {
        self.imported.import(py, self.module, self.name)
    }

    pub(crate) fn has(&self, value: &Bound<'_, PyAny>) -> PyResult<bool> {
        value.is_instance(self.get(value.py())?)
    }
}

macro_rules! classes {
    ($($constant:ident = $module:literal $name:literal,)*) => {$(
        pub(crate) static $constant: Class =
            Class { module: $module, name: $name, imported: PyOnceLock::new() };
    )*};
}

classes! {
    DECIMAL = "decimal" "Decimal",
    FRACTION = "fractions" "Fraction",
    INTEGRAL = "numbers" "Integral",
    REAL = "numbers" "Real",
    COLLECTION = "collections.abc" "Collection",
    MAPPING = "collections.abc" "Mapping",
    ANSWER = "mi" "Answer",
    CHANGES = "mi" "Changes",
    COMPOUND = "mi" "Compound",
    STRING = "mi" "String",
    VARIABLE = "mi" "Variable",
    DIAGNOSTIC = "mi" "Diagnostic",
    INVALID_ERROR = "mi" "InvalidError",
    LIMIT_ERROR = "mi" "LimitError",
    LOAD_ERROR = "mi" "LoadError",
    PROLOG_ERROR = "mi" "PrologError",
    PROLOG_WARNING = "mi" "PrologWarning",
    UNDECIDED_ERROR = "mi" "UndecidedError",
    ASK = "mi.layers" "Ask",
    CONFIDENCE = "mi.layers" "Confidence",
    DEEPEN = "mi.layers" "Deepen",
    DEPTH = "mi.layers" "Depth",
    LOOPS = "mi.layers" "Loops",
    MEMO = "mi.layers" "Memo",
    TRACE = "mi.layers" "Trace",
    TRACE_EVENT = "mi.layers" "TraceEvent",
}
