//! The steps that work out a small integer, or find an item of a list.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use tcl_syntax::lower::{Change, Node, Place, Primitive, wrapping};
use tcl_syntax::tree::{BinaryOp, UnaryOp};

use super::Attempt;
use crate::emit::operand::{Form, Operand};
use crate::emit::variable::Home;
use crate::emit::variant;

/// An index such as `$i+1` has an amount of less than this size.
const SMALL_AMOUNT: u64 = 1 << 16;

impl Attempt<'_, '_> {
    /// An `i64`.
    pub(super) fn integer(&mut self, node: &Node) -> Option<TokenStream> {
        self.bits(node, false)
    }

    /// An `i64` that the node spells in the usual way, so that it can stand for the node's text.
    pub(super) fn usual_integer(&mut self, node: &Node) -> Option<TokenStream> {
        match self.command(node) {
            Node::Get(Place { variable, key: None })
                if self.is_working(*variable)
                    || matches!(self.function.home(*variable), Home::Typed(..)) =>
            {
                self.integer(node)
            }
            Node::Get(Place { key: None, .. })
            | Node::Primitive(Primitive::Lindex | Primitive::LindexTwice, _) => {
                let value = self.value(node)?;
                self.doubtful(quote!(as_usual_integer(#value)))
            }
            _ => self.integer(node),
        }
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
                Some(match op {
                    UnaryOp::Plus => operand,
                    UnaryOp::Minus => self.step(quote!(#operand.checked_neg())),
                    UnaryOp::BitNot => self.bind(quote!(!#operand)),
                    UnaryOp::Not => self.bind(quote!((#operand == 0) as i64)),
                })
            }
            Node::Normalise(operand) => self.bits(operand, wraps),
            Node::Primitive(Primitive::Llength, args) => {
                let list = self.value(&args[0])?;
                self.is_likely = true;
                self.doubtful(quote!(known_length(#list)))
            }
            Node::Get(Place { variable, key: None }) if self.is_working(*variable) => {
                self.read(*variable)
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
            Node::Get(Place { variable, key: Some(key) }) => self.element(*variable, key),
            Node::Set(Place { variable, key: None }, value) => {
                let value = self.usual_integer(value)?;
                self.write(*variable, value)
            }
            Node::Change(Change::Incr, Place { variable, key: None }, amount) => {
                let (amount, old) = (self.integer(&amount[0])?, self.read(*variable)?);
                let sum = self.step(quote!(#old.checked_add(#amount)));
                self.write(*variable, sum)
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
        let right = self.bits(right, wraps && op.keeps_low_bits())?;
        self.is_likely |= !matches!(op, Add | Sub | Mul | Div | Pow);
        let how = if wraps && matches!(op, Add | Sub | Mul | Shl) { "wrapping" } else { "checked" };
        let method = format_ident!("{how}_{}", variant(op).to_string().to_lowercase());
        let symbol: TokenStream = op.symbol().parse().ok()?;
        Some(match op {
            StrEq | StrNe | In | NotIn => return None,
            Lt | Gt | Le | Ge | Eq | Ne => self.bind(quote!((#left #symbol #right) as i64)),
            BitAnd | BitOr | BitXor => self.bind(quote!(#left #symbol #right)),
            Add | Sub | Mul if wraps => self.bind(quote!(#left.#method(#right))),
            Add | Sub | Mul => self.step(quote!(#left.#method(#right))),
            Div | Rem | Pow | Shl | Shr => self.step(quote!(#method(#left, #right))),
        })
    }

    /// A `&Value`.
    pub(super) fn value(&mut self, node: &Node) -> Option<TokenStream> {
        match self.command(node) {
            &Node::Get(Place { variable, key: None }) => match self.function.home(variable) {
                _ if self.has_changed(variable) => None,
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

    pub(super) fn index(&mut self, node: &Node) -> Option<TokenStream> {
        let Node::Offset(op, parts) = node else { return self.integer(node) };
        matches!(parts[1], Node::Int(amount) if amount.unsigned_abs() < SMALL_AMOUNT)
            .then_some(())?;
        // The two are joined as text.
        let base = self.usual_integer(&parts[0])?;
        self.binary(*op, base, &parts[1], false)
    }
}
