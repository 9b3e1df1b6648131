fn sequence(size: usize, mut seed: i32) -> Vec<i32> {
    let next = |_| {
        seed = (seed * 75 + 74) % 65537;
        seed % 8
    };
    (0..size).map(next).collect()
}

fn common(a: &[i32], b: &[i32]) -> i32 {
    let mut row = vec![0; b.len() + 1];
    for x in a {
        let mut diagonal = 0;
        for (j, y) in b.iter().enumerate() {
            let best = if x == y { diagonal + 1 } else { row[j].max(row[j + 1]) };
            diagonal = row[j + 1];
            row[j + 1] = best;
        }
    }
    row[b.len()]
}

fn main() {
    println!("{}", common(&sequence(10000, 1), &sequence(10000, 2)));
}
