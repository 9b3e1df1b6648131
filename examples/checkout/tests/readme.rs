//! The repository's README shows parts of this crate.

const README: &str = include_str!("../../../README.md");
const FILES: [&str; 4] = [
    include_str!("../src/shop.rs"),
    include_str!("../rules/quote.yap"),
    include_str!("../src/lib.rs"),
    include_str!("quote.rs"),
];

/// The README leaves out doc comments and blank lines, and may start at any depth.
fn code(text: &str) -> Vec<&str> {
    text.lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with("///"))
        .collect()
}

#[test]
fn the_readme_quotes_the_example_as_it_is() {
    let section = README.split("\n## ").find(|text| text.starts_with("Rules in a crate")).unwrap();
    let blocks =
        section.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    let excerpts: Vec<_> = blocks.filter(|(tag, _)| *tag != "sh").map(|(_, text)| text).collect();
    assert_eq!(excerpts.len(), FILES.len());
    for (excerpt, file) in excerpts.into_iter().zip(FILES) {
        let lines = code(excerpt);
        assert!(code(file).windows(lines.len()).any(|part| part == lines), "{excerpt}");
    }
}
