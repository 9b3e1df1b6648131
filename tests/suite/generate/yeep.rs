//! Random Yeep: `n` number, `s` string, `t` boolean, `r` array of numbers, `p` object, `v` any
//! value, `f` function on numbers, `g` function on any value, `h` function that makes an `f`.

use super::grammar::{Generator, Grammar};

#[rustfmt::skip]
static GRAMMAR: Grammar = Grammar {
    types: &[
        ('n', &["0", "1", "2", "7", "(-3)", "0.1", "1000000"], &[
            "($n + $n)", "($n - $n)", "($n * $n)", "($n / 4)", "($n % 3)", "($n ** 2)", "(-$n)", "($t + $n)",
            "(\"2\" * $n)", "len($s)", "$r.length", "$r[0]", "$p.x", "$P[\"x\"]", "$F($n)", "$H($n)($n)",
            "floor($n)", "max($n, $n)", "abs($n)", "pop($r)", "$N++", "($N = $n)", "($N += $n)", "$P.x--",
        ]),
        ('s', &["\"\"", "\"a\"", "\"é{}\\\\\"", "\"*/ \\n\"", "\"12\""], &[
            "($s + $s)", "($s + $n)", "($v + $s)", "$p.name", "str($v)", "type($v)", "uppercase($s)",
            "substring($s, $n)", "($s + \"z\")[0]",
        ]),
        ('t', &["true", "false"], &[
            "($n < $n)", "($n >= $n)", "($n == $n)", "($s < $s)", "($s <= $n)", "($v == $v)", "($R != $R)",
            "(!$v)", "($t && $t)", "($v or $n)", "contains($s, $s)", "($V == null)",
        ]),
        ('r', &["[$n]", "[$n, $n, $n]"], &["push($r, $n)", "[$n, $n]", "$p.list"]),
        ('p', &["({x: $n, name: $s, list: $r})"], &["({x: $n, name: $s, list: $r, next: $v})"]),
        ('v', &["$n", "$s", "$t", "null"], &["$n", "$s", "$p", "$r", "[$v, $v]", "$p.next", "$p[$s]", "$G($v)", "$F", "[]"]),
        ('f', &["abs", "round"], &["$F", "$H($n)"]),
    ],
    statements: &[
        "let $=n = $n;", "let $=n = $n;", "let $=s = $s;", "let $=t = $t;", "let $=r = $r;", "let $=p = $p;",
        "let $=v = $v;", "let $=f = $f;", "print $n;", "print $v;", "print $s + $t + $r;", "print $F($n);",
        "$N = $n;", "$N *= $n;", "$N++;", "$S += $n;", "$V = $v;", "$R = $r;", "$P = $p;", "$R[0] = $n;",
        "$R[0] += $n;", "let $=r = $r;\n$#[$#.length] = $n;", "$P.x = $n;", "$P.name += $s;", "$P.next = $v;", "$F($n);",
        "$[if ($t) {\n  $.\n}$]", "$[if ($v) {\n  $.$]$[\n} else {\n  $.\n}$]", "$[{\n  $.\n}$]",
        "$[for (let $@ = 0; $@ < 3; $@++) {\n  let $+n = $@;\n  $*\n}$]",
        "$[let $@ = 2;\nwhile ($@-- > 0 && $t) {\n  $*\n}$]",
        "fun $=f$[($+n) {\n  $>n\n  return $n;\n}$]",
        "fun $=g$[($+v) {\n  $>v\n}$]",
        "fun $=h$[($+n) {\n  fun $@(by) { $# += by; return $n; }\n  $>f\n  return $@;\n}$]",
        "fun $@$[(left, $+n) {\n  if (left < 1) return $#;\n  $>n\n  return $@(left - 1, $n);\n}$]\nprint $@(2, $n);",
    ],
    jumps: &["break;", "continue;", "if ($t) continue;", "if ($t) break;"],
    exit: "return $%;",
    is_dynamic: true,
    reserved: &["len", "type"],
};

pub fn program(seed: u64) -> String {
    Generator::new(&GRAMMAR, seed).some(GRAMMAR.statements, 14)
}
