//! The value of an arithmetic expression.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use mi_term::{Integer, Term};

use crate::atoms::atom;
use crate::fault::{Fallible, Fault};

#[derive(Clone, Debug)]
pub(crate) enum Number {
    Int(i64),
    /// Only for integers that do not fit `Int`.
    Big(IBig),
    Float(f64),
}

impl From<IBig> for Number {
    fn from(value: IBig) -> Number {
        i64::try_from(&value).map_or(Number::Big(value), Number::Int)
    }
}

impl From<&Integer> for Number {
    fn from(value: &Integer) -> Number {
        value.to_i64().map_or_else(|| Number::Big(value.as_big().clone()), Number::Int)
    }
}

impl From<Number> for Term {
    fn from(number: Number) -> Term {
        match number {
            Number::Int(value) => Term::int(value),
            Number::Big(value) => Term::Int(Integer::from_big(value)),
            Number::Float(value) => Term::Float(value),
        }
    }
}

impl Number {
    pub(crate) fn is_integer(&self) -> bool {
        !matches!(self, Number::Float(_))
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.sign() == Some(Ordering::Equal)
    }

    pub(crate) fn sign(&self) -> Option<Ordering> {
        self.compare(&Number::Int(0))
    }

    pub(crate) fn into_integer(self) -> Fallible<IBig> {
        match self {
            Number::Int(value) => Ok(value.into()),
            Number::Big(value) => Ok(value),
            Number::Float(_) => Err(Fault::wrong_type(atom::INTEGER, Term::from(self))),
        }
    }

    pub(crate) fn to_float(&self) -> Fallible<f64> {
        match self {
            Number::Int(value) => Ok(*value as f64),
            Number::Float(value) => Ok(*value),
            Number::Big(value) => Some(value.to_f64().value())
                .filter(|value| value.is_finite())
                .ok_or_else(|| Fault::evaluation(atom::FLOAT_OVERFLOW)),
        }
    }

    /// The integer that a float with no fractional part stands for.
    pub(crate) fn from_whole(value: f64) -> Fallible<Number> {
        if !value.is_finite() {
            return Err(Fault::evaluation(atom::UNDEFINED));
        }
        Ok(if value.abs() < i64::MAX as f64 {
            Number::Int(value as i64)
        } else {
            whole_to_big(value).into()
        })
    }

    /// How many bits an integer takes.
    pub(super) fn bits(&self) -> usize {
        match self {
            Number::Int(value) => (u64::BITS - value.unsigned_abs().leading_zeros()) as usize,
            Number::Big(value) => value.bit_len(),
            Number::Float(_) => 0,
        }
    }

    /// Compares exactly, whatever the types. Only NaN is unordered.
    pub(crate) fn compare(&self, other: &Number) -> Option<Ordering> {
        const EXACT_AS_FLOAT: usize = f64::MANTISSA_DIGITS as usize;
        match (self, other) {
            (Number::Int(left), Number::Int(right)) => Some(left.cmp(right)),
            (Number::Float(left), Number::Float(right)) => left.partial_cmp(right),
            (Number::Big(left), Number::Big(right)) => Some(left.cmp(right)),
            (Number::Big(left), Number::Int(_)) => Some(left.cmp(&IBig::ZERO)),
            (Number::Int(left), Number::Float(right)) if self.bits() <= EXACT_AS_FLOAT => {
                (*left as f64).partial_cmp(right)
            }
            (_, Number::Float(right)) => match Number::from_whole(right.trunc()) {
                Ok(whole) => self.compare(&whole),
                Err(_) => 0.0.partial_cmp(right),
            },
            _ => other.compare(self).map(Ordering::reverse),
        }
    }
}

fn whole_to_big(value: f64) -> IBig {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    const BIAS: u64 = 1023 + FRACTION_BITS as u64;
    let bits = value.abs().to_bits();
    let mantissa = bits & ((1 << FRACTION_BITS) - 1) | 1 << FRACTION_BITS;
    let magnitude = IBig::from(mantissa) << ((bits >> FRACTION_BITS) - BIAS) as usize;
    if value < 0.0 { -magnitude } else { magnitude }
}

/// A float computed from the given inputs, unless it is the first to be infinite or NaN.
pub(super) fn checked_float(result: f64, inputs: &[f64]) -> Fallible<Number> {
    if result.is_nan() && !inputs.iter().any(|input| input.is_nan()) {
        Err(Fault::evaluation(atom::UNDEFINED))
    } else if result.is_infinite() && inputs.iter().all(|input| input.is_finite()) {
        Err(Fault::evaluation(atom::FLOAT_OVERFLOW))
    } else {
        Ok(Number::Float(result))
    }
}
