//! The library's errors as Python's exceptions.

use pyo3::{PyErr, import_exception};
use skelhint::Error as Cause;

import_exception!(skelhint._errors, Error);
import_exception!(skelhint._errors, FontError);
import_exception!(skelhint._errors, OptionError);
import_exception!(skelhint._errors, RestrictedError);

pub fn raised(error: Cause) -> PyErr {
    let message = error.to_string();
    let cause = if let Cause::InFamily { cause, .. } = error { *cause } else { error };
    match cause {
        Cause::InvalidOption(_) | Cause::InSource { .. } | Cause::Unused(_) => OptionError::new_err(message),
        Cause::Restricted => RestrictedError::new_err(message),
        Cause::System(_) | Cause::Interrupted => Error::new_err(message),
        _ => FontError::new_err(message),
    }
}
