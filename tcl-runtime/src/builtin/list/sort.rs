//! `lsort`.
//!
//! The sort is stable. Each group of elements is given a 64-bit rank, so that most comparisons are
//! of two integers.

use std::cmp::Ordering;

use smallvec::SmallVec;
use tcl_syntax::glob::{Case, common_prefix};

use super::order::{self, Collation, Direction, Path};
use crate::engine::Frame;
use crate::limit::work;
use crate::text::option;
use crate::value::list::SHORT_TEXT;
use crate::value::{Exception, Outcome, Value, room_for};

/// Sorting a short list should take no allocation.
type Few<T> = SmallVec<[T; 4]>;

/// Up to this many texts of one rank are simply compared.
const FEW: usize = 4;

#[derive(Clone, Copy)]
enum Switch {
    Collation(Collation),
    Command,
    Direction(Direction),
    Index,
    Indices,
    NoCase,
    Stride,
    Unique,
}

const SWITCHES: &[(&str, Switch)] = &[
    ("-ascii", Switch::Collation(Collation::Ascii)),
    ("-command", Switch::Command),
    ("-decreasing", Switch::Direction(Direction::Decreasing)),
    ("-dictionary", Switch::Collation(Collation::Dictionary)),
    ("-increasing", Switch::Direction(Direction::Increasing)),
    ("-index", Switch::Index),
    ("-indices", Switch::Indices),
    ("-integer", Switch::Collation(Collation::Integer)),
    ("-nocase", Switch::NoCase),
    ("-real", Switch::Collation(Collation::Real)),
    ("-stride", Switch::Stride),
    ("-unique", Switch::Unique),
];

#[derive(Clone, Copy)]
enum Comparison<'a> {
    Builtin(Collation),
    Command(&'a Value),
}

struct Sort<'a> {
    comparison: Comparison<'a>,
    direction: Direction,
    case: Case,
    path: Path,
    stride: usize,
    indices: bool,
    unique: bool,
}

pub(super) fn lsort(frame: &Frame, args: &[Value]) -> Outcome {
    let (options, list) = (&args[..args.len() - 1], &args[args.len() - 1]);
    let sort = Sort::parse(options)?;
    let elements = list.list()?;
    let groups = match sort.comparison {
        Comparison::Builtin(collation)
            if let ([a, b], 1, false) = (elements, sort.stride, sort.indices) =>
        {
            return Ok(match sort.compare(collation, a, b)? {
                Ordering::Equal if sort.unique => Value::from_slice(&elements[1..]),
                Ordering::Greater => Value::from_slice(&[b.clone(), a.clone()]),
                _ if list.pure_list().is_some() => list.clone(),
                _ => Value::from_slice(elements),
            });
        }
        Comparison::Builtin(collation) => sort.by_collation(collation, elements)?,
        Comparison::Command(command) => sort.by_command(frame, command.list()?, elements)?,
    };
    let mut sorted = room_for(groups.len() * sort.stride);
    for &group in &groups {
        let members = group * sort.stride..(group + 1) * sort.stride;
        match sort.indices {
            true => sorted.extend(members.map(Value::from)),
            false if sort.stride == 1 => sorted.push(elements[group].clone()),
            false => sorted.extend_from_slice(&elements[members]),
        }
    }
    Ok(sorted.into())
}

impl<'a> Sort<'a> {
    fn parse(options: &'a [Value]) -> Outcome<Sort<'a>> {
        let mut sort = Sort {
            comparison: Comparison::Builtin(Collation::Ascii),
            direction: Direction::Increasing,
            case: Case::Sensitive,
            path: Path::new(),
            stride: 1,
            indices: false,
            unique: false,
        };
        let mut words = options.iter();
        while let Some(word) = words.next() {
            match option::choose(word, "option", SWITCHES)? {
                Switch::Collation(collation) => sort.comparison = Comparison::Builtin(collation),
                Switch::Command => {
                    let missing = || order::missing_argument("-command", "comparison command");
                    sort.comparison = Comparison::Command(words.next().ok_or_else(missing)?);
                }
                Switch::Direction(direction) => sort.direction = direction,
                Switch::Index => sort.path = order::parse_path(words.next())?,
                Switch::Indices => sort.indices = true,
                Switch::NoCase => sort.case = Case::Ignore,
                Switch::Stride => {
                    let missing = || order::missing_argument("-stride", "stride length");
                    sort.stride = match words.next().ok_or_else(missing)?.int32()? {
                        stride @ 2.. => stride as usize,
                        _ => return Err(refuse("BADSTRIDE", "stride length must be at least 2")),
                    };
                }
                Switch::Unique => sort.unique = true,
            }
        }
        Ok(sort)
    }

    /// What each group is sorted by.
    fn keys<'v>(&self, elements: &'v [Value]) -> Outcome<impl Iterator<Item = Outcome<&'v Value>>> {
        let (member, path) = match self.path.split_first() {
            Some((first, rest)) if self.stride > 1 => (first.resolve(self.stride as i64 - 1), rest),
            _ => (0, &self.path[..]),
        };
        if !elements.len().is_multiple_of(self.stride) && !elements.is_empty() {
            return Err(refuse("BADSTRIDE", "list size must be a multiple of the stride length"));
        }
        let member = usize::try_from(member).ok().filter(|&member| member < self.stride);
        if member.is_none() && !elements.is_empty() {
            let message =
                "when used with \"-stride\", the leading \"-index\" value must be within the group";
            return Err(refuse("BADINDEX", message));
        }
        let members = elements.iter().skip(member.unwrap_or(0)).step_by(self.stride);
        Ok(members.map(move |element| order::select(element, path)))
    }

    /// The order of two elements. Many lists are sorted only to learn that.
    fn compare(&self, collation: Collation, a: &Value, b: &Value) -> Outcome<Ordering> {
        let key = |element| {
            let key = order::select(element, &self.path)?;
            match collation {
                Collation::Ascii | Collation::Dictionary => key.as_key().map(|key| (0, key)),
                _ => collation.rank(key, self.case).map(|rank| (rank, key)),
            }
        };
        let (a, b) = (key(a)?, key(b)?);
        Ok(self
            .direction
            .apply(a.0.cmp(&b.0).then_with(|| collation.break_tie(a.1, b.1, self.case))))
    }

    /// The numbers of the groups, in order.
    fn by_collation(&self, collation: Collation, elements: &[Value]) -> Outcome<Few<usize>> {
        let count = elements.len() / self.stride;
        let is_text = matches!(collation, Collation::Ascii | Collation::Dictionary);
        let mut texts = Few::with_capacity(if is_text { count } else { 0 });
        let mut ranked = Few::with_capacity(count);
        for (group, key) in self.keys(elements)?.enumerate() {
            let key = key?;
            let rank = collation.rank(key, self.case)?;
            ranked.push((self.directed(rank), group));
            texts.extend(is_text.then_some(key));
        }
        let (texts, ranked) = (&texts[..], &mut ranked[..]);
        let break_tie = |a: usize, b: usize| match is_text {
            true => self.direction.apply(collation.break_tie(texts[a], texts[b], self.case)),
            false => Ordering::Equal,
        };
        let length = |group: usize| texts[group].existing_text().map_or(0, str::len);
        if (0..texts.len()).any(|group| length(group) > SHORT_TEXT) {
            // Long texts are slow to compare, so they get the sort that can be stopped.
            let mut groups: Few<usize> = (0..count).collect();
            let kept = self.merge_sort(&mut groups, &mut Vec::new(), &mut |a, b| {
                work::spend(length(a).min(length(b)))?;
                Ok(ranked[a].0.cmp(&ranked[b].0).then_with(|| break_tie(a, b)))
            })?;
            groups.truncate(kept);
            return Ok(groups);
        }
        ranked.sort_unstable();
        if is_text {
            for run in ranked.chunk_by_mut(|a, b| a.0 == b.0) {
                if run[1..].iter().all(|other| texts[other.1].is_identical(texts[run[0].1])) {
                    continue;
                }
                if collation == Collation::Ascii && self.case == Case::Sensitive && run.len() > FEW
                {
                    self.rank_again(run, texts);
                }
                for tied in run.chunk_by_mut(|a, b| a.0 == b.0) {
                    tied.sort_by(|a, b| break_tie(a.1, b.1));
                }
            }
        }
        if !self.unique {
            return Ok(ranked.iter().map(|&(_, group)| group).collect());
        }
        let runs = ranked.chunk_by(|a, b| a.0 == b.0 && break_tie(a.1, b.1).is_eq());
        Ok(runs.map(|run| run[run.len() - 1].1).collect())
    }

    fn directed(&self, rank: u64) -> u64 {
        if self.direction == Direction::Increasing { rank } else { !rank }
    }

    /// Sorts texts that all start alike by the first bytes in which they differ.
    fn rank_again(&self, run: &mut [(u64, usize)], texts: &[&Value]) {
        let same = texts[run[0].1].with_utf8(|first| {
            let shared = |group: usize| texts[group].with_utf8(|text| common_prefix(first, text));
            run.iter().map(|&(_, group)| shared(group)).min().unwrap_or(0)
        });
        for (rank, group) in run.iter_mut() {
            *rank = self.directed(texts[*group].with_utf8(|it| order::rank_of_bytes(&it[same..])));
        }
        run.sort_unstable();
    }

    /// The numbers of the groups, in the order that a command gives them.
    fn by_command(&self, frame: &Frame, command: &[Value], list: &[Value]) -> Outcome<Few<usize>> {
        let keys = self.keys(list)?.collect::<Outcome<Vec<_>>>()?;
        let _pin = crate::engine::Pin::new();
        let mut call = command.to_vec();
        let mut compare = |a: usize, b: usize| {
            call.truncate(command.len());
            call.extend([keys[a].clone(), keys[b].clone()]);
            let result = frame.eval_words(&call);
            let result = result.map_err(|failure| failure.with_context("(-compare command)"))?;
            let sign = result.int32().map_err(|_| {
                refuse("COMPARISONFAILED", "-compare command returned non-integer result")
            })?;
            Ok(self.direction.apply(sign.cmp(&0)))
        };
        let mut groups: Few<usize> = (0..keys.len()).collect();
        let kept = self.merge_sort(&mut groups, &mut Vec::new(), &mut compare)?;
        groups.truncate(kept);
        Ok(groups)
    }

    /// Sorts `items` and says how many are kept. A command can fail, contradict itself or have side
    /// effects, so this makes exactly the comparisons that tclsh makes.
    fn merge_sort(
        &self,
        items: &mut [usize],
        merged: &mut Vec<usize>,
        compare: &mut dyn FnMut(usize, usize) -> Outcome<Ordering>,
    ) -> Outcome<usize> {
        if items.len() < 2 {
            return Ok(items.len());
        }
        let (left, right) = items.split_at_mut(items.len().next_power_of_two() / 2);
        let kept =
            (self.merge_sort(left, merged, compare)?, self.merge_sort(right, merged, compare)?);
        let (mut left, mut right) = (&left[..kept.0], &right[..kept.1]);
        merged.clear();
        while let ([a, after_a @ ..], [b, after_b @ ..]) = (left, right) {
            let next;
            (next, left, right) = match compare(*a, *b)? {
                Ordering::Greater => (b, left, after_b),
                Ordering::Equal if self.unique => (b, after_a, after_b),
                _ => (a, after_a, right),
            };
            merged.push(*next);
        }
        merged.extend(left.iter().chain(right));
        items[..merged.len()].copy_from_slice(merged);
        Ok(merged.len())
    }
}

fn refuse(kind: &str, message: &str) -> Exception {
    Exception::error(message).with_code(["TCL", "OPERATION", "LSORT", kind])
}
