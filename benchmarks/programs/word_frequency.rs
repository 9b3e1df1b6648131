use std::cmp::Reverse;
use std::collections::HashMap;
use std::fmt::Write;

fn main() {
    let n: usize = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap();
    let (mut text, mut seed) = (String::new(), 1_i64);
    for _ in 0..n {
        seed = seed * 48271 % 2147483647;
        write!(text, "word{} ", seed % (seed % 97 * 100 + 50)).unwrap();
    }
    let mut counts: HashMap<&str, i64> = HashMap::new();
    for _ in 0..5 {
        for word in text.split_whitespace() {
            *counts.entry(word).or_default() += 1;
        }
    }
    let (best, most) = counts.iter().max_by_key(|&(word, count)| (count, Reverse(word))).unwrap();
    println!("{} {best} {most}", counts.len());
}
