fn fib(n: f64) -> f64 {
    if n < 2.0 { n } else { fib(n - 1.0) + fib(n - 2.0) }
}

fn main() {
    println!("{}", fib(38.0));
}
