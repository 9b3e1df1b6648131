//! The format of a template's hole: `[<>^][0][width][,][.N[f] or x]`.

use super::Evaluated;
use super::value::Value;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Format {
    alignment: Option<char>,
    pads_with_zeros: bool,
    width: usize,
    groups_digits: bool,
    decimals: Option<usize>,
    is_hex: bool,
}

impl Format {
    /// Reads the text after a hole's colon.
    pub fn parse(text: &str) -> Option<Self> {
        let mut rest = text;
        let alignment = ['<', '>', '^'].into_iter().find(|sign| eat(&mut rest, *sign));
        let pads_with_zeros = eat(&mut rest, '0');
        let width = eat_number(&mut rest).unwrap_or(0);
        let groups_digits = eat(&mut rest, ',');
        let decimals = if eat(&mut rest, '.') { Some(eat_number(&mut rest)?) } else { None };
        let is_hex = decimals.is_none() && eat(&mut rest, 'x');
        let is_complete = rest.is_empty() || (decimals.is_some() && rest == "f");
        is_complete.then_some(Self {
            alignment,
            pads_with_zeros,
            width,
            groups_digits,
            decimals,
            is_hex,
        })
    }

    pub fn apply(&self, value: &Value) -> Evaluated<String> {
        if (self.pads_with_zeros || self.groups_digits) && !value.is_number() {
            return value.mismatch("a number");
        }
        let mut text = match self.decimals {
            Some(decimals) => format!("{:.decimals$}", value.as_float()?),
            None if self.is_hex => {
                let int = value.as_int()?;
                format!("{}{:x}", if int < 0 { "-" } else { "" }, int.unsigned_abs())
            }
            None => value.to_string(),
        };
        let after_sign = usize::from(text.starts_with('-'));
        if self.groups_digits {
            let digits = text[after_sign..].bytes().take_while(u8::is_ascii_digit).count();
            for before in (1..digits).rev().filter(|before| (digits - before) % 3 == 0) {
                text.insert(after_sign + before, ',');
            }
        }
        let padding = self.width.saturating_sub(text.chars().count());
        if self.pads_with_zeros {
            text.insert_str(after_sign, &"0".repeat(padding));
            return Ok(text);
        }
        let left = match self.alignment.unwrap_or(if value.is_number() { '>' } else { '<' }) {
            '<' => 0,
            '^' => padding / 2,
            _ => padding,
        };
        Ok(format!("{}{text}{}", " ".repeat(left), " ".repeat(padding - left)))
    }
}

fn eat(rest: &mut &str, sign: char) -> bool {
    rest.strip_prefix(sign).map(|after| *rest = after).is_some()
}

fn eat_number(rest: &mut &str) -> Option<usize> {
    let (digits, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    *rest = after;
    digits.parse().ok()
}
