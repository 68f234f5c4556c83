//! How much memory an object takes, for the memory limit and the deadline.
//!
//! Under a memory limit an object keeps its [`Charge`] as one more form. It is then never "only a
//! form", so every change to it takes a slow path, which weighs it again.

use std::cell::Cell;

use super::object::Link;
use super::{Dict, Form, Object, Value};
use crate::limit::memory::Charge;
use crate::limit::{running, work};

/// What the allocator adds to each block, roughly.
const HEADER: usize = 16;
/// What is counted for a form that another module made. A large one has a charge of its own.
const OPAQUE: usize = 128;

impl Form {
    /// The bytes that it holds, without the objects of its elements.
    fn weight(&self) -> usize {
        match self {
            Form::List(elements) => HEADER + elements.capacity() * size_of::<Value>(),
            Form::Elements(elements) => HEADER + size_of_val(&**elements),
            // A table counts its own entries.
            Form::Dict(_) => HEADER + size_of::<Dict>(),
            Form::Big(big) => 4 * HEADER + (big.bits() / 8) as usize,
            Form::Bytes(bytes) | Form::LowBytes(bytes) => 4 * HEADER + bytes.capacity(),
            Form::Positions(positions) => OPAQUE + positions.weight(),
            Form::Lazy(_) | Form::Held(_) | Form::Cached(_) => OPAQUE,
            Form::Int(_) | Form::Double(_) | Form::Index(_) | Form::Ascii | Form::Charge(_) => 0,
        }
    }
}

impl Object {
    /// Takes note of a new object, or of one that has grown.
    #[inline(always)]
    pub(super) fn weigh(&self) {
        if running::summary().weighs_values {
            self.report_weight();
        }
    }

    /// As [`Object::weigh`], after a change that was little work for the object's size.
    #[inline(always)]
    pub(super) fn recount(&self) {
        if running::summary().counts_memory {
            self.report_weight();
        }
    }

    #[cold]
    #[inline(never)]
    fn report_weight(&self) {
        let text = self.text.get().filter(|text| text.is_heap_allocated());
        let link = |form: &Form| HEADER + size_of::<Link>() + form.weight();
        let weight = 2 * HEADER
            + size_of::<Object>()
            + text.map_or(0, |text| HEADER + text.capacity())
            + self.form.get().map_or(0, Form::weight)
            + self.later_forms().map(link).sum::<usize>();
        if let Err(halt) = work::pace(weight) {
            running::fail(halt.into());
        }
        if !running::summary().counts_memory {
            return;
        }
        match self.charge() {
            Some(kept) => {
                let mut charge = kept.take();
                charge.set(weight);
                kept.set(charge);
            }
            None => _ = self.link(Form::Charge(Cell::new(Charge::new(weight + size_of::<Link>())))),
        }
    }

    fn charge(&self) -> Option<&Cell<Charge>> {
        self.later_forms()
            .find_map(|form| if let Form::Charge(it) = form { Some(it) } else { None })
    }

    /// Whether it has nothing but its first form, and perhaps its charge.
    pub(super) fn is_only_a_counted_form(&self) -> bool {
        self.text.get().is_none() && self.later_forms().all(|form| matches!(form, Form::Charge(_)))
    }
}

impl Value {
    /// Counts a value that was made before there was a memory limit, or outside the interpreter.
    pub(crate) fn adopt(&self) {
        let mut pending = vec![self];
        while running::summary().counts_memory
            && let Some(value) = pending.pop()
        {
            let Some(object) = value.object().filter(|it| it.charge().is_none()) else { continue };
            object.weigh();
            for form in object.form.get().into_iter().chain(object.later_forms()) {
                match form {
                    Form::List(elements) => pending.extend(elements),
                    Form::Elements(elements) => pending.extend(&**elements),
                    Form::Dict(dict) => pending.extend(dict.iter().flat_map(<[&Value; 2]>::from)),
                    _ => {}
                }
            }
        }
    }
}
