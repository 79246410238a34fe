//! Turns a graph of paragraphs into nested blocks and loops.
//!
//! This follows Ramsey's "Beyond Relooper" (2022). A node that only one edge enters is written
//! where that edge leaves. A node that several enter is written after a block that its dominator
//! opens, and is reached by breaking out of that block. A back edge continues a loop. Unlike in
//! the paper, what follows a loop is written after it, not inside it.
//!
//! That works only if every cycle has one entry. A cycle with several first gets a dispatcher: a
//! new node that all edges to those entries pass through, each naming the entry it meant.
//! Where blocks would nest deeper than rustc can follow, one dispatcher serves the whole graph.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::flow::Exit;
use super::graph::{cycles, dominators, predecessors, reverse_postorder};
use crate::program::ParagraphId;

/// The most blocks and loops that stand inside one another.
const DEEPEST_NESTING: usize = 200;

/// Names a block by the paragraph after it, or a loop by its first paragraph.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Label {
    pub paragraph: ParagraphId,
    /// The block leads to, or the loop starts with, the dispatcher whose first entry that is.
    pub dispatch: bool,
    pub is_loop: bool,
}

/// One step of running a range of paragraphs.
#[derive(Debug, Clone, PartialEq)]
pub enum Step {
    /// Runs a paragraph that can end in at most one way.
    Run(ParagraphId),
    /// Runs a paragraph, then the steps for the way it ended.
    Branch(ParagraphId, Vec<(Exit, Vec<Step>)>),
    /// Runs the steps for the paragraph that the caller starts at, or that `Select` named.
    Dispatch(Vec<(ParagraphId, Vec<Step>)>),
    Select(ParagraphId),
    Block(Label, Vec<Step>),
    Loop(Label, Vec<Step>),
    Break(Label),
    Continue(Label),
    /// The range is done.
    Return,
    /// Control falls off the end of the program while a PERFORM is active.
    Goback,
    /// Abandons every active PERFORM and goes on from this paragraph.
    Leave(ParagraphId),
}

/// Calls `each` with every step, nested ones too.
pub fn each_step<'a>(steps: &'a [Step], each: &mut dyn FnMut(&'a Step)) {
    for step in steps {
        each(step);
        match step {
            Step::Branch(_, arms) => arms.iter().for_each(|arm| each_step(&arm.1, each)),
            Step::Dispatch(arms) => arms.iter().for_each(|arm| each_step(&arm.1, each)),
            Step::Block(_, body) | Step::Loop(_, body) => each_step(body, each),
            _ => {}
        }
    }
}

/// Where an edge leads.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Target {
    Paragraph(ParagraphId),
    Final(Step),
}

#[derive(Clone)]
enum Link {
    Node(usize),
    /// To a dispatcher, meaning this paragraph.
    Select(ParagraphId, usize),
    Final(Step),
}

struct Node {
    paragraph: ParagraphId,
    dispatch: bool,
    links: Vec<(Exit, Link)>,
}

impl Link {
    fn node(&self) -> Option<usize> {
        match *self {
            Self::Node(node) | Self::Select(_, node) => Some(node),
            Self::Final(_) => None,
        }
    }
}

/// The steps that run a region from any of `starts`, and the paragraphs of each cycle that needed
/// a dispatcher.
pub(super) fn structure(
    starts: &[ParagraphId],
    edges: &mut dyn FnMut(ParagraphId) -> Vec<(Exit, Target)>,
) -> (Vec<Step>, Vec<Vec<ParagraphId>>) {
    let mut graph = Graph::new(nodes(starts, edges));
    let all: Vec<_> = (0..graph.nodes.len()).collect();
    graph.find_loops(&all, false);
    let mut steps = Writer::new(&graph).steps();
    if is_deeper(&steps, DEEPEST_NESTING) {
        graph = Graph::new(nodes(starts, edges));
        let dispatcher = graph.add_dispatcher(&all[1..]);
        graph.note_dispatched(&all[1..]);
        graph.loops.push((dispatcher, all[1..].to_vec()));
        steps = Writer::new(&graph).steps();
    }
    (steps, graph.dispatched)
}

/// A node for each paragraph in reach, after node 0, which chooses among the starts.
fn nodes(
    starts: &[ParagraphId],
    edges: &mut dyn FnMut(ParagraphId) -> Vec<(Exit, Target)>,
) -> Vec<Node> {
    let mut nodes = vec![Node {
        paragraph: starts[0],
        dispatch: true,
        links: Vec::new(),
    }];
    let mut numbers = HashMap::default();
    let mut done = 0;
    while done < nodes.len() {
        let targets = match done {
            0 => starts
                .iter()
                .map(|&start| (Exit::GoTo(start), Target::Paragraph(start)))
                .collect(),
            _ => edges(nodes[done].paragraph),
        };
        for (exit, target) in targets {
            let link = match target {
                Target::Final(step) => Link::Final(step),
                Target::Paragraph(paragraph) => {
                    Link::Node(*numbers.entry(paragraph).or_insert_with(|| {
                        nodes.push(Node {
                            paragraph,
                            dispatch: false,
                            links: Vec::new(),
                        });
                        nodes.len() - 1
                    }))
                }
            };
            nodes[done].links.push((exit, link));
        }
        done += 1;
    }
    nodes
}

/// Whether blocks and loops nest more than `limit` deep.
fn is_deeper(steps: &[Step], limit: usize) -> bool {
    steps.iter().any(|step| match step {
        Step::Block(_, body) | Step::Loop(_, body) => limit == 0 || is_deeper(body, limit - 1),
        Step::Branch(_, arms) => arms.iter().any(|arm| is_deeper(&arm.1, limit)),
        Step::Dispatch(arms) => arms.iter().any(|arm| is_deeper(&arm.1, limit)),
        _ => false,
    })
}

struct Graph {
    nodes: Vec<Node>,
    /// Each loop's header and other members, outer loops first.
    loops: Vec<(usize, Vec<usize>)>,
    dispatched: Vec<Vec<ParagraphId>>,
    /// How many edges enter each node.
    entering: Vec<usize>,
}

impl Graph {
    fn new(nodes: Vec<Node>) -> Self {
        let mut graph = Self {
            nodes,
            loops: Vec::new(),
            dispatched: Vec::new(),
            entering: Vec::new(),
        };
        graph.count_edges();
        graph
    }

    fn count_edges(&mut self) {
        let mut entering = vec![0; self.nodes.len()];
        (0..self.nodes.len())
            .flat_map(|node| self.successors(node))
            .for_each(|next| entering[next] += 1);
        self.entering = entering;
    }

    /// The nodes of a sorted cycle that an edge enters from outside it.
    fn entries(&self, cycle: &[usize]) -> Vec<usize> {
        let mut from_inside = vec![0; cycle.len()];
        for next in cycle.iter().flat_map(|&node| self.successors(node)) {
            if let Ok(place) = cycle.binary_search(&next) {
                from_inside[place] += 1;
            }
        }
        let entries = cycle
            .iter()
            .zip(from_inside)
            .filter(|&(&node, count)| self.entering[node] > count);
        let mut entries: Vec<_> = entries.map(|(&node, _)| node).collect();
        entries.sort_by_key(|&entry| self.nodes[entry].paragraph);
        entries
    }

    fn note_dispatched(&mut self, nodes: &[usize]) {
        let mut paragraphs: Vec<_> = nodes.iter().map(|&it| self.nodes[it].paragraph).collect();
        paragraphs.sort_unstable();
        self.dispatched.push(paragraphs);
    }

    fn successors(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        self.nodes[node]
            .links
            .iter()
            .filter_map(|(_, link)| link.node())
    }

    /// Finds the loops among `members`, giving each a single entry.
    fn find_loops(&mut self, members: &[usize], within_dispatch: bool) {
        let places: HashMap<_, _> = members
            .iter()
            .enumerate()
            .map(|(place, &node)| (node, place))
            .collect();
        let inner = |node| {
            self.successors(node)
                .filter_map(|next| places.get(&next).copied())
                .collect()
        };
        let successors: Vec<Vec<usize>> = members.iter().map(|&node| inner(node)).collect();
        for cycle in cycles(&successors) {
            let mut cycle: Vec<_> = cycle.into_iter().map(|place| members[place]).collect();
            let entries = self.entries(&cycle);
            let header = if let [entry] = entries[..] {
                entry
            } else {
                self.add_dispatcher(&entries)
            };
            if entries.len() > 1 && !within_dispatch {
                self.note_dispatched(&cycle);
            }
            cycle.retain(|&node| node != header);
            let (place, known) = (self.loops.len(), self.nodes.len());
            self.loops.push((header, Vec::new()));
            self.find_loops(&cycle, within_dispatch || entries.len() > 1);
            cycle.extend(known..self.nodes.len());
            self.loops[place].1 = cycle;
        }
    }

    fn add_dispatcher(&mut self, entries: &[usize]) -> usize {
        let dispatcher = self.nodes.len();
        let paragraphs: Vec<_> = entries
            .iter()
            .map(|&entry| self.nodes[entry].paragraph)
            .collect();
        let meant: HashMap<_, _> = entries.iter().zip(&paragraphs).collect();
        for (_, link) in self.nodes.iter_mut().flat_map(|node| &mut node.links) {
            if let Link::Node(node) = *link
                && let Some(&&paragraph) = meant.get(&node)
            {
                *link = Link::Select(paragraph, dispatcher);
            }
        }
        let links = paragraphs
            .iter()
            .zip(entries)
            .map(|(&paragraph, &entry)| (Exit::GoTo(paragraph), Link::Node(entry)))
            .collect();
        self.nodes.push(Node {
            paragraph: paragraphs[0],
            dispatch: true,
            links,
        });
        self.count_edges();
        dispatcher
    }
}

struct Writer<'a> {
    nodes: &'a [Node],
    rank: Vec<usize>,
    is_header: Vec<bool>,
    /// Reached by a break, and not written where an edge leaves.
    is_follower: Vec<bool>,
    /// The followers written after each node, and after each header's whole loop, in order.
    after_node: Vec<Vec<usize>>,
    after_loop: Vec<Vec<usize>>,
}

impl<'a> Writer<'a> {
    fn new(graph: &'a Graph) -> Self {
        let count = graph.nodes.len();
        let mut successors: Vec<Vec<usize>> = (0..count)
            .map(|node| graph.successors(node).collect())
            .collect();
        // Keeps to source order where the edges allow it.
        successors
            .iter_mut()
            .for_each(|targets| targets.sort_by_key(|&target| graph.nodes[target].paragraph));
        let order = reverse_postorder(&successors, 0);
        let mut rank = vec![0; count];
        order
            .iter()
            .enumerate()
            .for_each(|(place, &node)| rank[node] = place);
        let mut predecessors = predecessors(&successors);
        // Taking the latest first keeps a long chain of jumps to one place from being quadratic.
        predecessors
            .iter_mut()
            .for_each(|sources| sources.sort_by_key(|&from| Reverse(rank[from])));
        let dominator = dominators(&predecessors, &order, &rank);

        // The headers of the loops around each node, outermost first.
        let mut around = vec![Vec::new(); count];
        let mut is_header = vec![false; count];
        for (header, members) in &graph.loops {
            is_header[*header] = true;
            members
                .iter()
                .chain([header])
                .for_each(|&member| around[member].push(*header));
        }
        let (mut after_node, mut after_loop) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let mut is_follower = vec![false; count];
        for &node in &order[1..] {
            let parent = dominator[node];
            if let Some(&left) = around[parent]
                .iter()
                .find(|header| !around[node].contains(header))
            {
                after_loop[left].push(node);
            } else if predecessors[node]
                .iter()
                .filter(|&&from| rank[from] < rank[node])
                .count()
                > 1
            {
                after_node[parent].push(node);
            } else {
                continue;
            }
            is_follower[node] = true;
        }
        Self {
            nodes: &graph.nodes,
            rank,
            is_header,
            is_follower,
            after_node,
            after_loop,
        }
    }

    fn steps(&self) -> Vec<Step> {
        let mut steps = Vec::new();
        self.tree(0, &mut steps);
        steps
    }

    fn label(&self, node: usize, is_loop: bool) -> Label {
        Label {
            paragraph: self.nodes[node].paragraph,
            dispatch: self.nodes[node].dispatch,
            is_loop,
        }
    }

    /// Writes the node and all that it dominates. Whatever comes last is left to the next turn,
    /// so that a long program needs no deep recursion.
    fn tree(&self, node: usize, out: &mut Vec<Step>) {
        let mut next = Some(node);
        while let Some(node) = next {
            next = if self.is_header[node] {
                let mut body = Vec::new();
                if let Some(last) = self.with_followers(node, &mut body) {
                    self.tree(last, &mut body);
                }
                self.followers(
                    vec![Step::Loop(self.label(node, true), body)],
                    &self.after_loop[node],
                    out,
                )
            } else {
                self.with_followers(node, out)
            };
        }
    }

    fn with_followers(&self, node: usize, out: &mut Vec<Step>) -> Option<usize> {
        if self.after_node[node].is_empty() {
            return self.node(node, out);
        }
        let mut first = Vec::new();
        if let Some(next) = self.node(node, &mut first) {
            self.tree(next, &mut first);
        }
        self.followers(first, &self.after_node[node], out)
    }

    /// Writes `inner` and every follower but the last, which it returns.
    fn followers(
        &self,
        mut inner: Vec<Step>,
        followers: &[usize],
        out: &mut Vec<Step>,
    ) -> Option<usize> {
        for (place, &follower) in followers.iter().enumerate() {
            inner = vec![Step::Block(self.label(follower, false), inner)];
            if place + 1 < followers.len() {
                self.tree(follower, &mut inner);
            }
        }
        out.append(&mut inner);
        followers.last().copied()
    }

    /// Writes the node alone, and returns the node to write straight after it.
    fn node(&self, number: usize, out: &mut Vec<Step>) -> Option<usize> {
        let node = &self.nodes[number];
        if node.links.len() <= 1 {
            if !node.dispatch {
                out.push(Step::Run(node.paragraph));
            }
            return self.link(number, &node.links.first()?.1, out);
        }
        let arms = node.links.iter().map(|(exit, link)| {
            let mut steps = Vec::new();
            if let Some(next) = self.link(number, link, &mut steps) {
                self.tree(next, &mut steps);
            }
            (*exit, steps)
        });
        out.push(match node.dispatch {
            true => Step::Dispatch(
                arms.filter_map(|(exit, steps)| Some((exit.target()?, steps)))
                    .collect(),
            ),
            false => Step::Branch(node.paragraph, arms.collect()),
        });
        None
    }

    fn link(&self, from: usize, link: &Link, out: &mut Vec<Step>) -> Option<usize> {
        match link {
            Link::Final(step) => out.push(step.clone()),
            Link::Select(paragraph, _) => out.push(Step::Select(*paragraph)),
            Link::Node(_) => {}
        }
        let to = link.node()?;
        if self.rank[to] <= self.rank[from] {
            out.push(Step::Continue(self.label(to, true)));
        } else if self.is_follower[to] {
            out.push(Step::Break(self.label(to, false)));
        } else {
            return Some(to);
        }
        None
    }
}
