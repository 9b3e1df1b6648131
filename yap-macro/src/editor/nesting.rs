//! Puts each line in a block.
//!
//! The grammar says which of the open blocks could take a line, and usually leaves one. Among
//! several, the line's margin decides. Without a margin, the innermost block is taken, unless it
//! has been left by a `return` or the like, or the line is the `return` that ends the program.

use super::lines::{Kind, LISTS, Line};
use super::margins::Margin;

/// The usual step in indentation, and the widest that is not put down to a comment.
const STEP: usize = 2;
const MAX_STEP: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Holds<'a> {
    Statements,
    /// The clauses of the statement with this keyword.
    Clauses(&'a str),
    Arms,
    Entries,
}

struct Block<'a> {
    holds: Holds<'a>,
    /// The margin of its lines. Until it has one, the least that they could have.
    margin: usize,
    last: Option<Kind<'a>>,
}

/// How many blocks deep each line is.
pub fn levels(lines: &[Line], margins: &[Margin]) -> Vec<usize> {
    let widths = margins.iter().filter_map(|margin| match margin {
        Margin::Exact(width) | Margin::AtMost(width) => Some(*width),
        Margin::Unknown => None,
    });
    let mut previous = widths.min().unwrap_or(0);
    let mut open = vec![Block { holds: Holds::Statements, margin: 0, last: None }];
    let mut levels = Vec::new();
    for (line, &margin) in lines.iter().zip(margins) {
        let margin = match margin {
            Margin::AtMost(width) if width > previous + MAX_STEP => Margin::Unknown,
            margin => margin,
        };
        let level = choose(&open, line.kind, margin, levels.len() + 1 == lines.len());
        open.truncate(level + 1);
        let block = &mut open[level];
        block.margin = match (margin, block.last) {
            (Margin::Exact(width), _) | (Margin::AtMost(width), None) => width,
            (Margin::AtMost(width), Some(_)) => width.min(block.margin),
            (Margin::Unknown, None) if level == 0 => previous,
            (Margin::Unknown, None) => previous + STEP,
            (Margin::Unknown, Some(_)) => block.margin,
        };
        (block.last, previous) = (Some(line.kind), block.margin);
        if let Some(holds) = opens(line.kind, block.holds) {
            open.push(Block { holds, margin: previous, last: None });
        }
        levels.push(level);
    }
    levels
}

fn choose(open: &[Block], kind: Kind, margin: Margin, is_last: bool) -> usize {
    let innermost = open.len() - 1;
    let mut levels = (0..open.len()).rev().filter(|&level| takes(open, level, kind, margin));
    let outermost = levels.clone().next_back().unwrap_or(innermost);
    let has_ended = |level: usize| {
        matches!(open[level].last, Some(Kind::Statement("return" | "break" | "continue")))
    };
    let chosen = match margin {
        Margin::Exact(width) => levels.find(|&level| match open[level].last {
            Some(_) => open[level].margin <= width,
            None => open[level].margin < width,
        }),
        Margin::AtMost(width) => {
            levels.find(|&level| open[level].margin <= width && !has_ended(level))
        }
        Margin::Unknown if is_last && kind == Kind::Statement("return") && !has_ended(0) => {
            levels.find(|&level| open[level].last.is_none())
        }
        Margin::Unknown => levels.find(|&level| !has_ended(level)),
    };
    chosen.unwrap_or(outermost)
}

/// Whether the grammar allows a line in one of the open blocks.
fn takes(open: &[Block], level: usize, kind: Kind, margin: Margin) -> bool {
    let Block { holds, last, .. } = open[level];
    match (holds, kind) {
        (Holds::Statements, Kind::Statement(keyword)) => {
            let top_level = ["function", "record", "enum", "import", "test", "use", "options"];
            level == 0 || !top_level.contains(&keyword)
        }
        (Holds::Clauses(keyword), Kind::Clause(clause)) => match clause {
            "elif" | "else" => last == Some(Kind::Clause("then")),
            "then" => keyword == "if" && matches!(last, None | Some(Kind::Clause("elif"))),
            "rust" => matches!(keyword, "record" | "enum" | "function"),
            _ => matches!(last, None | Some(Kind::Clause("rust" | "fails"))),
        },
        (Holds::Arms, Kind::Arm) | (Holds::Entries, Kind::Entry) => true,
        // A variable or a field that has a keyword's name.
        (Holds::Entries, Kind::Statement(keyword)) => {
            !matches!(keyword, "print" | "set" | "if")
                && (last.is_none() || matches!(margin, Margin::Exact(_)))
        }
        _ => false,
    }
}

/// The block that comes under a line, given the block that the line is in.
fn opens<'a>(kind: Kind<'a>, within: Holds<'a>) -> Option<Holds<'a>> {
    Some(match (kind, within) {
        (_, Holds::Entries) => return None,
        (Kind::Statement(keyword), _) if LISTS.contains(&keyword) => Holds::Entries,
        // A statement that has no clauses gets a block that stays empty.
        (Kind::Statement(keyword), _) => Holds::Clauses(keyword),
        (Kind::Clause("cases"), Holds::Clauses("match")) => Holds::Arms,
        (Kind::Clause("cases" | "fields"), _) => Holds::Entries,
        (Kind::Clause("then" | "else" | "do") | Kind::Arm, _) => Holds::Statements,
        (Kind::Clause(_) | Kind::Entry, _) => return None,
    })
}
