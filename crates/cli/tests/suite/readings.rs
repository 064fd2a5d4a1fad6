//! `--adc`.

use crate::support::Scratch;

const THREE: &str = "TYPE %6.02, FADC(0), FADC(0), FADC(0)";

#[test]
fn readings_come_from_a_table_or_any_text() {
    for (name, text) in [
        ("a.csv", "volts 1,volts 2\n\"1,250.50\",-2\n"),
        ("a.CSV", "sep=;\r\nKanal 1;Kanal 2\r\n1250,5;-2\r\n"),
        ("a.tsv", "1250.5\t-2\n"),
        ("a.txt", "ch1 ch2\n---\nx=1250.5V, -2E0.\n"),
    ] {
        let run = Scratch::new().write(name, text).run("focal", &["--adc", name], THREE);
        assert_eq!(run.paper, "= 1250.50=-   2.00=    0.00", "{name}: {}", run.errors);
    }
}

#[test]
fn a_bad_file_is_refused_with_its_place() {
    for (name, text, cause) in [
        ("a.csv", "a,b\n1,2\n,4\n5,6\n", "line 3"),
        ("a.txt", "1\n1.2.3\n", "a.txt:2"),
        ("a.txt", "none at all\n", "no numbers"),
    ] {
        let run = Scratch::new().write(name, text).run("focal", &["--adc", name], THREE);
        assert!(run.status == Some(2) && run.errors.contains(cause), "{run:?}");
    }
}

#[test]
fn a_file_is_read_only_as_far_as_it_is_wanted() {
    for name in ["a.csv", "a.txt"] {
        let scratch = Scratch::new();
        scratch.write(name, "7\n".repeat(20_000) + "1.2.3\n" + &"7\n".repeat(9 << 20));
        let sum = |count| {
            scratch.run(
                "focal",
                &["--adc", name],
                format!("F I=1,{count}; S S=S+FADC(0)\nT %6,S\n"),
            )
        };
        assert_eq!(sum(20_000).paper, "= 140000");
        let run = sum(20_001);
        assert!(run.status == Some(1) && run.errors.contains("20001"), "{run:?}");
    }
}

#[test]
fn doubts_about_a_table_reach_standard_error() {
    let scratch = Scratch::new();
    scratch
        .write("years.csv", "item,2023,2024\nnuts,1,2\nbolts,3,4\n")
        .write("two.csv", "volts\n1\n2\n");
    let read = "OPEN \"years.csv\" FOR INPUT AS FILE 1\nREAD FROM 1: X\n";
    for (language, arguments, keys, name) in [
        ("cal", &[][..], read, "years.csv"),
        ("focal", &["--adc", "years.csv"], THREE, "years.csv"),
        ("focal", &["--adc", "two.csv"], THREE, "two.csv"),
    ] {
        let run = scratch.run(language, arguments, keys);
        assert_eq!((run.status, run.errors.matches("warning").count()), (Some(0), 1), "{run:?}");
        assert!(run.errors.contains(name), "{run:?}");
    }
}
