//! The shape of trees. What scripts mean, and how errors read, is tested against tclsh's outcomes.

use super::*;
use crate::tree::Word;

fn show_script(script: &Script<'_>) -> String {
    let command = |words: &[Word<'_>]| words.iter().map(show_word).collect::<Vec<_>>().join(" ");
    script.commands.iter().map(|each| command(&each.words)).collect::<Vec<_>>().join("; ")
}

fn show_word(word: &Word<'_>) -> String {
    format!("{}<{}>", if word.expand { "*" } else { "" }, show_parts(&word.parts))
}

fn show_parts(parts: &[Part<'_>]) -> String {
    let show = |part: &Part<'_>| match part {
        Part::Text(text) => text.to_string(),
        Part::Script(script) => format!("[{}]", show_script(script)),
        Part::Variable(variable) => match &variable.index {
            Some(index) => format!("${}({})", variable.name, show_parts(index)),
            None => format!("${}", variable.name),
        },
    };
    parts.iter().map(show).collect::<Vec<_>>().join("|")
}

fn show_expr(expr: &Expr<'_>) -> String {
    let all =
        |list: &[Expr<'_>], between| list.iter().map(show_expr).collect::<Vec<_>>().join(between);
    match expr {
        Expr::Constant(spelling) => spelling.to_string(),
        Expr::Word(word) => show_word(word),
        Expr::Unary(operator, operand) => format!("({}{})", operator.symbol(), show_expr(operand)),
        Expr::Chain(first, rest) => {
            let rest =
                rest.iter().map(|(by, next)| format!(" {} {}", by.symbol(), show_expr(next)));
            format!("({}{})", show_expr(first), rest.collect::<String>())
        }
        Expr::And(operands) => format!("and({})", all(operands, ", ")),
        Expr::Or(operands) => format!("or({})", all(operands, ", ")),
        Expr::Choice(operands) => format!("if({})", all(&operands[..], ", ")),
        Expr::Function { name, args, .. } => format!("{name}({})", all(args, ", ")),
    }
}

fn whole_script(source: &str) -> Script<'_> {
    script(source, Span::whole(source))
}

#[test]
fn scripts_split_into_commands_words_and_parts() {
    for (source, tree) in [
        ("a b;; c\n# d \\\n e\nf #g", "<a> <b>; <c>; <f> <#g>"),
        ("a {b {c}\\\n   d\\}} \"\" {}", "<a> <b {c} d\\}> <> <>"),
        ("a\\\n b\\x41\\n$ $a:b $::c:::d", "<a> <bA\n$> <$a|:b> <$::c:::d>"),
        ("$a(b $c) ${d(e)}f $(g) $é", "<$a(b |$c)> <$d(e)|f> <$(g)> <$é>"),
        ("a] [b \"]\" {]}; c]d", "<a]> <[<b> <]> <]>; <c>]|d>"),
        ("{*}$a {*} [b {*}] {*}{c}", "*<$a> <*> <[<b> <*>]> *<c>"),
        (r"\400 \U1F600 \uD83D\uDE00 \uD83D \xg \", "< 0> <😀> <😀> <\u{fffd}> <xg> <\\>"),
    ] {
        assert_eq!(show_script(&whole_script(source)), tree);
    }
}

#[test]
fn spans_are_those_of_the_whole_source() {
    let source = "if 1 {\n  # note\n  say hi  ;\n}";
    let body = whole_script(source).commands[0].words[2].content(source).unwrap();
    let command = &script(source, body).commands[0];
    assert_eq!(command.span.of(source), "say hi  ");
    assert_eq!(command.comments[0].of(source), "# note");
}

#[test]
fn commands_before_an_error_are_kept() {
    let source = "a; b [c \"d] e";
    let script = whole_script(source);
    assert_eq!(show_script(&script), "<a>");
    assert_eq!(script.error.unwrap().quoted.of(source), "b [c \"");

    let (parts, error) = subst("a[b; c", Substitutions::ALL);
    assert_eq!(show_parts(&parts), "a|[<b>]");
    assert_eq!(error.unwrap().message, "missing close-bracket");
}

#[test]
fn operators_group_by_precedence() {
    for (source, tree) in [
        ("1*2+3*4-5", "(1 * 2 + (3 * 4) - 5)"),
        ("-2**3**4*5", "((-2) ** (3 ** 4) * 5)"),
        ("1eq 2==3 in{4}", "(1 eq 2 == 3 in <4>)"),
        ("1||2&&!3&&4||5", "or(1, and(2, (!3), 4), 5)"),
        ("$a?f():no?g (1,2):[b]", "if(<$a>, f(), if(no, g(1, 2), <[<b>]>))"),
    ] {
        assert_eq!(show_expr(&expr(source, Span::whole(source)).unwrap()), tree);
    }
}

/// Runs `test` on the stack that Rust gives a new thread.
fn on_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn nesting_is_limited_and_length_is_not() {
    on_small_stack(|| {
        let limit = "nested too deeply: the limit is 1000 levels";
        for opener in ["[", "$a(", "[a \""] {
            assert_eq!(whole_script(&opener.repeat(200_000)).error.unwrap().message, limit);
        }
        for opener in ["(", "-", "f(", "2**", "1?", "1?1:"] {
            let source = opener.repeat(200_000);
            assert!(expr(&source, Span::whole(&source)).unwrap_err().message.starts_with(limit));
        }
        for term in ["1+", "1*2+3<4&&", "1&&1||"] {
            let flat = term.repeat(50_000) + "1";
            assert!(expr(&flat, Span::whole(&flat)).is_ok());
        }
    });
}

#[test]
fn a_tree_of_any_depth_can_be_built_and_dropped() {
    on_small_stack(|| {
        const DEPTH: usize = 30_000;
        set_nesting_limit(usize::MAX);
        for (opener, closer) in [("[", "]"), ("$a(", ")")] {
            assert_eq!(whole_script(&(opener.repeat(DEPTH) + &closer.repeat(DEPTH))).error, None);
        }
        for (opener, closer) in [("-", ""), ("f(", ")"), ("2**", ""), ("1?1:", "")] {
            let source = opener.repeat(DEPTH) + "1" + &closer.repeat(DEPTH);
            assert!(expr(&source, Span::whole(&source)).is_ok());
        }
    });
}
