//! Expressions, as the conditions that they are and the substitutions that they do.

use super::super::finding::{Check, Finding};
use super::super::program::*;
use super::super::survey::Meaning;
use super::Outliner;
use super::word::{Arg, extent};
use crate::tree::{BinaryOp, Expr, Part, Span, UnaryOp, Word};
use crate::{number, parse, signature};

impl Outliner<'_> {
    /// Outlines the `expr` command.
    pub(super) fn expr(&mut self, args: &[Arg<'_>]) -> Operand {
        let substitutes =
            |arg: &Arg<'_>| arg.text.is_none_or(|text| text.contains(['$', '[', '(']));
        match args {
            [Arg { content: Some(content), .. }] => match parse::expr(self.source, *content) {
                Ok(tree) => match self.guarded_value(&tree, *content) {
                    // A variable's value may come out in another spelling.
                    Operand::Loaded(_) => {}
                    value => return value,
                },
                Err(error) => self.syntax_error(&error, "expression"),
            },
            [arg] => self.code(arg, Form::Expression),
            _ if args.iter().any(substitutes) => {
                self.names(args);
                self.substitutes();
            }
            _ => self.joined_constants(args),
        }
        Operand::UNKNOWN
    }

    /// Text that is not known is substituted, as an expression's is.
    pub(super) fn substitutes(&mut self) {
        self.emit(Action::Run { code: Operand::UNKNOWN, form: Form::Expression });
    }

    /// The value of an expression, which may choose by the version of Tcl.
    fn guarded_value(&mut self, tree: &Expr<'_>, at: Span) -> Operand {
        let outer = self.site.policy.excused;
        if matches!(tree, Expr::Choice(_) | Expr::And(_) | Expr::Or(_)) {
            self.site.policy.excused =
                outer.and(self.commands.guards.excuse(at.of(self.source)).within);
        }
        let value = self.value(tree, at);
        self.site.policy.excused = outer;
        value
    }

    /// Notes the variables that stand beside an operator which takes only numbers.
    fn note_numbers(&mut self, first: &Expr<'_>, rest: &[(BinaryOp, Expr<'_>)]) {
        let operands =
            std::iter::once((rest[0].0, first)).chain(rest.iter().map(|(op, it)| (*op, it)));
        for (_, operand) in operands.filter(|_| rest.iter().all(|(op, _)| !op.is_test())) {
            if let Expr::Word(word) = operand {
                self.program.data_words.insert(word.span);
            }
        }
    }

    /// Checks an expression of several literal words, none of which substitutes anything.
    fn joined_constants(&mut self, args: &[Arg<'_>]) {
        let words = args.iter().filter_map(|arg| arg.text);
        if words.clone().all(|word| !word.is_empty() && word.trim() == word) {
            let text = words.collect::<Vec<_>>().join(" ");
            if let Err(mut error) = parse::expr(&text, Span::whole(&text)) {
                error.at = extent(args);
                self.syntax_error(&error, "expression");
            }
        }
    }

    /// Outlines a word that is tested.
    pub(super) fn test(&mut self, arg: &Arg<'_>) -> Condition {
        match arg.content.map(|content| parse::expr(self.source, content)) {
            Some(Ok(tree)) => self.condition(&tree, arg.at),
            _ => self.after(|this| {
                this.code(arg, Form::Expression);
                Condition::Unknown
            }),
        }
    }

    fn after(&mut self, build: impl FnOnce(&mut Self) -> Condition) -> Condition {
        let mut condition = Condition::Unknown;
        let block = self.block(|this| condition = build(this));
        Condition::After(block, Box::new(condition))
    }

    fn condition(&mut self, tree: &Expr<'_>, at: Span) -> Condition {
        let mut condition = Condition::Unknown;
        self.nested(at, |this| {
            condition = match tree {
                Expr::Constant(text) => {
                    number::boolean(text).map_or(Condition::Unknown, Condition::Known)
                }
                Expr::Unary(UnaryOp::Not, operand) => {
                    Condition::Not(Box::new(this.condition(operand, at)))
                }
                Expr::And(operands) => Condition::All(this.until(false, operands, at)),
                Expr::Or(operands) => Condition::Any(this.until(true, operands, at)),
                _ => this.after(|this| this.comparison(tree, at)),
            }
        });
        condition
    }

    /// The operands of `&&` or `||`, up to a constant that decides it.
    fn until(&mut self, deciding: bool, operands: &[Expr<'_>], at: Span) -> Vec<Condition> {
        let mut conditions = Vec::new();
        for operand in operands {
            conditions.push(self.condition(operand, at));
            if matches!(conditions.last(), Some(Condition::Known(truth)) if *truth == deciding) {
                break;
            }
        }
        conditions
    }

    fn comparison(&mut self, tree: &Expr<'_>, at: Span) -> Condition {
        match tree {
            Expr::Chain(left, rest) if rest.len() == 1 => {
                Condition::Compare(rest[0].0, self.value(left, at), self.value(&rest[0].1, at))
            }
            Expr::Word(word) => {
                match self.question(word, "info").or(self.question(word, "array")) {
                    Some((command, name)) => {
                        let name = self.evaluate(name);
                        let name = self.name(&name);
                        if command == "info" {
                            Condition::Exists(name)
                        } else {
                            Condition::IsArray(name)
                        }
                    }
                    None => Condition::Truth(self.value(tree, at)),
                }
            }
            _ => Condition::Truth(self.value(tree, at)),
        }
    }

    /// The name in a word that is `[command exists name]`.
    fn question<'w, 's>(
        &self,
        word: &'w Word<'s>,
        command: &'w str,
    ) -> Option<(&'w str, &'w Word<'s>)> {
        let [Part::Script(script)] = &word.parts[..] else { return None };
        match self.sole_call(script, command)? {
            [exists, name] if exists.literal() == Some("exists") && !name.expand => {
                Some((command, name))
            }
            _ => None,
        }
    }

    fn value(&mut self, tree: &Expr<'_>, at: Span) -> Operand {
        let mut value = Operand::UNKNOWN;
        match tree {
            Expr::Constant(text) if number::canonical_int(text).is_some() => {
                value = self.constant(text)
            }
            Expr::Constant(_) => {}
            Expr::Word(word) => {
                let arg = self.evaluate(word);
                // `expr` gives a number its canonical spelling.
                if arg.text.is_none_or(|text| number::parse(text).is_none()) {
                    value = self.operand(&arg);
                }
            }
            _ => self.nested(at, |this| value = this.operation(tree, at)),
        }
        value
    }

    fn operation(&mut self, tree: &Expr<'_>, at: Span) -> Operand {
        match tree {
            Expr::Constant(_) | Expr::Word(_) => return self.value(tree, at),
            Expr::Unary(_, operand) => _ = self.value(operand, at),
            Expr::Chain(first, rest) => {
                self.note_numbers(first, rest);
                let operands = rest.iter().map(|(_, operand): &(BinaryOp, _)| operand);
                std::iter::once(&**first).chain(operands).for_each(|tree| _ = self.value(tree, at));
            }
            Expr::And(_) | Expr::Or(_) => {
                let arm = (self.condition(tree, at), self.block(|_| {}));
                self.emit(Action::Branch(vec![arm]));
            }
            Expr::Choice(parts) => {
                let condition = self.condition(&parts[0], at);
                let [then, otherwise] = [true, false].map(|truth| {
                    let is_dead = matches!(condition, Condition::Known(known) if known != truth);
                    let part = (!is_dead).then(|| &parts[if truth { 1 } else { 2 }]);
                    self.block(|this| _ = part.map(|part| this.value(part, at)))
                });
                self.emit(Action::Branch(vec![
                    (condition, then),
                    (Condition::Known(true), otherwise),
                ]));
                return Operand::UNKNOWN;
            }
            Expr::Function { name, span, args } => {
                let command = format!("tcl::mathfunc::{name}");
                let mut words = vec![Arg::literal(*span, &command, None)];
                words.extend(args.iter().map(|arg| Arg::computed(*span, self.value(arg, at))));
                match (self.resolve(&command), signature::function(name)) {
                    (Meaning::Arithmetic, Some(arity)) => {
                        self.function(name, *span, arity, args.len())
                    }
                    _ => return self.invoke(&words),
                }
            }
        }
        Operand::DATA
    }

    fn function(&mut self, name: &str, at: Span, (least, most): (usize, usize), count: usize) {
        let problem = match count {
            _ if count > most => "too many arguments for",
            _ if count >= least => return,
            _ if most > least => "not enough arguments to",
            _ => "not enough arguments for",
        };
        let bound = if most > least { "at least " } else { "" };
        let finding =
            Finding::error(Check::Arity, at, format!("{problem} math function \"{name}\""))
                .because(format!("it is given {count}"))
                .help(format!("give it {bound}{least}, separated by commas"));
        self.report(finding);
    }
}
