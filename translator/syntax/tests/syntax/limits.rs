//! A source past a limit gets one diagnostic, and one just within it gets none.

use cobol2rs_syntax::{CopyRequest, Copybook, Dialect, Loader, NotFound};

use crate::{messages, program, read};

#[track_caller]
fn assert_refused(messages: &str, limit: &str) {
    assert!(
        messages.starts_with(&format!("error: more than {limit}")),
        "{:.300}",
        messages
    );
    assert_eq!(messages.matches("error: ").count(), 1);
}

#[test]
fn nesting() {
    let thread = std::thread::Builder::new().stack_size(8 << 20);
    thread.spawn(check_nesting).unwrap().join().unwrap();
}

fn check_nesting() {
    type Source = fn(usize) -> String;
    let cases: [(usize, &str, Source); 6] = [
        (1000, "1000 levels of statements", |depth| {
            "IF A\n".repeat(depth - 1) + "EXIT."
        }),
        (100, "100 levels of parentheses", |depth| {
            format!("COMPUTE A = {}1{}.", "(".repeat(depth), ")".repeat(depth))
        }),
        (32, "32 levels of operands", |depth| {
            format!("DISPLAY {}1{}.", "T(".repeat(depth), ")".repeat(depth))
        }),
        (1000, "1000 operators", |count| {
            format!("COMPUTE A = 1{}.", "\n + 1".repeat(count))
        }),
        (100, "100 levels of programs", |depth| {
            "PROGRAM-ID. P.\n".repeat(depth) + &"END PROGRAM P.\n".repeat(depth + 1)
        }),
        (38, "38 digits", |count| {
            format!("DISPLAY {}.", "9".repeat(count))
        }),
    ];
    for (limit, message, source) in cases {
        assert_eq!(messages(program("", &source(limit))), "");
        assert_refused(&messages(program("", &source(limit + 1))), message);
        assert_refused(&messages(program("", &source(limit * 30))), "");
    }
}

/// Copybook `n` copies copybook `n + 1` so many times, down to a depth.
struct Chain {
    depth: usize,
    copies: usize,
    phrase: &'static str,
}

impl Loader for Chain {
    fn load(&mut self, request: CopyRequest<'_>) -> Result<Copybook, NotFound> {
        let level: usize = request.name.parse().unwrap();
        let copy = format!("COPY {} {}.\n", level + 1, self.phrase);
        let text = if level < self.depth {
            copy.repeat(self.copies)
        } else {
            "EXIT.".to_owned()
        };
        Ok(Copybook {
            name: request.name.to_owned(),
            bytes: text.into(),
        })
    }
}

#[test]
fn copying() {
    let copy = |depth, copies, phrase| {
        read(
            program("", "COPY 1."),
            Dialect::Gnu,
            &mut Chain {
                depth,
                copies,
                phrase,
            },
        )
        .1
    };
    assert_eq!(copy(50, 1, ""), "");
    assert_refused(&copy(51, 1, ""), "50 levels of copybooks");
    assert_refused(&copy(40, 2, ""), "20000 COPY statements");
    assert_refused(
        &copy(
            40,
            1,
            "REPLACING EXIT BY ==EXIT EXIT EXIT EXIT EXIT EXIT EXIT EXIT==",
        ),
        "2000000 words",
    );
}

#[test]
fn sizes() {
    assert_refused(&messages(vec![b' '; (32 << 20) + 1]), "33554432 bytes");
    assert_refused(
        &messages(program("", &format!("DISPLAY{}.", "\nA".repeat(100_001)))),
        "100000 words",
    );
    let string = format!(
        "STRING{} DELIMITED '{}' INTO B.",
        "\nA".repeat(1000),
        "x".repeat(1 << 20)
    );
    assert_refused(&messages(program("", &string)), "268435456 bytes");
    let long = format!(
        "REPLACE ==A== BY =='{}'==.\n{}",
        "x".repeat(1 << 20),
        "DISPLAY A\n".repeat(200)
    );
    assert_refused(&messages(program("", &long)), "134217728 bytes");
}

#[test]
fn errors_stop_at_five_hundred() {
    let messages = messages(program("", &"MOVE.\n".repeat(2000)));
    assert_eq!(messages.matches("error: ").count(), 501);
    assert!(messages.contains("too many problems"));
}
