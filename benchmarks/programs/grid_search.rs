use std::collections::{HashMap, VecDeque};

fn is_open(x: i64, y: i64, size: i64) -> bool {
    x >= 0 && y >= 0 && x < size && y < size && (x * x + 3 * y + x * y) % 7 != 3
}

fn main() {
    let n: i64 = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap();
    let mut distances = HashMap::from([((0, 0), 0_i64)]);
    let (mut queue, mut total) = (VecDeque::from([(0, 0)]), 0);
    while let Some((x, y)) = queue.pop_front() {
        let distance = distances[&(x, y)];
        total += distance;
        for (dx, dy) in [(1, 0), (0, 1), (-1, 0), (0, -1)] {
            let next = (x + dx, y + dy);
            if is_open(x + dx, y + dy, n) && !distances.contains_key(&next) {
                distances.insert(next, distance + 1);
                queue.push_back(next);
            }
        }
    }
    println!("{} {total}", distances.len());
}
