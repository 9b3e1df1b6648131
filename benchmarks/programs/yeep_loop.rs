fn main() {
    let (mut sum, mut sign) = (0.0, 1.0);
    for i in 0..200_000_000 {
        sum += sign / (2.0 * f64::from(i) + 1.0);
        sign = -sign;
    }
    println!("{}", 4.0 * sum);
}
