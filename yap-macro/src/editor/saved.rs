//! Looks for a program in the crate's Rust files, which have it unless it has unsaved changes.

use super::words::Word;
use std::path::Path;

/// The search runs on every edit of a program, so it gives up on a folder that is larger than this.
const MAX_ENTRIES: usize = 5000;

/// The text of a file, from the start of the line on which the program begins.
pub struct Saved {
    text: String,
    /// The first word's offset in the text, and the start of its place.
    first: (usize, usize),
}

impl Saved {
    /// Finds a spot in a file where each word stands at its own offset from the first. Words that
    /// `macro_rules!` has substituted are left out, as are the brackets that it puts around them.
    pub fn within(file: &str, words: &[Word]) -> Option<Self> {
        let first = words.first()?;
        let origin = first.place.as_ref()?.bytes.start;
        let is_at = |start: usize| {
            words.iter().filter(|word| !matches!(&*word.text, "(" | ")")).all(|word| {
                word.bytes_beside(first).is_none_or(|bytes| {
                    let rest =
                        (start + bytes.start).checked_sub(origin).and_then(|at| file.get(at..));
                    rest.is_some_and(|rest| rest.starts_with(&word.text))
                })
            })
        };
        let start = file.match_indices(&first.text).map(|(at, _)| at).find(|&at| is_at(at))?;
        let line = file[..start].rfind('\n').map_or(0, |newline| newline + 1);
        Some(Self { text: file[line..].to_owned(), first: (start - line, origin) })
    }

    /// What precedes a word on its line, given the start of the word's place.
    pub fn before(&self, start: usize) -> Option<&str> {
        self.text.get(..(self.first.0 + start).checked_sub(self.first.1)?)?.rsplit('\n').next()
    }
}

pub fn find(words: &[Word], crate_folder: &Path) -> Option<Saved> {
    words.first()?.place.as_ref()?;
    let (mut folders, mut entries) = (vec![crate_folder.to_owned()], 0);
    while let Some(folder) = folders.pop() {
        for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
            entries += 1;
            if entries > MAX_ENTRIES {
                return None;
            }
            let (Ok(kind), path, name) = (entry.file_type(), entry.path(), entry.file_name())
            else {
                continue;
            };
            let name = name.to_string_lossy();
            if kind.is_dir() && name == "src" {
                folders.push(path);
            } else if kind.is_dir() && !name.starts_with('.') && name != "target" {
                folders.insert(0, path);
            } else if kind.is_file()
                && name.ends_with(".rs")
                && let Ok(file) = std::fs::read_to_string(path)
                // An editor counts a CRLF as one byte, and its command line as two.
                && let Some(saved) = Saved::within(&file, words).or_else(|| {
                    file.contains('\r').then(|| Saved::within(&file.replace("\r\n", "\n"), words))?
                })
            {
                return Some(saved);
            }
        }
    }
    None
}
