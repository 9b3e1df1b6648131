//! `--link`, which joins YAPL units.

use crate::support::{Folder, Ran};

fn link(command: &str, first: &str, second: &str) -> Ran {
    let folder = Folder::with("a.yapl", first);
    folder.write("b.yapl", second);
    folder.yap2rs(&format!("{command} --link a.yapl b.yapl"))
}

#[test]
fn capitalised_names_are_shared_and_others_are_private() {
    let header = "const @byte GREETING = &\"hi \";\nstruct Pair { byte x, y; }\n";
    let first = format!(
        "{header}extern Pair Late;\nvar byte Early = 'e', mark = 'a';\nfunc byte own() {{ return mark; }}\n\
         func void Main() {{ Putstr(GREETING); Fill(&Late); Putc(own()); Putc(Late.x); Putc(Late.y); }}\n"
    );
    let second = format!(
        "{header}var Pair Late;\nvar byte mark = 'b';\nfunc byte own() {{ return mark; }}\n\
         func void Fill(@Pair pair) {{ pair->x = own(); pair->y = Early; }}\n"
    );
    for command in ["run", "run --interpret"] {
        let ran = link(command, &first, &second);
        assert_eq!((ran.status, ran.stdout.as_str()), (Some(0), "hi abe"), "{}", ran.stderr);
    }
}

#[test]
fn clashes_and_hidden_names_are_errors_in_their_own_unit() {
    let cases = [
        ("func void F() {}", "func void F() {}", "b.yapl:1:", "already defined"),
        ("var int N;", "var int N;", "b.yapl:1:", "already defined"),
        ("const int N = 1;", "const int N = 2;", "b.yapl:1:", "already defined"),
        ("struct S { int x; }", "struct S { byte x; }", "b.yapl:1:", "already defined"),
        ("extern byte N;", "var int N;", "b.yapl:1:", "declared as `byte`"),
        ("extern func void F(int n);", "func void F() {}", "b.yapl:1:", "already defined"),
        ("func void hidden() {}", "func void Main() { hidden(); }", "b.yapl:1:", "`hidden`"),
        ("func void Main() { Late = 1; }", "var int Late;", "a.yapl:1:", "`Late`"),
        ("extern int Absent;\nfunc void Main() { Absent = 1; }", "", "a.yapl:2:", "`Absent`"),
    ];
    for (first, second, place, cause) in cases {
        let Ran { status, stderr, .. } = link("check", first, second);
        assert!(
            status == Some(1) && stderr.contains(place) && stderr.contains(cause),
            "{first}\n{second}\n{stderr}"
        );
    }
    assert_eq!(link("check", "extern int Unused;", "func void Main() {}").status, Some(0));
}

#[test]
fn only_yapl_can_be_linked() {
    let folder = Folder::with("a.yap", "- print: 1");
    assert_eq!(folder.yap2rs("check --link a.yap a.yap").status, Some(2));
}
