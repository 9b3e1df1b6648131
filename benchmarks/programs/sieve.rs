fn main() {
    let n: usize = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap();
    let mut is_prime = vec![true; n + 1];
    let mut count = 0;
    for i in 2..n + 1 {
        if is_prime[i] {
            count += 1;
            let mut multiple = i * i;
            while multiple <= n {
                is_prime[multiple] = false;
                multiple += i;
            }
        }
    }
    println!("{count}");
}
