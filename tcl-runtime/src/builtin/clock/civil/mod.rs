//! `clock add`, `clock format` and `clock scan`: instants as dates and times of day.
//!
//! An instant is a count of seconds. A [`zone`] turns it into a local day and time, and a
//! [`calendar`] turns the day into a date. Together they are a [`Region`]. A [`locale`] has the
//! words.

mod calendar;
mod fields;
mod format;
mod free_form;
mod groups;
mod locale;
mod region;
mod scan;
mod zone;

use std::rc::Rc;

use super::{SECOND, now};
use crate::engine::Frame;
use crate::text::option;
use crate::value::{Exception, Numeric, Outcome, Value, error, integer_too_large};
use locale::Locale;
use region::{Region, Unit};
use zone::Zone;

#[derive(Clone, Copy)]
enum Switch {
    Base,
    Format,
    Gmt,
    Locale,
    TimeZone,
}

/// Those of `clock scan`. `clock format` lacks the first, and `clock add` the first two.
const SWITCHES: &[(&str, Switch)] = &[
    ("-base", Switch::Base),
    ("-format", Switch::Format),
    ("-gmt", Switch::Gmt),
    ("-locale", Switch::Locale),
    ("-timezone", Switch::TimeZone),
];

/// The value given for each switch.
#[derive(Default)]
struct Options<'a>([Option<&'a Value>; SWITCHES.len()]);

impl<'a> Options<'a> {
    /// Records one switch. `joint` is what follows the word in the error for a bad one.
    fn set(
        &mut self,
        [word, value]: &'a [Value; 2],
        table: &[(&str, Switch)],
        joint: char,
    ) -> Outcome<()> {
        let names = || table.iter().map(|(name, _)| *name);
        let index = option::position(&word.text(), names()).map_err(|_| {
            let most = names().take(table.len() - 1).collect::<Vec<_>>().join(", ");
            let or = if joint == ':' { ", or" } else { " or" };
            error!("bad option \"{word}\"{joint} must be {most}{or} -timezone").with_code([
                "CLOCK",
                "badOption",
                &word.text(),
            ])
        })?;
        self.0[table[index].1 as usize] = Some(value);
        Ok(())
    }

    fn get(&self, switch: Switch) -> Option<&'a Value> {
        self.0[switch as usize]
    }

    fn check_one_zone(&self) -> Outcome<()> {
        if self.get(Switch::Gmt).is_some() && self.get(Switch::TimeZone).is_some() {
            return Err(Exception::error("cannot use -gmt and -timezone in same call")
                .with_code(["CLOCK", "gmtWithTimezone"]));
        }
        Ok(())
    }

    /// The locale, if it has what a format needs.
    fn locale(&self, frame: &Frame, format: &str) -> Outcome<Rc<Locale>> {
        let name = self.get(Switch::Locale);
        let locale = Locale::named(frame, name)?;
        if let Some(name) = name.filter(|_| locale.lacks_catalogue && groups::is_worded(format)) {
            return Err(error!(
                "the words of locale \"{name}\" need the message catalogues of an installed Tcl 8.6; \
                 TCL_LIBRARY can name its library"
            )
            .with_code(["TCL", "UNSUPPORTED", "locale"]));
        }
        Ok(locale)
    }

    fn region(&self, frame: &Frame, locale: &Locale) -> Outcome<Region> {
        let zone = match self.get(Switch::TimeZone).filter(|name| !name.is_empty()) {
            _ if self.get(Switch::Gmt).map_or(Ok(false), Value::boolean)? => Zone::GMT,
            Some(name) => Zone::chosen(frame.vm(), name)?,
            None => Zone::current(frame.vm()),
        };
        Ok(Region { zone, calendar: locale.calendar })
    }
}

pub(super) fn format(frame: &Frame, args: &[Value]) -> Outcome {
    let mut options = Options::default();
    args[1..].as_chunks().0.iter().try_for_each(|pair| options.set(pair, &SWITCHES[1..], ':'))?;
    options.check_one_zone()?;
    let instant = args[0].int()?;
    let given = options.get(Switch::Format).map(Value::try_text).transpose()?;
    let format = given.as_deref().unwrap_or("%a %b %d %H:%M:%S %Z %Y");
    let locale = options.locale(frame, format)?;
    format::write(instant, format, &options.region(frame, &locale)?, &locale)
}

pub(super) fn scan(frame: &Frame, args: &[Value]) -> Outcome {
    let mut options = Options::default();
    args[1..].as_chunks().0.iter().try_for_each(|pair| options.set(pair, SWITCHES, ','))?;
    options.check_one_zone()?;
    let given = options.get(Switch::Base).map(Value::int).transpose()?;
    let base = || given.map_or_else(|| now("clock scan", SECOND), Ok);
    let text = args[0].try_text()?;
    let instant = match options.get(Switch::Format) {
        Some(format) => {
            let format = format.try_text()?;
            let locale = options.locale(frame, &format)?;
            let fields = scan::read(&text, &format, &locale)?;
            let base = if fields.has_day() { 0 } else { base()? };
            fields.instant(base, options.region(frame, &locale)?)?
        }
        None if options.get(Switch::Locale).is_some() => {
            return Err(Exception::error("legacy [clock scan] does not support -locale")
                .with_code(["CLOCK", "flagWithLegacyFormat"]));
        }
        None => {
            free_form::read(&text, base()?, options.region(frame, &*options.locale(frame, "")?)?)?
        }
    };
    Ok(instant.into())
}

pub(super) fn add(frame: &Frame, args: &[Value]) -> Outcome {
    let [start, rest @ ..] = args else {
        return Err(Exception::usage(&["clock", "add", "clockval"].map(Value::from), "?arg ...?"));
    };
    let (mut options, mut steps) = (Options::default(), Vec::new());
    for pair @ [count, unit] in rest.as_chunks().0 {
        match count.number() {
            Some(Numeric::Int(count)) if count.unsigned_abs() <= u32::MAX.into() => {
                steps.push((count, unit))
            }
            _ => options.set(pair, &SWITCHES[2..], ',')?,
        }
    }
    let mut instant = match start.number() {
        None => return Err(start.expected("number")),
        Some(Numeric::Big(_)) => return Err(integer_too_large()),
        Some(_) => start.int()?,
    };
    let region = options.region(frame, &*options.locale(frame, "")?)?;
    for (count, word) in steps {
        let (unit, multiple) = Unit::named(&word.text()).ok_or_else(|| {
            let units = "years, months, weeks, days, hours, minutes or seconds";
            error!("unknown unit \"{word}\", must be  {units}").with_code([
                "CLOCK",
                "badUnit",
                &word.text(),
            ])
        })?;
        instant = region.add(instant, count * multiple, unit)?;
    }
    Ok(instant.into())
}
