//! How a locale words dates, from the message catalogues of an installed Tcl.
//!
//! A name such as `de_AT` takes what the catalogue `de_at` says, then what `de` says, and the rest
//! from the default. The catalogues are scripts of one simple form, so they are read and not run.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use foldhash::HashMap;

use super::calendar::{Calendar, MONTHS, WEEKDAYS};
use crate::engine::Frame;
use crate::system::{environment, globals, native};
use crate::value::{Outcome, Value};

/// A word, a format or a list of words that a catalogue may have.
#[derive(Clone, Copy)]
pub(super) enum Key {
    /// From Sunday.
    ShortWeekdays,
    Weekdays,
    ShortMonths,
    Months,
    /// For the numbers below 100.
    Numerals,
    /// For each era its first second, its name and the year before its first.
    Eras,
    Am,
    Pm,
    Bce,
    Ce,
    Date,
    Time,
    Time12,
    DateTime,
    EraDate,
    EraTime,
    EraDateTime,
}

/// What catalogues call the lists, in the order of [`Key`].
const LISTS: [&str; 6] = [
    "DAYS_OF_WEEK_ABBREV",
    "DAYS_OF_WEEK_FULL",
    "MONTHS_ABBREV",
    "MONTHS_FULL",
    "LOCALE_NUMERALS",
    "LOCALE_ERAS",
];

/// The same for the other keys, with their defaults.
const TEXTS: [(&str, &str); 11] = [
    ("AM", "am"),
    ("PM", "pm"),
    ("BCE", "B.C.E."),
    ("CE", "C.E."),
    ("DATE_FORMAT", "%m/%d/%Y"),
    ("TIME_FORMAT", "%H:%M:%S"),
    ("TIME_FORMAT_12", "%I:%M:%S %P"),
    ("DATE_TIME_FORMAT", "%a %b %e %H:%M:%S %Y"),
    ("LOCALE_DATE_FORMAT", "%m/%d/%Y"),
    ("LOCALE_TIME_FORMAT", "%H:%M:%S"),
    ("LOCALE_DATE_TIME_FORMAT", "%a %b %e %H:%M:%S %Y"),
];

/// The first day of the Gregorian calendar, where it came later than in Rome.
const REFORMS: &[(i64, &str)] = &[
    (2_299_227, "fr"),
    (2_299_238, "fr_be nl_be"),
    (2_299_527, "de_at"),
    (2_301_004, "hu"),
    (2_342_032, "da nb nn no"),
    (2_342_165, "nl"),
    (2_361_222, "en"),
    (2_361_342, "de_ch fr_ch it_ch"),
    (2_361_390, "sv"),
    (2_421_639, "ru"),
    (2_422_063, "ro"),
    (2_423_480, "el"),
];

/// The most locales that an interpreter keeps, and the longest name that is taken for one.
const MOST_KEPT: usize = 64;
const LONGEST_NAME: usize = 32;

pub(super) struct Locale {
    entries: Vec<Vec<String>>,
    pub(super) calendar: Calendar,
    /// Whether it has words of its own that could not be found.
    pub(super) lacks_catalogue: bool,
}

/// The locales that an interpreter has used, by name and by whether that was only implied.
#[derive(Default)]
struct Kept(RefCell<HashMap<(String, bool), Rc<Locale>>>);

impl Locale {
    /// The locale that `-locale` names, or the default.
    pub(super) fn named(frame: &Frame, word: Option<&Value>) -> Outcome<Rc<Locale>> {
        let given = word.map(Value::try_text).transpose()?;
        let mut name = tidy(given.as_deref().unwrap_or_default());
        let is_implied = matches!(&*name, "current" | "system");
        if is_implied {
            name = tidy(&implied(frame, name == "current"));
        }
        let kept = frame.vm().state::<Kept>();
        // What a script has added with msgcat may change at any time.
        let additions = word.and_then(|_| additions(frame));
        let key = (name, is_implied);
        if let (Some(locale), None) = (kept.0.borrow().get(&key), &additions) {
            return Ok(locale.clone());
        }
        let mut locale = Locale::load(frame, &key.0, additions.as_ref());
        locale.lacks_catalogue &= !is_implied && additions.is_none();
        let locale = Rc::new(locale);
        if additions.is_none() && kept.0.borrow().len() < MOST_KEPT {
            kept.0.borrow_mut().insert(key, locale.clone());
        }
        Ok(locale)
    }

    fn load(frame: &Frame, name: &str, additions: Option<&Value>) -> Locale {
        let mut locale = Locale::default();
        let folder =
            || PathBuf::from(native::to_os(frame.vm(), &globals::library(frame.vm()))).join("msgs");
        let is_built_in = matches!(name, "" | "c" | "posix" | "en" | "en_us");
        let folder = (!is_built_in).then(folder).filter(|it| it.is_absolute() && it.is_dir());
        locale.lacks_catalogue = !is_built_in && folder.is_none();
        let ends = name.match_indices('_').map(|(at, _)| at).chain([name.len()]);
        for name in ends.map(|end| &name[..end]) {
            if let Some(row) = REFORMS.iter().find(|row| row.1.split(' ').any(|it| it == name)) {
                locale.calendar = Calendar::reformed_on(row.0);
            }
            let file = folder.as_ref().map(|folder| folder.join(format!("{name}.msg")));
            let text = file.and_then(|file| std::fs::read_to_string(file).ok()).unwrap_or_default();
            messages(&text).into_iter().for_each(|(key, value)| locale.set(&key, &value));
            let added = additions.and_then(|all| all.dict().ok()?.get_str(name)?.dict().ok());
            added
                .into_iter()
                .flat_map(|it| it.iter())
                .for_each(|(key, value)| locale.set(key, value));
        }
        locale
    }

    fn set(&mut self, key: &Value, value: &Value) {
        if let Some(index) = LISTS.iter().position(|name| key == name) {
            self.entries[index] =
                value.list().unwrap_or_default().iter().map(Value::to_string).collect();
        } else if let Some(index) = TEXTS.iter().position(|row| *key == row.0) {
            self.entries[LISTS.len() + index] = vec![value.to_string()];
        }
    }

    pub(super) fn list(&self, key: Key) -> impl Iterator<Item = &str> + Clone {
        self.entries[key as usize].iter().map(String::as_str)
    }

    /// One element of a list, counted from 0.
    pub(super) fn item(&self, key: Key, index: i64) -> Option<&str> {
        self.list(key).nth(index.try_into().ok()?)
    }

    pub(super) fn text(&self, key: Key) -> &str {
        self.item(key, 0).unwrap_or_default()
    }

    /// The eras: when each begins in local seconds, its name, and the year before its first.
    pub(super) fn eras(&self) -> impl Iterator<Item = (i64, String, i64)> {
        self.list(Key::Eras).filter_map(|era| match Value::from(era).list().ok()? {
            [start, name, base] => Some((start.int().ok()?, name.to_string(), base.int().ok()?)),
            _ => None,
        })
    }
}

impl Default for Locale {
    fn default() -> Locale {
        let cut = |names: &[&str], length| {
            names.iter().map(|name| name.chars().take(length).collect()).collect()
        };
        let mut weekdays = WEEKDAYS;
        weekdays.rotate_right(1);
        let mut entries: Vec<Vec<String>> = vec![
            cut(&weekdays, 3),
            cut(&weekdays, usize::MAX),
            cut(&MONTHS, 3),
            cut(&MONTHS, usize::MAX),
            (0..100).map(|number| format!("{number:02}")).collect(),
            Vec::new(),
        ];
        entries.extend(TEXTS.map(|row| vec![row.1.into()]));
        Locale { entries, calendar: Calendar::ROMAN, lacks_catalogue: false }
    }
}

/// A name in lower case, up to its encoding or anything else that no catalogue is named with.
fn tidy(name: &str) -> String {
    let letters = name.chars().take_while(|&c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-'));
    letters.take(LONGEST_NAME).map(|c| c.to_ascii_lowercase()).collect()
}

/// What `current` or `system` stands for: msgcat's locale if that counts, or else the environment's.
fn implied(frame: &Frame, asks_msgcat: bool) -> String {
    let chosen = asks_msgcat.then(|| msgcat_variable(frame, "Loclist")).flatten();
    let chosen = chosen.and_then(|preferences| Some(preferences.list().ok()?.first()?.to_string()));
    let set = |name| environment::get(frame.vm(), name).filter(|value| !value.is_empty());
    chosen
        .or_else(|| ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().find_map(set))
        .unwrap_or_default()
}

/// The messages that a script has set for `::tcl::clock` with msgcat, by locale.
fn additions(frame: &Frame) -> Option<Value> {
    msgcat_variable(frame, "Msgs")?.dict().ok()?.get_str("::tcl::clock").cloned()
}

/// A safe interpreter has no say in the formats, as in tclsh, where its parent runs `clock`.
fn msgcat_variable(frame: &Frame, name: &str) -> Option<Value> {
    let vm = frame.vm();
    vm.find_namespace(vm.global(), "::msgcat").filter(|_| !vm.is_safe())?;
    frame.get(&format!("::msgcat::{name}").into()).ok()
}

/// The keys and values of a catalogue's lines `::msgcat::mcset LOCALE KEY VALUE`, where a value is
/// one word or `[list WORD ...]`.
fn messages(catalogue: &str) -> Vec<(Value, Value)> {
    let message = |line: &str| {
        let mut words = line.trim().strip_prefix("::msgcat::mcset ")?.splitn(3, ' ');
        let (key, rest) = (words.nth(1)?, words.next()?);
        let value = match rest.strip_prefix("[list ") {
            Some(elements) => elements.strip_suffix(']')?.into(),
            None => Value::from(rest).list().ok()?.first()?.clone(),
        };
        Some((key.into(), value))
    };
    catalogue.replace("\r\n", "\n").replace("\\\n", " ").lines().filter_map(message).collect()
}
