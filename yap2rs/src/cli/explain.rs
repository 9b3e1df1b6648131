//! `explain`: prints a section of the index of errors.

use super::{Failure, Outcome, output};
use crate::diagnostic::Code;

const INDEX: &str = include_str!("../../errors.md");

pub fn explain(wanted: &str) -> Outcome {
    let code =
        Code::ALL.iter().map(|code| code.as_str()).find(|code| code.eq_ignore_ascii_case(wanted));
    let section =
        code.and_then(|code| INDEX.split("\n## ").find(|section| section.starts_with(code)));
    let unknown = || {
        Failure::Usage(format!(
            "`{wanted}` is not the code of an error or a warning; they look like E0007 and W0001"
        ))
    };
    output::to_stdout(section.ok_or_else(unknown)?.as_bytes())
}

#[cfg(test)]
mod tests {
    use super::{Code, INDEX};

    #[test]
    fn the_index_has_every_code_in_order() {
        let sections: Vec<&str> =
            INDEX.split("\n## ").skip(1).map(|section| &section[..5]).collect();
        assert_eq!(sections, Code::ALL.iter().map(|code| code.as_str()).collect::<Vec<_>>());
    }
}
