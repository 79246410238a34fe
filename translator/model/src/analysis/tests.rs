//! Structured steps must visit the paragraphs that the graph itself would.

use super::flow::Exit;
use super::structure::{Label, Step, Target, structure};
use crate::program::ParagraphId;

type Graph = Vec<Vec<Option<u32>>>;

fn next_random(seed: &mut u64, below: usize) -> usize {
    *seed = seed
        .wrapping_mul(6364136223846793005)
        .wrapping_add(1442695040888963407);
    (*seed >> 33) as usize % below
}

fn steps_of(graph: &Graph) -> (Vec<Step>, Vec<Vec<ParagraphId>>) {
    structure(&[ParagraphId(0)], &mut |paragraph| {
        let edge = |to: &Option<u32>| match to.map(ParagraphId) {
            Some(to) => (Exit::GoTo(to), Target::Paragraph(to)),
            None => (Exit::End, Target::Final(Step::Return)),
        };
        graph[paragraph.index()].iter().map(edge).collect()
    })
}

enum Jump {
    Break(Label),
    Continue(Label),
    Done,
}

struct Machine {
    seed: u64,
    trace: Vec<u32>,
    selected: Option<ParagraphId>,
}

const LIMIT: usize = 60;

impl Machine {
    fn run(&mut self, steps: &[Step]) -> Jump {
        for step in steps {
            if self.trace.len() >= LIMIT {
                return Jump::Done;
            }
            match step {
                Step::Run(paragraph) => self.trace.push(paragraph.0),
                Step::Branch(paragraph, arms) => {
                    self.trace.push(paragraph.0);
                    let arm = next_random(&mut self.seed, arms.len());
                    return self.run(&arms[arm].1);
                }
                Step::Dispatch(arms) => {
                    let selected = self.selected.take();
                    return self.run(&arms.iter().find(|arm| Some(arm.0) == selected).unwrap().1);
                }
                Step::Select(paragraph) => self.selected = Some(*paragraph),
                Step::Block(label, body) => match self.run(body) {
                    Jump::Break(target) if target == *label => {}
                    other => return other,
                },
                Step::Loop(label, body) => loop {
                    match self.run(body) {
                        Jump::Continue(target) if target == *label => {}
                        other => return other,
                    }
                },
                Step::Break(label) => return Jump::Break(*label),
                Step::Continue(label) => return Jump::Continue(*label),
                Step::Return | Step::Goback | Step::Leave(_) => return Jump::Done,
            }
        }
        panic!("control fell off {steps:?}");
    }
}

fn runs_the_same(graph: &Graph) {
    let (steps, _) = steps_of(graph);
    for choices in 0..5 {
        let (mut expected, mut at, mut seed) = (Vec::new(), Some(0), choices);
        while let Some(paragraph) = at.filter(|_| expected.len() < LIMIT) {
            expected.push(paragraph);
            let edges = &graph[paragraph as usize];
            at = edges[if edges.len() > 1 {
                next_random(&mut seed, edges.len())
            } else {
                0
            }];
        }
        let mut machine = Machine {
            seed: choices,
            trace: Vec::new(),
            selected: None,
        };
        assert!(matches!(machine.run(&steps), Jump::Done), "{graph:?}");
        assert_eq!(machine.trace, expected, "{graph:?}");
    }
}

#[test]
fn random_graphs_run_the_same_once_structured() {
    let mut seed = 1;
    for _ in 0..3000 {
        let size = 1 + next_random(&mut seed, 12);
        let mut graph = Graph::new();
        for _ in 0..size {
            let count = 1 + next_random(&mut seed, 3);
            let mut edges: Vec<_> = (0..count)
                .map(|_| {
                    Some(next_random(&mut seed, size + 1) as u32).filter(|&to| to < size as u32)
                })
                .collect();
            edges.sort();
            edges.dedup();
            graph.push(edges);
        }
        runs_the_same(&graph);
    }
}

#[test]
fn only_a_cycle_with_two_entries_gets_a_dispatch_loop() {
    let nested = vec![vec![Some(1)], vec![Some(2)], vec![Some(0), Some(1), None]];
    assert!(steps_of(&nested).1.is_empty());
    let two_entries = vec![
        vec![Some(1), Some(2)],
        vec![Some(2)],
        vec![Some(1), Some(3)],
        vec![None],
    ];
    assert_eq!(steps_of(&two_entries).1, [[ParagraphId(1), ParagraphId(2)]]);
}

#[test]
fn jumps_that_would_nest_too_deep_get_one_dispatch_loop() {
    let ladder = |size: u32| -> Graph {
        let to = |node: u32| (node < size).then_some(node);
        (0..size)
            .map(|node| vec![to(node + 2), to(node + 1)])
            .collect()
    };
    assert!(steps_of(&ladder(100)).1.is_empty());
    assert_eq!(steps_of(&ladder(1000)).1[0].len(), 1000);
    runs_the_same(&ladder(1000));
}
