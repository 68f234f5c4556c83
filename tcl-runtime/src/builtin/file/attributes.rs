//! `file attributes`: a file's group, owner and permissions.

use super::find;
use super::query::status;
use crate::engine::Frame;
use crate::system::files::Status;
use crate::system::{os, posix};
use crate::text::option::choose;
use crate::value::{Outcome, Value, error};

#[derive(Clone, Copy)]
enum Attribute {
    Group,
    Owner,
    Permissions,
}

const ATTRIBUTES: &[(&str, Attribute)] = &[
    ("-group", Attribute::Group),
    ("-owner", Attribute::Owner),
    ("-permissions", Attribute::Permissions),
];

pub(super) fn attributes(frame: &Frame, args: &[Value]) -> Outcome {
    let (name, attribute) = (&args[0], |word| choose(word, "option", ATTRIBUTES));
    match &args[1..] {
        [] => {
            let file = status(frame, name)?;
            Ok(ATTRIBUTES.iter().flat_map(|row| [row.0.into(), row.1.get(&file)]).collect())
        }
        [option] => Ok(attribute(option)?.get(&status(frame, name)?)),
        pairs => {
            for pair in pairs.chunks(2) {
                let attribute = attribute(&pair[0])?;
                let value = pair.get(1).ok_or_else(|| {
                    error!("value for \"{}\" missing", pair[0]).with_code([
                        "TCL",
                        "OPERATION",
                        "FATTR",
                        "NOVALUE",
                    ])
                })?;
                attribute.set(frame, name, value)?;
            }
            Ok(Value::EMPTY)
        }
    }
}

impl Attribute {
    fn get(self, file: &Status) -> Value {
        match self {
            Attribute::Group => file.on_disk().map(os::group).unwrap_or_default().into(),
            Attribute::Owner => file.on_disk().map(os::owner).unwrap_or_default().into(),
            Attribute::Permissions => format!("{:05o}", file.permissions()).into(),
        }
    }

    fn set(self, frame: &Frame, name: &Value, value: &Value) -> Outcome<()> {
        let (file, text) = (find(frame, name)?, value.text());
        let what =
            format!("could not set {} for file \"{name}\"", &ATTRIBUTES[self as usize].0[1..]);
        let path = file.writable().map_err(|cause| posix::failure(&what, cause))?;
        let number = value.int32().ok().map(i32::cast_unsigned);
        let unknown = |kind: &str, [operation, reason]: [&str; 2]| {
            error!("{what}: {kind} \"{value}\" does not exist").with_code([
                "TCL",
                "OPERATION",
                operation,
                reason,
            ])
        };
        let outcome = match self {
            Attribute::Group => {
                let group = number.or_else(|| os::group_number(&text));
                os::set_owner(
                    path,
                    None,
                    Some(group.ok_or_else(|| unknown("group", ["SETGRP", "NO_GROUP"]))?),
                )
            }
            Attribute::Owner => {
                let user = number.or_else(|| os::user_number(&text));
                os::set_owner(
                    path,
                    Some(user.ok_or_else(|| unknown("user", ["SETOWN", "NO_USER"]))?),
                    None,
                )
            }
            Attribute::Permissions => {
                os::set_permissions(path, number.map_or_else(|| spelled(frame, name, &text), Ok)?)
            }
        };
        outcome.map_err(|cause| posix::failure(what, cause))
    }
}

/// The bits for permissions that are written as `ls` or `chmod` would write them.
fn spelled(frame: &Frame, name: &Value, text: &str) -> Outcome<u32> {
    let present = status(frame, name)?.permissions();
    listed(text).or_else(|| text.split(',').try_fold(present, amended)).ok_or_else(|| {
        error!("unknown permission string format \"{text}\"").with_code([
            "TCL",
            "VALUE",
            "PERMISSION",
        ])
    })
}

/// Reads `rwxr-sr-t`.
fn listed(text: &str) -> Option<u32> {
    let letters: [u8; 9] = text.as_bytes().try_into().ok()?;
    letters.into_iter().enumerate().try_fold(0, |bits, (place, letter)| {
        let (plain, special) = (0o400 >> place, 0o4000 >> (place / 3));
        let more = match (letter, place) {
            (b'-', _) => 0,
            (b'r', 0 | 3 | 6) | (b'w', 1 | 4 | 7) | (b'x', 2 | 5 | 8) => plain,
            (b's', 2 | 5) | (b't', 8) => plain | special,
            (b'S', 2 | 5) | (b'T', 8) => special,
            _ => return None,
        };
        Some(bits | more)
    })
}

/// Applies one clause such as `go-rw`.
fn amended(bits: u32, clause: &str) -> Option<u32> {
    let mask = |letters: &str, meanings: &[(char, u32)]| {
        letters
            .chars()
            .try_fold(0, |mask, c| Some(mask | meanings.iter().find(|row| row.0 == c)?.1))
    };
    let (who, rights) = clause.split_once(['+', '-', '='])?;
    let operator = clause.as_bytes()[who.len()];
    let who = if who.is_empty() { "a" } else { who };
    let who = mask(who, &[('u', 0o4700), ('g', 0o2070), ('o', 0o1007), ('a', 0o7777)])?;
    let rights =
        mask(rights, &[('r', 0o444), ('w', 0o222), ('x', 0o111), ('s', 0o6000), ('t', 0o1000)])?;
    Some(match operator {
        b'+' => bits | (who & rights),
        b'-' => bits & !(who & rights),
        _ => (bits & !who) | (who & rights),
    })
}
