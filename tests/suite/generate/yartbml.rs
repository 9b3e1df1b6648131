//! Random YARTBML: `n` integer, `s` string, `t` boolean, `r` array of integers, `p` hash, `v` any
//! value, `f` function on integers, `g` function on any value, `h` function that makes an `f`.

use super::grammar::{Generator, Grammar};

#[rustfmt::skip]
static GRAMMAR: Grammar = Grammar {
    types: &[
        ('n', &["0", "1", "2", "7", "-3", "100", "9223372036854775807"], &[
            "($n + $n)", "($n - $n)", "($n * $n)", "($n / 3)", "($n / ($n * 2 + 1))", "(-$N)", "len($s)",
            "len($r)", "$F($n)", "$f($n)", "first([$n, $n])", "last(push($r, $n))", "$p[\"x\"]",
            "(if ($t) { $n } else { $n })", "(if ($v) { $[let $=n = $n; $!$n$] } else { $n })",
        ]),
        ('s', &["\"\"", "\"a\"", "\"é{}\\\"", "\"*/ //\""], &["($s + $s)", "$p[\"name\"]", "(if ($t) { $s } else { $s })"]),
        ('t', &["true", "false"], &["($n < $n)", "($n >= $n)", "($n == $n)", "($s != $s)", "($v == $v)", "($R == $R)", "(!$v)"]),
        ('r', &["[]", "[$n]", "[$n, $n, $n]"], &["push($r, $n)", "rest(push($r, $n))", "[$n, $n]"]),
        ('p', &["{\"x\": $n, \"name\": $s}"], &["{\"name\": $s, \"x\": $n, $n: $v}"]),
        ('v', &["$n", "$s", "$t", "$r"], &[
            "$n", "$s", "$p", "$r[$n]", "rest($r)", "first($r)", "[$v, $v]", "$p[$s]", "$G($v)", "$F", "len",
            "(if ($t) { $v })", "(if ($t) { $v } else { $v })", "{$n: $v, $t: $v}[$n]",
        ]),
        ('f', &["fn(q) { q + $n }"], &["$[fn($+n) { $n }$]", "$H($n)", "(if ($t) { $f } else { $f })"]),
    ],
    statements: &[
        "let $=n = $n;", "let $=n = $n;", "let $=s = $s;", "let $=t = $t;", "let $=r = $r;", "let $=p = $p;",
        "let $=v = $v;", "let $=f = $f;", "puts($n);", "puts($v);", "puts($s, $t, $r);", "puts($F($n));",
        "$[if ($t) {\n  $.\n};$]", "$[if ($v) {\n  $.$]$[\n} else {\n  $.\n};$]",
        "let $=f = $[fn($+n) {\n  $>n\n  $n\n};$]",
        "let $=g = $[fn($+v) {\n  $>v\n  $v\n};$]",
        "let $=h = $[fn($+n) {\n  $>f\n  $f\n};$]",
        "let $@ = $[fn(left, $+n) {\n  if (left < 1) { return $#; }\n  $>n\n  $@(left - 1, $n)\n};$]\nputs($@(3, $n));",
    ],
    jumps: &[],
    exit: "return $%;",
    is_dynamic: true,
    reserved: &["fn", "len"],
};

pub fn program(seed: u64) -> String {
    Generator::new(&GRAMMAR, seed).some(GRAMMAR.statements, 12)
}
