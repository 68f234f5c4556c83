//! What a node becomes: a constant, a variable, or a closure.

use std::mem;

use smallvec::SmallVec;
use tcl_syntax::lower::{Local, Node};
use tcl_syntax::stack;

use super::{Builder, Evaluator, Want};
use crate::engine::run::{NO_SITE, Step};
use crate::value::Value;

/// The closures look at the stack once in this many levels.
const LEVELS_PER_GUARD: usize = if cfg!(target_family = "wasm") { 4 } else { 12 };

/// Something that gives a `T` each time that it is run.
pub(crate) type Closure<T = Value> = Box<dyn Fn(&Evaluator) -> Step<T>>;

/// A node that is ready to run: a closure, or else a scalar, or else a constant. As an enum it
/// would be run through a table of jumps, which is slower than two tests.
pub(crate) struct Operand {
    closure: Option<Closure>,
    /// The variable's number, and the site of the command that reads it.
    variable: Option<(u32, u32)>,
    constant: Value,
}

impl Operand {
    pub(super) const EMPTY: Operand = Operand::constant(Value::EMPTY);

    pub(super) const fn constant(constant: Value) -> Operand {
        Operand { closure: None, variable: None, constant }
    }

    pub(super) fn variable(Local(number): Local, site: usize) -> Operand {
        Operand { variable: Some((number as u32, site as u32)), ..Operand::EMPTY }
    }

    pub(super) fn closure(closure: Closure) -> Operand {
        Operand { closure: Some(closure), ..Operand::EMPTY }
    }

    pub(super) fn as_constant(&self) -> Option<&Value> {
        (self.closure.is_none() && self.variable.is_none()).then_some(&self.constant)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn value(&self, it: &Evaluator) -> Step {
        if let Some(closure) = &self.closure {
            return closure(it);
        }
        let Some((number, site)) = self.variable else { return Ok(self.constant.clone()) };
        let site = if site == u32::MAX { NO_SITE } else { site as usize };
        it.run.get(it.bind(Local(number as usize))).map_err(|_| it.blame(site))
    }
}

/// About how much of a WebAssembly engine's stack the levels between two guards take.
#[cfg(target_family = "wasm")]
const WEIGHT: usize = if cfg!(debug_assertions) { 2048 } else { 512 };

/// A closure that may be deep in others, and so is called and dropped with room on the stack.
struct Deep<T>(Option<Closure<T>>);

impl<T> Drop for Deep<T> {
    fn drop(&mut self) {
        stack::guard(|| self.0 = None);
    }
}

impl<T: Default + 'static> Deep<T> {
    fn guard(closure: Closure<T>) -> Closure<T> {
        let deep = Deep(Some(closure));
        Box::new(move |it| deep.call(it))
    }

    fn call(&self, it: &Evaluator) -> Step<T> {
        // Closures fill the stack of a WebAssembly engine and hardly touch the one in memory, which
        // is all that `stack::is_exhausted` can see. So they take as much there on purpose.
        #[cfg(target_family = "wasm")]
        let weight = [std::mem::MaybeUninit::<u8>::uninit(); WEIGHT];
        #[cfg(target_family = "wasm")]
        std::hint::black_box(&weight);
        self.0.as_ref().map_or_else(|| Ok(T::default()), |closure| stack::guard(|| closure(it)))
    }
}

impl Builder<'_> {
    pub(super) fn value(&mut self, node: &Node) -> Operand {
        self.operand(node, Want::Value)
    }

    pub(super) fn values(&mut self, nodes: &[Node]) -> Box<[Operand]> {
        nodes.iter().map(|node| self.value(node)).collect()
    }

    pub(super) fn operand(&mut self, node: &Node, want: Want) -> Operand {
        let (operand, is_deep) = self.nested(|this| this.node(node, want));
        if is_deep {
            Operand { closure: operand.closure.map(Deep::guard), ..operand }
        } else {
            operand
        }
    }

    /// A closure for whether a node is true.
    pub(super) fn condition(&mut self, node: &Node) -> Closure<bool> {
        match self.nested(|this| this.truth(node)) {
            (closure, true) => Deep::guard(closure),
            (closure, false) => closure,
        }
    }

    /// Builds something one level further in, and says whether that level needs a guard.
    fn nested<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        self.depth += 1;
        let built = stack::guard(|| build(self));
        self.depth -= 1;
        (built, self.depth % LEVELS_PER_GUARD == LEVELS_PER_GUARD - 1)
    }

    /// Builds something for the command at `site`.
    pub(super) fn at<T>(&mut self, site: usize, build: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.site, site);
        let built = build(self);
        self.site = outer;
        built
    }

    /// A closure whose failure is the current command's.
    #[inline(always)]
    pub(super) fn closure<T>(&self, run: impl Fn(&Evaluator) -> Step<T> + 'static) -> Closure<T> {
        let site = self.site;
        Box::new(move |it| run(it).map_err(|_| it.blame(site)))
    }

    #[inline(always)]
    pub(super) fn action(&self, run: impl Fn(&Evaluator) -> Step + 'static) -> Operand {
        Operand::closure(self.closure(run))
    }

    /// An action that is given the values of `operands`.
    #[inline(always)]
    pub(super) fn action_on(
        &self,
        operands: Box<[Operand]>,
        run: impl Fn(&Evaluator, &[Value]) -> Step + 'static,
    ) -> Operand {
        macro_rules! fixed {
            ($($operand:ident)*) => {
                match <Box<[Operand; _]>>::try_from(operands).map(|all| *all) {
                    Ok([$($operand),*]) => self.action(move |it| run(it, &[$($operand.value(it)?),*])),
                    Err(_) => Operand::EMPTY,
                }
            };
        }
        match operands.len() {
            1 => fixed!(a),
            2 => fixed!(a b),
            3 => fixed!(a b c),
            _ => self.action(move |it| it.gather(&operands, &|values| run(it, values))),
        }
    }
}

impl Evaluator<'_> {
    /// Gives `work` the values of `operands`.
    #[inline(never)]
    pub(super) fn gather(&self, operands: &[Operand], work: &dyn Fn(&[Value]) -> Step) -> Step {
        if let [only] = operands {
            return work(&[only.value(self)?]);
        }
        let mut values = SmallVec::<[Value; 8]>::new();
        for operand in operands {
            values.push(operand.value(self)?);
        }
        work(&values)
    }
}
