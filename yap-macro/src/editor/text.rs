//! Writes out a program whose layout has been inferred.

use super::lines::{Kind, Line};
use super::words::Word;
use std::ops::Range;

/// The text, and the range of each word in it.
pub fn write(words: &[Word], lines: &[Line], levels: &[usize]) -> (String, Vec<Range<usize>>) {
    let (mut text, mut ranges) = (String::new(), Vec::new());
    for (index, (line, &level)) in lines.iter().zip(levels).enumerate() {
        let margin = "  ".repeat(level);
        text += &margin;
        for at in line.words.clone() {
            if at > line.words.start && !touch(&words[at - 1], &words[at]) {
                text.push(' ');
            }
            ranges.push(text.len()..text.len() + words[at].text.len());
            text += &words[at].text;
        }
        text.push('\n');
        // A `set` may hold only a comment, which the macro is not given.
        let is_empty = levels.get(index + 1).is_none_or(|&next| next <= level);
        if is_empty && matches!(line.kind, Kind::Statement("set" | "use")) && line.words.len() == 3
        {
            text += &format!("{margin}  //\n");
        }
    }
    (text, ranges)
}

fn touch(left: &Word, right: &Word) -> bool {
    right.gap_after(left).map_or_else(
        || left.is_joint || matches!(&*left.text, "$" | ".") || matches!(&*right.text, ":" | "."),
        |gap| gap == 0,
    )
}
