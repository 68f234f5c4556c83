//! What evaluating a node has left: a Rust expression, and what type it has.

use proc_macro2::{Literal as Token, TokenStream};
use quote::{ToTokens, quote};

use super::types::Type;

/// An expression that has no effects, and may be used once.
#[derive(Clone)]
pub(super) struct Operand {
    pub(super) code: TokenStream,
    pub(super) form: Form,
}

/// How Rust holds it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// A `Value`.
    Owned,
    /// A `&Value` that stays good for the whole function: a literal or an argument.
    Lasting,
    /// A `&Value` into a variable or a temporary, which is good only until something changes.
    Borrowed,
    /// An `i64` from the first to the second.
    Int(i64, i64),
    /// An `f64`.
    Double,
    /// A `bool`.
    Boolean,
}

impl Form {
    /// The form for values of a type.
    pub(super) fn of(ty: Type) -> Form {
        match ty {
            Type::Int(least, most) => Form::Int(least, most),
            Type::Double => Form::Double,
            Type::Never | Type::Any => Form::Owned,
        }
    }

    pub(super) fn holding(self, code: TokenStream) -> Operand {
        Operand { code, form: self }
    }
}

impl Operand {
    pub(super) fn empty() -> Operand {
        Form::Owned.holding(quote!(empty()))
    }

    pub(super) fn int(int: i64) -> Operand {
        let code = Token::i64_suffixed(int);
        Form::Int(int, int).holding(if int < 0 {
            quote!((#code))
        } else {
            code.into_token_stream()
        })
    }

    pub(super) fn double(double: f64) -> Operand {
        let code = Token::f64_suffixed(double);
        Form::Double.holding(quote!((#code)))
    }

    pub(super) fn ty(&self) -> Type {
        match self.form {
            Form::Int(least, most) => Type::Int(least, most),
            Form::Double => Type::Double,
            Form::Boolean => Type::BOOLEAN,
            Form::Owned | Form::Lasting | Form::Borrowed => Type::Any,
        }
    }

    /// It as a `Value`.
    pub(super) fn owned(&self) -> TokenStream {
        let code = &self.code;
        match self.form {
            Form::Owned => code.clone(),
            Form::Lasting | Form::Borrowed => quote!(#code.clone()),
            Form::Int(..) => quote!(int(#code)),
            Form::Double => quote!(double(#code)),
            Form::Boolean => quote!(boolean(#code)),
        }
    }

    /// It as a `Value` that is likely to be a number.
    pub(super) fn numeric(&self) -> TokenStream {
        let code = &self.code;
        if matches!(self.form, Form::Lasting | Form::Borrowed) {
            quote!(operand(#code))
        } else {
            self.owned()
        }
    }

    /// It as a `&Value`. One that it owns is dropped with the statement that uses it.
    pub(super) fn borrowed(&self) -> TokenStream {
        let (code, owned) = (&self.code, self.owned());
        match self.form {
            Form::Lasting | Form::Borrowed => code.clone(),
            Form::Owned => quote!(&{ #code }),
            _ => quote!(&#owned),
        }
    }

    /// It in a form that its type is known to fit.
    pub(super) fn to(&self, form: Form) -> TokenStream {
        let (code, owned) = (&self.code, self.owned());
        match (self.form, form) {
            (Form::Int(..), Form::Int(..)) | (Form::Double, Form::Double) => code.clone(),
            (Form::Boolean, Form::Boolean) => code.clone(),
            (Form::Boolean, Form::Int(..)) => quote!((#code as i64)),
            (_, Form::Int(..)) => quote!(known_int(#owned)),
            (_, Form::Double) => quote!(known_double(#owned)),
            _ => owned,
        }
    }
}
