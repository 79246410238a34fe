//! Every opcode's results, flags and cycles, on our processor and on MAME's.

use std::fmt::Write;

use cobol2rs_m6800::assembler::assemble;
use cobol2rs_m6800::cpu::{Bus, Cpu};
use cobol2rs_m6800::opcodes::{self, Mode, Opcode};

const VECTORS: usize = 128;
/// Writes to the log for one trial: a start mark, the stack pointer, seven registers and four bytes
/// of memory.
const WRITES: usize = 14;

/// For each case and vector, RTI loads the registers, the instruction runs, and SWI dumps them.
const DRIVER: &str = "
PORT EQU $7FF0
CASE EQU $10
VECTOR EQU $12
COUNT EQU $14
SAVED EQU $16
FRAME EQU $40
CELL EQU $47
 ORG $100
START LDX #CASES
NEWCASE STX CASE
 LDX #VECTORS
 STX VECTOR
 CLR COUNT
TRIAL LDX VECTOR
 TXS
 LDX #FRAME
COPY PULA
 STAA 0,X
 INX
 CPX #FRAME+14
 BNE COPY
 TSX
 STX VECTOR
 LDX CASE
 LDX 0,X
 BNE *+5
 JMP $E0E3
 JMP 0,X
LAUNCH STX FRAME+5
 LDS #FRAME-1
 STAA PORT
 RTI
DUMP STS SAVED
 LDAA SAVED
 STAA PORT
 LDAA SAVED+1
 STAA PORT
 LDAB #7
REGISTER PULA
 STAA PORT
 DECB
 BNE REGISTER
 LDX #CELL-2
MEMORY LDAA 0,X
 STAA PORT
 INX
 CPX #CELL+2
 BNE MEMORY
 INC COUNT
 BPL TRIAL
 LDX CASE
 INX
 INX
 BRA NEWCASE
";

/// The code that adapts a vector to `opcode`, and the instruction's operand. `T` is the instruction.
fn prepare(opcode: &Opcode) -> (String, &'static str) {
    let jumps = matches!(&*opcode.mnemonic, "JMP" | "JSR");
    let mut code = match &*opcode.mnemonic {
        "RTS" => " LDX #T+2\n STX CELL\n",
        "RTI" => " LDX #T+2\n STX CELL+5\n LDAA #$C0\n ORAA CELL\n STAA CELL\n",
        "TXS" => " LDX #$70\n STX FRAME+3\n",
        // The new stack must be in RAM: $0070 or $A070.
        "LDS" => " LDX #$70\n TST CELL\n BPL *+5\n LDX #$A070\n STX CELL\n",
        _ => "",
    }
    .to_owned();
    let (more, operand) = match opcode.mode {
        Mode::Inherent => ("", ""),
        Mode::Immediate => (" LDAA CELL\n STAA T+1\n", ",0"),
        Mode::ImmediateWord => (" LDX CELL\n STX T+1\n", ",0,0"),
        Mode::Direct => ("", ",CELL"),
        Mode::Indexed if jumps => (" LDX #T\n STX FRAME+3\n", ",3"),
        Mode::Indexed => (" LDX #CELL-200\n STX FRAME+3\n", ",200"),
        Mode::Extended if jumps => (" LDX #T+4\n STX T+1\n", ",0,0"),
        Mode::Extended => ("", ",0,CELL"),
        Mode::Relative => ("", ",1"),
    };
    code.push_str(more);
    (code, operand)
}

/// The exerciser's source, and the name of each case.
fn exerciser() -> (String, Vec<String>) {
    let mut cases = Vec::new();
    for opcode in opcodes::all()
        .iter()
        .filter(|opcode| opcode.mnemonic != "WAI")
    {
        cases.push((opcode, prepare(opcode)));
        // DAA also gets all 1,024 combinations of A, H and C.
        for part in (0..8).filter(|_| opcode.mnemonic == "DAA") {
            let (top, flags) = ((part & 1) << 7, (part >> 1 & 1) | (part >> 2) << 5);
            let code =
                format!(" LDAA COUNT\n ORAA #{top}\n STAA FRAME+2\n LDAA #{flags}\n STAA FRAME\n");
            cases.push((opcode, (code, "")));
        }
    }
    let mut source = format!("{DRIVER}CASES\n");
    for number in 0..cases.len() {
        writeln!(source, " FDB P{number}").unwrap();
    }
    source.push_str(" FDB 0\n");
    for (number, (opcode, (code, operand))) in cases.iter().enumerate() {
        let code = code
            .replace("#T", &format!("#T{number}"))
            .replace(" T+", &format!(" T{number}+"));
        let instruction = format!("T{number} FCB {}{operand}", opcode.code);
        writeln!(
            source,
            "P{number}\n{code} LDX #T{number}\n JMP LAUNCH\n{instruction}\n SWI\n SWI"
        )
        .unwrap();
    }
    source.push_str("VECTORS\n");
    let edges = [0x00, 0x01, 0x7F, 0x80, 0xFF, 0x0F];
    let mut random = fastrand::Rng::with_seed(6800);
    for number in 0..VECTORS {
        let mut vector: [u8; 14] = std::array::from_fn(|_| random.u8(..));
        if number < 72 {
            let (left, right) = (edges[number % 6], edges[number / 6 % 6]);
            vector[1..5].copy_from_slice(&[left, left, left, left]);
            vector[7..9].copy_from_slice(&[right, right]);
            if number >= 36 {
                vector[1] = right;
            }
        }
        vector[0] = 0xC0 | (vector[0] & 0x30) | ((number as u8 / 3) & 0x0F);
        writeln!(
            source,
            " FCB {}",
            vector.map(|byte| byte.to_string()).join(",")
        )
        .unwrap();
    }
    let names = cases
        .iter()
        .map(|(opcode, _)| format!("{} {:?}", opcode.mnemonic, opcode.mode));
    (source + " END START\n", names.collect())
}

struct Memory {
    bytes: Vec<u8>,
    logged: Option<u8>,
}

impl Bus for Memory {
    fn read(&mut self, address: u16) -> u8 {
        self.bytes[usize::from(address)]
    }

    fn write(&mut self, address: u16, value: u8) {
        self.bytes[usize::from(address)] = value;
        if address == 0x7FF0 {
            self.logged = Some(value);
        }
    }
}

/// The values of one trial, and the cycles from its start mark to its first result.
fn trial(writes: &[(u8, u64)]) -> (Vec<u8>, u64) {
    let mut values: Vec<u8> = writes[1..].iter().map(|write| write.0).collect();
    // The two unused bits of the condition codes are ones on the chip; MAME keeps what was loaded.
    values[2] |= 0xC0;
    (values, writes[1].1 - writes[0].1)
}

#[test]
fn every_opcode_agrees_with_mame() {
    let (source, names) = exerciser();
    let object = assemble(&source).unwrap();
    let dump = object.symbol("DUMP").unwrap();
    let Some(theirs) = crate::mame::run(&object, dump) else {
        return;
    };

    let mut bytes = [vec![0; 0x100], crate::mame::flat(&object, 0x100)].concat();
    bytes.resize(0x1_0000, 0);
    bytes[0xFFFA..0xFFFC].copy_from_slice(&dump.to_be_bytes());
    let mut memory = Memory {
        bytes,
        logged: None,
    };
    let mut cpu = Cpu::new(object.entry());
    let mut ours = Vec::new();
    while cpu.pc != 0xE0E3 {
        cpu.step(&mut memory).unwrap();
        ours.extend(memory.logged.take().map(|value| (value, cpu.cycles)));
    }

    assert_eq!(names.len(), 196 + 8);
    assert_eq!(ours.len(), names.len() * VECTORS * WRITES);
    assert_eq!(theirs.writes.len(), ours.len());
    let trials = ours
        .chunks(WRITES)
        .zip(theirs.writes.chunks(WRITES))
        .enumerate();
    let mut differences: Vec<_> = trials
        .map(|(number, (ours, theirs))| (&names[number / VECTORS], trial(ours), trial(theirs)))
        .filter(|(_, ours, theirs)| ours != theirs)
        .collect();
    differences.dedup_by_key(|difference| difference.0);
    assert!(
        differences.is_empty(),
        "ours, then MAME's: {differences:02X?}"
    );
}
