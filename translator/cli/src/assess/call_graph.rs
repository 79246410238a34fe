//! Draws who calls whom as SVG, with callers to the left of their callees.

use std::collections::HashMap;
use std::fmt::{self, Write};

use super::Report;
use super::html::Escaped;

const WIDTH: usize = 170;
const HEIGHT: usize = 26;
const COLUMN: usize = 250;
const ROW: usize = 36;
const LONGEST_LABEL: usize = 19;

struct Node<'a> {
    name: &'a str,
    /// The source's place in the report; `None` for a callee that is missing.
    source: Option<usize>,
    callees: Vec<usize>,
    is_called: bool,
}

fn graph(report: &Report) -> Vec<Node<'_>> {
    let node = |name, source| Node {
        name,
        source,
        callees: Vec::new(),
        is_called: false,
    };
    let sources = report.sources.iter().enumerate();
    let programs = sources.flat_map(|(place, it)| it.programs.iter().map(move |it| (place, it)));
    let mut nodes: Vec<_> = programs
        .clone()
        .map(|(place, it)| node(&it.name, Some(place)))
        .collect();
    let mut by_name: HashMap<_, _> = nodes.iter().map(|it| it.name).zip(0..).collect();
    for (caller, (_, program)) in programs.enumerate() {
        for name in &program.calls {
            let callee = *by_name.entry(name).or_insert_with(|| {
                nodes.push(node(name, None));
                nodes.len() - 1
            });
            nodes[caller].callees.push(callee);
            nodes[callee].is_called = true;
        }
    }
    nodes
}

/// The column and row of each node that calls or is called.
fn arrange(nodes: &[Node<'_>]) -> Vec<Option<(usize, usize)>> {
    // Depth first, so that a program stands near its first caller.
    let (mut rows, mut finished) = (vec![None; nodes.len()], Vec::new());
    let mut roots: Vec<_> = (0..nodes.len())
        .filter(|&it| !nodes[it].callees.is_empty())
        .collect();
    roots.sort_by_key(|&root| nodes[root].is_called);
    let mut next_row = 0;
    for root in roots {
        let mut stack = Vec::from_iter(rows[root].is_none().then_some(root));
        while let Some(&node) = stack.last() {
            let row = *rows[node].get_or_insert(next_row);
            match nodes[node].callees.iter().find(|&&it| rows[it].is_none()) {
                Some(&callee) => stack.push(callee),
                None => {
                    next_row += usize::from(row == next_row);
                    finished.extend(stack.pop());
                }
            }
        }
    }
    // In reverse order of finishing, only a call that closes a cycle leads backwards.
    let (mut columns, mut placed) = (vec![0; nodes.len()], vec![false; nodes.len()]);
    for &node in finished.iter().rev() {
        placed[node] = true;
        for &callee in nodes[node].callees.iter().filter(|&&it| !placed[it]) {
            columns[callee] = columns[callee].max(columns[node] + 1);
        }
    }
    let places = columns.into_iter().zip(rows);
    places.map(|(column, row)| Some((column, row?))).collect()
}

pub fn draw(report: &Report, page: &mut String) -> fmt::Result {
    let nodes = graph(report);
    let places = arrange(&nodes);
    let corner =
        |node: usize| places[node].map(|(column, row)| (10 + column * COLUMN, 10 + row * ROW));
    let corners = (0..nodes.len()).filter_map(corner);
    let Some((right, bottom)) = corners.reduce(|a, b| (a.0.max(b.0), a.1.max(b.1))) else {
        return page.write_str("<p>No program calls another by name.</p>\n");
    };
    writeln!(
        page,
        "<p>A red program is blocked, and a dashed one is missing. Programs that neither call nor \
         are called are left out.</p>\n\
         <div class=\"graph\"><svg role=\"img\" aria-label=\"Call graph\" width=\"{}\" height=\"{}\">\n\
         <marker id=\"arrow\" markerWidth=\"8\" markerHeight=\"8\" refX=\"8\" refY=\"4\" orient=\"auto\">\
         <path d=\"M0 0L8 4L0 8z\"/></marker>",
        right + COLUMN,
        bottom + ROW,
    )?;
    for (caller, node) in nodes.iter().enumerate() {
        for &callee in &node.callees {
            let Some(((x1, y1), (x2, y2))) = corner(caller).zip(corner(callee)) else {
                continue;
            };
            let (start, end) = ((x1 + WIDTH, y1 + HEIGHT / 2), y2 + HEIGHT / 2);
            // A call that leads backwards comes in from the right.
            let (bend, tip, end) = if x2 > x1 {
                (x2 - 40, x2, end)
            } else {
                (x2 + WIDTH + 40, x2 + WIDTH, end + 8)
            };
            writeln!(
                page,
                "<path marker-end=\"url(#arrow)\" d=\"M{} {}C{} {} {bend} {end} {tip} {end}\"/>",
                start.0,
                start.1,
                start.0 + 40,
                start.1,
            )?;
        }
    }
    for (index, node) in nodes.iter().enumerate() {
        let Some((x, y)) = corner(index) else {
            continue;
        };
        let (class, link) = match node.source {
            Some(place) if report.sources[place].translatable => ("ok", Some(place)),
            Some(place) => ("blocked", Some(place)),
            None => ("missing", None),
        };
        let link = link.map_or(String::new(), |place| format!(" href=\"#source-{place}\""));
        let mut label: String = node.name.chars().take(LONGEST_LABEL).collect();
        label.extend((label.len() < node.name.len()).then_some('…'));
        writeln!(
            page,
            "<a{link}><title>{}</title>\
             <rect class=\"{class}\" x=\"{x}\" y=\"{y}\" width=\"{WIDTH}\" height=\"{HEIGHT}\" rx=\"4\"/>\
             <text x=\"{}\" y=\"{}\">{}</text></a>",
            Escaped(node.name),
            x + 8,
            y + 17,
            Escaped(label),
        )?;
    }
    page.write_str("</svg></div>\n")
}
