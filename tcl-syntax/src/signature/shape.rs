//! The roles of the words of commands whose layout depends on their count or their keywords.
//!
//! Each function is given the arguments, of which there is an acceptable number, and their roles,
//! all [`Role::Value`] to begin with.

use super::clauses;
use super::role::Access::{MayWrite, Modify, Read, Unset, Write};
use super::role::Role::{self, *};

type Args<'a> = &'a [Option<&'a str>];

fn every_other(roles: &mut [Role], role: Role) {
    roles.iter_mut().step_by(2).for_each(|slot| *slot = role);
}

/// Words that are concatenated keep `role` only when there is just one.
fn joined(roles: &mut [Role], role: Role) {
    roles.fill(if roles.len() == 1 { role } else { Fragment });
}

fn abbreviates(word: &str, option: &str) -> bool {
    word.len() > 1 && option.starts_with(word)
}

pub(super) fn unknown(_: Args, roles: &mut [Role]) {
    roles.fill(Unknown);
}

pub(super) fn after(args: Args, roles: &mut [Role]) {
    match args[0] {
        Some(word) if word.starts_with(char::is_alphabetic) => {}
        _ => joined(&mut roles[1..], DistantScript),
    }
}

pub(super) fn after_idle(_: Args, roles: &mut [Role]) {
    joined(roles, DistantScript);
}

pub(super) fn attempt(args: Args, roles: &mut [Role]) {
    roles[0] = Script;
    let clauses = clauses::attempt(args.len(), |at| args[at]);
    for at in clauses.handlers {
        roles[at + 2] = Variables;
        roles[at + 3] = if args[at + 3] == Some("-") { Value } else { Script };
    }
    clauses.finally.into_iter().for_each(|at| roles[at] = Script);
    clauses.fault.into_iter().for_each(|fault| roles[fault.at..].fill(Unknown));
}

pub(super) fn class(args: Args, roles: &mut [Role]) {
    if let [Some("create"), _, _] | [Some("new"), _] = args {
        roles[args.len() - 1] = Definition;
    }
}

pub(super) fn conditional(args: Args, roles: &mut [Role]) {
    let (arms, fault) =
        clauses::conditional(args.len(), |at, it| args[at] == Some(it), String::new);
    for (test, body) in arms {
        test.into_iter().for_each(|at| roles[at] = Expression);
        roles.iter_mut().skip(body).take(1).for_each(|role| *role = Script);
    }
    fault.into_iter().for_each(|fault| roles[fault.at..].fill(Unknown));
}

pub(super) fn define(args: Args, roles: &mut [Role]) {
    match args[1..] {
        [_] => roles[1] = Definition,
        [Some("method"), _, _, _] => roles[3..].copy_from_slice(&[Parameters, Body]),
        [Some("constructor"), _, _] => roles[2..].copy_from_slice(&[Parameters, Body]),
        [Some("destructor"), _] => roles[2] = Body,
        _ => {}
    }
}

pub(super) fn dict_filter(args: Args, roles: &mut [Role]) {
    match args[1..] {
        [Some(kind), _, _] if !kind.is_empty() && "script".starts_with(kind) => {
            roles[2..].copy_from_slice(&[Variables, Script]);
        }
        [None, _, _] => roles[2..].fill(Unknown),
        _ => {}
    }
}

pub(super) fn dict_update(args: Args, roles: &mut [Role]) {
    every_other(roles, Variable(MayWrite));
    dict_with(args, roles);
}

pub(super) fn dict_with(args: Args, roles: &mut [Role]) {
    roles[0] = Variable(Modify);
    roles[args.len() - 1] = Script;
}

pub(super) fn eval(_: Args, roles: &mut [Role]) {
    joined(roles, Script);
}

pub(super) fn expr(_: Args, roles: &mut [Role]) {
    joined(roles, Expression);
}

pub(super) fn foreach(args: Args, roles: &mut [Role]) {
    every_other(roles, Variables);
    roles[args.len() - 1] = Script;
}

pub(super) fn global(_: Args, roles: &mut [Role]) {
    roles.fill(Link);
}

pub(super) fn lassign(_: Args, roles: &mut [Role]) {
    roles[1..].fill(Variable(Write));
}

pub(super) fn lsort(args: Args, roles: &mut [Role]) {
    let mut at = 0;
    while at + 2 < args.len() {
        let Some(option) = args[at] else { return roles[at..args.len() - 1].fill(Unknown) };
        if abbreviates(option, "-command") {
            roles[at + 1] = Callback;
            at += 1;
        } else if matches!(option, "-index" | "-stride") {
            at += 1;
        }
        at += 1;
    }
}

pub(super) fn namespace_eval(_: Args, roles: &mut [Role]) {
    joined(&mut roles[1..], DistantScript);
}

pub(super) fn namespace_upvar(_: Args, roles: &mut [Role]) {
    links(&mut roles[1..]);
}

fn links(roles: &mut [Role]) {
    roles.fill(Link);
    every_other(roles, Target);
}

/// Marks the words after the options and `operands` more words as variables.
fn match_variables(args: Args, roles: &mut [Role], operands: usize) {
    let mut at = 0;
    while at + operands < args.len() {
        match args[at] {
            Some("--") => {
                at += 1;
                break;
            }
            Some(option) if abbreviates(option, "-start") => at += 2,
            Some(option) if option.starts_with('-') => at += 1,
            Some(_) => break,
            // A computed word is the pattern unless it turns out to start with a dash.
            None => return roles[at + operands..].fill(Unknown),
        }
    }
    roles.iter_mut().skip(at + operands).for_each(|role| *role = Variable(MayWrite));
}

pub(super) fn regexp(args: Args, roles: &mut [Role]) {
    match_variables(args, roles, 2);
}

pub(super) fn regsub(args: Args, roles: &mut [Role]) {
    match_variables(args, roles, 3);
}

pub(super) fn scan(_: Args, roles: &mut [Role]) {
    roles[2..].fill(Variable(MayWrite));
}

pub(super) fn set(args: Args, roles: &mut [Role]) {
    roles[0] = Variable(if args.len() == 1 { Read } else { Write });
}

pub(super) fn string_is(args: Args, roles: &mut [Role]) {
    for at in 1..args.len() - 2 {
        match args[at] {
            Some(option) if abbreviates(option, "-failindex") => {
                return roles[at + 1] = Variable(MayWrite);
            }
            Some(_) => {}
            None => return roles[at + 1..args.len() - 1].fill(Unknown),
        }
    }
}

pub(super) fn subst(args: Args, roles: &mut [Role]) {
    roles[args.len() - 1] = Substitution;
}

pub(super) fn switch(args: Args, roles: &mut [Role]) {
    let mut at = 0;
    while at + 2 < args.len() {
        match args[at] {
            Some("--") => {
                at += 1;
                break;
            }
            Some(option)
                if abbreviates(option, "-matchvar") || abbreviates(option, "-indexvar") =>
            {
                roles[at + 1] = Variable(MayWrite);
                at += 2;
            }
            Some(option) if option.starts_with('-') => at += 1,
            // With an odd number of words from here on, a computed one can only be the string.
            None if (args.len() - at).is_multiple_of(2) || at + 3 == args.len() => {
                return roles[at..].fill(Unknown);
            }
            _ => break,
        }
    }
    if at + 2 == args.len() {
        return roles[at + 1] = Cases;
    }
    for body in (at + 2..args.len()).step_by(2).filter(|&body| args[body] != Some("-")) {
        roles[body] = Script;
    }
}

pub(super) fn unset(args: Args, roles: &mut [Role]) {
    let options = match args {
        [Some("-nocomplain"), Some("--"), ..] => 2,
        [Some("-nocomplain" | "--"), ..] => 1,
        _ => 0,
    };
    roles[options..].fill(Variable(Unset));
}

pub(super) fn uplevel(args: Args, roles: &mut [Role]) {
    let is_level = |word: &str| {
        word.starts_with('#')
            || word.trim_start().trim_start_matches('+').starts_with(|c: char| c.is_ascii_digit())
    };
    match args {
        [Some(first), ..] if is_level(first) => roles[0] = Level,
        [None, _] => roles[0] = Level,
        [None, _, ..] => return roles.fill(Unknown),
        _ => return joined(roles, DistantScript),
    }
    joined(&mut roles[1..], DistantScript);
}

pub(super) fn upvar(args: Args, roles: &mut [Role]) {
    roles[0] = Level;
    links(&mut roles[args.len() % 2..]);
}

pub(super) fn variable(_: Args, roles: &mut [Role]) {
    every_other(roles, Link);
}
