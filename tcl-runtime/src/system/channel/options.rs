//! The options that every channel has, as `fconfigure` reads and sets them.

use super::{Buffering, Channel, Direction, Translation, Wait};
use crate::engine::Frame;
use crate::system::encoding::{self, Encoding};
use crate::value::{Exception, Outcome, Value, error};

const LARGEST_BUFFER: i32 = 1024 * 1024;

#[derive(Clone, Copy)]
enum Setting {
    Blocking,
    Buffering,
    BufferSize,
    Encoding,
    EofChar,
    Translation,
}

const SETTINGS: &[(&str, Setting)] = &[
    ("-blocking", Setting::Blocking),
    ("-buffering", Setting::Buffering),
    ("-buffersize", Setting::BufferSize),
    ("-encoding", Setting::Encoding),
    ("-eofchar", Setting::EofChar),
    ("-translation", Setting::Translation),
];

const BUFFERINGS: &[(&str, Buffering)] =
    &[("full", Buffering::Full), ("line", Buffering::Line), ("none", Buffering::None)];

const TRANSLATIONS: &[(&str, Translation)] = &[
    ("auto", Translation::Auto),
    ("lf", Translation::Lf),
    ("cr", Translation::Cr),
    ("crlf", Translation::CrLf),
    ("platform", Translation::NATIVE),
];

impl Channel {
    /// Every option with its value.
    pub(crate) fn options(&self, frame: &Frame) -> Outcome {
        let general = SETTINGS.iter().flat_map(|&(name, each)| [name.into(), self.setting(each)]);
        let stacked = self.stacked_options().flat_map(|(name, value)| [name.into(), value]);
        Ok(general.chain(stacked).chain(self.device().options(frame)?).collect())
    }

    /// The options of the transformations, from the top down.
    fn stacked_options(&self) -> impl Iterator<Item = (&'static str, Value)> {
        self.layers().into_iter().rev().flat_map(|layer| layer.filter.options())
    }

    /// The value of one option.
    pub(crate) fn option(&self, frame: &Frame, name: &Value) -> Outcome {
        let list = |one: Value| if self.sides().count() == 1 { vec![one].into() } else { one };
        match abbreviated(SETTINGS, name) {
            Some(Setting::EofChar) => Ok(list(self.setting(Setting::EofChar))),
            Some(setting) => Ok(self.setting(setting)),
            None => (self.stacked_options().find(|row| *name == row.0).map(|row| Ok(row.1)))
                .or_else(|| self.device().option(frame, name, None))
                .unwrap_or_else(|| Err(self.unknown(name, Direction::Read))),
        }
    }

    /// Sets one option.
    pub(crate) fn configure(&self, frame: &Frame, name: &Value, value: &Value) -> Outcome<()> {
        self.input.borrow_mut().forget_searches();
        match abbreviated(SETTINGS, name) {
            Some(Setting::Blocking) => {
                let waits =
                    value.boolean().map_err(|e| e.with_code(["TCL", "VALUE", "BOOLEAN"]))?;
                let wait = if waits { Wait::UntilReady } else { Wait::Never };
                self.device().set_wait(frame, wait)?;
                self.wait.set(wait);
            }
            Some(Setting::Buffering) => {
                self.output.borrow_mut().buffering =
                    abbreviated(BUFFERINGS, value).ok_or_else(|| {
                        error!("bad value for -buffering: must be one of full, line, or none")
                    })?;
            }
            Some(Setting::BufferSize) => {
                self.buffer_size.set(value.int32()?.clamp(1, LARGEST_BUFFER) as usize);
            }
            Some(Setting::Encoding) => self.encoding.set(match &*value.text() {
                "" | "binary" => Encoding::BINARY,
                name => encoding::named(name)?,
            }),
            Some(Setting::EofChar) => self.set_eof_chars(value.list()?)?,
            Some(Setting::Translation) => self.set_translations(value.list()?)?,
            None => self.configure_other(frame, name, value)?,
        }
        Ok(())
    }

    /// Sets an option of a transformation or of the device.
    fn configure_other(&self, frame: &Frame, name: &Value, value: &Value) -> Outcome<()> {
        let layers = self.layers();
        for (index, layer) in layers.iter().enumerate().rev() {
            if let Some(made) = layer.filter.configure(&name.text(), value) {
                return self.write_below(frame, &layers[..index], &made?);
            }
        }
        let answer = self.device().option(frame, name, Some(value));
        answer.ok_or_else(|| self.unknown(name, Direction::Write))?.map(drop)
    }

    fn unknown(&self, name: &Value, way: Direction) -> Exception {
        let mut names: Vec<_> = SETTINGS.iter().map(|row| row.0).collect();
        names.extend(
            self.layers().last().map(|top| top.filter.option_names(way)).unwrap_or_default(),
        );
        let last = names.pop().unwrap_or_default();
        error!("bad option \"{name}\": should be one of {}, or {last}", names.join(", "))
    }

    /// What `-translation binary` does.
    pub(crate) fn make_binary(&self) {
        self.sides().for_each(|side| self.make_side_binary(side));
    }

    fn sides(&self) -> impl Iterator<Item = Direction> {
        Direction::BOTH.into_iter().filter(|&side| self.allows(side))
    }

    fn setting(&self, setting: Setting) -> Value {
        let (input, output) = (self.input.borrow(), self.output.borrow());
        let per_side = |[read, write]: [Value; 2]| match self.sides().collect::<Vec<_>>()[..] {
            [Direction::Read] => read,
            [Direction::Write] => write,
            _ => vec![read, write].into(),
        };
        let character = |end: Option<u8>| end.map(|end| char::from(end).into()).unwrap_or_default();
        match setting {
            Setting::Blocking => (self.wait.get() == Wait::UntilReady).into(),
            Setting::Buffering if output.buffering == Buffering::Automatic => "line".into(),
            Setting::Buffering => name_of(BUFFERINGS, output.buffering),
            Setting::BufferSize => self.buffer_size.get().into(),
            Setting::Encoding => self.encoding().name.into(),
            Setting::EofChar => per_side([input.eof_char, output.eof_char].map(character)),
            Setting::Translation => {
                per_side([input.translation, output.translation].map(|t| name_of(TRANSLATIONS, t)))
            }
        }
    }

    fn set_eof_chars(&self, words: &[Value]) -> Outcome<()> {
        if words.len() > 2 {
            return Err(error!(
                "bad value for -eofchar: should be a list of zero, one, or two elements"
            ));
        }
        let read = |word: Option<&Value>| match word.and_then(|word| word.text().bytes().next()) {
            Some(0 | 0x80..) => {
                Err(error!("bad value for -eofchar: must be non-NUL ASCII character"))
            }
            end => Ok(end),
        };
        (self.input.borrow_mut().eof_char, self.output.borrow_mut().eof_char) =
            (read(words.first())?, read(words.last())?);
        Ok(())
    }

    fn set_translations(&self, words: &[Value]) -> Outcome<()> {
        let ([read @ write] | [read, write]) = words else {
            return Err(error!("bad value for -translation: must be a one or two element list"));
        };
        for side in self.sides() {
            let word = if side == Direction::Read { read } else { write };
            match (TRANSLATIONS.iter().find(|row| *word == row.0), side) {
                (Some(row), Direction::Read) => self.input.borrow_mut().translation = row.1,
                (Some((_, Translation::Auto)), _) => {
                    self.output.borrow_mut().translation = Translation::NATIVE;
                }
                (Some(row), _) => self.output.borrow_mut().translation = row.1,
                (None, _) if *word == "binary" => self.make_side_binary(side),
                (None, _) if word.is_empty() => {}
                (None, _) => {
                    return Err(error!(
                        "bad value for -translation: must be one of auto, binary, cr, lf, crlf, or \
                         platform"
                    ));
                }
            }
        }
        Ok(())
    }

    fn make_side_binary(&self, side: Direction) {
        self.encoding.set(Encoding::BINARY);
        let (mut input, mut output) = (self.input.borrow_mut(), self.output.borrow_mut());
        match side {
            Direction::Read => (input.translation, input.eof_char) = (Translation::Lf, None),
            Direction::Write => (output.translation, output.eof_char) = (Translation::Lf, None),
        }
    }
}

/// What a word stands for, if it starts exactly one of a table's names.
fn abbreviated<T: Copy>(table: &[(&str, T)], word: &Value) -> Option<T> {
    let word = word.text();
    let mut matches = table.iter().filter(|row| row.0.starts_with(&*word));
    matches.next().filter(|_| matches.next().is_none()).map(|row| row.1)
}

fn name_of<T: PartialEq>(table: &[(&str, T)], wanted: T) -> Value {
    table.iter().find(|row| row.1 == wanted).map(|row| row.0.into()).unwrap_or_default()
}
