//! `string is`.

use tcl_syntax::tree::Span;
use tcl_syntax::{index, list, number};

use crate::engine::Frame;
use crate::text::option;
use crate::text::unicode::Class;
use crate::value::{Exception, Numeric, Outcome, Value, size};

/// What a string can be tested for.
#[derive(Clone, Copy)]
enum Test {
    Each(Class),
    Ascii,
    HexDigit,
    /// A boolean, perhaps with a given truth.
    Boolean(Option<bool>),
    Integer(Width),
    Double,
    List,
}

#[derive(Clone, Copy)]
enum Width {
    Bits32,
    Bits64,
    Any,
}

const TESTS: &[(&str, Test)] = &[
    ("alnum", Test::Each(Class::ALNUM)),
    ("alpha", Test::Each(Class::ALPHA)),
    ("ascii", Test::Ascii),
    ("control", Test::Each(Class::CONTROL)),
    ("boolean", Test::Boolean(None)),
    ("digit", Test::Each(Class::DIGIT)),
    ("double", Test::Double),
    ("entier", Test::Integer(Width::Any)),
    ("false", Test::Boolean(Some(false))),
    ("graph", Test::Each(Class::GRAPH)),
    ("integer", Test::Integer(Width::Bits32)),
    ("list", Test::List),
    ("lower", Test::Each(Class::LOWER)),
    ("print", Test::Each(Class::PRINT)),
    ("punct", Test::Each(Class::PUNCT)),
    ("space", Test::Each(Class::SPACE)),
    ("true", Test::Boolean(Some(true))),
    ("upper", Test::Each(Class::UPPER)),
    ("wideinteger", Test::Integer(Width::Bits64)),
    ("wordchar", Test::Each(Class::WORD)),
    ("xdigit", Test::HexDigit),
];

#[derive(Clone, Copy)]
enum Switch {
    Strict,
    FailIndex,
}

const SWITCHES: &[(&str, Switch)] =
    &[("-strict", Switch::Strict), ("-failindex", Switch::FailIndex)];

/// The arguments of one call.
struct Question<'a> {
    test: Test,
    strict: bool,
    fail_variable: Option<&'a Value>,
    string: &'a Value,
}

pub(super) fn is(frame: &Frame, args: &[Value]) -> Outcome {
    let question = Question::parse(args)?;
    let passes = question.passes()?;
    if !passes && let Some(name) = question.fail_variable {
        let index = size::checked(Ok(question.fail_index()))?;
        frame.set(name, index.map_or(Value::from(-1), Value::from))?;
    }
    Ok(passes.into())
}

impl<'a> Question<'a> {
    #[inline]
    fn parse(args: &'a [Value]) -> Outcome<Question<'a>> {
        let [class, switches @ .., string] = args else {
            return Err(Exception::wrong_args("string is"));
        };
        let test = option::choose(class, "class", TESTS)?;
        let mut question = Question { test, strict: false, fail_variable: None, string };
        let mut switches = switches.iter();
        while let Some(switch) = switches.next() {
            match option::choose(switch, "option", SWITCHES)? {
                Switch::Strict => question.strict = true,
                Switch::FailIndex => {
                    question.fail_variable = Some(switches.next().ok_or_else(|| usage(class))?);
                }
            }
        }
        Ok(question)
    }

    fn passes(&self) -> Outcome<bool> {
        let string = self.string;
        size::checked(Ok(match self.test {
            Test::List => size::unless_malformed(string.list())?.is_some(),
            _ if string.is_empty() => !self.strict,
            Test::Each(_) | Test::Ascii | Test::HexDigit => match string.as_char() {
                Some(c) => self.test.admits(c),
                None if string.is_short() => {
                    string.with_utf8(|text| text.iter().all(|&byte| self.test.admits(byte.into())))
                }
                None => self.test.admits_all(&string.try_text()?),
            },
            Test::Boolean(wanted) => string
                .with_utf8(number::boolean)
                .is_some_and(|truth| wanted.is_none_or(|wanted| wanted == truth)),
            Test::Double => string.number().is_some(),
            Test::Integer(width) => match (string.number(), width) {
                (None | Some(Numeric::Double(_)), _) => false,
                (Some(Numeric::Int(int)), Width::Bits32) => index::narrow(int).is_some(),
                (Some(Numeric::Big(_)), Width::Bits32) => false,
                (Some(Numeric::Big(big)), Width::Bits64) => big.bits() <= 64,
                _ => true,
            },
        }))
    }

    /// The first character that spoils a string that failed. An integer that is too large has none.
    fn fail_index(&self) -> Option<usize> {
        let text = self.string.text();
        let offset = match self.test {
            _ if text.is_empty() => 0,
            Test::Each(_) | Test::Ascii | Test::HexDigit => text.find(|c| !self.test.admits(c))?,
            Test::Boolean(_) => 0,
            Test::Double => number_length(&text, |_| true),
            Test::Integer(_) => {
                let length =
                    number_length(&text, |number| !matches!(number, number::Number::Double(_)));
                Some(length).filter(|&length| length < text.len())?
            }
            Test::List => list::elements(&text, Span::whole(&text)).find_map(Result::err)?.at,
        };
        Some(self.string.char_offset(offset))
    }
}

impl Test {
    fn admits_all(self, text: &str) -> bool {
        match self {
            Test::Each(class) => text.chars().all(|c| class.contains(c)),
            Test::HexDigit => text.bytes().all(|byte| byte.is_ascii_hexdigit()),
            _ => text.is_ascii(),
        }
    }

    #[inline]
    fn admits(self, c: char) -> bool {
        match self {
            Test::Each(class) => class.contains(c),
            Test::HexDigit => c.is_ascii_hexdigit(),
            _ => c.is_ascii(),
        }
    }
}

/// The length of the longest `suitable` number that `text` starts with, white space included.
fn number_length(text: &str, suitable: fn(&number::Number) -> bool) -> usize {
    let is_space = |c: char| u8::try_from(c).is_ok_and(list::is_space);
    let signed = text.trim_start_matches(is_space);
    let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let whole_part = &unsigned[..unsigned.bytes().take_while(u8::is_ascii_digit).count()];
    let mut readings = [unsigned, whole_part].into_iter().filter_map(number::parse_prefix);
    let found = readings.find(|(number, _)| suitable(number));
    found
        .map_or(0, |(_, length)| text.len() - unsigned[length..].trim_start_matches(is_space).len())
}

#[cold]
fn usage(class: &Value) -> Exception {
    let names = TESTS.iter().map(|(name, _)| *name);
    let class = option::position(&class.text(), names).map_or("class", |index| TESTS[index].0);
    let words = ["string", "is", class].map(Value::from);
    Exception::usage(&words, "?-strict? ?-failindex var? str")
}
