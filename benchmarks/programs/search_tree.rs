struct Node {
    key: i64,
    left: Option<Box<Node>>,
    right: Option<Box<Node>>,
}

fn with_key(node: Option<Box<Node>>, key: i64) -> Box<Node> {
    let Some(mut node) = node else { return Box::new(Node { key, left: None, right: None }) };
    if key < node.key {
        node.left = Some(with_key(node.left.take(), key));
    } else if key > node.key {
        node.right = Some(with_key(node.right.take(), key));
    }
    node
}

fn holds(mut node: Option<&Node>, key: i64) -> bool {
    while let Some(current) = node {
        if key == current.key {
            return true;
        }
        node = if key < current.key { current.left.as_deref() } else { current.right.as_deref() };
    }
    false
}

fn main() {
    let n: i64 = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap();
    let (mut tree, mut seed) = (None, 1);
    for _ in 0..n {
        seed = seed * 48271 % 2147483647;
        tree = Some(with_key(tree, seed % n));
    }
    println!("{}", (0..n).filter(|&key| holds(tree.as_deref(), key)).count());
}
