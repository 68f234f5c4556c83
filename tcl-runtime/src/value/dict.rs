//! Reading nested dictionaries, and changing them in place. A change that fails leaves no trace.
//!
//! Making a value changeable discards its text, which may have had odd spacing or a repeated key.
//! So a dictionary that has text is checked, or copied, before anything is done to it.

use crate::value::{Dict, Exception, Outcome, Value, error, list, math, size};

/// `dict get`.
#[inline]
pub(crate) fn get(dict: &Value, keys: &[Value]) -> Outcome {
    if keys.is_empty() {
        return Ok(dict.dict()?.to_list().into());
    }
    follow(dict, keys).cloned()
}

/// `dict exists`, to which a value that is not a dictionary has no keys.
#[inline]
pub(crate) fn exists(mut dict: &Value, keys: &[Value]) -> Outcome<bool> {
    for (depth, key) in keys.iter().enumerate() {
        let entries = size::unless_malformed(dict.descending(keys.len() - depth)?.dict())?;
        let key = key.as_key()?;
        let Some(next) = entries.and_then(|entries| entries.get(key)) else { return Ok(false) };
        dict = next;
    }
    Ok(true)
}

/// The value that `keys` lead to through nested dictionaries.
#[inline]
pub(crate) fn follow<'v>(dict: &'v Value, keys: &[Value]) -> Outcome<&'v Value> {
    keys.iter().enumerate().try_fold(dict, |dict, (depth, key)| {
        let entries = dict.descending(keys.len() - depth)?.dict()?;
        entries.get(key.as_key()?).ok_or_else(|| unknown_key(key))
    })
}

#[cold]
fn unknown_key(key: &Value) -> Exception {
    error!("key \"{key}\" not known in dictionary").with_code([
        "TCL",
        "LOOKUP",
        "DICT",
        &key.text(),
    ])
}

/// `dict set`, which makes any dictionaries that are missing along the way.
pub(crate) fn set(dict: &mut Value, keys: &[Value], value: Value) -> Outcome<()> {
    keys.iter().try_for_each(|key| key.as_key().map(drop))?;
    let mut target = dict;
    let mut checked = false;
    for (depth, key) in keys.iter().enumerate() {
        if !checked && target.pure_dict().is_none() {
            check_path(target, &keys[depth..])?;
            checked = true;
        }
        let entries = target.dict_mut()?;
        let bytes = 2 * (entries.len() + 1) * size_of::<Value>();
        if bytes > size::size_limit() && entries.get(key).is_none() {
            return Err(size::too_large());
        }
        target = entries.get_or_insert_with(key, Value::default);
    }
    *target = value;
    Ok(())
}

/// Checks that everything that exists along `keys` is a dictionary.
fn check_path(mut dict: &Value, keys: &[Value]) -> Outcome<()> {
    for (depth, key) in keys.iter().enumerate() {
        let Some(next) = dict.descending(keys.len() - depth)?.dict()?.get(key) else { break };
        dict = next;
    }
    Ok(())
}

/// `dict unset`. Only the last key may be missing.
pub(crate) fn unset(dict: &mut Value, keys: &[Value]) -> Outcome<()> {
    let Some((last, path)) = keys.split_last() else { return Ok(()) };
    follow(dict, path)?.dict()?;
    last.as_key()?;
    follow_mut(dict, path)?.dict_mut()?.remove(last);
    Ok(())
}

/// The value that `keys` lead to, to change.
pub(crate) fn follow_mut<'v>(dict: &'v mut Value, keys: &[Value]) -> Outcome<&'v mut Value> {
    keys.iter()
        .try_fold(dict, |dict, key| dict.dict_mut()?.get_mut(key).ok_or_else(|| unknown_key(key)))
}

/// `dict incr`.
pub(crate) fn incr(dict: &mut Value, key: &Value, amount: &Value) -> Outcome<()> {
    let add = |count: &mut Value| {
        *count = match (count.small_int(), amount.small_int()) {
            (Some(a), Some(b)) if let Some(sum) = a.checked_add(b) => sum.into(),
            _ => math::increment(count, amount)?,
        };
        Ok(())
    };
    // A new entry keeps the amount's own spelling.
    let first = || match amount.number() {
        Some(number) if !number.is_double() => Ok(amount.clone()),
        _ => Err(amount.expected("integer").with_context("(reading increment)")),
    };
    change_entry(dict, key, add, first)
}

/// `dict append`.
pub(crate) fn append(dict: &mut Value, key: &Value, pieces: &[Value]) -> Outcome<()> {
    let add = |text: &mut Value| pieces.iter().try_for_each(|piece| text.append(piece));
    let first = || {
        let mut text = Value::EMPTY;
        add(&mut text).map(|()| text)
    };
    change_entry(dict, key, add, first)
}

/// `dict lappend`.
pub(crate) fn lappend(dict: &mut Value, key: &Value, items: &[Value]) -> Outcome<()> {
    let add = |list: &mut Value| if items.is_empty() { Ok(()) } else { list::append(list, items) };
    change_entry(dict, key, add, || Ok(items.to_vec().into()))
}

/// Applies `change` to the value of `key`, or gives a new key the `first` value.
#[inline]
fn change_entry(
    dict: &mut Value,
    key: &Value,
    change: impl FnOnce(&mut Value) -> Outcome<()>,
    first: impl FnOnce() -> Outcome,
) -> Outcome<()> {
    key.as_key()?;
    let original = dict.pure_dict().is_none().then(|| dict.clone());
    let outcome = match dict.dict_mut()?.get_mut(key) {
        Some(value) => change(value),
        None => first().and_then(|value| set(dict, std::slice::from_ref(key), value)),
    };
    if let (Err(_), Some(original)) = (&outcome, original) {
        *dict = original;
    }
    outcome
}

/// `dict remove`. Like the next two, it works in place if nothing else holds the dictionary.
pub(crate) fn remove(dict: &mut Value, keys: &[Value]) -> Outcome<()> {
    dict.dict()?;
    keys.iter().try_for_each(|key| key.as_key().map(drop))?;
    let entries = dict.dict_mut()?;
    keys.iter().for_each(|key| drop(entries.remove(key)));
    Ok(())
}

/// `dict replace`, with an even number of `pairs`.
pub(crate) fn replace(dict: &mut Value, pairs: &[Value]) -> Outcome<()> {
    let pairs = pairs.as_chunks().0.iter().map(|[key, value]| (key, value));
    dict.dict()?;
    pairs.clone().try_for_each(|(key, _)| key.as_key().map(drop))?;
    put_all(dict, pairs)
}

/// `dict merge`, into the first dictionary. If the others are empty, that keeps its text.
pub(crate) fn merge(dict: &mut Value, others: &[Value]) -> Outcome<()> {
    dict.dict()?;
    let mut count = 0;
    for other in others {
        count += other.dict()?.len();
        size::spend(other.dict()?.len() * size_of::<Value>())?;
    }
    let entries = others.iter().flat_map(Value::dict).flat_map(Dict::iter);
    if count == 0 { Ok(()) } else { put_all(dict, entries) }
}

fn put_all<'v>(
    dict: &mut Value,
    mut entries: impl Iterator<Item = (&'v Value, &'v Value)> + Clone,
) -> Outcome<()> {
    let bytes = |count: usize| count.saturating_mul(2 * size_of::<Value>());
    // Only near the size limit can this fail, so only there is the original kept.
    let most = bytes(dict.dict()?.len().saturating_add(entries.clone().count()));
    let original = (most > size::size_limit()).then(|| dict.clone());
    let table = dict.dict_mut()?;
    let fits = entries.all(|(key, value)| {
        table.insert(key.clone(), value.clone());
        bytes(table.len()) <= size::size_limit()
    });
    match original {
        Some(original) if !fits => {
            *dict = original;
            Err(size::too_large())
        }
        _ => Ok(()),
    }
}
