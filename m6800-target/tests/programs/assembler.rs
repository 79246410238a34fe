//! What the assembler says of faulty source, and the forms that it prints.

use cobol2rs_m6800::assembler::assemble;

#[test]
fn faults_are_reported_with_their_line() {
    for (source, expected) in [
        (" NOP\n LDD #1", "line 2: `LDD` is not a 6800 instruction"),
        (" STAA #1", "line 1: STAA cannot take the operand `#1`"),
        (" LDAA -1,X", "line 1: `-1` is -1, outside 0 to 255"),
        (" JMP AWAY", "line 1: `AWAY` is not defined"),
        ("L NOP\nL NOP", "line 2: `L` is defined twice"),
        (
            " BRA *+130",
            "line 1: `*+130` is 128 bytes away, too far for a branch",
        ),
        (" FCB 1/0", "line 1: `1/0` has no value"),
        (
            " FCC /open",
            "line 1: FCC needs ASCII text between two equal delimiters",
        ),
        (" ORG $FFFF\n FDB 0", "line 2: the code runs past $FFFF"),
        (" NOP\n ORG 0\n NOP", "line 3: $0000 already holds code"),
    ] {
        assert_eq!(assemble(source).unwrap_err().to_string(), expected);
    }
}

#[test]
fn a_call_to_page_zero_is_extended() {
    let object =
        assemble(" NAM T\nLOW EQU $10\n ORG $100\nGO JSR LOW\n LDAA LOW ; direct\n END GO")
            .unwrap();
    assert_eq!(
        object.s_records(),
        "S004000054A7\nS1080100BD0010961083\nS9030100FB\n"
    );
    assert!(
        object
            .listing()
            .contains("0100 BD0010        9  GO JSR LOW\n0103 9610          3")
    );
    assert_eq!(object.symbol_table(), "$0010  LOW\n$0100  GO\n");
}
