//! A key's value, from Python and to it.

use crate::error::{Raise, bad_input};
use evolute::Value;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyFloat, PyInt, PyString};
use std::path::PathBuf;

/// The value of an object. The design checks later whether it suits its key.
pub fn read(key: &str, object: &Bound<PyAny>) -> PyResult<Value> {
    if let Some(value) = scalar(object) {
        return Ok(value);
    }
    let plain = unwrapped(object)?;
    let value = scalar(&plain).or_else(|| compound(&plain));
    let shown = || object.to_string().chars().take(60).collect::<String>();
    value
        .ok_or_else(|| {
            bad_input(
                key,
                shown(),
                "must be a number, a word, a list of numbers or rows [x, y]",
            )
        })
        .or_raise()
}

/// The cells of a sequence, an array or a series. pandas marks a gap as `None`, NaN or its own `NA`.
pub fn read_all(key: &str, values: &Bound<PyAny>) -> PyResult<Vec<Option<Value>>> {
    let items = unwrapped(values)?
        .try_iter()
        .ok()
        .filter(|_| !values.is_instance_of::<PyString>());
    let items = items
        .ok_or_else(|| bad_input(key, values, "needs a sequence of values"))
        .or_raise()?;
    let cell = |item: Bound<PyAny>| {
        let gap = item.is_none()
            || !item.is_instance_of::<PyFloat>() && item.get_type().name()? == "NAType";
        let value = (!gap).then(|| read(key, &item)).transpose()?;
        Ok(value.filter(|value| !value.as_number().is_some_and(f64::is_nan)))
    };
    items.map(|item| cell(item?)).collect()
}

pub fn write<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Number(number) => number.into_bound_py_any(py),
        Value::Whole(count) => count.into_bound_py_any(py),
        Value::Truth(truth) => truth.into_bound_py_any(py),
        Value::List(numbers) => numbers.into_bound_py_any(py),
        Value::Points(points) => points.into_bound_py_any(py),
        Value::Rows(rows) => rows.to_vec().into_bound_py_any(py),
        other => other.to_string().into_bound_py_any(py),
    }
}

/// NumPy's and pandas' scalars and arrays as Python's own.
fn unwrapped<'py>(object: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    if !object.hasattr("tolist")? {
        return Ok(object.clone());
    }
    as_printed(object)?.call_method0("tolist")
}

/// Floats of under 64 bits as the decimals that they print. Merely widened, a float32's 0.1 would be 0.100000001.
fn as_printed<'py>(object: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let narrow_size = || {
        let dtype = object.getattr("dtype").ok()?;
        let is_float = dtype.getattr("kind").ok()?.eq("f").ok()?;
        let size: usize = dtype.getattr("itemsize").ok()?.extract().ok()?;
        (is_float && size < 8).then_some(size)
    };
    let Some(size) = narrow_size() else {
        return Ok(object.clone());
    };
    let numpy = object.py().import("numpy")?;
    numpy
        .call_method1("asanyarray", (object, format!("f{size}")))?
        .call_method1("astype", ("str",))?
        .call_method1("astype", ("f8",))
}

/// A real number of any type.
fn number(object: &Bound<PyAny>) -> Option<f64> {
    unwrapped(object).ok()?.extract().ok()
}

/// The items of a sequence or an array, if each can be read.
fn items<T>(object: &Bound<PyAny>, read: impl Fn(&Bound<PyAny>) -> Option<T>) -> Option<Vec<T>> {
    let items: Vec<Bound<PyAny>> = unwrapped(object).ok()?.extract().ok()?;
    items.iter().map(read).collect()
}

fn scalar(object: &Bound<PyAny>) -> Option<Value> {
    if object.is_instance_of::<PyFloat>() {
        object.extract().map(Value::Number).ok()
    } else if object.is_instance_of::<PyBool>() {
        object.extract().map(Value::Truth).ok()
    } else if object.is_instance_of::<PyInt>() {
        object.extract().map(Value::Whole).ok()
    } else {
        object.extract().map(Value::Text).ok()
    }
}

fn compound(object: &Bound<PyAny>) -> Option<Value> {
    // Bytes would pass for a list of numbers.
    if object.is_instance_of::<PyBytes>() {
        return None;
    }
    let row = |row: &Bound<PyAny>| items(row, number).filter(|row| row.len() >= 2);
    (number(object).map(Value::Number))
        .or_else(|| items(object, number).map(Value::List))
        .or_else(|| items(object, row).map(Value::from))
        .or_else(|| object.extract::<PathBuf>().ok()?.to_str().map(Value::from))
}
