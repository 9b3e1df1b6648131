struct Node {
    weight: f64,
    left: Option<Box<Node>>,
    right: Option<Box<Node>>,
}

fn grow(depth: u32) -> Option<Box<Node>> {
    let node = || Node { weight: depth.into(), left: grow(depth - 1), right: grow(depth - 1) };
    (depth > 0).then(|| Box::new(node()))
}

fn visit(node: &mut Option<Box<Node>>) -> f64 {
    let Some(node) = node else { return 0.0 };
    node.weight += 1.0;
    node.weight + visit(&mut node.left) + visit(&mut node.right)
}

fn main() {
    let mut total = 0.0;
    for _ in 0..100 {
        let mut tree = grow(16);
        for _ in 0..4 {
            total += visit(&mut tree);
        }
    }
    println!("{total}");
}
