//! A table gives the same numbers however it was saved, or else says where it is unclear.

use std::io::Cursor;

use rubout_core::table::Table;

fn read(bytes: impl Into<Vec<u8>>) -> Result<String, String> {
    let mut table = Table::new("T.CSV", Cursor::new(bytes.into())).map_err(|it| it.to_string())?;
    let numbers = std::iter::from_fn(|| table.read().transpose());
    let numbers = numbers.map(|read| read.map(|it| it.to_string()).map_err(|it| it.to_string()));
    Ok(numbers.collect::<Result<Vec<_>, _>>()?.join(" "))
}

#[test]
fn every_country_and_habit_gives_the_same_numbers() {
    let countries = [
        (",", ["1250.5", "-0.25", "1000", "12"]),
        (",", ["\"1,250.50\"", "-$0.25", "\"1,000\"", "1.2E+01"]),
        (",", ["\"1.250,50 €\"", "\"-0,25\"", "1.000", "12"]),
        (";", ["1.250,50", "-25%", "1.000", "12,000"]),
        (";", ["1\u{A0}250,5", "−0,25 €", "1\u{202F}000", "1,2E+01"]),
        (";", ["CHF 1’250.50", "(0.25)", "1'000", "+12"]),
        ("\t", ["1250,5", ",25-", "1000 kr", "12"]),
        ("\t", ["$1,250.50", "-.25", "$1,000", "12."]),
    ];
    let tops = [
        "",
        "Sales 2024\n\n",
        "Sales, Q1; 2024~~~\n~~~\n",
        "Year~2024\n",
        "2024\n",
        "# 1~2\n",
        "sep=~\n",
    ];
    let ends = ["", "\n\n", "\n~~~\n", "\n\nSource: table 7~~~\n", "\nSaved on 1 May"];
    for (separator, [a, b, c, d]) in countries {
        for (top, end) in tops.into_iter().flat_map(|top| ends.map(|end| (top, end))) {
            let body = format!(
                "item~Q1~day~Q2\n\"desk, 2\nm\"~{a}~2024-01-02~{b}\n\nA4~{c}~01.02.2024~{d}"
            );
            let text = [top, &body, end].concat().replace('~', separator);
            let wide = "\u{FEFF}"
                .encode_utf16()
                .chain(text.replace('\n', "\r\n").encode_utf16())
                .flat_map(u16::to_le_bytes)
                .collect();
            for bytes in [text.clone().into_bytes(), text.replace('\n', "\r").into(), wide] {
                assert_eq!(read(bytes).as_deref(), Ok("1250.5 -0.25 1000 12"), "{text}");
            }
        }
    }
}

#[test]
fn plain_tables_are_taken_at_their_word() {
    for (text, numbers) in [
        ("", ""),
        ("1,5\n2,5", "1 5 2 5"),
        ("1.250\n2.500", "1.25 2.5"),
        ("1,250,300\n", "1 250 300"),
        ("1, 2,\n3, 4,\n", "1 2 3 4"),
        ("1,2,a;b\n3,4,c;d\n", "1 2 3 4"),
        ("item,mass,\n,kg,\ndesk,30,\n", "30"),
        ("a,b\n $-   ,- €\n1,2", "0 0 1 2"),
        ("1,5;2,5", "1.5 2.5"),
        ("price\n1,5\n3\n", "1.5 3"),
        ("sep=;\n1,5\n2,5\n", "1.5 2.5"),
        ("x,y\n1,2\nx,y\n3,4\n", "1 2 3 4"),
        ("n\n\"12,34,567.5\"\n1.230-02\n", "1234567.5 0.0123"),
    ] {
        assert_eq!(read(text).as_deref(), Ok(numbers), "{text}");
    }
}

#[test]
fn what_is_unclear_is_named_by_line_and_column() {
    for (text, place) in [
        ("x,y\n1,2\n\n3,\n5,6", "line 4, column 2"),
        ("x,y\n1,2\n3\n", "line 3, column 2"),
        ("x,y\n1,n/a\n3,4", "line 2, column 2"),
        ("x,y\n1,2\n#N/A,#N/A\n3,4", "line 3, column 1"),
        ("x\n1\n#N/A\n3", "line 3, column 1"),
        ("item,cost\ndesk,5\nlamp,\n", "line 3, column 2"),
        ("item,cost\ndesk,#N/A\nlamp,2\n", "line 2, column 2"),
        ("item,cost\ndesk,\nchair,n/a\nlamp,2\n", "line 2, column 2"),
        ("x\nNaN\n2\n", "line 2, column 1"),
        ("a;b\n1;1.250\n", "line 2, column 2"),
        ("a,b\n1,\"1,250\"\n", "line 2, column 2"),
        ("price\n1,5\n2,5\n", "line 2, column 1"),
        ("a\n1E9999\n", "line 2, column 1"),
        ("1 2 3\n4 5 6\n", "no cell"),
    ] {
        assert!(read(text).is_err_and(|error| error.contains(place)), "{text}: {:?}", read(text));
    }
}

#[test]
fn a_table_goes_on_past_the_rows_that_settle_its_layout() {
    let rows = "a;1,5\n".repeat(5000);
    assert_eq!(read(format!("{rows}b;1.250\n")), Ok("1.5 ".repeat(5000) + "1250"));
    assert!(read(format!("{rows}7;1\n")).unwrap_err().contains("line 5001, column 1"));
    assert!(read(format!("{rows}\"{}", rows.repeat(40))).unwrap_err().contains("line 5001"));
}

#[test]
fn a_cell_may_be_long_but_a_row_has_a_limit() {
    let with_note = |length| read(format!("x,note\n1,\"{}\"\n2,b\n", "é\"\"".repeat(length)));
    assert_eq!(with_note(200_000).as_deref(), Ok("1 2"));
    assert!(with_note(300_000).unwrap_err().contains("line 2: a row is longer than 1 MiB"));
}
