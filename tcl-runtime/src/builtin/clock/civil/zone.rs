//! Time zones: fixed offsets, POSIX rules, and the system's database as jiff reads it.

use std::cell::RefCell;
use std::path::Path;

use compact_str::CompactString;
use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::calendar::CYCLE;
use super::region::DAY;
use crate::engine::Vm;
use crate::system::{environment, native};
use crate::value::{Outcome, Value, error};

/// The abbreviations that a scanned string may use, by their minutes east of Greenwich.
const ABBREVIATIONS: &[(i64, &str)] = &[
    (-720, "idlw"),
    (-660, "nt"),
    (-600, "ahst cat hst"),
    (-540, "hdt yst"),
    (-480, "pst ydt"),
    (-420, "mst pdt"),
    (-360, "cst mdt"),
    (-300, "cdt est"),
    (-240, "ast edt"),
    (-210, "nft nst"),
    (-180, "adt"),
    (-150, "ndt"),
    (-120, "at"),
    (-60, "wat"),
    (0, "gmt uct ut utc wet z"),
    (60, "bst cet fwt met mewt swt"),
    (120, "cest eet fst mest sst"),
    (180, "bt eest"),
    (210, "it"),
    (240, "zp4"),
    (300, "zp5"),
    (330, "ist"),
    (360, "zp6"),
    (420, "wast"),
    (450, "jt"),
    (480, "cct wadt"),
    (540, "jst kst"),
    (570, "cast"),
    (600, "east gst kdt"),
    (630, "cadt eadt"),
    (720, "idle nzst nzt"),
    (780, "nzdt"),
];

#[derive(Clone)]
pub(super) enum Zone {
    /// Seconds east of Greenwich, and a name.
    Fixed(i64, CompactString),
    Rules(TimeZone),
    /// A POSIX rule, with its names for standard and summer time.
    Posix(TimeZone, [CompactString; 2]),
    /// `:localtime`, which has no names for its offsets.
    Nameless(TimeZone),
}

/// The zone that was last worked out from the environment, and the `TCL_TZ` and `TZ` that gave it.
#[derive(Default)]
struct Current(RefCell<Option<([Option<String>; 2], Zone)>>);

impl Zone {
    pub(super) const GMT: Zone = Zone::Fixed(0, CompactString::const_new("GMT"));

    pub(super) fn fixed(offset: i64) -> Zone {
        Zone::Fixed(offset, CompactString::default())
    }

    /// The zone that holds when none is named. What Tcl cannot read, the C library would be given.
    pub(super) fn current(vm: &Vm) -> Zone {
        let names = ["TCL_TZ", "TZ"].map(|name| environment::get(vm, name));
        let current = vm.state::<Current>();
        if let Some((_, zone)) = current.0.borrow().as_ref().filter(|last| last.0 == names) {
            return zone.clone();
        }
        let zone = match names.iter().flatten().find(|name| !name.is_empty()) {
            Some(name) => Zone::named(name).unwrap_or_else(|_| Zone::Nameless(local(vm))),
            None => Zone::Rules(system(vm)),
        };
        current.0.replace(Some((names, zone.clone())));
        zone
    }

    /// The zone of `-timezone`.
    pub(super) fn chosen(vm: &Vm, name: &Value) -> Outcome<Zone> {
        if *name == ":localtime" {
            return Ok(Zone::Nameless(local(vm)));
        }
        Ok(Zone::clone(&*name.try_cached(|| Zone::named(&name.text()))?))
    }

    fn named(name: &str) -> Outcome<Zone> {
        let (zone, quote) = match (name.strip_prefix(':'), numeric_offset(name)) {
            (_, Some(offset)) => return Ok(Zone::Fixed(offset, name.into())),
            (Some(location), _) => (located(location), "\""),
            _ => (posix(name).or_else(|| located(name)), ""),
        };
        zone.ok_or_else(|| {
            error!("time zone {quote}{name}{quote} not found").with_code([
                "CLOCK",
                "badTimeZone",
                name,
            ])
        })
    }

    pub(super) fn offset(&self, instant: i64) -> i64 {
        match self {
            Zone::Fixed(offset, _) => *offset,
            Zone::Rules(rules) | Zone::Posix(rules, _) | Zone::Nameless(rules) => {
                rules.to_offset(timestamp(instant)).seconds().into()
            }
        }
    }

    /// What the zone is called at `instant`, if it has a name.
    pub(super) fn abbreviation(&self, instant: i64) -> Option<CompactString> {
        match self {
            Zone::Fixed(_, name) => Some(name.clone()),
            Zone::Rules(rules) => {
                Some(rules.to_offset_info(timestamp(instant)).abbreviation().into())
            }
            Zone::Posix(rules, names) => {
                let is_summer = rules.to_offset_info(timestamp(instant)).dst().is_dst();
                Some(names[usize::from(is_summer)].clone())
            }
            Zone::Nameless(_) => None,
        }
    }

    /// The offset when local clocks show `time`, found by guessing that they show UTC and twice
    /// correcting the guess. If they skip the time or show it twice, this gives tclsh's choice: the
    /// offset before the change in the west, and the one after it in the east.
    pub(super) fn offset_when_showing(&self, time: i64) -> i64 {
        (0..3).fold(0, |guess, _| self.offset(time.saturating_sub(guess)))
    }
}

/// The zone of the machine.
fn system(vm: &Vm) -> TimeZone {
    // jiff follows the process's `TZ`, which the script may have unset. A safe script cannot.
    let is_overridden = cfg!(unix) && !vm.is_safe() && std::env::var_os("TZ").is_some();
    let zone = if is_overridden {
        from_file(Path::new("/etc/localtime"))
    } else {
        TimeZone::try_system().ok()
    };
    zone.unwrap_or(TimeZone::UTC)
}

/// `:localtime`: what the C library makes of `TZ`, which is a file, a location, a rule or nonsense.
fn local(vm: &Vm) -> TimeZone {
    let Some(name) = environment::get(vm, "TZ") else { return system(vm) };
    let name = name.strip_prefix(':').unwrap_or(&name);
    let zone = match name.starts_with('/') {
        true => from_file(native::to_os(vm, name).as_ref()),
        false => in_database(name).or_else(|| rules(name)),
    };
    zone.unwrap_or(TimeZone::UTC)
}

fn from_file(path: &Path) -> Option<TimeZone> {
    const LARGEST: u64 = 1 << 20;
    path.metadata().ok().filter(|file| file.is_file() && file.len() < LARGEST)?;
    TimeZone::tzif("Local", &std::fs::read(path).ok()?).ok()
}

fn in_database(name: &str) -> Option<TimeZone> {
    // These two folders have the same zones, without and with leap seconds, which are not counted.
    let name = name.strip_prefix("posix/").or(name.strip_prefix("right/")).unwrap_or(name);
    TimeZone::get(name).ok().filter(|zone| zone.iana_name() == Some(name))
}

/// An instant within jiff's range at which any zone's rules give what they do at `instant`.
fn timestamp(instant: i64) -> Timestamp {
    const PERIOD: i64 = CYCLE * DAY;
    let near = if instant > 2 * PERIOD { PERIOD + instant % PERIOD } else { instant.max(-PERIOD) };
    Timestamp::from_second(near).unwrap_or_default()
}

/// The two names for no offset work even where the system has no database.
fn located(name: &str) -> Option<Zone> {
    match name {
        "GMT" | "UTC" => Some(Zone::Fixed(0, name.into())),
        "localtime" => None,
        _ => in_database(name).map(Zone::Rules),
    }
}

/// A POSIX rule as Tcl reads it, which takes shorter names and larger offsets than the standard.
fn posix(rule: &str) -> Option<Zone> {
    let (standard, rest) = split_name(rule)?;
    let is_in_offset = |c: char| c.is_ascii_digit() || matches!(c, '+' | '-' | ':');
    let (offset, rest) = rest.split_at(rest.find(|c| !is_in_offset(c)).unwrap_or(rest.len()));
    if rest.is_empty() {
        let mut parts = offset.strip_prefix(['+', '-']).unwrap_or(offset).split(':');
        let mut west = 0;
        for (unit, part) in [3600, 60, 1].into_iter().zip(&mut parts) {
            west += unit * i64::from(part.parse::<u8>().ok().filter(|_| part.len() <= 2)?);
        }
        let east = if offset.starts_with('-') { west } else { -west };
        return parts.next().is_none().then(|| Zone::Fixed(east, standard.into()));
    }
    let (summer, rest) = split_name(rest)?;
    Some(Zone::Posix(rules(&format!("STD{offset}DST{rest}"))?, [standard.into(), summer.into()]))
}

/// The name that part of a POSIX rule starts with, and what follows it.
fn split_name(text: &str) -> Option<(&str, &str)> {
    let length = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    let split = text.strip_prefix('<').map_or(Some(text.split_at(length)), |it| it.split_once('>'));
    split.filter(|(name, _)| !name.is_empty())
}

/// Summer time without dates follows Europe's in the east and that of the United States elsewhere.
fn rules(rule: &str) -> Option<TimeZone> {
    TimeZone::posix(rule).ok().or_else(|| {
        let american = TimeZone::posix(&format!("{rule},M3.2.0,M11.1.0")).ok()?;
        let hours = american.to_offset(Timestamp::UNIX_EPOCH).seconds() / 3600;
        let change = (hours + 1).min(if hours > 2 { 2 } else { 3 });
        match hours {
            0..=12 => {
                TimeZone::posix(&format!("{rule},M3.5.0/{change},M10.5.0/{}", change + 1)).ok()
            }
            _ => Some(american),
        }
    })
}

/// Reads a sign and hours, then perhaps minutes and seconds, each of two digits.
pub(super) fn numeric_offset(text: &str) -> Option<i64> {
    let (mut rest, mut offset) = (text.strip_prefix(['+', '-'])?, 0);
    for unit in [3600, 60, 1] {
        let digits;
        (digits, rest) =
            rest.strip_prefix(':').filter(|_| unit < 3600).unwrap_or(rest).split_at_checked(2)?;
        offset += unit * digits.parse::<i64>().ok().filter(|_| !digits.starts_with(['+', '-']))?;
        if rest.is_empty() {
            return Some(if text.starts_with('-') { -offset } else { offset });
        }
    }
    None
}

/// The offset of an abbreviation or a military letter, in lower case.
pub(super) fn abbreviated_offset(name: &str) -> Option<i64> {
    let minutes = match *name.as_bytes() {
        [letter @ b'a'..=b'i'] => 60 * i64::from(letter - b'a' + 1),
        [letter @ b'k'..=b'm'] => 60 * i64::from(letter - b'a'),
        [letter @ b'n'..=b'y'] => -60 * i64::from(letter - b'm'),
        _ => ABBREVIATIONS.iter().find(|(_, names)| names.split(' ').any(|known| known == name))?.0,
    };
    Some(minutes * 60)
}

#[cfg(test)]
mod tests {
    use crate::Interp;

    #[test]
    #[ignore = "needs the system's time zone database"]
    fn locations_have_their_history() {
        let mut interp = Interp::new();
        for (script, expected) in [
            ("clock format 1720000000 -timezone :Asia/Kolkata -format {%R %Z}", "15:16 IST"),
            ("clock format 0 -timezone Europe/London -format {%R %z}", "01:00 +0100"),
            ("clock format -5000000000 -timezone :America/New_York -format %z", "-045602"),
            ("clock scan 2024-07-01 -format %Y-%m-%d -timezone Europe/Berlin", "1719784800"),
        ] {
            assert_eq!(interp.eval(script).unwrap(), expected, "{script}");
        }
    }
}
