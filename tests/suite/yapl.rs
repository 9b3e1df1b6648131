//! YAPL's messages, and the memory that its Rust carries.

use crate::support::Folder;

const DECLARATIONS: &str = "struct S { int x; } var S s; var @S ps; var @int p, q; var int n, a[3];\n\
    var byte b; const int K = 1; func int f(int x) { return x; }\n";

/// Checks that the source is refused, with this message and with help that holds this text.
#[track_caller]
fn refused(source: &str, message: &str, help: &str) {
    let ran = Folder::with("a.yapl", source).yap2rs("check a.yapl");
    let line = |marker: &str| ran.stderr.lines().find(|line| line.contains(marker)).unwrap_or("");
    assert!(
        ran.status == Some(1) && line("error").contains(message) && line("= help").contains(help),
        "{source}\n{}",
        ran.stderr
    );
}

#[test]
fn a_mistake_in_a_statement_is_named_with_its_remedy() {
    let cases = [
        ("p * 2", "cannot apply `*` to a pointer", "write `@`"),
        ("n & p", "cannot apply `&` to a pointer", "write `@`"),
        ("-p", "cannot apply `-` to a pointer", "write `@`"),
        ("p + q", "cannot add two pointers", "bytes"),
        ("2 - p", "cannot subtract a pointer from an integer", "pointer first"),
        ("p = 5", "expected `@int16`, found an integer constant", "`@int16(...)`"),
        ("p = n", "expected `@int16`, found `int16`", "`&`"),
        ("n = p", "expected `int16`, found `@int16`", "write `@`"),
        ("Putc(n)", "expected `byte`, found `int16`", "`byte(...)`"),
        ("Putc(\"a\")", "a string cannot be used as a value", "`'c'`"),
        ("a[p]", "an index must be an integer", "write `@`"),
        ("a = 1", "`int16[3]` cannot be assigned as a whole", "piece by piece"),
        ("s = 1", "expected `S`", "fields"),
        ("ps.x", "`@S` has no field `x`", "`->x`"),
        ("s.y", "`S` has no field `y`", "its fields are `x`"),
        ("K = 2", "cannot be assigned to", "it is a constant"),
        ("@n = 1", "cannot be assigned to", "anything but a pointer"),
        ("return 1", "a `void` function cannot return a value", "`return;`"),
        ("{ var int f; f(1); }", "`f` is a variable here, not a function", "hides the function"),
        ("{ const int Getc = 1; Getc(); }", "`Getc` is a constant here", "hides the function"),
        ("n = f", "`f` is a function, not a variable", "`f(...)`"),
        ("n++", "expected a value", "no `++`"),
        ("n--", "expected a value", "no `--`"),
        ("n *= 2", "expected a value", "no `+=`"),
        ("n = *p", "expected a value", "`@p`"),
        ("n = b ? 1 : 2", "unexpected character `?`", "use `if`"),
        ("n = 1.5", "cannot have a fraction", "only integers"),
        ("b = 'a", "unterminated char literal", "close it"),
        ("n = (int) b", "expected `(`", "`int16(value)`"),
        ("int i", "expected `(`", "starts with `var`"),
        ("p = NULL", "undefined variable `NULL`", "written 0"),
        ("switch (n) {}", "expected a value", "no `switch`"),
    ];
    for (statement, message, help) in cases {
        refused(&format!("{DECLARATIONS}func void Main() {{ {statement}; }}"), message, help);
    }
}

#[test]
fn a_mistake_in_a_declaration_is_named_with_its_remedy() {
    let cases = [
        ("func int f() { return; }", "this `return` needs a value", "`int16`"),
        ("int f() {}", "expected a declaration", "`func` before"),
        ("func f() {}", "expected a type, found `f`", "before the name"),
        ("func void f(void) {}", "expected a name", "`()`"),
        ("func void f();", "expected `{`", "no prototype"),
        ("func void f() {", "expected `}`", "close the block"),
        ("var int *p;", "expected a name", "`@int`"),
        ("var int a[2][2];", "one dimension only", "row * width"),
        ("var void v;", "`void` has no size", "result"),
        ("struct S { var int x; }", "expected a type", "no `var`"),
        ("struct S { S inner; }", "no type `S` is complete", "defined above"),
        ("struct S { int x; } var struct S s;", "expected a type", "name alone"),
        ("struct S { int x; } const S s = 1;", "a constant cannot be a `S`", "use `var`"),
    ];
    for (source, message, help) in cases {
        refused(source, message, help);
    }
}

#[test]
fn an_extern_that_contradicts_a_built_in_draws_a_warning() {
    let run = |declarations: &str| {
        let source = format!("\n{declarations}\nfunc void Main() {{ Putc('k'); }}");
        let ran = Folder::with("a.yapl", source).yap2rs("run --interpret a.yapl");
        assert_eq!((ran.status, ran.stdout.as_str()), (Some(0), "k"), "{}", ran.stderr);
        ran.stderr
    };
    for wrong in ["extern func void Putc(int c);", "extern func byte Getc();", "extern int Getstr;"]
    {
        let stderr = run(wrong);
        assert!(stderr.contains("W0008") && stderr.contains("a.yapl:2:"), "{wrong}: {stderr}");
    }
    assert_eq!(run("extern func void Putc(byte c);"), "");
    assert_eq!(run("extern func byte Getc(); func byte Getc() { return 1; }"), "");
}

#[test]
fn memory_that_only_uncalled_functions_use_is_left_out() {
    let source = "var int table[2] = {1, 2};\nfunc int second() { return table[1]; }\n\
        func int unused() { return second(); }\nfunc void Main() { Putc('k'); }";
    let rust = Folder::with("a.yapl", source).yap2rs("-o - a.yapl").stdout;
    assert!(rust.contains("fn main()") && !rust.contains("Memory"), "{rust}");
}
