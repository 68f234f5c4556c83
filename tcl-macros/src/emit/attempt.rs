//! Arithmetic that only reads, tried first on plain integers.
//!
//! Such an expression has no effects. So where an operand or a result is not a small integer, or a
//! variable is not a plain one, the attempt is dropped and the general code works it out. The quick
//! way then has no tags to carry from one operator to the next.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::Lifetime;
use tcl_syntax::lower::{Node, Place, Primitive};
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
        if self.is_fallback
            || !(self.is_sealed() || self.targets.exit.is_some())
            || chain.size() > MOST_NODES
        {
            return general(self);
        }
        let (done, label) = (self.label("done"), self.label("general"));
        let (steps, [is_in_doubt, is_likely]) = Default::default();
        let mut attempt = Attempt { function: self, steps, general: label, is_in_doubt, is_likely };
        let result = attempt.integer(chain).filter(|_| attempt.is_in_doubt && attempt.is_likely);
        let (Some(result), Attempt { steps, general: label, .. }) = (result, attempt) else {
            return general(self);
        };
        let (form, result) = match (chain.is_boolean(), Form::of(self.types.of(chain))) {
            (true, _) => (Form::Boolean, quote!(#result != 0)),
            (_, form @ Form::Int(..)) => (form, result),
            _ => (Form::Owned, quote!(int(#result))),
        };
        self.is_fallback = true;
        let general = self.scope(|this| general(this).to(form));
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
        match self.command(node) {
            Node::Int(int) => {
                self.is_likely = true;
                Some(Operand::int(*int).code)
            }
            Node::Chain(first, rest) => {
                let first = self.integer(first)?;
                rest.iter().try_fold(first, |left, (op, right)| self.binary(*op, left, right))
            }
            Node::Unary(op, operand) => {
                let operand = self.integer(operand)?;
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

    fn binary(&mut self, op: BinaryOp, left: TokenStream, right: &Node) -> Option<TokenStream> {
        use BinaryOp::*;
        let (right, symbol) = (self.integer(right)?, op.symbol().parse::<TokenStream>().ok()?);
        self.is_likely |= !matches!(op, Add | Sub | Mul | Div | Pow);
        let method = format_ident!("checked_{}", variant(op).to_string().to_lowercase());
        Some(self.step(match op {
            StrEq | StrNe | In | NotIn => return None,
            Lt | Gt | Le | Ge | Eq | Ne => quote!(Some((#left #symbol #right) as i64)),
            BitAnd | BitOr | BitXor => quote!(Some(#left #symbol #right)),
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
                Home::Typed(..) => None,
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
            _ => {
                let value = self.value(base)?;
                self.step(quote!(as_usual_integer(#value)))
            }
        };
        self.binary(*op, base, &parts[1])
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
