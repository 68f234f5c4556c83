//! Version numbers, and the ranges of them that `package require` asks for.

use std::cmp::Ordering;
use std::fmt;

use crate::value::{Outcome, error};

/// A version such as `8.6`, `1.3a2` or `2b1`.
#[derive(Clone)]
pub(crate) struct Version {
    text: String,
    fields: Vec<Field>,
}

/// A letter counts as a field that comes before any number.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Field {
    Alpha,
    Beta,
    /// The count of digits and the digits, without leading zeros, since there may be any number.
    Number(usize, String),
}

static ZERO: Field = Field::Number(0, String::new());

/// The versions that will do.
pub(crate) enum Requirement {
    /// `1.2`: that one or a later one with the same major number.
    Compatible(Version),
    /// `1.2-`.
    AtLeast(Version),
    /// `1.2-3`, without the upper end, unless the two are the same.
    Between(Version, Version),
}

impl Version {
    pub(crate) fn parse(text: &str) -> Outcome<Version> {
        let invalid = || {
            error!("expected version number but got \"{text}\"")
                .with_code(["TCL", "VALUE", "VERSION"])
        };
        let mut separators = text.matches(['.', 'a', 'b']);
        let mut fields = Vec::new();
        for digits in text.split(['.', 'a', 'b']) {
            if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
                return Err(invalid());
            }
            let digits = digits.trim_start_matches('0');
            fields.push(Field::Number(digits.len(), digits.into()));
            match separators.next() {
                Some("a") => fields.push(Field::Alpha),
                Some("b") => fields.push(Field::Beta),
                _ => {}
            }
        }
        if text.matches(['a', 'b']).count() > 1 {
            return Err(invalid());
        }
        Ok(Version { text: text.into(), fields })
    }

    /// Whether it is neither an alpha nor a beta.
    pub(crate) fn is_stable(&self) -> bool {
        !self.text.contains(['a', 'b'])
    }

    /// Whether it comes before every version that is a step towards `bound`.
    fn precedes(&self, bound: &Version) -> bool {
        let earliest = [&bound.fields[..], &[Field::Alpha]].concat();
        compare(&self.fields, &earliest).is_lt()
    }
}

/// Missing fields count as zero.
fn compare(left: &[Field], right: &[Field]) -> Ordering {
    (0..left.len().max(right.len()))
        .map(|at| left.get(at).unwrap_or(&ZERO).cmp(right.get(at).unwrap_or(&ZERO)))
        .find(|order| order.is_ne())
        .unwrap_or(Ordering::Equal)
}

impl Ord for Version {
    fn cmp(&self, other: &Version) -> Ordering {
        compare(&self.fields, &other.fields)
    }
}

impl PartialOrd for Version {
    fn partial_cmp(&self, other: &Version) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Version {
    fn eq(&self, other: &Version) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Version {}

impl fmt::Display for Version {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

impl Requirement {
    pub(crate) fn parse(text: &str) -> Outcome<Requirement> {
        match text.split('-').collect::<Vec<_>>()[..] {
            [min] => Ok(Requirement::Compatible(Version::parse(min)?)),
            [min, ""] => Ok(Requirement::AtLeast(Version::parse(min)?)),
            [min, max] => Ok(Requirement::Between(Version::parse(min)?, Version::parse(max)?)),
            _ => Err(error!("expected versionMin-versionMax but got \"{text}\"").with_code([
                "TCL",
                "VALUE",
                "VERSIONRANGE",
            ])),
        }
    }

    /// Whether a version meets any of some requirements, or there are none.
    pub(crate) fn any(requirements: &[Requirement], version: &Version) -> bool {
        requirements.is_empty() || requirements.iter().any(|each| each.is_met_by(version))
    }

    fn is_met_by(&self, version: &Version) -> bool {
        match self {
            Requirement::Compatible(min) => {
                !version.precedes(min) && version.fields[0] == min.fields[0]
            }
            Requirement::AtLeast(min) => !version.precedes(min),
            Requirement::Between(min, max) if min == max => version == min,
            Requirement::Between(min, max) => !version.precedes(min) && version.precedes(max),
        }
    }

    /// How messages word some requirements, with a space before each.
    pub(crate) fn describe(requirements: &[Requirement]) -> String {
        let describe = |requirement: &Requirement| match requirement {
            Requirement::Between(min, max) if min.text == max.text => format!(" exactly {min}"),
            other => format!(" {other}"),
        };
        requirements.iter().map(describe).collect()
    }
}

impl fmt::Display for Requirement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Requirement::Compatible(min) => write!(out, "{min}"),
            Requirement::AtLeast(min) => write!(out, "{min}-"),
            Requirement::Between(min, max) => write!(out, "{min}-{max}"),
        }
    }
}
