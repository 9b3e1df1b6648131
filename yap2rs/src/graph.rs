//! Directed graphs, given as the targets of the edges from each node.

/// Numbers the strongly connected components that contain a cycle, by an iterative form of Tarjan's
/// algorithm.
pub fn cycles(edges: &[Vec<usize>]) -> Vec<Option<usize>> {
    let count = edges.len();
    let mut cycles = vec![None; count];
    // The low-link of each node: zero before it is visited, and `usize::MAX` once its component
    // is known.
    let mut low = vec![0; count];
    let mut stack = Vec::new();
    for start in 0..count {
        let mut path = vec![(start, 0, 0)];
        while let Some((node, next, mut position)) = path.pop() {
            if next == 0 {
                if low[node] != 0 {
                    continue;
                }
                stack.push(node);
                (position, low[node]) = (stack.len(), stack.len());
            }
            let targets = &edges[node];
            if let Some(target) = targets.get(next) {
                path.extend([(node, next + 1, position), (*target, 0, 0)]);
                continue;
            }
            low[node] = targets.iter().fold(position, |least, target| least.min(low[*target]));
            if low[node] == position {
                let group = stack.split_off(position - 1);
                let is_cycle = group.len() > 1 || targets.contains(&node);
                for member in group {
                    (low[member], cycles[member]) = (usize::MAX, is_cycle.then_some(node));
                }
            }
        }
    }
    cycles
}
