//! The grammar of `expr`, by precedence climbing.

use super::expr_error::{self, Fault};
use super::lexeme::Lexeme;
use super::{Parsed, Parser};
use crate::tree::{BinaryOp, Expr, Part, Quoting, Span, SyntaxError, UnaryOp, Word};

pub(super) fn parse(source: &str, span: Span) -> Parsed<Expr<'_>> {
    let parser = Parser::new(source, span);
    let mut grammar = Grammar { parser, whole: span, next: Lexeme::End, at: span };
    grammar.look()?;
    match grammar.next {
        Lexeme::End => Err(grammar.fault(Fault::EmptyExpression)),
        Lexeme::Close => Err(grammar.fault(Fault::UnbalancedClose)),
        _ => grammar.group(Group::Whole),
    }
}

/// Where a complete expression stands, which decides what may end it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Group {
    Whole,
    Parentheses,
    Argument,
}

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Choice,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    /// The manual gives `==`, `eq` and `in` three levels, but tclsh gives them one.
    Equality,
    Comparison,
    Shift,
    Sum,
    Product,
    Power,
}

fn precedence(lexeme: Lexeme) -> Option<Precedence> {
    use BinaryOp::*;
    Some(match lexeme {
        Lexeme::Or => Precedence::Or,
        Lexeme::And => Precedence::And,
        Lexeme::Binary(BitOr) => Precedence::BitOr,
        Lexeme::Binary(BitXor) => Precedence::BitXor,
        Lexeme::Binary(BitAnd) => Precedence::BitAnd,
        Lexeme::Binary(Eq | Ne | StrEq | StrNe | In | NotIn) => Precedence::Equality,
        Lexeme::Binary(Lt | Gt | Le | Ge) => Precedence::Comparison,
        Lexeme::Binary(Shl | Shr) => Precedence::Shift,
        Lexeme::Binary(Add | Sub) => Precedence::Sum,
        Lexeme::Binary(Mul | Div | Rem) => Precedence::Product,
        Lexeme::Binary(Pow) => Precedence::Power,
        _ => return None,
    })
}

/// A parser with one lexeme of lookahead.
struct Grammar<'s> {
    parser: Parser<'s>,
    whole: Span,
    next: Lexeme,
    /// Where `next` stands.
    at: Span,
}

impl<'s> Grammar<'s> {
    /// Reads a complete expression, and checks that what follows may end it.
    fn group(&mut self, group: Group) -> Parsed<Expr<'s>> {
        let expr = self.choice()?;
        // tclsh reads on past a stray colon, and prefers to report what it finds there.
        let stray_colon = self.next == Lexeme::Colon;
        if stray_colon {
            self.advance()?;
            self.choice()?;
        }
        match self.next {
            Lexeme::End if group != Group::Whole => Err(self.fault(Fault::UnbalancedOpen)),
            Lexeme::Close if group == Group::Whole => Err(self.fault(Fault::UnbalancedClose)),
            Lexeme::Comma if group != Group::Argument => Err(self.fault(Fault::StrayComma)),
            _ if stray_colon => Err(self.fault(Fault::StrayColon)),
            _ => Ok(expr),
        }
    }

    fn choice(&mut self) -> Parsed<Expr<'s>> {
        let condition = self.operators(Precedence::Choice)?;
        if self.next != Lexeme::Question {
            return Ok(condition);
        }
        self.nested(|grammar| {
            grammar.advance()?;
            let then = grammar.choice()?;
            if grammar.next != Lexeme::Colon {
                return Err(grammar.fault(Fault::MissingColon));
            }
            grammar.advance()?;
            Ok(Expr::Choice(Box::new([condition, then, grammar.choice()?])))
        })
    }

    /// Reads operands joined by operators that bind more tightly than `floor`.
    fn operators(&mut self, floor: Precedence) -> Parsed<Expr<'s>> {
        let mut left = self.operand()?;
        if let Lexeme::Constant
        | Lexeme::Function
        | Lexeme::Word
        | Lexeme::Unary(_)
        | Lexeme::Open = self.next
        {
            return Err(self.fault(Fault::MissingOperator));
        }
        while let Some(level) = precedence(self.next).filter(|&level| level > floor) {
            let operator = self.next;
            self.advance()?;
            // Only `**` groups from the right.
            let floor = if level == Precedence::Power { Precedence::Product } else { level };
            let right = self.nested(|grammar| grammar.operators(floor))?;
            left = join(left, operator, right);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<Expr<'s>> {
        match self.next {
            Lexeme::Constant => {
                let spelling = self.at.of(self.parser.source);
                self.advance()?;
                Ok(Expr::Constant(spelling))
            }
            Lexeme::Word => self.word(),
            Lexeme::Unary(operator) => self.unary(operator),
            Lexeme::Binary(BinaryOp::Add) => self.unary(UnaryOp::Plus),
            Lexeme::Binary(BinaryOp::Sub) => self.unary(UnaryOp::Minus),
            Lexeme::Open => self.nested(Self::parenthesised),
            Lexeme::Function => self.nested(Self::function),
            _ => Err(self.fault(Fault::MissingOperand)),
        }
    }

    fn unary(&mut self, operator: UnaryOp) -> Parsed<Expr<'s>> {
        self.advance()?;
        Ok(Expr::Unary(operator, Box::new(self.nested(Self::operand)?)))
    }

    fn parenthesised(&mut self) -> Parsed<Expr<'s>> {
        self.advance()?;
        let inner = match self.next {
            Lexeme::End => return Err(self.fault(Fault::UnbalancedOpen)),
            Lexeme::Close => return Err(self.fault(Fault::EmptySubexpression)),
            _ => self.group(Group::Parentheses)?,
        };
        self.advance()?;
        Ok(inner)
    }

    fn function(&mut self) -> Parsed<Expr<'s>> {
        let (span, mut args) = (self.at, Vec::new());
        self.advance()?; // the name
        self.advance()?; // the parenthesis
        match self.next {
            Lexeme::End => return Err(self.fault(Fault::UnbalancedOpen)),
            Lexeme::Comma => return Err(self.fault(Fault::MissingFirstArgument)),
            Lexeme::Close => {}
            _ => args.push(self.group(Group::Argument)?),
        }
        while self.next == Lexeme::Comma {
            self.advance()?;
            if let Lexeme::End | Lexeme::Close = self.next {
                return Err(self.fault(Fault::MissingLastArgument));
            }
            args.push(self.group(Group::Argument)?);
        }
        self.advance()?;
        Ok(Expr::Function { name: span.of(self.parser.source), span, args })
    }

    fn word(&mut self) -> Parsed<Expr<'s>> {
        let parser = &mut self.parser;
        let (start, mut parts) = (parser.position, Vec::new());
        let bare = |parser: &Parser<'s>, parts| Word {
            span: parser.span_from(start),
            expand: false,
            quoting: Quoting::Bare,
            parts,
        };
        let word = match parser.peek() {
            Some(b'{') => parser.braced(),
            Some(b'"') => parser.quoted(),
            Some(b'[') => parser.bracketed(&mut parts).map(|()| bare(parser, parts)),
            _ if !parser.at_variable() => return Err(self.fault(Fault::InvalidCharacter)),
            _ => parser.variable().map(|variable| bare(parser, vec![Part::Variable(variable)])),
        };
        let word = word.map_err(|error| self.enclose(error))?;
        self.look()?;
        Ok(Expr::Word(word))
    }

    fn advance(&mut self) -> Parsed<()> {
        self.parser.position = self.at.end;
        self.look()
    }

    fn look(&mut self) -> Parsed<()> {
        (self.next, self.at) = (self.parser.lexeme())
            .map_err(|(fault, at)| fault.describe(self.parser.source, self.whole, at))?;
        Ok(())
    }

    /// Runs `parse` one level deeper.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.parser.headroom == 0 {
            return Err(self.enclose(self.parser.too_deep()));
        }
        self.parser.headroom -= 1;
        let parsed = crate::stack::guard(|| parse(self));
        self.parser.headroom += 1;
        parsed
    }

    fn fault(&self, fault: Fault) -> Box<SyntaxError> {
        fault.describe(self.parser.source, self.whole, self.at)
    }

    fn enclose(&self, error: Box<SyntaxError>) -> Box<SyntaxError> {
        expr_error::enclose(error, self.parser.source, self.whole)
    }
}

/// Applies `operator` to all of `left`, keeping the tree flat however long the expression is.
fn join<'s>(mut left: Expr<'s>, operator: Lexeme, right: Expr<'s>) -> Expr<'s> {
    match (&mut left, operator) {
        (Expr::Chain(_, rest), Lexeme::Binary(operator)) => rest.push((operator, right)),
        (Expr::And(all), Lexeme::And) | (Expr::Or(all), Lexeme::Or) => all.push(right),
        (_, Lexeme::Binary(operator)) => {
            return Expr::Chain(Box::new(left), vec![(operator, right)]);
        }
        (_, Lexeme::And) => return Expr::And(vec![left, right]),
        _ => return Expr::Or(vec![left, right]),
    }
    left
}
