enum Expr {
    Number(i64),
    Input,
    Add(Box<Expr>, Box<Expr>),
    Multiply(Box<Expr>, Box<Expr>),
}

fn build(depth: i64, seed: i64) -> Expr {
    if depth == 0 {
        return if seed % 3 == 0 { Expr::Input } else { Expr::Number(seed % 10) };
    }
    let left = Box::new(build(depth - 1, seed * 7 % 1009));
    let right = Box::new(build(depth - 1, seed * 11 % 1013));
    if seed % 2 == 0 { Expr::Add(left, right) } else { Expr::Multiply(left, right) }
}

fn evaluate(expr: &Expr, x: i64) -> i64 {
    match expr {
        Expr::Number(value) => *value,
        Expr::Input => x,
        Expr::Add(left, right) => (evaluate(left, x) + evaluate(right, x)) % 1000003,
        Expr::Multiply(left, right) => evaluate(left, x) * evaluate(right, x) % 1000003,
    }
}

fn main() {
    let n: i64 = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap();
    let formula = build(12, 5);
    println!("{}", (0..n).map(|x| evaluate(&formula, x)).sum::<i64>());
}
