//! Random YAPL: `n` int16, `u` uint16, `b` byte, `t` condition, `r` array of four int16, `s` struct,
//! `p` pointer to an int16, `f` function on an int16 and a pointer, `g` function on a byte.

use super::grammar::{Generator, Grammar};

const PRELUDE: &str = "struct Pair { byte tag; int16 fn; uint16 self[2]; }\nvar int16 Spare;\n\
    func void Show(uint16 n) { if (n > 9) Show(n / 10); Putc(byte(n % 10) + '0'); }\n";

#[rustfmt::skip]
static GRAMMAR: Grammar = Grammar {
    types: &[
        ('n', &["int(0)", "int(1)", "int(7)", "int(-3)", "int(32767)", "Spare"], &[
            "($N + $n)", "($n - $N)", "($N * $n)", "($n / 3)", "($n % ($n | 1))", "($N / ($n | 1))", "(-$N)", "(~$n)",
            "($n >> 2)", "($n & 7)", "(!$n)", "int($t)", "int($u)", "int($b)", "@$p", "$R[$n & 3]", "$S.fn",
            "$F($n, $p)", "($N = $n)", "(Spare >> $n)",
        ]),
        ('u', &["uint16(0)", "uint16(2)", "uint16(0xFFFF)", "uint16(Spare)"], &[
            "($u + $U)", "($U * $u)", "($u ^ $u)", "($u % 3)", "($U << $u)", "($u >> 3)", "($U / $U)", "uint16($n)", "uint16($b)", "$S.self[1]",
        ]),
        ('b', &["byte('a')", "byte(200)", "byte(Spare)"], &["($b + $B)", "($B * $b)", "($B << 1)", "($b & ~7)", "byte($n)", "$S.tag", "$G($b)", "\"text\"[$b & 3]"]),
        ('t', &["Spare"], &["($n < $n)", "($u >= $u)", "($b == $b)", "($B >= '0' && $B <= '9')", "($N != 'q')", "($U % 2 == 0)", "($t && $t)", "($t || $u)", "(!$t)", "($p != 0)", "$n"]),
        ('p', &["(&Spare)"], &["(&$N)", "(&$R[$n & 3])", "(&$S.fn)", "(&$R + 2)"]),
    ],
    statements: &[
        "Show(uint16($n));", "Show($u);", "Show(uint16($b)); Putc(' ');", "$N = $n;", "$U = $u;", "$B = $b;", "$N = $N + 1;",
        "@$p = $n;", "$R[$n & 3] = $n;", "$S.fn = $n;", "$S.tag = $b;", "$S = $S;", "$F($n, $p);", "$n;", "Spare = $n;",
        "$[{\n  var int $=n = $n;$!\n  var byte $+b;\n  var @int $=p = $p;$!\n  $.\n}$]",
        "$[{\n  var Pair $+s;\n  var int $+r[4] = {1, 2};\n  var uint16 $=u = $u;$!\n  $.\n}$]",
        "$[if ($t) {\n  $.\n}$]", "$[if ($t) {\n  $.\n} else if ($t) {\n  $.\n} else {\n  $.\n}$]",
        "$[{\n  var int $@;\n  for ($@ = 0; $@ < 3; $@ = $@ + 1) {\n    $*\n  }\n}$]",
        "$[{\n  var byte $@ = 3;\n  while (($@ = $@ - 1) && $t) {\n    $*\n  }\n}$]",
    ],
    jumps: &["break;", "continue;", "if ($t) continue;", "if ($t) break;"],
    exit: "return $%;",
    is_dynamic: false,
    reserved: &[],
};

const GLOBALS: [&str; 5] = [
    "var int $+n = 5;",
    "var uint16 $+u;",
    "var byte $+b = 'x';",
    "var int $+r[4] = {3, -4};",
    "var Pair $+s;",
];

const FUNCTIONS: [&str; 4] = [
    "func int $=f$[(int $+n, @int $+p) {\n  var uint16 $+u;\n  $>n\n  return $n;\n}$]",
    "func byte $=g$[(byte $+b) {\n  $>b\n}$]",
    "func int $=f$[(int $+n, @int $+p) {\n  $>n\n  if ($t) goto late;\n  $.\n  while ($t) { if ($t) goto end; break; }\nlate:\n  $.\nend:\n}$]",
    "func byte $=g$[(byte $+b) {\n  var int $@;\n  if ($t) goto middle;\nagain:\n  $>b\nmiddle:\n  $.\n  if (($@ = $@ + 1) < 3) goto again;\n  return $b;\n}$]",
];

pub fn program(seed: u64) -> String {
    let mut generator = Generator::new(&GRAMMAR, seed);
    let items = generator.some(&GLOBALS, 3) + &generator.some(&FUNCTIONS, 2);
    let locals = generator.some(&GLOBALS, 3);
    let body = generator.some(GRAMMAR.statements, 8);
    format!("{PRELUDE}{items}func void Main() {{\n{locals}{body}}}\n")
}
