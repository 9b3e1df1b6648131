//! Runs the code blocks of the documentation.
//!
//! A block in one of our languages must compile with no warning, and pass its tests. If a `text`
//! block follows it, that is its output. If a `rust` block does, that is its Rust, up to the support
//! code, unless it uses the macros; `tests/guide` runs those.

use crate::support::{Folder, root};
use std::fs;

const LANGUAGES: [&str; 5] = ["yap", "ybml", "yeep", "yo", "yapl"];

/// The tag and the text of each fenced block.
fn blocks(markdown: &str) -> Vec<(&str, &str)> {
    markdown.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect()
}

#[test]
fn programs_do_what_the_docs_say() {
    let pages = fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root().join("README.md")]);
    let mut count = 0;
    for page in pages {
        let text = fs::read_to_string(&page).unwrap();
        let (blocks, folder) = (blocks(&text), Folder::new());
        for (index, (tag, source)) in
            blocks.iter().enumerate().filter(|(_, (tag, _))| LANGUAGES.contains(tag))
        {
            // A first line such as `// shapes.yap` names the file, for later blocks to import.
            let named = source
                .lines()
                .next()
                .and_then(|line| line.strip_prefix("// "))
                .filter(|name| name.ends_with(&format!(".{tag}")));
            let name = named.map_or(format!("example.{tag}"), str::to_owned);
            folder.write(&name, source);
            let ran = folder.yap2rs(&format!("run --interpret {name}"));
            assert!(
                ran.status == Some(0) && (ran.stderr.is_empty() || named.is_some()),
                "{}:\n{source}\n{}",
                page.display(),
                ran.stderr
            );
            if source.contains("- test:") {
                let tested = folder.yap2rs(&format!("test {name}"));
                assert_eq!(tested.status, Some(0), "{}:\n{}", page.display(), tested.stdout);
            }
            match blocks.get(index + 1) {
                Some(("text", output)) => assert_eq!(ran.stdout, *output, "{}", page.display()),
                Some(("rust", rust)) if !rust.contains("yap_macro::") => assert!(
                    folder.yap2rs(&format!("{name} -o -")).stdout.contains(rust),
                    "{}:\n{rust}",
                    page.display()
                ),
                _ => {}
            }
            count += 1;
        }
    }
    assert!(count >= 10);
}

/// The doc tests of the guide include the file, and its reader sees the block.
#[test]
fn the_guide_shows_the_file_that_it_includes() {
    let read = |path| fs::read_to_string(root().join(path)).unwrap();
    for (page, file) in [
        ("docs/embedding.md", "tests/guide/doc/tabs.yap"),
        ("docs/host.md", "tests/guide/doc/quote.yap"),
    ] {
        assert!(blocks(&read(page)).contains(&("yap", &read(file))), "{page}");
    }
}

#[test]
fn the_example_of_each_code_gives_that_code() {
    let index = fs::read_to_string(root().join("yap2rs/errors.md")).unwrap();
    for section in index.split("\n## ").skip(1) {
        let (code, blocks) = (&section[..5], blocks(section));
        let source = match blocks[0] {
            (tag, source) if LANGUAGES.contains(&tag) => source.as_bytes().to_vec(),
            // What cannot be shown as text is given as a command that prints it.
            (_, script) => {
                std::process::Command::new("sh").args(["-c", script]).output().unwrap().stdout
            }
        };
        let name = format!("a.{}", blocks[1].0);
        let command = if section.contains("Only `--lib`") { "--lib" } else { "check" };
        let stderr = Folder::with(&name, source).yap2rs(&format!("{command} {name}")).stderr;
        assert!(stderr.lines().next().unwrap_or_default().contains(code), "{code}: {stderr}");
        let mended =
            Folder::with(&name, blocks[1].1).yap2rs(&format!("{command} --deny-warnings {name}"));
        assert_eq!(mended.stderr, "", "{code}");
    }
}
