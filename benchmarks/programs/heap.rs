fn add(heap: &mut Vec<(i64, i64)>, entry: (i64, i64)) {
    heap.push(entry);
    let mut i = heap.len() - 1;
    while i > 0 && heap[i] < heap[(i - 1) / 2] {
        heap.swap(i, (i - 1) / 2);
        i = (i - 1) / 2;
    }
}

fn take(heap: &mut Vec<(i64, i64)>) -> (i64, i64) {
    let least = heap.swap_remove(0);
    let mut i = 0;
    while 2 * i + 1 < heap.len() {
        let mut child = 2 * i + 1;
        if child + 1 < heap.len() && heap[child + 1] < heap[child] {
            child += 1;
        }
        if heap[i] <= heap[child] {
            break;
        }
        heap.swap(i, child);
        i = child;
    }
    least
}

fn main() {
    let n: i64 = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap();
    let (mut heap, mut seed, mut check) = (vec![(0, 0)], 1, 0);
    for id in 0..n {
        seed = seed * 48271 % 2147483647;
        add(&mut heap, (seed % 100000, id));
    }
    while !heap.is_empty() {
        let (priority, id) = take(&mut heap);
        check = (check * 31 + priority + id) % 1000003;
    }
    println!("{check}");
}
