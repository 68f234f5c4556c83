//! A script's definitions, guessed from bare tokens, for an editor that gives no source text.
//!
//! Without white space nobody can say where a word or a command ends. But `proc`, `namespace eval`,
//! `namespace export` and `upvar` have shapes that show even so, and they alone decide which
//! functions a script has. The sketch is those commands as Tcl. It is never checked or compiled.

use super::Source;
use super::align::Token;
use proc_macro2::{Delimiter, Span, TokenTree};
use tcl_syntax::{list, stack};

/// The marks that usually stand within a word.
const JOINING: &str = ":-./";

/// The marks that usually end a word that has begun.
const ENDING: &str = "?!*,";

/// The commands that usually follow a `namespace export`.
const AFTER_EXPORT: [&str; 3] = ["proc", "namespace", "variable"];

#[derive(Default)]
struct Sketch {
    text: String,
    /// The names of the procs, so that an editor can go to them.
    tokens: Vec<Token>,
}

impl Source {
    /// The sketch of the script that was written as `script`.
    pub(super) fn sketch(script: &[TokenTree]) -> Source {
        let (mut sketch, call) = (Sketch::default(), Span::call_site());
        sketch.script(script);
        let source = Source::from_text(sketch.text, call.file(), call);
        Source { tokens: sketch.tokens, literal: None, is_sketch: true, ..source }
    }
}

impl Sketch {
    fn script(&mut self, tokens: &[TokenTree]) {
        let (mut start, mut at) = (0, 0);
        while let Some((first, rest)) = tokens[at..].split_first() {
            let before = &tokens[start..at];
            let length = match rest {
                _ if before.last().is_some_and(|last| is_mark(last, "#$")) => None,
                _ if is(first, "proc") => self.proc(before, rest),
                [second, rest @ ..] if is(first, "namespace") && is(second, "eval") => {
                    self.namespace(before, rest).map(|length| length + 1)
                }
                [second, rest @ ..] if is(first, "namespace") && is(second, "export") => {
                    Some(self.export(rest) + 1)
                }
                _ => None,
            };
            at += 1 + length.unwrap_or(0);
            start = if length.is_some() { at } else { start };
        }
    }

    /// Writes the proc whose name starts `tokens`, if one does, and says how many it takes.
    fn proc(&mut self, before: &[TokenTree], tokens: &[TokenTree]) -> Option<usize> {
        let brace = first_brace(tokens)?;
        let body = if tokens.get(brace + 1).and_then(braced).is_some() { brace + 1 } else { brace };
        let (parameters, name) = tokens[..body].split_last()?;
        let (&[_], [first, ..]) = (&words(name)[..], name) else { return None };
        let parameters = braced(parameters).unwrap_or_else(|| vec![parameters.clone()]);
        self.comment(before);
        self.text += &list::join(["proc", &spell(name)]);
        let tail =
            name.iter().rposition(|token| is_mark(token, ":")).and_then(|at| name.get(at + 1));
        self.tokens.push(Token { end: self.text.len(), span: tail.unwrap_or(first).span() });
        let mut links = String::new();
        write_links(&braced(&tokens[body])?, &mut links);
        for word in [list::join(words(&parameters).into_iter().map(parameter)), links] {
            list::push_element(&mut self.text, &word, false);
        }
        self.text.push('\n');
        Some(body + 1)
    }

    fn namespace(&mut self, before: &[TokenTree], tokens: &[TokenTree]) -> Option<usize> {
        let body = first_brace(tokens)?;
        let [name] = words(&tokens[..body])[..] else { return None };
        self.comment(before);
        self.text += &(list::join(["namespace", "eval", &spell(name)]) + " {\n");
        let inside = braced(&tokens[body])?;
        stack::guard(|| self.script(&inside));
        self.text += "}\n";
        Some(body + 1)
    }

    fn export(&mut self, tokens: &[TokenTree]) -> usize {
        let ends =
            |it: &TokenTree| is_mark(it, ";#") || AFTER_EXPORT.iter().any(|name| is(it, name));
        let length = tokens.iter().position(ends).unwrap_or(tokens.len());
        let patterns = words(&tokens[..length]).into_iter().map(|it| value(it).replace(' ', ""));
        self.text += &format!("namespace export {}\n", list::join(patterns));
        length
    }

    /// Writes the comment that ends `tokens`, if they seem to end in one.
    fn comment(&mut self, tokens: &[TokenTree]) {
        let is_code = |token: &TokenTree| braced(token).is_some() || is_mark(token, "$");
        let prose = &tokens[tokens.iter().rposition(is_code).map_or(0, |at| at + 1)..];
        for line in prose.split(|token| is_mark(token, "#")).skip(1) {
            // In prose, a full stop or a colon ends its word.
            let parts = line.split_inclusive(|token| is_mark(token, ".:")).flat_map(words);
            let text =
                Vec::from_iter(parts.map(spell)).join(" ").replace(['\\', '\n', '{', '}'], " ");
            self.text += &format!("# {text}\n");
        }
    }
}

/// Writes each `upvar` of a body that links a variable of the caller's by a name in a variable.
fn write_links(tokens: &[TokenTree], links: &mut String) {
    // How many of the next braced words belong to some other frame.
    let mut foreign = 0;
    for (at, token) in tokens.iter().enumerate() {
        let is_apart =
            at > 0 && (is_mark(&tokens[at - 1], "#") || is(&tokens[at - 1], "namespace"));
        match token {
            _ if is(token, "upvar") && !is_apart => write_upvar(&tokens[at + 1..], links),
            _ if ["proc", "apply", "uplevel", "eval"].iter().any(|name| is(token, name)) => {
                let mut after =
                    tokens[at + 1..].iter().take(4).skip_while(|it| braced(it).is_none());
                foreign = after.by_ref().take_while(|it| braced(it).is_some()).count();
            }
            TokenTree::Group(group) if foreign > 0 && group.delimiter() == Delimiter::Brace => {
                foreign -= 1
            }
            TokenTree::Group(group) => {
                stack::guard(|| write_links(&Vec::from_iter(group.stream()), links))
            }
            _ => {}
        }
    }
}

fn write_upvar(tokens: &[TokenTree], links: &mut String) {
    let end =
        tokens.iter().position(|it| is_mark(it, ";") || is(it, "upvar")).unwrap_or(tokens.len());
    let words = Vec::from_iter(words(&tokens[..end]).into_iter().map(spell));
    let is_variable = |at: usize| words.get(at).is_some_and(|word| word.starts_with('$'));
    let mut at = match words.first().map(String::as_str) {
        Some("1") => 1,
        Some(first) if first.starts_with(|c: char| c.is_ascii_digit() || "#[".contains(c)) => {
            return;
        }
        _ if is_variable(0) && is_variable(1) => return,
        _ => 0,
    };
    // Any pair but the first may as well be the next command, unless its local is used later.
    let (first, rest) = (at, spell_words(tokens));
    let is_name = |letter: char| letter.is_alphanumeric() || letter == '_';
    let is_used =
        |local: &String| rest.split(|letter| !is_name(letter)).filter(|it| it == local).count() > 1;
    while at == first || is_variable(at) && words.get(at + 1).is_some_and(is_used) {
        if is_variable(at) {
            *links += &format!("upvar 1 {} local\n", words[at]);
        }
        at += 2;
    }
}

/// One parameter, with its default if it has one.
fn parameter(word: &[TokenTree]) -> String {
    let Some(inside) = word.first().and_then(braced) else { return spell(word) };
    match words(&inside)[..] {
        // `{mode -fast}` looks like one word.
        [[name, default @ ..]] if !default.is_empty() => {
            list::join([name.to_string(), spell(default)])
        }
        [name, default, ..] => list::join([spell(name), value(default)]),
        _ => spell(&inside),
    }
}

/// Cuts tokens into likely words.
fn words(tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let is_joined = |at: usize| match (&tokens[at - 1], &tokens[at], tokens.get(at + 1)) {
        (left, ..) if is_mark(left, JOINING) || is_mark(left, "$#") => true,
        (TokenTree::Punct(left), TokenTree::Punct(_), _)
            if left.spacing() == proc_macro2::Spacing::Joint =>
        {
            true
        }
        (_, sign, Some(TokenTree::Literal(_))) if is_mark(sign, "-") => false,
        (_, TokenTree::Group(index), _) => index.delimiter() == Delimiter::Parenthesis,
        (_, right, _) => is_mark(right, JOINING) || is_mark(right, ENDING),
    };
    let (mut words, mut start) = (Vec::new(), 0);
    for end in (1..=tokens.len()).filter(|&end| end == tokens.len() || !is_joined(end)) {
        words.push(&tokens[start..end]);
        start = end;
    }
    words
}

fn spell_words(tokens: &[TokenTree]) -> String {
    Vec::from_iter(words(tokens).into_iter().map(spell)).join(" ")
}

fn spell(word: &[TokenTree]) -> String {
    let spell_token = |token: &TokenTree| {
        let TokenTree::Group(group) = token else { return token.to_string() };
        let inside = stack::guard(|| spell_words(&Vec::from_iter(group.stream())));
        match group.delimiter() {
            Delimiter::Brace => format!("{{{inside}}}"),
            Delimiter::Bracket => format!("[{inside}]"),
            Delimiter::Parenthesis => format!("({inside})"),
            Delimiter::None => inside,
        }
    };
    word.iter().map(spell_token).collect()
}

/// A word without its braces or quotes.
fn value(word: &[TokenTree]) -> String {
    let spelt = spell(word);
    let only = list::split(&spelt).ok().filter(|elements| elements.len() == 1);
    only.map_or_else(|| spelt.clone(), |elements| elements.concat())
}

/// Where the first braced word is, if that is near enough to follow a name.
fn first_brace(tokens: &[TokenTree]) -> Option<usize> {
    tokens.iter().take(100).position(|token| braced(token).is_some())
}

fn braced(token: &TokenTree) -> Option<Vec<TokenTree>> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
            Some(group.stream().into_iter().collect())
        }
        _ => None,
    }
}

fn is(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(name) if name == word)
}

fn is_mark(token: &TokenTree, marks: &str) -> bool {
    matches!(token, TokenTree::Punct(mark) if marks.contains(mark.as_char()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sketch(tcl: &str) -> String {
        let tokens: proc_macro2::TokenStream = tcl.parse().unwrap();
        Source::sketch(&Vec::from_iter(tokens)).text
    }

    #[test]
    fn definitions_are_found_without_white_space() {
        let tcl = r#"
            set unit km
            if {$unit eq "km"} { proc hidden {} {} }
            # Says whether a list is empty, or not. No proc is simpler.
            proc is-empty? list { expr {![llength $list]} }
            # proc old {} {}
            proc ::a::b {x {step -1} {mode -fast} {text "p q"} args} {}
            namespace eval shape::flat {
                namespace export area get* {[a-c]x}
                proc + {left right} {}
            }"#;
        let expected = "\
            # Says whether a list is empty, or not. No proc is simpler.\n\
            proc is-empty? list {}\n\
            proc ::a::b {x {step -1} {mode -fast} {text {p q}} args} {}\n\
            namespace eval shape::flat {\n\
            namespace export area get* {[a-c]x}\n\
            proc + {left right} {}\n\
            }\n";
        assert_eq!(sketch(tcl), expected);
    }

    #[test]
    fn only_links_to_the_caller_are_kept() {
        let linked = |body: &str| {
            let text = sketch(&format!("proc p {{}} {{ {body} }}"));
            let targets = text.split("upvar 1 ").skip(1).filter_map(|rest| rest.split(' ').next());
            Vec::from_iter(targets.filter(|target| target.starts_with('$'))).join(" ")
        };
        assert_eq!(linked("upvar 1 $a x $b y\n incr y $c"), "$a $b");
        assert_eq!(linked("upvar 1 $a x\n $tree walk x"), "$a");
        assert_eq!(linked("if {$c} { upvar total t ${a}(key) x; set x 1 }"), "${a}(key)");
        assert_eq!(linked("upvar #0 $a x; upvar 2 $a x; upvar $level $a x; upvar 0 $a x"), "");
        assert_eq!(linked("namespace upvar $a b c; uplevel 1 { upvar $a x }; upvar $b y"), "$b");
    }
}
