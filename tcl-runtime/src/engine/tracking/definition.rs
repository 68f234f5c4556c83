//! Where procs and methods were defined.
//!
//! Each keeps the commands that led to its definition, and the search for its file is made when a
//! script first asks.

use std::cell::OnceCell;
use std::rc::{Rc, Weak};

use smallvec::SmallVec;

use super::origin::{Origin, search};
use super::{FRAME_WORK, Spot};
use crate::engine::Frame;
use crate::engine::code::Code;
use crate::engine::command::{Command, Kind};
use crate::engine::namespace::Namespace;
use crate::engine::procedure::{Parameters, Procedure};
use crate::limit::memory::Charge;
use crate::limit::work;
use crate::value::{Outcome, Value};

/// A proc forgets where it was defined if this many, each defined by the one before, led to it.
const MOST_GENERATIONS: u32 = 8;

/// Where a proc or a method was defined.
pub(super) struct Definition {
    command: OnceCell<Weak<Command>>,
    /// The commands that were in progress and are long enough to have the body in them.
    spots: Box<[Spot]>,
    /// Whether the first of those is the one that made the definition.
    is_direct: bool,
    generation: u32,
    origin: OnceCell<Option<Origin>>,
    _memory: Charge,
}

impl Definition {
    pub(super) fn of(code: &Code) -> Option<Rc<Definition>> {
        code.definition.clone()?.downcast().ok()
    }

    fn new(frame: &Frame, procedure: &Procedure) -> Definition {
        let (mut spots, mut is_direct) = (SmallVec::<[Spot; 4]>::new(), false);
        // Compiled code knows its place, and a safe interpreter learns of no files.
        if procedure.native().is_none() && !frame.vm().is_safe() {
            let (body, mut is_first) = (procedure.body.text(), true);
            'search: for frame in frame.waiting().inspect(|_| work::charge(FRAME_WORK)) {
                for spot in Spot::of(frame) {
                    let may_have_it =
                        spot.length() >= body.len() && spot.generation() < MOST_GENERATIONS;
                    is_direct |= std::mem::take(&mut is_first) && may_have_it;
                    let is_enough =
                        may_have_it && spot.may_know_file() && spot.ends_with_word(&body);
                    if may_have_it {
                        spots.push(spot);
                    }
                    if is_enough {
                        break 'search;
                    }
                }
            }
        }
        spots.truncate(spots.iter().rposition(Spot::may_know_file).map_or(0, |last| last + 1));
        Definition {
            command: OnceCell::new(),
            generation: spots.iter().map(|spot| spot.generation() + 1).max().unwrap_or(0),
            _memory: Charge::new(size_of::<Definition>() + size_of_val(&spots[..])),
            spots: spots.into_boxed_slice(),
            is_direct,
            origin: OnceCell::new(),
        }
    }

    /// The full name of the proc, unless it has been deleted.
    pub(super) fn name(&self) -> Option<Value> {
        let command = self.command.get()?.upgrade().filter(|command| !command.is_deleted())?;
        Some(command.full_name())
    }

    pub(super) fn generation(&self) -> u32 {
        self.generation
    }

    pub(super) fn may_know_file(&self) -> bool {
        !self.spots.is_empty()
    }

    /// Where the body lies.
    pub(super) fn origin(&self, body: &str) -> Outcome<Option<Origin>> {
        if let Some(known) = self.origin.get() {
            return Ok(known.clone());
        }
        let found = search(body, &self.spots, self.is_direct)?;
        Ok(self.origin.get_or_init(|| found).clone())
    }
}

impl Frame<'_> {
    /// The body of a method, as the command in progress defines it.
    pub(crate) fn new_method(&self, parameters: Parameters, body: Value) -> Procedure {
        let mut procedure = Procedure::new(parameters, body);
        procedure.definition = Some(Rc::new(Definition::new(self, &procedure)));
        procedure
    }

    /// Creates a proc, as the command in progress defines it.
    pub(crate) fn define_procedure(&self, home: &Rc<Namespace>, name: Value, mut it: Procedure) {
        let definition = Rc::new(Definition::new(self, &it));
        it.definition = Some(definition.clone());
        let command = self.define(home, name, Kind::Procedure(Box::new(it)));
        definition.command.get_or_init(|| Rc::downgrade(&command));
    }
}
