//! Screens shown and answered through pipes.

use crate::prelude::*;

fn printed(input: &str, program: impl FnOnce(&System)) -> (Result<i32, Fault>, String) {
    let system = System::in_memory(input);
    system.set_variable("LINES", "3");
    system.set_variable("COLUMNS", "12");
    let ending = system.run(|| {
        program(&system);
        Ok(())
    });
    (ending, String::from_utf8(system.output()).unwrap())
}

#[test]
fn items_are_placed_after_one_another() {
    let (_, output) = printed("", |system| {
        system.show([
            screen::text("gone").at(3, 1),
            screen::origin().at(1, 3),
            screen::text("é").blank_screen(),
            screen::text("b").column_plus(2).reverse_video(),
            screen::text("-").line_plus(1).repeated_to(12),
            screen::text("far").at(i64::MAX, i64::MAX).erase_eos(),
        ]);
    });
    assert_eq!(
        output,
        "\n\ngone\n--------\n  é b\n  ----------\n--\n-------- reverse 1:5-5\n"
    );
}

#[test]
fn fields_give_text_numbers_and_a_key() {
    let (ending, output) = printed("ada\t-1.5\t01250\t<F2>\n", |system| {
        let (mut signed, mut assumed, mut kept) = (
            SignedZoned::<3, 1>::new(0),
            Zoned::<5, 2>::new(0),
            Zoned::<1>::new(7),
        );
        system.show([
            screen::input("    ").upper().secure(),
            screen::number(signed).line(2),
            screen::number(assumed.text()),
            screen::number(kept),
        ]);
        let answers = system.accept_screen();
        answers.store_number(1, &mut signed);
        answers.store_number(2, &mut assumed);
        answers.store_number(3, &mut kept);
        assert_eq!(
            (answers.text(0).to_string(), answers.status()),
            ("ADA".into(), 1002)
        );
        assert_eq!(
            [signed.value(), assumed.value(), kept.value()],
            [num!(-1.5), num!(12.5), num!(7)]
        );
        system.show([screen::input("x")]);
        system.accept_screen();
    });
    assert!(output.contains("x**\n-1.5 012507\n"), "{output}");
    assert!(ending.unwrap_err().message().contains("input ended"));
}

#[test]
fn ordinary_lines_scroll_on_the_screen() {
    let (_, output) = printed("typed\n", |system| {
        system.show([screen::text("top").at(1, 1), screen::control().at(3, 1)]);
        system.display(system.accept());
    });
    assert_eq!(output, "top\n--------\ntop\n\ntyped\ntyped\n--------\n");
}
