//! What lowering leaves out because nothing can observe it.

use cobol2rs_model::{CallTarget, Dialect, Repeat, StatementKind, each_statement};

use crate::{lowered, program};

fn statements(source: &str) -> Vec<StatementKind> {
    let (lowered, _) = lowered(Dialect::Gnu, source);
    assert_eq!(lowered.diagnostics, []);
    let mut kinds = Vec::new();
    for paragraph in &lowered.program.paragraphs {
        each_statement(&paragraph.body, &mut |statement| {
            kinds.push(statement.kind.clone())
        });
    }
    kinds
}

#[test]
fn an_inner_counter_is_reset_only_if_that_can_be_seen() {
    let resets = |afterwards: &str| {
        let nest = " PERFORM VARYING I FROM 1 BY 1 UNTIL I > 2 AFTER J FROM 1 BY 1 UNTIL J > 2 DISPLAY J END-PERFORM";
        let source = program(
            " 01 I PIC 9. 01 G. 05 J PIC 9.",
            &format!("{nest} {afterwards}."),
        );
        statements(&source).iter().any(|kind| match kind {
            StatementKind::Loop(it) => {
                matches!(&it.repeat, Repeat::Varying { after_step, .. } if !after_step.is_empty())
            }
            _ => false,
        })
    };
    assert!(!resets("DISPLAY I"));
    assert!(resets("DISPLAY J"));
    assert!(resets("DISPLAY G"));
    assert!(resets("ADD 1 TO J ON SIZE ERROR DISPLAY I"));
}

#[test]
fn a_call_by_identifier_keeps_the_programs_that_it_can_name() {
    let candidates = |before: &str| {
        let callees = ["A", "B", "C"]
            .map(|name| format!("PROGRAM-ID. {name}. END PROGRAM {name}.\n"))
            .concat();
        let caller = program(
            " 01 G. 05 WHICH PIC X(4) VALUE 'A'.",
            &format!(" {before} CALL WHICH."),
        );
        let kinds = statements(&format!("{caller}\nEND PROGRAM SAMPLE.\n{callees}"));
        kinds.iter().find_map(|kind| match kind {
            StatementKind::Call(call) => match &call.target {
                CallTarget::Dynamic { candidates, .. } => Some(candidates.len()),
                _ => None,
            },
            _ => None,
        })
    };
    assert_eq!(candidates(""), Some(1));
    assert_eq!(candidates("MOVE 'B' TO WHICH"), Some(2));
    assert_eq!(candidates("MOVE 'B' TO G"), Some(3));
    assert_eq!(candidates("ACCEPT WHICH"), Some(3));
}

#[test]
fn next_sentence_at_the_end_of_a_sentence_leaves_nothing() {
    let has_jump = |sentence: &str| {
        let kinds = statements(&program(" 01 N PIC 9.", sentence));
        kinds.iter().any(|kind| {
            matches!(
                kind,
                StatementKind::NextSentence | StatementKind::Sentence(_)
            )
        })
    };
    assert!(!has_jump(" IF N = 1 NEXT SENTENCE ELSE DISPLAY N."));
    assert!(has_jump(" IF N = 1 NEXT SENTENCE END-IF DISPLAY N."));
}
