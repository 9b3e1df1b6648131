fn main() {
    let mut state: i64 = 1;
    for _ in 0..5000 {
        for left in (1..=10000).rev() {
            state = (state * 31 + left) % 1000003;
        }
    }
    println!("{state}");
}
