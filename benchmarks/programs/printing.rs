use std::io::{BufWriter, Write};

fn main() {
    let n: i64 = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap();
    let mut out = BufWriter::new(std::io::stdout().lock());
    for i in 0..n {
        writeln!(out, "line {i}: {}", i * i % 1000).unwrap();
    }
}
