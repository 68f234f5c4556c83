//! The Rust functions of a unit.
//!
//! | Function | Runs | Its variables |
//! | --- | --- | --- |
//! | `NAME` | A script, or a proc that has a frame | Slots |
//! | `NAME_loop_N` | A sealed loop within that | Rust locals, moved out of the slots and back |
//! | `NAME_sealed` | A [sealed proc](super::procedure) | Rust locals |

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use tcl_syntax::lower::{Block, Kind, Local, Node, Statement};

use super::operand::Operand;
use super::sealed::Procedures;
use super::shape::Shape;
use super::statement::{Scope, Targets, Want};
use super::types::Types;
use super::{Compiled, DEPTH_LIMIT, SIZE_LIMIT, label, number, optional, procedure};

/// A long script is cut into functions of about this many nodes.
const PART_SIZE: usize = 300;

/// What has been written for a unit.
#[derive(Default)]
pub(super) struct Functions<'f> {
    pub(super) items: TokenStream,
    /// The `Function` of its table.
    pub(super) entry: TokenStream,
    /// The procs that it calls directly, by the names that it uses.
    pub(super) callees: BTreeMap<&'f str, &'f Compiled<'f>>,
    loops: usize,
}

/// What kind of function it is, which decides where its variables are and how it returns.
#[derive(Clone, Copy)]
pub(super) enum Mode<'f> {
    Framed,
    Loop,
    Procedure(&'f Shape<'f>),
}

/// A function in the making.
pub(super) struct Function<'f> {
    pub(super) compiled: &'f Compiled<'f>,
    pub(super) sealed: &'f Procedures<'f>,
    pub(super) mode: Mode<'f>,
    pub(super) written: Functions<'f>,
    pub(super) types: Types,
    /// The parameters that a sealed proc only reads, and so can borrow.
    pub(super) borrowed: BTreeSet<Local>,
    /// The variables of sealed code that stay in slots, because they may be a namespace's.
    pub(super) staying: BTreeSet<Local>,
    /// The variables that a sealed loop has moved out of their slots.
    pub(super) moved: Vec<Local>,
    /// Which copy of a sealed proc it calls where it calls itself.
    pub(super) own_copy: &'static str,
    /// Whether it is writing the code that follows a failed attempt.
    pub(super) is_fallback: bool,
    /// The slots that it uses.
    pub(super) slots: BTreeSet<Local>,
    /// Whether it needs its unit's constants or names.
    pub(super) uses_tables: bool,
    pub(super) scope: Scope,
    pub(super) names: usize,
    /// The site of the command being translated.
    pub(super) site: TokenStream,
    pub(super) targets: Targets,
}

/// Writes the functions of a unit.
pub(super) fn emit<'f>(compiled: &'f Compiled<'f>, sealed: &'f Procedures<'f>) -> Functions<'f> {
    let new = |mode, written| Function::new(compiled, sealed, mode, written);
    let (name, unit, mut written) = (compiled.function(""), compiled.unit, Functions::default());
    if let Some(shape) = sealed.shape(compiled) {
        if shape.has_entry() || sealed.number(compiled).is_some() {
            written = procedure::emit(shape, sealed);
        }
        if shape.has_entry() {
            return written;
        }
    }
    let (kind, slots) = slots_of(compiled);
    match &unit.body {
        Node::Block(block)
            if unit.kind == Kind::Script
                && unit.body.size() > PART_SIZE
                && unit.depth <= DEPTH_LIMIT =>
        {
            written = in_parts(compiled, sealed, block);
        }
        body if compiled.fits() => {
            written = new(Mode::Framed, written).framed(&name, |it| it.value(body))
        }
        _ => {
            written.items.extend(quote!(fn #name(run: &Run, _: #slots) -> Step { run.evaluate() }))
        }
    }
    Functions { entry: quote!(Function::#kind(#name)), ..written }
}

/// The kind of a unit's function if it is not sealed, and the type of its slots.
fn slots_of(compiled: &Compiled) -> (TokenStream, TokenStream) {
    match compiled.unit.kind {
        Kind::Body(_) => (quote!(Framed), quote!(&[Slot])),
        _ => (quote!(Visiting), quote!(&[&Slot])),
    }
}

/// A script as a function that calls one part after another. rustc's work on one function grows
/// faster than its length.
fn in_parts<'f>(compiled: &'f Compiled, sealed: &'f Procedures, block: &Block) -> Functions<'f> {
    let (mut rest, mut names, mut written) =
        (block.statements.as_slice(), Vec::new(), Functions::default());
    while let Some(first) = rest.first() {
        let mut size = 0;
        let fits = |statement: &&Statement| {
            let is_first = size == 0;
            size += statement.node.size();
            is_first || size <= PART_SIZE
        };
        let part;
        (part, rest) = rest.split_at(rest.iter().take_while(fits).count());
        let end = rest.first().map_or(block.end, |next| compiled.unit.sites[next.site].span.start);
        let name = compiled.function(&format!("_part_{}", names.len()));
        written =
            Function::new(compiled, sealed, Mode::Framed, written).framed(
                &name,
                |this| match first.node.size() <= SIZE_LIMIT {
                    true => this.statements(part, end, Want::Value).owned(),
                    false => this.at(number(first.site), |this| this.resume(end, Want::Value)),
                },
            );
        names.push(name);
    }
    let (name, last) = (compiled.function(""), names.pop());
    written.items.extend(quote! {
        fn #name(run: &Run, slots: &[&Slot]) -> Step { #(#names(run, slots)?;)* #last(run, slots) }
    });
    written
}

impl<'f> Function<'f> {
    pub(super) fn new(
        compiled: &'f Compiled,
        sealed: &'f Procedures,
        mode: Mode<'f>,
        written: Functions<'f>,
    ) -> Function<'f> {
        let (types, borrowed, staying, moved, own_copy, is_fallback) = Default::default();
        let (slots, uses_tables, scope, names) = Default::default();
        let (site, targets) =
            (quote!(NO_SITE), Targets { raise: label("raise"), exit: None, turn: None });
        Function {
            compiled,
            sealed,
            mode,
            written,
            types,
            borrowed,
            staying,
            moved,
            own_copy,
            is_fallback,
            slots,
            uses_tables,
            scope,
            names,
            site,
            targets,
        }
    }

    pub(super) fn is_sealed(&self) -> bool {
        !matches!(self.mode, Mode::Framed)
    }

    /// Whether a built-in that the unit has inlined has been replaced, as an expression.
    pub(super) fn is_stale(&self) -> TokenStream {
        let inlined = self.compiled.unit.inlined.0;
        quote!(run.has_lost(Inlined(#inlined)))
    }

    /// The statement that leaves the proc with a value.
    pub(super) fn leave(&self, result: TokenStream) -> TokenStream {
        match self.mode {
            Mode::Framed => quote!(return Ok(#result);),
            Mode::Loop => quote!(break 'leave Looped::Returned(#result);),
            Mode::Procedure(_) => quote!(break 'leave Ok(#result);),
        }
    }

    /// Writes a function over slots that returns what `build` evaluates.
    fn framed(
        mut self,
        name: &Ident,
        build: impl FnOnce(&mut Self) -> TokenStream,
    ) -> Functions<'f> {
        let body = self.scope(|this| {
            let result = build(this);
            this.leave(result)
        });
        let (compiled, (_, slots)) = (self.compiled, slots_of(self.compiled));
        let borrow = matches!(compiled.unit.kind, Kind::Body(_)).then(|| quote!(&));
        let count = self.slots.last().map(|last| number(last.0 + 1)).into_iter();
        let bindings = self.slots.iter().map(|local| {
            let (variable, at) = (compiled.variable(*local), number(local.0));
            quote!(let #variable = Bound(#borrow slots[#at], #at);)
        });
        self.written.items.extend(quote! {
            #[inline(never)]
            fn #name(run: &Run, slots: #slots) -> Step {
                #(let slots = first_slots::<#count, _>(slots);)*
                #(#bindings)*
                let site = 'raise: #body;
                run.fail(site)
            }
        });
        self.written
    }

    /// Writes a function for a sealed loop, and adds the call of it.
    pub(super) fn sealed_loop(&mut self, statement: &Statement) -> Operand {
        self.written.loops += 1;
        let name = self.compiled.function(&format!("_loop_{}", self.written.loops));
        let (compiled, written) = (self.compiled, std::mem::take(&mut self.written));
        let used = self.sealed.variables(compiled, &statement.node).used;
        let staying = self.sealed.staying(compiled, &statement.node);
        let mut inner = Function::new(compiled, self.sealed, Mode::Loop, written);
        (inner.site, inner.staying) = (self.site.clone(), staying.clone().unwrap_or_default());
        inner.moved = used.difference(&inner.staying).copied().collect();
        let body = inner.scope(|this| {
            this.node(&statement.node, Want::Nothing);
            quote!(break 'leave Looped::Finished;)
        });
        self.written = inner.written;
        let moved: Vec<_> = inner.moved.iter().map(|local| compiled.variable(*local)).collect();
        let stay: Vec<_> = inner.staying.iter().map(|local| compiled.variable(*local)).collect();
        let [taken, restored, bound] =
            [&moved, &moved, &stay].map(|all| (0..all.len()).map(number));
        self.written.items.extend(quote! {
            fn #name(run: &Run, room: Room, moved: &mut [Unshared], staying: &[Bound]) -> Looped {
                #(let mut #moved = moved[#taken].take();)*
                #(let #stay = staying[#bound];)*
                let looped = 'leave: { Looped::Raised('raise: #body) };
                #(moved[#restored] = #moved;)*
                looped
            }
        });
        self.slots.extend(&used);
        let (count, staying) =
            (number(moved.len()), optional(staying.map(|_| quote!(&[#(#stay),*]))));
        let end = self.compiled.unit.sites[statement.site].span.end;
        let declined = self.scope(|this| this.resume(end, Want::Nothing));
        let raise = &self.targets.raise;
        self.push(quote! {
            match run.sealed_loop(&[#(#moved),*], &mut [Unshared::UNSET; #count], #staying, #name) {
                Looped::Finished => {}
                Looped::Returned(result) => return Ok(result),
                Looped::Raised(site) => break #raise site,
                Looped::Declined => #declined
            }
        });
        Operand::empty()
    }
}
