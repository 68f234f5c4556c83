//! Time zones: fixed offsets, POSIX rules, and the system's database as jiff reads it.

use compact_str::CompactString;
use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::calendar::CYCLE;
use super::region::DAY;
use crate::engine::Vm;
use crate::system::environment;
use crate::value::{Outcome, error};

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
    /// `:localtime`, which has no names for its offsets.
    Nameless(TimeZone),
}

impl Zone {
    pub(super) const GMT: Zone = Zone::Fixed(0, CompactString::const_new("GMT"));

    pub(super) fn fixed(offset: i64) -> Zone {
        Zone::Fixed(offset, CompactString::default())
    }

    /// The zone that holds when none is named.
    pub(super) fn current(vm: &Vm) -> Outcome<Zone> {
        let name = environment::get(vm, "TCL_TZ").or_else(|| environment::get(vm, "TZ"));
        match name.filter(|name| !name.is_empty()) {
            Some(name) => Zone::named(&name),
            None => Ok(Zone::Rules(system())),
        }
    }

    pub(super) fn named(name: &str) -> Outcome<Zone> {
        let (zone, quote) = match (name.strip_prefix(':'), numeric_offset(name)) {
            (Some("localtime"), _) => return Ok(Zone::Nameless(system())),
            (_, Some(offset)) => return Ok(Zone::Fixed(offset, name.into())),
            (Some(location), _) => (located(location), "\""),
            _ => (posix(name).map(Zone::Rules).or_else(|| located(name)), ""),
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
            Zone::Rules(rules) | Zone::Nameless(rules) => {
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

fn system() -> TimeZone {
    TimeZone::try_system().unwrap_or(TimeZone::UTC)
}

/// An instant within jiff's range at which any zone's rules give what they do at `instant`.
fn timestamp(instant: i64) -> Timestamp {
    const PERIOD: i64 = CYCLE * DAY;
    let near = if instant > 2 * PERIOD { PERIOD + instant % PERIOD } else { instant.max(-PERIOD) };
    Timestamp::from_second(near).unwrap_or_default()
}

/// The two names for no offset work even where the system has no database.
fn located(name: &str) -> Option<Zone> {
    if let "GMT" | "UTC" = name {
        return Some(Zone::Fixed(0, name.into()));
    }
    TimeZone::get(name).ok().filter(|zone| zone.iana_name() == Some(name)).map(Zone::Rules)
}

/// Summer time without dates follows Europe's in the east and that of the United States elsewhere.
fn posix(rule: &str) -> Option<TimeZone> {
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
