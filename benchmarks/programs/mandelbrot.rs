fn main() {
    let n: i64 = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap();
    let mut inside = 0;
    for row in 0..n {
        for column in 0..n {
            let cr = 2.0 * column as f64 / n as f64 - 1.5;
            let ci = 2.0 * row as f64 / n as f64 - 1.0;
            let (mut zr, mut zi, mut steps) = (0.0, 0.0, 0);
            while steps < 100 && zr * zr + zi * zi <= 4.0 {
                (zr, zi) = (zr * zr - zi * zi + cr, 2.0 * zr * zi + ci);
                steps += 1;
            }
            inside += i64::from(steps == 100);
        }
    }
    println!("{inside}");
}
