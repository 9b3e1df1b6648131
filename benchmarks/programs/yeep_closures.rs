fn counter(step: f64) -> Box<dyn FnMut(f64) -> f64> {
    let mut count = 0.0;
    Box::new(move |by| {
        count += by * step;
        count
    })
}

fn compose(
    mut f: Box<dyn FnMut(f64) -> f64>,
    mut g: Box<dyn FnMut(f64) -> f64>,
) -> Box<dyn FnMut(f64) -> f64> {
    Box::new(move |x| g(f(x)))
}

fn main() {
    let mut total = 0.0;
    for i in 0..2_000_000 {
        let mut chain = compose(counter(f64::from(i)), counter(2.0));
        for j in 0..5 {
            total += chain(f64::from(j));
        }
    }
    println!("{total}");
}
