//! The Rust functions of a unit.
//!
//! | Function | Runs | Its variables |
//! | --- | --- | --- |
//! | `NAME` | A script, or a proc that has a frame | Slots |
//! | `NAME_loop_N` | A sealed loop within that | Rust locals, moved out of the slots and back |
//! | `NAME_sealed` | A sealed proc | Rust locals |
//! | `NAME_entry`, `NAME_direct` | That, for the runtime and for other sealed code | |

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use tcl_syntax::lower::{Block, Kind, Local, Node, Statement};

use super::operand::Operand;
use super::sealed::{Procedures, Shape};
use super::statement::{Scope, Targets, Want};
use super::types::{Type, Types};
use super::{Compiled, DEPTH_LIMIT, SIZE_LIMIT, label, number, optional};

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
            written = new(Mode::Procedure(shape), written).procedure(shape);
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
    fn new(
        compiled: &'f Compiled,
        sealed: &'f Procedures,
        mode: Mode<'f>,
        written: Functions<'f>,
    ) -> Function<'f> {
        let (types, borrowed, slots, uses_tables, scope, names) = Default::default();
        let (site, targets) =
            (quote!(NO_SITE), Targets { raise: label("raise"), exit: None, turn: None });
        Function {
            compiled,
            sealed,
            mode,
            written,
            types,
            borrowed,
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
        let [used, ..] = self.sealed.variables(self.compiled, &statement.node);
        let variables: Vec<_> = used.iter().map(|local| self.compiled.variable(*local)).collect();
        let written = std::mem::take(&mut self.written);
        let mut inner = Function::new(self.compiled, self.sealed, Mode::Loop, written);
        inner.site = self.site.clone();
        let body = inner.scope(|this| {
            this.node(&statement.node, Want::Nothing);
            quote!(break 'leave Looped::Finished;)
        });
        self.written = inner.written;
        let places = || (0..variables.len()).map(number);
        let (taken, restored) = (places(), places());
        self.written.items.extend(quote! {
            fn #name(run: &Run, room: Room, variables: &mut [Unshared]) -> Looped {
                #(let mut #variables = variables[#taken].take();)*
                let looped = 'leave: { Looped::Raised('raise: #body) };
                #(variables[#restored] = #variables;)*
                looped
            }
        });
        self.slots.extend(&used);
        let end = self.compiled.unit.sites[statement.site].span.end;
        let declined = self.scope(|this| this.resume(end, Want::Nothing));
        let raise = &self.targets.raise;
        self.push(quote! {
            match run.sealed_loop(&[#(#variables),*], #name) {
                Looped::Finished => {}
                Looped::Returned(result) => return Ok(result),
                Looped::Raised(site) => break #raise site,
                Looped::Declined => #declined
            }
        });
        Operand::empty()
    }

    /// Writes the functions of a sealed proc.
    fn procedure(mut self, shape: &'f Shape) -> Functions<'f> {
        let (compiled, count) = (self.compiled, shape.links.len());
        let [mut used, mut changed, mut named] = [const { BTreeSet::new() }; 3];
        for statement in shape.statements {
            let [more_used, more_changed, more_named] =
                self.sealed.variables(compiled, &statement.node);
            used.extend(more_used);
            changed.extend(more_changed);
            named.extend(more_named);
        }
        self.borrowed = (0..count).map(Local).filter(|it| !changed.contains(it)).collect();
        used.retain(|it| !self.borrowed.contains(it) && !shape.links.contains(&Some(*it)));
        let candidates = used.iter().copied().filter(|it| it.0 >= count && !named.contains(it));
        self.types = Types::infer(shape.statements, candidates);
        let body = self.scope(|this| {
            let result = this.statements(shape.statements, 0, Want::Value).owned();
            this.leave(result)
        });
        let (mut locals, mut releases) = (TokenStream::new(), TokenStream::new());
        for local in used {
            let variable = compiled.variable(local);
            locals.extend(match self.types.variable(local) {
                Type::Int(..) => quote!(let mut #variable: Option<i64> = None;),
                Type::Double => quote!(let mut #variable: Option<f64> = None;),
                _ => {
                    releases.extend(quote!(#variable.release();));
                    let first =
                        if local.0 < count { quote!(new(#variable)) } else { quote!(UNSET) };
                    quote!(let mut #variable = Unshared::#first;)
                }
            });
        }
        let (name, Signature { declared, .. }) =
            (compiled.function("_sealed"), Signature::of(shape));
        self.written.items.extend(quote! {
            fn #name(run: &Run, room: Room, #(#declared),*) -> Step {
                #locals
                let step = 'leave: { Err(run.abandon('raise: #body)) };
                #releases
                step
            }
        });
        self.ways_in(shape);
        self.written
    }

    /// Writes the functions by which the runtime and other sealed code call a sealed proc.
    fn ways_in(&mut self, shape: &Shape) {
        let compiled = self.compiled;
        let (body, Signature { declared, passed, values }) =
            (compiled.function("_sealed"), Signature::of(shape));
        if shape.has_entry() {
            let (name, count) = (compiled.function("_entry"), number(values.len()));
            self.written.entry = quote!(Function::Sealed(#name));
            self.written.items.extend(quote! {
                fn #name(run: &Run, room: Room, args: &[Value]) -> Step {
                    let [#(#values),*] = first_slots::<#count, _>(args);
                    #body(run, room, #(#passed),*)
                }
            });
        }
        let (Some(place), Some(heading)) = (self.sealed.number(compiled), compiled.heading) else {
            return;
        };
        let (name, place, table) = (compiled.function("_direct"), number(place), compiled.table());
        let own = quote!(run.within(#place, &#table));
        let run = if self.uses_tables { quote!(&#own) } else { quote!(run) };
        let mut call = quote!(#body(#run, room, #(#passed),*));
        if !self.written.callees.is_empty() {
            call =
                quote!(if stack_is_low() { run.on_more_stack(&mut move || #call) } else { #call });
        }
        let (single, rest) =
            values.split_at(values.len() - usize::from(heading.parameters.most().is_none()));
        let rest = optional(rest.first());
        self.written.items.extend(quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn #name(run: &Run, room: Room, spelt: &[Option<&str>], #(#declared),*) -> Step {
                let room = run.enter(room)?;
                match #call {
                    Ok(result) => Ok(result),
                    Err(_) => #own.unwind(spelt, &[#(#single),*], #rest),
                }
            }
        });
    }
}

/// The parameters of a sealed proc's functions.
struct Signature<'s> {
    declared: Vec<TokenStream>,
    passed: Vec<&'s Ident>,
    /// Those that are values.
    values: Vec<&'s Ident>,
}

impl<'s> Signature<'s> {
    /// The values come first, and then the variables that are passed by name.
    fn of(shape: &'s Shape) -> Signature<'s> {
        let variables = shape.compiled.variables.iter();
        let values: Vec<_> =
            variables.zip(&shape.takes_value).filter(|it| *it.1).map(|it| it.0).collect();
        let links: Vec<_> =
            shape.links.iter().flatten().map(|it| shape.compiled.variable(*it)).collect();
        let declared = values.iter().map(|it| quote!(#it: &Value));
        let declared = declared.chain(links.iter().map(|it| quote!(#it: &mut Unshared))).collect();
        Signature { declared, passed: [&values[..], &links[..]].concat(), values }
    }
}
