use std::collections::HashMap;

fn partitions(n: i64, most: i64, memo: &mut HashMap<(i64, i64), i64>) -> i64 {
    if n == 0 {
        return 1;
    } else if n < 0 || most == 0 {
        return 0;
    } else if let Some(&known) = memo.get(&(n, most)) {
        return known;
    }
    let count = (partitions(n - most, most, memo) + partitions(n, most - 1, memo)) % 1000003;
    memo.insert((n, most), count);
    count
}

fn main() {
    let n: i64 = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap();
    println!("{}", partitions(n, n, &mut HashMap::new()));
}
