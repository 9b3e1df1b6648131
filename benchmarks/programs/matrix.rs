fn make(n: usize, seed: usize) -> Vec<Vec<f64>> {
    (0..n).map(|i| (0..n).map(|j| ((i * seed + j) % 17) as f64 / 16.0).collect()).collect()
}

fn multiply(a: &[Vec<f64>], b: &[Vec<f64>], n: usize) -> Vec<Vec<f64>> {
    let mut c = vec![vec![0.0; n]; n];
    for (c_row, a_row) in c.iter_mut().zip(a) {
        for (x, b_row) in a_row.iter().zip(b) {
            for (cell, y) in c_row.iter_mut().zip(b_row) {
                *cell += x * y;
            }
        }
    }
    c
}

fn main() {
    let n: usize = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap();
    let c = multiply(&make(n, 3), &make(n, 5), n);
    println!("{:.8}", (0..n).map(|i| c[i][i]).sum::<f64>());
}
