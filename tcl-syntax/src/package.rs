//! Versions of packages, the ranges of them that `package require` asks for, and the names of modules.
//!
//! The macros choose which packages to embed by the same rules as `package require`.

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

/// The release of Tcl whose behaviour this one follows.
pub const PATCH_LEVEL: &str = "8.6.13";

/// The version of TclOO.
pub const OBJECT_SYSTEM_VERSION: &str = "1.1.0";

/// The minor versions whose modules suit Tcl 8.6, from the most to the least apt.
pub const MINORS: [u8; 7] = [6, 5, 4, 3, 2, 1, 0];

/// Text that is not what it was read as.
#[derive(Debug)]
pub enum Malformed {
    /// It is no version.
    Version(String),
    /// It is no range of versions.
    Range(String),
}

/// The package and the version that a file holds, if it is named as a module is.
pub fn module(file: &str) -> Option<(&str, Version)> {
    let (name, version) = file.strip_suffix(".tm")?.split_once('-')?;
    let is_name = name.starts_with(|c: char| c == '_' || c.is_alphabetic())
        && name.chars().all(|c| c == '_' || c == ':' || c.is_alphanumeric());
    Some((name, Version::parse(version).ok()?)).filter(|_| is_name)
}

/// The folders of the module path that lie under one root.
pub fn module_folders() -> impl Iterator<Item = String> {
    MINORS.into_iter().map(|minor| format!("tcl8/8.{minor}")).chain(["tcl8/site-tcl".into()])
}

/// A version such as `8.6`, `1.3a2` or `2b1`.
#[derive(Clone)]
pub struct Version {
    text: Rc<str>,
    fields: Rc<[Field]>,
}

/// A letter counts as a field that comes before any number.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Field {
    Alpha,
    Beta,
    Number(u64),
    /// The count of digits and the digits of a larger number, without leading zeros.
    Large(usize, String),
}

static ZERO: Field = Field::Number(0);

/// The versions that will do.
#[derive(Clone)]
pub enum Requirement {
    /// `1.2`: that one or a later one with the same major number.
    Compatible(Version),
    /// `1.2-`.
    AtLeast(Version),
    /// `1.2-3`, without the upper end, unless the two are the same.
    Between(Version, Version),
}

impl Version {
    /// Reads a version.
    pub fn parse(text: &str) -> Result<Version, Malformed> {
        let (mut fields, mut rest, mut is_stable) = (Vec::with_capacity(4), text, true);
        loop {
            let (digits, after) =
                rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
            let large = |digits: &str| Field::Large(digits.len(), digits.into());
            fields.push(
                digits
                    .parse()
                    .map_or_else(|_| large(digits.trim_start_matches('0')), Field::Number),
            );
            match after.as_bytes() {
                _ if digits.is_empty() => break,
                [] => return Ok(Version { text: text.into(), fields: fields.into() }),
                [b'.', ..] => {}
                [letter @ (b'a' | b'b'), ..] if std::mem::take(&mut is_stable) => {
                    fields.push(if *letter == b'a' { Field::Alpha } else { Field::Beta });
                }
                _ => break,
            }
            rest = &after[1..];
        }
        Err(Malformed::Version(text.into()))
    }

    /// About how many bytes it takes.
    pub fn size(&self) -> usize {
        size_of::<Version>() + 2 * self.text.len() + size_of_val(&self.fields[..])
    }

    /// Whether it is neither an alpha nor a beta.
    pub fn is_stable(&self) -> bool {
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
    /// Reads a requirement.
    pub fn parse(text: &str) -> Result<Requirement, Malformed> {
        match text.split('-').collect::<Vec<_>>()[..] {
            [min] => Ok(Requirement::Compatible(Version::parse(min)?)),
            [min, ""] => Ok(Requirement::AtLeast(Version::parse(min)?)),
            [min, max] => Ok(Requirement::Between(Version::parse(min)?, Version::parse(max)?)),
            _ => Err(Malformed::Range(text.into())),
        }
    }

    /// Whether a version meets any of some requirements, or there are none.
    pub fn any(requirements: &[Requirement], version: &Version) -> bool {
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
    pub fn describe(requirements: &[Requirement]) -> String {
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
