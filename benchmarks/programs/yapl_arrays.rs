const SIZE: usize = 20000;

fn sort(items: &mut [u16]) {
    for i in 1..items.len() {
        let (held, mut j) = (items[i], i);
        while j > 0 && items[j - 1] > held {
            items[j] = items[j - 1];
            j -= 1;
        }
        items[j] = held;
    }
}

fn main() {
    let (mut items, mut seed, mut sum) = ([0; SIZE], 1_u16, 0_u16);
    for _ in 0..4 {
        for item in &mut items {
            seed = seed.wrapping_mul(25173).wrapping_add(13849);
            *item = seed;
        }
        sort(&mut items);
        sum = sum.wrapping_add(items[SIZE / 2]);
    }
    println!("{sum}");
}
