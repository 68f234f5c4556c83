//! Expressions.

use super::{Argument, Inlined, Lowerer, Node};
use crate::number::{self, Number};
use crate::tree::{BinaryOp, Expr, UnaryOp, Word};
use crate::{parse, stack};

impl<'s> Lowerer<'s> {
    pub(super) fn expr_command(&mut self, args: &[Word]) -> Option<Node> {
        let [word] = args else { return None };
        let tree = self.parse_expr(word)?;
        Some(self.result(&tree))
    }

    /// The expression that a word spells, if it is literal and sound.
    pub(super) fn parse_expr(&self, word: &Word) -> Option<Expr<'s>> {
        parse::expr(self.request.source, self.content(word)?).ok()
    }

    /// The value of a whole expression, in which a number takes its usual spelling.
    pub(super) fn result(&mut self, expr: &Expr) -> Node {
        match expr {
            Expr::Choice(_) if !is_normalised(expr, true) => self.expr(expr),
            _ => self.normalised(expr),
        }
    }

    fn normalised(&mut self, expr: &Expr) -> Node {
        match expr {
            Expr::Choice(parts) => self.nested(|this| this.choice(parts, Self::normalised)),
            _ => match self.operand(expr) {
                node @ (Node::Int(_) | Node::Double(_) | Node::Empty) => node,
                node @ (Node::Unary(..) | Node::Chain(..) | Node::And(_) | Node::Or(_)) => node,
                node => Node::Normalise(Box::new(node)),
            },
        }
    }

    /// A value that keeps its spelling, as `eq` needs.
    pub(super) fn expr(&mut self, expr: &Expr) -> Node {
        self.nested(|this| match expr {
            Expr::Constant(text) => this.spelt_number(text),
            Expr::Word(word) => this.word(word),
            Expr::Unary(op, operand) => match (op, this.operand(operand)) {
                (UnaryOp::Minus, Node::Int(int)) if int != i64::MIN => Node::Int(-int),
                (UnaryOp::Minus, Node::Double(double)) => Node::Double(-double),
                (op, operand) => Node::Unary(*op, Box::new(operand)),
            },
            Expr::Chain(first, rest) => {
                let first = this.operand_of(rest[0].0, first);
                let rest = rest.iter().map(|(op, operand)| (*op, this.operand_of(*op, operand)));
                let rest = rest.collect();
                this.chain(first, rest)
            }
            Expr::And(operands) => Node::And(this.exprs(operands)),
            Expr::Or(operands) => Node::Or(this.exprs(operands)),
            Expr::Choice(parts) => this.choice(parts, Self::expr),
            Expr::Function { name, args, .. } => this.function(name, args),
        })
    }

    /// Works out the constants that a chain starts with, and settles which tests compare strings.
    fn chain(&self, mut first: Node, mut rest: Vec<(BinaryOp, Node)>) -> Node {
        let mut folded = 0;
        while let (Node::Int(left), Some((op, Node::Int(right)))) = (&first, rest.get(folded))
            && let Some(result) = fold(*op, *left, *right)
        {
            (first, folded) = (Node::Int(result), folded + 1);
        }
        rest.drain(..folded);
        for (at, (op, right)) in rest.iter_mut().enumerate() {
            let has_word = self.is_word(right) || at == 0 && self.is_word(&first);
            match op {
                BinaryOp::Eq if has_word => *op = BinaryOp::StrEq,
                BinaryOp::Ne if has_word => *op = BinaryOp::StrNe,
                _ => {}
            }
        }
        if rest.is_empty() { first } else { Node::Chain(Box::new(first), rest) }
    }

    /// Whether a node is a constant that is no number.
    fn is_word(&self, node: &Node) -> bool {
        match node {
            Node::Literal(text) => {
                self.unit.text(*text).is_some_and(|it| number::parse(it).is_none())
            }
            _ => matches!(node, Node::Empty),
        }
    }

    fn exprs(&mut self, exprs: &[Expr]) -> Vec<Node> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn choice(&mut self, parts: &[Expr; 3], branch: fn(&mut Self, &Expr) -> Node) -> Node {
        let [condition, then, otherwise] = parts;
        let first = (self.expr(condition), branch(self, then));
        Node::If(vec![first], Box::new(branch(self, otherwise)))
    }

    /// A value that is only used as a number, so that a constant's spelling does not matter.
    fn operand(&mut self, expr: &Expr) -> Node {
        let Expr::Constant(text) = expr else { return self.expr(expr) };
        match number::parse(text) {
            Some(Number::Int(int)) => Node::Int(int),
            Some(Number::Double(double)) if double.is_finite() => Node::Double(double),
            _ => self.constant(text),
        }
    }

    fn operand_of(&mut self, op: BinaryOp, expr: &Expr) -> Node {
        if op.is_test() { self.expr(expr) } else { self.operand(expr) }
    }

    fn spelt_number(&mut self, text: &str) -> Node {
        match canonical_double(text) {
            Some(double) => Node::Double(double),
            None => self.constant(text),
        }
    }

    /// A math function is a command. Only a built-in one is called without looking it up.
    fn function(&mut self, name: &str, args: &[Expr]) -> Node {
        let command = format!("tcl::mathfunc::{name}");
        let args = self.exprs(args);
        if Inlined::is_function(name) && !self.request.replaced.overlaps(Inlined::FUNCTIONS) {
            self.unit.inlined = self.unit.inlined | Inlined::FUNCTIONS;
            return Node::Function(self.builtin(&command), args);
        }
        let words = std::iter::once(self.constant(&command)).chain(args);
        self.call_of(words.map(|node| Argument { node, expand: false }).collect(), None)
    }
}

/// Whether tclsh gives a number its usual spelling at the end of an expression, if it would `before` it.
///
/// It spares itself that after an operator. So `$a > 0 ? $b : $a + 1` gives `$b` as it is spelt.
fn is_normalised(expr: &Expr, before: bool) -> bool {
    stack::guard(|| match expr {
        Expr::Constant(_) | Expr::Word(_) => before,
        Expr::Function { .. } => true,
        Expr::Unary(..) | Expr::Chain(..) | Expr::And(_) | Expr::Or(_) => false,
        Expr::Choice(parts) => {
            let [condition, then, otherwise] = &**parts;
            is_normalised(then, is_normalised(condition, true)) || is_normalised(otherwise, true)
        }
    })
}

/// `left op right`, for the operators that masks and offsets are written with.
fn fold(op: BinaryOp, left: i64, right: i64) -> Option<i64> {
    let places = u32::try_from(right).ok().filter(|places| *places < 63);
    match op {
        BinaryOp::Add => left.checked_add(right),
        BinaryOp::Sub => left.checked_sub(right),
        BinaryOp::Mul => left.checked_mul(right),
        BinaryOp::Shl => left.checked_mul(1 << places?),
        BinaryOp::Shr => Some(left >> places?),
        _ => None,
    }
}

/// The double that is printed as exactly this text.
fn canonical_double(text: &str) -> Option<f64> {
    let Number::Double(double) = number::parse(text)? else { return None };
    let mut printed = String::new();
    number::write_double(double, &mut printed).ok()?;
    (double.is_finite() && printed == text).then_some(double)
}
