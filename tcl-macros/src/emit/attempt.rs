//! Arithmetic that only reads, tried first on plain integers.
//!
//! Such an expression has no effects. So where an operand or a result is not a small integer, or a
//! variable is not a plain one, the attempt is dropped and the general code works it out. The quick
//! way then has no tags to carry from one operator to the next.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::Lifetime;
use tcl_syntax::lower::{Node, Place, Primitive, wrapping};
use tcl_syntax::tree::{BinaryOp, UnaryOp};

use super::function::Function;
use super::operand::{Form, Operand};
use super::types::Type;
use super::variable::Home;
use super::variant;

/// A larger expression is tried in parts.
const MOST_NODES: usize = 120;

/// An index such as `$i+1` has an amount of less than this size.
const SMALL_AMOUNT: u64 = 1 << 16;

/// An attempt in the making.
struct Attempt<'a, 'f> {
    function: &'a mut Function<'f>,
    steps: TokenStream,
    /// The block that is left for the general code.
    general: Lifetime,
    /// Whether it does anything that the types alone do not settle.
    is_in_doubt: bool,
    /// Whether anything suggests integers rather than doubles.
    is_likely: bool,
}

impl Function<'_> {
    /// The value of a chain of operators, which `general` gives whatever the operands are.
    pub(super) fn attempting(
        &mut self,
        chain: &Node,
        general: impl FnOnce(&mut Self) -> Operand,
    ) -> Operand {
        let form = if chain.is_boolean() { Form::Boolean } else { Form::of(self.types.of(chain)) };
        let quick = |attempt: &mut Attempt| {
            let result =
                attempt.integer(chain).filter(|_| attempt.is_in_doubt && attempt.is_likely)?;
            Some(match form {
                Form::Boolean => quote!(#result != 0),
                Form::Int(..) => result,
                _ => quote!(int(#result)),
            })
        };
        match form != Form::Double && (self.is_sealed() || self.targets.exit.is_some()) {
            true => self.either(chain, form, quick, general),
            false => general(self),
        }
    }

    /// The same for `lindex` in sealed code, whose item is borrowed from a variable.
    pub(super) fn attempting_item(
        &mut self,
        lindex: &Node,
        general: impl FnOnce(&mut Self) -> Operand,
    ) -> Operand {
        let borrows = |node: &Node| match *node {
            Node::Get(Place { variable, .. }) => !self.staying.contains(&variable),
            _ => true,
        };
        match self.is_sealed() && !lindex.any(&|node| !borrows(node)) {
            true => self.either(lindex, Form::Borrowed, |attempt| attempt.value(lindex), general),
            false => general(self),
        }
    }

    fn either(
        &mut self,
        node: &Node,
        form: Form,
        quick: impl FnOnce(&mut Attempt) -> Option<TokenStream>,
        general: impl FnOnce(&mut Self) -> Operand,
    ) -> Operand {
        if self.is_fallback || node.size() > MOST_NODES {
            return general(self);
        }
        let (done, label) = (self.label("done"), self.label("general"));
        let (steps, [is_in_doubt, is_likely]) = Default::default();
        let mut attempt = Attempt { function: self, steps, general: label, is_in_doubt, is_likely };
        let (Some(result), Attempt { steps, general: label, .. }) = (quick(&mut attempt), attempt)
        else {
            return general(self);
        };
        self.is_fallback = true;
        let general = self.scope(|this| match general(this) {
            operand if form == Form::Borrowed => operand.code,
            operand => operand.to(form),
        });
        self.is_fallback = false;
        form.holding(self.bind(quote! {
            #done: {
                #label: { #steps break #done #result; }
                ::core::hint::cold_path();
                #general
            }
        }))
    }
}

impl Attempt<'_, '_> {
    /// Adds a step that gives an `Option`, and names what is in that.
    fn step(&mut self, option: TokenStream) -> TokenStream {
        let (name, general) = (self.function.temporary(), &self.general);
        self.steps.extend(quote!(let Some(#name) = #option else { break #general };));
        name.into_token_stream()
    }

    /// A step that may well fail.
    fn doubtful(&mut self, option: TokenStream) -> Option<TokenStream> {
        self.is_in_doubt = true;
        Some(self.step(option))
    }

    /// An `i64`.
    fn integer(&mut self, node: &Node) -> Option<TokenStream> {
        self.bits(node, false)
    }

    /// An `i64`, which is only the low bits of the value if it `wraps`.
    fn bits(&mut self, node: &Node, wraps: bool) -> Option<TokenStream> {
        match self.command(node) {
            Node::Int(int) => {
                self.is_likely = true;
                Some(Operand::int(*int).code)
            }
            Node::Chain(first, rest) => {
                let wraps = wrapping(rest, wraps);
                let first = self.bits(first, wraps[0])?;
                let mut steps = rest.iter().zip(&wraps[1..]);
                steps.try_fold(first, |left, ((op, right), wraps)| {
                    self.binary(*op, left, right, *wraps)
                })
            }
            Node::Unary(op, operand) => {
                let operand = self.bits(operand, wraps && *op == UnaryOp::BitNot)?;
                Some(self.step(match op {
                    UnaryOp::Plus => quote!(Some(#operand)),
                    UnaryOp::Minus => quote!(#operand.checked_neg()),
                    UnaryOp::BitNot => quote!(Some(!#operand)),
                    UnaryOp::Not => quote!(Some((#operand == 0) as i64)),
                }))
            }
            Node::Primitive(Primitive::Llength, args) => {
                let list = self.value(&args[0])?;
                self.is_likely = true;
                self.doubtful(quote!(known_length(#list)))
            }
            node @ &Node::Get(Place { variable, key: None }) => {
                match self.function.home(variable) {
                    Home::Typed(variable, Form::Int(..)) => {
                        self.is_likely = true;
                        Some(self.step(variable))
                    }
                    Home::Likely(variable) => {
                        self.is_likely = true;
                        self.doubtful(quote!(#variable.integer()))
                    }
                    Home::Slot(slot) => self.doubtful(quote!(#slot.peek_integer())),
                    _ => self.integer_in(node),
                }
            }
            node => self.integer_in(node),
        }
    }

    fn integer_in(&mut self, node: &Node) -> Option<TokenStream> {
        let value = self.value(node)?;
        self.doubtful(quote!(as_integer(#value)))
    }

    fn binary(
        &mut self,
        op: BinaryOp,
        left: TokenStream,
        right: &Node,
        wraps: bool,
    ) -> Option<TokenStream> {
        use BinaryOp::*;
        let (right, symbol) = (
            self.bits(right, wraps && op.keeps_low_bits())?,
            op.symbol().parse::<TokenStream>().ok()?,
        );
        self.is_likely |= !matches!(op, Add | Sub | Mul | Div | Pow);
        let how = if wraps && matches!(op, Add | Sub | Mul | Shl) { "wrapping" } else { "checked" };
        let method = format_ident!("{how}_{}", variant(op).to_string().to_lowercase());
        Some(self.step(match op {
            StrEq | StrNe | In | NotIn => return None,
            Lt | Gt | Le | Ge | Eq | Ne => quote!(Some((#left #symbol #right) as i64)),
            BitAnd | BitOr | BitXor => quote!(Some(#left #symbol #right)),
            Add | Sub | Mul if wraps => quote!(Some(#left.#method(#right))),
            Add | Sub | Mul => quote!(#left.#method(#right)),
            Div | Rem | Pow | Shl | Shr => quote!(#method(#left, #right)),
        }))
    }

    /// A `&Value`.
    fn value(&mut self, node: &Node) -> Option<TokenStream> {
        match self.command(node) {
            &Node::Get(Place { variable, key: None }) => match self.function.home(variable) {
                Home::Argument(value) => Some(value),
                Home::Unshared(variable) => Some(self.step(quote!(#variable.peek()))),
                Home::Slot(slot) => {
                    let copy = self.step(quote!(#slot.peek()));
                    Some(quote!(&#copy))
                }
                Home::Typed(..) | Home::Likely(_) => None,
            },
            Node::Primitive(Primitive::Lindex | Primitive::LindexTwice, args) => {
                let (list, was_likely) = (self.value(&args[0])?, self.is_likely);
                let item = args[1..].iter().try_fold(list, |list, index| {
                    let index = self.index(index)?;
                    Some(self.step(quote!(known_item(#list, #index))))
                });
                // An index says nothing of the item.
                self.is_likely = was_likely;
                item
            }
            _ => None,
        }
    }

    fn index(&mut self, node: &Node) -> Option<TokenStream> {
        let Node::Offset(op, parts) = node else { return self.integer(node) };
        let [base, Node::Int(amount)] = &**parts else { return None };
        // The two are joined as text, so the base must have its usual spelling.
        let base = match self.function.types.of(base) {
            _ if amount.unsigned_abs() >= SMALL_AMOUNT => return None,
            Type::Int(..) => self.integer(base)?,
            _ if let &Node::Get(Place { variable, key: None }) = base
                && let Home::Likely(variable) = self.function.home(variable) =>
            {
                self.step(quote!(#variable.usual_integer()))
            }
            _ => {
                let value = self.value(base)?;
                self.step(quote!(as_usual_integer(#value)))
            }
        };
        self.binary(*op, base, &parts[1], false)
    }

    /// What a substitution of one command gives, once the built-ins have been checked.
    fn command<'n>(&mut self, mut node: &'n Node) -> &'n Node {
        while let Node::Block(block) = node
            && let [only] = block.statements.as_slice()
        {
            if only.guarded && !self.function.is_sealed() {
                let (is_stale, general) = (self.function.is_stale(), &self.general);
                self.steps.extend(quote!(if #is_stale { break #general; }));
            }
            node = &only.node;
        }
        node
    }
}
