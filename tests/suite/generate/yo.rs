//! Random Yo: `n` Int, `d` Double, `s` String, `t` Bool, `r` Int[], `p` Box, `l` Box[], `f` function
//! on an Int and a Box, `g` function on an array.

use super::grammar::{Generator, Grammar};

const BOX: &str = "type Box:\n\tsize: Int\n\tfn: String\n\titems: Int[]\n\tnext: Box\n\
    \tfunc eval(self: Box, size: Int) -> Box:\n\t\tself.size = size\n\t\tself.items.add(size)\n\
    \tfunc grow(self: Box, by: Int) -> Int:\n\t\tself.size = self.size + by\n\t\treturn self.size\n\
    \tfunc grow(me: Box, other: Box) -> Box:\n\t\tme.next = other\n\t\tother.size = me.grow(1)\n\t\treturn me\n";

#[rustfmt::skip]
static GRAMMAR: Grammar = Grammar {
    types: &[
        ('n', &["0", "1", "2", "7", "(-3)", "2147483647"], &[
            "($n + $n)", "($n - $n)", "($n * $n)", "($n / 3)", "($n % ($n * 2 + 1))", "($n / -1)", "(-$n)",
            "$r.length()", "$r[0]", "$p.size", "$p.grow($n)", "$F($n, $p)", "Int(String($n))", "Int(Double($n) / 2.0)",
        ]),
        ('d', &["0.0", "1.5", ".25", "1000000.0"], &["($d + $d)", "($d * $d)", "($d / $d)", "(-$d)", "Double($n)"]),
        ('s', &["\"\"", "\"a\"", "\"é{}\\\\\"", "\"*/ #\\n\""], &["($s + $s)", "String($n)", "String($d)", "$p.fn"]),
        ('t', &["true", "false"], &["($n < $n)", "($d >= $d)", "($n == $n)", "($s != $s)", "($t == $t)", "(!$t)", "($t && $t)", "($t || $t)"]),
        ('r', &["[$n]", "[$n, $n, $n]"], &["$r.add($n)", "$r[0:1]", "$p.items", "Int[]().add($n)", "$G($r)", "[$r, $r][1]"]),
        ('p', &["Box($n)"], &["Box($n)", "$p.grow($p)", "$p.grow($p).next", "$l[0]"]),
        ('l', &["[$p]"], &["$l.add($p)", "[$p, $p]"]),
    ],
    statements: &[
        "$=n = $n", "$=d = $d", "$=s = $s", "$=t = $t", "$=r = $r", "$=p = $p", "$=l = $l", "log($n)", "log($d)",
        "log($s)", "log($t)", "log($P.size)", "$N = $n", "$N = $N + $n", "$S = $s", "$D = $d", "$R = $r", "$P = $p",
        "$r[0] = $n", "$p.size = $n", "$P.fn = $s", "$P.items = $r", "$P.next = $p", "$L[0] = $p", "$R.add($n)",
        "$F($n, $p)", "$n", "if $t && $t:\n\tlog($P.next.size + $R[$n])",
        "$[if $t:\n\t$.$]", "$[if $t:\n\t$.$]$[\nelif $t:\n\t$.$]$[\nelse:\n\t$.$]",
        "$[for $@ = 0 to $n % 4:\n\t$=n = $@$!\n\t$*$]", "$[for $@ = 2 downto 0:\n\t$*$]",
        "$[for $=n in $r[0:1]:$!\n\t$*$]", "$[for $=p in [$p, $p]:$!\n\t$*$]",
        "$[$@ = 0\nwhile $@ < 2 && $t:\n\t$@ = $@ + 1\n\t$*$]",
    ],
    jumps: &["break", "continue", "if $t:\n\tcontinue", "if $t:\n\tbreak"],
    exit: "return $%",
    is_dynamic: false,
    reserved: &["type"],
};

const FUNCTIONS: [&str; 3] = [
    "func $=f$[($+n: Int, $+p: Box) -> Int:\n\t$>n\n\treturn $n$]",
    "$@ = $n\nfunc $=f$[($+n: Int, $+p: Box) -> Int:\n\tglobal $@\n\t$@ = $@ + $n\n\t$>n\n\treturn $@$]\nlog($@)",
    "func $=g$[($+r: Int[]) -> Int[]:\n\t$>r\n\treturn $r$]",
];

pub fn program(seed: u64) -> String {
    let mut generator = Generator::new(&GRAMMAR, seed);
    let parts = [(GRAMMAR.statements, 4), (&FUNCTIONS, 2), (GRAMMAR.statements, 10)];
    BOX.to_owned() + &parts.map(|(patterns, count)| generator.some(patterns, count)).concat()
}
