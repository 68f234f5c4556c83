//! The sites of the computed names that were lately called.
//!
//! A name that is put together anew for each call, or is inline, has no object to keep a site in.

use std::cell::{OnceCell, RefCell};

use super::CallSite;
use crate::engine::namespace::Namespace;
use crate::value::{Key, Value, is_same_text};

/// Each lies at the hash of its name.
#[derive(Default)]
pub(super) struct Recent(OnceCell<Box<[Named; RECENT]>>);

type Named = (RefCell<Value>, CallSite);

const RECENT: usize = 64;
/// A longer name is not among them.
const LONGEST_RECENT: usize = 128;

impl Recent {
    #[inline(always)]
    fn entry(&self, bits: u64, from: &Namespace) -> &Named {
        const SCRAMBLE: u64 = 0x9e37_79b9_7f4a_7c15;
        let place = (bits ^ from.view() << 40).wrapping_mul(SCRAMBLE) >> (64 - RECENT.ilog2());
        &self.0.get_or_init(Recent::vacant)[place as usize]
    }

    /// The site for a name that `bits` stand for.
    #[inline(always)]
    pub(super) fn site(&self, bits: u64, from: &Namespace, name: &Value) -> &CallSite {
        let (known, site) = self.entry(bits, from);
        if !known.try_borrow().is_ok_and(
            #[inline(always)]
            |known| *known == *name,
        ) {
            Recent::replace(known, site, name);
        }
        site
    }

    #[cold]
    fn vacant() -> Box<[Named; RECENT]> {
        Box::new(std::array::from_fn(|_| Default::default()))
    }

    #[inline(never)]
    fn replace(known: &RefCell<Value>, site: &CallSite, name: &Value) {
        site.forget();
        // The name's own object may hold code, which must not be kept alive.
        let displaced = known.replace(Key::of(name, |key| key.to_value()));
        // Where names crowd each other out, one that lasts is better off with a site of its own.
        if !displaced.is_empty() && name.existing_text().is_some() {
            name.cached(CallSite::default);
        }
    }

    /// The site for a name that has none of its own, unless it is the handle of a Rust object.
    #[inline(never)]
    pub(super) fn site_of_text<'s>(
        &'s self,
        from: &Namespace,
        name: &'s Value,
    ) -> Option<&'s CallSite> {
        let text = name.existing_text().filter(|text| text.len() <= LONGEST_RECENT);
        let Some(text) = text.filter(|_| name.held().is_none()) else {
            name.held().is_none().then(|| name.cached(CallSite::default))?;
            return Some(name.peek_cached().unwrap_or_else(|| self.site(0, from, name)));
        };
        let end = text.as_bytes().last_chunk().map_or_else(
            || text.bytes().fold(0, |bits, byte| bits << 8 | u64::from(byte)),
            |end| u64::from_le_bytes(*end),
        );
        let (known, site) = self.entry(end.wrapping_add(text.len() as u64), from);
        let is_known = known
            .try_borrow()
            .is_ok_and(|it| it.existing_text().is_some_and(|it| is_same_text(it, text)));
        if !is_known && *known.borrow() != *name {
            Recent::replace(known, site, name);
        } else if name.is_shared() {
            // A name that a variable holds is likely to be called again.
            name.cached(|| site.copy());
        }
        Some(site)
    }
}
