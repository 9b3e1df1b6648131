//! Regular expressions. A literal one is a `static` of the program, and a computed one is cached.

use crate::runtime::common::error::{Result, error};
use crate::runtime::common::notation::group_references;
use crate::runtime::common::text::shortened;
use regex::{Regex, RegexBuilder};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Compiles a pattern whose syntax and size yap2rs has checked.
pub fn literal_pattern(pattern: &str) -> Regex {
    let built = RegexBuilder::new(pattern).size_limit(usize::MAX).build();
    built.unwrap_or_else(|cause| unreachable!("the pattern has been checked: {cause}"))
}

/// Compiles a pattern that is known only at run time.
pub fn computed_pattern(pattern: &str) -> Result<Rc<Regex>> {
    cached_pattern(pattern, |pattern| {
        Regex::new(pattern).map_err(|cause| {
            // The crate's message draws the pattern, and ends with the cause.
            let message = cause.to_string();
            let cause = message.rsplit("\nerror: ").next().unwrap_or(&message);
            error(format_args!("bad pattern {}: {cause}", shortened(pattern)))
        })
    })
}

pub fn cached_pattern(pattern: &str, compile: fn(&str) -> Result<Regex>) -> Result<Rc<Regex>> {
    thread_local!(static KNOWN: RefCell<BTreeMap<String, Rc<Regex>>> = RefCell::default());
    KNOWN.with_borrow_mut(|known| {
        if let Some(compiled) = known.get(pattern) {
            return Ok(Rc::clone(compiled));
        } else if known.len() >= 512 {
            known.clear();
        }
        let compiled = Rc::new(compile(pattern)?);
        known.insert(pattern.to_owned(), Rc::clone(&compiled));
        Ok(compiled)
    })
}

pub fn find_all(text: &str, pattern: &Regex) -> Vec<String> {
    pattern.find_iter(text).map(|found| found.as_str().to_owned()).collect()
}

/// The first match and then its groups. One that took no part is empty.
pub fn captures(text: &str, pattern: &Regex) -> Option<Vec<String>> {
    let groups = pattern.captures(text)?;
    Some(groups.iter().map(|group| group.map_or("", |group| group.as_str()).to_owned()).collect())
}

/// The crate would put nothing in place of an unknown group, so that is refused here.
pub fn replace_all(text: &str, pattern: &Regex, replacement: &str) -> Result<String> {
    let is_group = |name: &str| {
        name.parse().is_ok_and(|number: usize| number < pattern.captures_len())
            || pattern.capture_names().any(|known| known == Some(name))
    };
    match group_references(replacement).into_iter().find(|(_, name)| !is_group(name)) {
        Some((_, name)) => Err(error(format_args!("the pattern has no group {}", shortened(name)))),
        None => Ok(pattern.replace_all(text, replacement).into_owned()),
    }
}

pub fn matches_computed(text: &str, pattern: &str) -> Result<bool> {
    Ok(computed_pattern(pattern)?.is_match(text))
}

pub fn find_all_computed(text: &str, pattern: &str) -> Result<Vec<String>> {
    computed_pattern(pattern).map(|pattern| find_all(text, &pattern))
}

pub fn captures_computed(text: &str, pattern: &str) -> Result<Option<Vec<String>>> {
    computed_pattern(pattern).map(|pattern| captures(text, &pattern))
}

pub fn replace_all_computed(text: &str, pattern: &str, replacement: &str) -> Result<String> {
    computed_pattern(pattern).and_then(|pattern| replace_all(text, &pattern, replacement))
}
