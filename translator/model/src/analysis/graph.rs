//! Algorithms on a directed graph whose nodes are numbered from 0.

/// The nodes reachable from `root`, each before its successors except along back edges. Of a
/// node's successors, the first comes first where the graph leaves a choice.
pub fn reverse_postorder(successors: &[Vec<usize>], root: usize) -> Vec<usize> {
    let mut seen = vec![false; successors.len()];
    let mut order = Vec::new();
    postorder(successors, root, &mut seen, &mut order);
    order.reverse();
    order
}

fn postorder(successors: &[Vec<usize>], root: usize, seen: &mut [bool], order: &mut Vec<usize>) {
    if std::mem::replace(&mut seen[root], true) {
        return;
    }
    let mut stack = vec![(root, successors[root].iter().rev())];
    while let Some((node, rest)) = stack.last_mut() {
        match rest.find(|&&next| !seen[next]) {
            Some(&next) => {
                seen[next] = true;
                stack.push((next, successors[next].iter().rev()));
            }
            None => {
                order.push(*node);
                stack.pop();
            }
        }
    }
}

pub fn predecessors(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    for (node, targets) in successors.iter().enumerate() {
        targets
            .iter()
            .for_each(|&target| predecessors[target].push(node));
    }
    predecessors
}

/// The strongly connected components that hold a cycle (Kosaraju's algorithm).
pub fn cycles(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let (mut seen, mut order) = (vec![false; successors.len()], Vec::new());
    (0..successors.len()).for_each(|node| postorder(successors, node, &mut seen, &mut order));
    let reversed = predecessors(successors);
    seen.fill(false);
    let mut components = Vec::new();
    for &node in order.iter().rev() {
        let mut component = Vec::new();
        postorder(&reversed, node, &mut seen, &mut component);
        if component.len() > 1 || (component.len() == 1 && successors[node].contains(&node)) {
            component.sort_unstable();
            components.push(component);
        }
    }
    components
}

/// Each node's immediate dominator (Cooper, Harvey and Kennedy). `rank` is a node's place in
/// `order`, a reverse postorder of the whole graph.
pub fn dominators(predecessors: &[Vec<usize>], order: &[usize], rank: &[usize]) -> Vec<usize> {
    const UNKNOWN: usize = usize::MAX;
    let mut parent = vec![UNKNOWN; predecessors.len()];
    parent[order[0]] = order[0];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &node in &order[1..] {
            let known = predecessors[node]
                .iter()
                .copied()
                .filter(|&from| parent[from] != UNKNOWN);
            let common = known.reduce(|mut left, mut right| {
                while left != right {
                    if rank[left] > rank[right] {
                        left = parent[left]
                    } else {
                        right = parent[right]
                    }
                }
                left
            });
            let common = common.unwrap_or(UNKNOWN);
            changed |= std::mem::replace(&mut parent[node], common) != common;
        }
    }
    parent
}
