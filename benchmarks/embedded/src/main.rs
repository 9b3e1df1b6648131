//! Times calls of the same rules in plain Rust, in YAP and in Rhai:
//! `cargo run --release --manifest-path benchmarks/embedded/Cargo.toml`.
//!
//! Every time is the best of many short rounds, and the implementations take turns to run.

mod interpreted;
mod plain;
mod shop;

mod pricing {
    yap_macro::include_yap!("rules/pricing.yap");
}

mod recursion {
    yap_macro::include_yap!("rules/factorial.yap");
}

use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 500;
const ROUND: Duration = Duration::from_millis(1);

fn main() {
    let rhai = interpreted::Rhai::new();
    println!("| Rule | Written in | Time per call | Against Rust | Allocations per call |");
    println!("|---|---|--:|--:|--:|");

    let orders = shop::orders();
    compare(
        "Pricing",
        [
            Entry::new("Rust", orders.clone(), |order| plain::price(order)),
            Entry::new("YAP", orders.clone(), |order| pricing::price(order).expect("a price")),
            Entry::new("Rhai", orders.into_iter().map(rhai::Dynamic::from).collect(), |order| {
                rhai.price(order)
            }),
        ],
    );

    let fives = vec![5; 64];
    compare(
        "`factorial(5)`",
        [
            Entry::new("Rust", fives.clone(), |n| plain::factorial(*n)),
            Entry::new("Rust, kept recursive", fives.clone(), |n| plain::factorial_by_calls(*n)),
            Entry::new("YAP", fives.clone(), |n| recursion::factorial(*n).expect("a number")),
            Entry::new("Rhai", fives, |n| rhai.factorial(*n)),
        ],
    );
}

/// One implementation of a rule, with its inputs.
struct Entry<'a, T> {
    language: &'static str,
    answers: Vec<T>,
    /// Calls the rule with each input, this many times over.
    run: Box<dyn FnMut(u32) + 'a>,
}

impl<'a, T> Entry<'a, T> {
    fn new<I: 'a>(
        language: &'static str,
        mut inputs: Vec<I>,
        rule: impl Fn(&mut I) -> T + 'a,
    ) -> Self {
        let answers = inputs.iter_mut().map(&rule).collect();
        let run = Box::new(move |passes| {
            for _ in 0..passes {
                for input in &mut inputs {
                    black_box(rule(black_box(input)));
                }
            }
        });
        Self { language, answers, run }
    }

    fn time(&mut self, passes: u32) -> Duration {
        let start = Instant::now();
        (self.run)(passes);
        start.elapsed()
    }

    /// How many passes fill a round.
    fn passes(&mut self) -> u32 {
        let mut passes = 1;
        while self.time(passes).min(self.time(passes)) < ROUND {
            passes *= 2;
        }
        passes
    }
}

/// Prints a row for each entry. The first is the measure of the others.
fn compare<T: PartialEq + Debug, const N: usize>(rule: &str, mut entries: [Entry<'_, T>; N]) {
    for entry in &entries[1..] {
        assert_eq!(entry.answers, entries[0].answers, "{rule} in {}", entry.language);
    }
    let calls = f64::from(u32::try_from(entries[0].answers.len()).expect("few inputs"));
    let passes = entries.each_mut().map(Entry::passes);
    let mut best = [f64::INFINITY; N];
    for _ in 0..ROUNDS {
        for ((entry, passes), best) in entries.iter_mut().zip(passes).zip(&mut best) {
            *best = best.min(entry.time(passes).as_secs_f64() * 1e9 / f64::from(passes) / calls);
        }
    }
    for (entry, nanoseconds) in entries.iter_mut().zip(best) {
        let allocations = allocation_counter::measure(|| (entry.run)(1)).count_total;
        println!(
            "| {rule} | {} | {nanoseconds:.1} ns | {:.2}x | {} |",
            entry.language,
            nanoseconds / best[0],
            per_call(allocations, calls),
        );
    }
}

/// Shows `0` only if there was none at all.
fn per_call(count: u64, calls: f64) -> String {
    match u32::try_from(count).expect("few allocations") {
        0 => "0".to_owned(),
        count => format!("{:.2}", f64::from(count) / calls),
    }
}
