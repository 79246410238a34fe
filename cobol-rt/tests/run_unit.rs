//! Faults, shared storage and called programs.

use cobol_rt::prelude::*;

fn fault_of(work: impl FnOnce(&System)) -> String {
    let system = System::in_memory("");
    let result = system.run(|| {
        work(&system);
        Ok(())
    });
    result.unwrap_err().message().to_owned()
}

#[test]
fn a_bad_subscript_or_part_is_a_fault() {
    assert_eq!(
        fault_of(|_| Table::<Zoned<1>, 3>::default()[4].set(1)),
        "subscript 4 is outside the 3 occurrences"
    );
    assert_eq!(
        fault_of(|_| Text::<5>::default().part_mut(4, 3).set_text("x")),
        "reference modification (4:3) is outside the 5 bytes"
    );
}

#[test]
fn output_before_a_fault_is_kept() {
    let system = System::in_memory("");
    let result = system.run(|| -> Result<()> {
        system.display(("total ", SignedPacked::<5, 2>::new(num!(-1.5))));
        Fault::new("stop").raise()
    });
    assert!(result.is_err());
    assert_eq!(system.output(), b"total -001.50\n");
}

#[test]
fn handles_reach_the_same_bytes() {
    let system = System::in_memory("");
    let record = Shared::new(Text::<6>::new("ABCDEF"));
    let tail: Shared<Text<2>> = system.record_at(system.address_of(&record).offset(4));
    tail.borrow_mut().set("xy");
    let middle: Shared<Text<3>> = record.item(|record| record.part(3, 1).as_slice()).cast();
    assert_eq!(*middle.borrow(), "CDx");
    assert_eq!(*record.borrow(), "ABCDxy");
}

#[test]
fn a_null_wild_or_freed_pointer_is_a_fault() {
    let read = |system: &System, pointer| drop(system.record_at::<Text<1>>(pointer).borrow());
    assert!(fault_of(|system| read(system, Pointer::NULL)).contains("NULL"));
    assert!(
        fault_of(|system| read(system, system.allocate(8).offset(9)))
            .contains("not that of any storage")
    );
    let freed = fault_of(|system| {
        let pointer = system.allocate(8);
        let record = system.record_at::<Text<8>>(pointer);
        system.free(pointer);
        record.borrow_mut().set("x");
    });
    assert!(freed.contains("freed"));
}

struct Counter(Unsigned<4>);

impl Program for Counter {
    const NAME: &'static str = "COUNTER";

    fn new(_: &System) -> Self {
        Self(Unsigned::new(1))
    }
}

#[test]
fn a_program_keeps_its_state_until_it_is_cancelled() {
    let system = System::in_memory("");
    let (first, second) = (
        system.subprogram::<Counter>(),
        system.subprogram::<Counter>(),
    );
    first.enter().0 += 1;
    assert_eq!(second.enter().0, 2);
    system.cancel::<Counter>();
    assert_eq!(first.enter().0, 1);
}

#[test]
fn the_clock_can_be_pinned() {
    let system = System::in_memory("");
    system.set_variable("COB_CURRENT_DATE", "2024/02/29 13:05:09.25");
    system.display((
        system.date_yyyymmdd(),
        " ",
        system.day(),
        " ",
        system.day_of_week(),
        " ",
        system.time(),
    ));
    assert_eq!(system.output(), b"20240229 24060 4 13050925\n");
}
