fn flips(deck: &mut [usize]) -> usize {
    let mut count = 0;
    while deck[0] != 0 {
        let top = deck[0];
        deck[..=top].reverse();
        count += 1;
    }
    count
}

fn main() {
    let n: usize = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap();
    let mut deck: Vec<usize> = (0..n).collect();
    let (mut scratch, mut turns) = (deck.clone(), vec![0; n]);
    let (mut most, mut total, mut i) = (0, 0, 1);
    while i < n {
        if turns[i] < i {
            deck.swap(i % 2 * turns[i], i);
            scratch.copy_from_slice(&deck);
            let count = flips(&mut scratch);
            most = most.max(count);
            total += count;
            turns[i] += 1;
            i = 1;
        } else {
            turns[i] = 0;
            i += 1;
        }
    }
    println!("{total} {most}");
}
