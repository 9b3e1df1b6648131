//! Translating, checking, and the small commands.

use crate::support::{Folder, Ran, run};
use std::os::unix::fs::PermissionsExt;

const HELLO: &str = "- print: \"hello\"\n";

#[track_caller]
pub fn fails(ran: Ran, status: i32, words: &str) {
    assert_eq!((ran.status, ran.stdout.as_str()), (Some(status), ""), "{}", ran.stderr);
    assert!(ran.stderr.contains(words), "{}", ran.stderr);
}

#[test]
fn output_goes_where_it_is_asked_to() {
    let folder = Folder::with("sub dir/a.YAP", HELLO);
    folder.write("b.yap", HELLO);
    assert_eq!(run(folder.command("b.yap").arg("sub dir/a.YAP"), b"").status, Some(0));
    let rust = folder.read("b.rs");
    assert!(rust.starts_with("// @generated") && folder.read("sub dir/a.rs").contains("hello"));
    assert_eq!(folder.yap2rs("b.yap -o -").stdout, rust);
    folder.yap2rs("b.yap -o c.rs");
    folder.yap2rs("b.yap --out-dir new/deep");
    assert_eq!([folder.read("c.rs"), folder.read("new/deep/b.rs")], [rust.clone(), rust.clone()]);
    assert_eq!(
        run(&mut folder.command("-"), HELLO.as_bytes()).stdout,
        rust.replace("b.yap", "<stdin>")
    );
}

#[test]
fn no_file_is_lost() {
    let folder = Folder::with("a.yap", HELLO);
    folder.write("a.rs", "mine");
    fails(folder.yap2rs("a.yap"), 1, "--force");
    assert_eq!(folder.read("a.rs"), "mine");
    fails(folder.yap2rs("a.yap -o a.yap --force"), 1, "is a source file");
    assert_eq!(folder.yap2rs("a.yap --force").status, Some(0));
    let earlier = folder.read("a.rs");
    folder.write("a.yap", "- print: nope");
    fails(folder.yap2rs("a.yap"), 1, "a.yap:1:10");
    assert_eq!(folder.read("a.rs"), earlier);
    folder.write("x/a.yap", HELLO);
    fails(folder.yap2rs("a.yap x/a.yap --out-dir out"), 2, "would both be written");
}

#[test]
fn bad_paths_are_explained() {
    let folder = Folder::with("a.yap", HELLO);
    folder.write("dir/notes.txt", HELLO);
    fails(folder.yap2rs("absent.yap"), 1, "cannot read `absent.yap`");
    fails(folder.yap2rs("dir"), 1, "folder");
    fails(folder.yap2rs("a.yap -o dir"), 1, "folder");
    fails(folder.yap2rs("a.yap -o absent/a.rs"), 1, "cannot write `absent/a.rs`");
    fails(folder.yap2rs("dir/notes.txt"), 2, "--lang");
    assert_eq!(folder.yap2rs("check dir/notes.txt --lang YAP").status, Some(0));
    folder.yap2rs("a.yap");
    std::fs::set_permissions(folder.path("a.rs"), PermissionsExt::from_mode(0o444)).unwrap();
    fails(folder.yap2rs("a.yap"), 1, "read-only");
    fails(folder.yap2rs("--no-such-option a.yap"), 2, "--no-such-option");
}

#[test]
fn one_bad_file_does_not_stop_the_others() {
    let folder = Folder::with("good.yap", HELLO);
    fails(folder.yap2rs("absent.yap good.yap"), 1, "absent.yap");
    assert!(folder.path("good.rs").exists());
}

#[test]
fn each_stage_can_be_shown() {
    let folder =
        Folder::with("a.yap", "- set:\n  - word: \"Hi\"\n  - n: 5\n\n- print: n - 1 * 2 // why\n");
    let tokens = "DASH KEYWORD(\"set\") COLON NEWLINE\nINDENT\n  DASH IDENTIFIER(\"word\") COLON STRING(\"Hi\") NEWLINE\n  \
                  DASH IDENTIFIER(\"n\") COLON NUMERICAL(\"5\") NEWLINE\nDEDENT\nDASH KEYWORD(\"print\") COLON IDENTIFIER(\"n\") \
                  OPERATOR(\"-\") NUMERICAL(\"1\") OPERATOR(\"*\") NUMERICAL(\"2\") COMMENT(\" why\") NEWLINE\nEOF\n";
    assert_eq!(folder.yap2rs("--emit tokens a.yap").stdout, tokens);
    assert_eq!(
        folder.yap2rs("--emit ast a.yap").stdout,
        "set word = \"Hi\"\nset n = 5\nprint ((n - 1) * 2)\n// why\n"
    );
    assert!(
        folder.yap2rs("--emit ir a.yap").stdout.contains("print(mul(sub(n#1, 1): int, 2): int)")
    );
    assert!(!folder.path("a.rs").exists());
}

#[test]
fn warnings_can_be_denied_and_errors_deferred() {
    let folder = Folder::with("a.yap", "- print: 1 + 2 * 3\n");
    assert_eq!(folder.yap2rs("check a.yap").status, Some(0));
    fails(folder.yap2rs("check --deny-warnings a.yap"), 1, "error[W0001]");
    folder.write("a.yap", "- print: 1\n- if: False\n  then:\n    - print: 1 / 0\n- print: nope\n");
    let ran = folder.yap2rs("run --defer-errors a.yap");
    assert_eq!((ran.status, ran.stdout.as_str()), (Some(1), "1\n"));
    assert!(
        ran.stderr.contains("warning[E0008]")
            && ran.stderr.ends_with("a.yap:5:10: error: undefined variable `nope`\n"),
        "{}",
        ran.stderr
    );
    folder.write("a.yap", "- print: (");
    fails(folder.yap2rs("check --defer-errors a.yap"), 1, "error[E0003]");
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let folder = Folder::with("a.yap", "- print: nope");
    let has_colour = |variables: &[&str]| {
        run(
            folder
                .command("check a.yap")
                .env_remove("NO_COLOR")
                .envs(variables.iter().map(|name| (name, "1"))),
            b"",
        )
        .stderr
        .contains('\x1b')
    };
    assert_eq!(
        [
            has_colour(&[]),
            has_colour(&["CLICOLOR_FORCE"]),
            has_colour(&["CLICOLOR_FORCE", "NO_COLOR"])
        ],
        [false, true, false]
    );
}

#[test]
fn diagnostics_come_as_json() {
    let ran = Folder::with("a.yap", "- print: \"é\" + nope")
        .yap2rs("check --message-format json a.yap absent.yap");
    let objects: Vec<serde_json::Value> =
        ran.stderr.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let fields = ["severity", "code", "file", "line", "column", "end_column"]
        .map(|key| objects[0][key].to_string());
    assert_eq!(fields.join(" "), r#""error" "E0007" "a.yap" 1 16 20"#);
    assert!(objects[1]["message"].as_str().unwrap().contains("absent.yap"));
}

#[test]
fn help_explanations_and_completions() {
    let folder = Folder::new();
    assert!(folder.yap2rs("--help").stdout.contains("Examples:"));
    assert!(folder.yap2rs("explain e0008").stdout.starts_with("E0008"));
    fails(folder.yap2rs("explain E9999"), 2, "E9999");
    assert!(folder.yap2rs("completions bash").stdout.contains("--defer-errors"));
}

#[test]
fn check_searches_folders_and_goes_on_past_what_it_cannot_handle() {
    let folder = Folder::with("src/deep/b.YAP", "- print: second");
    folder.write("src/a.yap", "- print: first");
    folder.write("src/z.ybml", "let = ;");
    for skipped in
        ["src/notes.txt", "src/.git/a.yap", "src/target/a.yap", "src/target/CACHEDIR.TAG"]
    {
        folder.write(skipped, "- print: skipped");
    }
    std::os::unix::fs::symlink("..", folder.path("src/deep/up")).unwrap();
    std::os::unix::fs::symlink("absent", folder.path("src/lost.yap")).unwrap();
    let Ran { status, stderr, .. } = folder.yap2rs("check src");
    let places = ["src/a.yap:1", "src/deep/b.YAP:1", "cannot read `src/lost.yap`", "src/z.ybml:1"]
        .map(|place| stderr.find(place));
    assert!(status == Some(1) && places[0].is_some() && places.is_sorted(), "{stderr}");
    assert!(!stderr.contains("skipped") && !stderr.contains("/up/"), "{stderr}");
    assert!(!folder.yap2rs("check --lang yartbml src").stderr.contains(".yap"));

    for call in ["check src/notes.txt", "check --lib src/z.ybml", "src/notes.txt"] {
        let ran = folder.yap2rs(&format!("{call} src/a.yap"));
        assert!(ran.stderr.contains("src/a.yap:1:10"), "{}", ran.stderr);
        fails(ran, 2, call.rsplit(' ').next().unwrap());
    }
    folder.write("empty/notes.txt", "");
    fails(folder.yap2rs("check empty"), 0, "`empty` has no source files");
    fails(folder.yap2rs("check --link empty"), 0, "`empty` has no source files");
}

#[test]
fn help_lists_the_options_that_a_command_uses() {
    let folder = Folder::new();
    let all = "--lib --defer-errors --overflow --deny-warnings --lang --link --message-format";
    for (command, expected) in [
        ("", all),
        ("check", all),
        ("run", &all["--lib ".len()..]),
        ("build", &all["--lib ".len()..]),
        ("repl", "--defer-errors --overflow --lang --message-format"),
        ("fmt", "--lang --message-format"),
        ("explain", ""),
        ("completions", ""),
    ] {
        let help = folder.yap2rs(&format!("{command} --help")).stdout;
        let listed: Vec<_> =
            all.split(' ').filter(|option| help.contains(&format!("  {option} "))).collect();
        assert_eq!(listed.join(" "), expected, "{help}");
    }
}

#[test]
fn an_option_with_no_effect_is_accepted_with_a_warning() {
    let folder = Folder::with("a.yap", HELLO);
    folder.write("b.ybml", "1;");
    for (call, warning) in [
        ("check --deny-warnings --overflow trap b.ybml", "`--overflow` has no effect on `b.ybml`"),
        ("run --interpret --overflow wrap b.ybml", "`--overflow` has no effect on `b.ybml`"),
        ("repl --lang yeep --overflow trap", "`--overflow` has no effect"),
        ("--emit ast --overflow trap a.yap", "`--overflow` has no effect"),
        ("fmt --overflow trap a.yap", "`--overflow` has no effect on `yap2rs fmt`"),
        ("--overflow trap fmt a.yap", "`--overflow` has no effect on `yap2rs fmt`"),
        ("explain E0007 --lib --lang yo", "`--lang` has no effect on `yap2rs explain`"),
    ] {
        let ran = folder.yap2rs(call);
        assert!(ran.status == Some(0) && ran.stderr.contains(warning), "{call}: {ran:?}");
    }
    for call in ["--overflow trap a.yap", "check b.ybml", "fmt --lang yap a.yap"] {
        assert_eq!(folder.yap2rs(call).stderr, "");
    }
}

#[test]
fn a_mistyped_command_gets_a_suggestion() {
    let folder = Folder::with("a.yap", HELLO);
    for (call, meant) in [
        ("chekc a.yap", "check"),
        ("rnu --interpret a.yap", "run"),
        ("--overflow trap biuld a.yap", "build"),
        ("format a.yap", "fmt"),
        ("Repl", "repl"),
    ] {
        fails(folder.yap2rs(call), 2, &format!("did you mean `{meant}`?"));
    }
    assert!(!folder.path("a.rs").exists());
    fails(folder.yap2rs("absent"), 1, "cannot read `absent`");
    folder.write("chekc", HELLO);
    assert_eq!(folder.yap2rs("chekc").status, Some(0));
}
