//! Results whose type is forgotten. The code that hands work to other threads is long, and with these
//! it is compiled once and not for each kind of work.

use std::any::Any;

pub(super) type Erased = Box<dyn Any + Send>;

pub(super) fn erased<T: Send + 'static>(value: T) -> Erased {
    Box::new(value)
}

pub(super) fn restored<T: 'static>(value: Erased) -> T {
    *value.downcast().expect("a result has the type that its work gave it")
}
