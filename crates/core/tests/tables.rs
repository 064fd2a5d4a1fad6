//! A table gives the same numbers however it was saved, or else says where it is unclear.

use std::io::Cursor;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use rubout::{Console, Files, Language, MemoryFiles, Readings, Session};

/// The numbers of a file or else its error, and its warnings.
fn read_file(name: &str, bytes: impl Into<Vec<u8>>) -> (Result<String, String>, Vec<String>) {
    let mut readings = match Readings::new(name, Cursor::new(bytes.into())) {
        Ok(readings) => readings,
        Err(error) => return (Err(error.to_string()), Vec::new()),
    };
    let numbers = std::iter::from_fn(|| readings.read().transpose());
    let numbers: Result<Vec<_>, _> = numbers.map(|read| read.map(|it| it.to_string())).collect();
    (numbers.map(|it| it.join(" ")).map_err(|it| it.to_string()), readings.take_warnings())
}

fn read(bytes: impl Into<Vec<u8>>) -> Result<String, String> {
    read_file("T.CSV", bytes).0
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
        assert_eq!(read_file("t.csv", text), (Ok(numbers.to_owned()), vec![]), "{text}");
    }
}

#[test]
fn titles_headings_labels_and_notes_go_unmentioned() {
    for text in [
        "Sales 2024\n\nitem,Q1\nnuts,1\nbolts,2\n",
        "Sales, first quarter\n\nitem,Q1\nnuts,1\n,\nbolts,2\n\nSource: table 7\n",
        "2024 sales\nitem,Q1\nnuts,1\nbolts,2\nNote: in tons\n",
        "# Logged 2024-01-02\ntime,volts\n,V\n12:30,1\n# restarted\n1 pm,2\n",
        "day,n\n2024-01-02,1\n03.01.2024,2\n",
        "day,n\n1/2/2024,1\n3 May,2\n",
        "#,name,n\n#1,12 High Street,1\n#2,2nd,2\n",
        "item, n\n \"nuts, big\", \"1\"\n12\" pipe, \"2\"\n",
        "note,n\n\"two\nlines\",1\n\"ends\n\",2",
        "n,note\n1,a\n2,\"ends\n\"",
        "n,note\r\r\n1,a\r\r\n2,b\r\r\n\x1A3,c",
        "n,note\r1,a\n2,b\n",
    ] {
        assert_eq!(read_file("t.csv", text), (Ok("1 2".to_owned()), vec![]), "{text}");
    }
}

#[test]
fn whatever_might_have_been_otherwise_is_mentioned() {
    for (text, numbers, warning) in [
        ("item,2023,2024\nnuts,1,2\n", "1 2", "line 1: this row is taken for a title"),
        ("Sales\n2020,2015\n1,2\n", "1 2", "line 2: this row is taken for a title"),
        ("Year,2024\nitem,a,b\nnuts,1,2\n", "1 2", "line 1: this row is taken for a title"),
        ("rent,2000\nfood,300\n", "2000 300", "line 1: this row is read as data"),
        (",1,2\nA,3,4\n", "1 2 3 4", "line 1: this row is read as data"),
        ("sample,lead\nA,<0.5\nB,1.2\n", "1.2", "line 2: this row is taken for a title"),
        ("A,<0.5\nB,1.2\n", "1.2", "line 1: this row is taken for a title"),
        ("sample,lead\nA,pending\nB,1.2\n", "1.2", "line 2: this row is taken for a title"),
        ("sample,lead\nA\nB,1.2\n", "1.2", "line 2: this row is taken for a title"),
        ("sample,lead\nA,1\nB\nC,3\n", "1 3", "line 3: this row has no numbers"),
        ("sample,lead\nA,1\n\nB,\nC,3\n", "1 3", "line 4: this row has no numbers"),
        ("sample,lead\nA,1\nB\n", "1", "line 3: this row has no numbers"),
        ("x\n1\n\n3\n", "1 3", "line 3: this blank line"),
        ("item,n\nnuts,1\nbolts,2\nTOTAL:,3\n", "1 2", "line 4: this row, \"TOTAL:\""),
        ("год;n\n1990;1\nИтого;1\n", "1990 1", "line 3: this row, \"Итого\""),
        ("item,n\nnuts,1\nTotal sales,1\n", "1 1", "line 3: this row is read as data"),
        ("item,n\nnuts,1\nbolts,4\n,5\n", "1 4 5", "line 4: this row is read as data"),
        ("a,n\nb,1\nc,4\nd,2\nyhteensä,7\n", "1 4 2 7", "line 5: this row is read as data"),
        ("a,n\nsales,1\n# of units,5\n", "1 5", "line 3: this row is read as data"),
        ("x,y\n1,2\n# 3,4\n5,6\n", "1 2 5 6", "line 3: this row is taken for a comment"),
        ("n,mass\n1,12 kg\n2,7 kg\n", "1 2", "line 2: column 2 is passed over"),
        ("n,cost\n1,ZAR 3.50\n", "1", "line 2: column 2 is passed over"),
        ("n,mass\n1,1.5±0.1\n2,2.5 ± 0.2\n", "1 2", "line 2: column 2 is passed over"),
        ("item,n\n\"nuts,1\n\"bolts,2\npins,3\n", "2 3", "line 2: a quote in this row"),
        ("item,cost\ndesk,1,250.50\n", "1 250.5", "line 2: this row has more cells"),
        ("n,item\n1,\"nuts\n2,bolts\n3,\"pins\n", "1", "line 2: a quote in this row"),
    ] {
        let (read, warnings) = read_file("t.csv", text);
        assert_eq!(read.as_deref(), Ok(numbers), "{text}");
        assert!(matches!(&warnings[..], [only] if only.contains(warning)), "{text}: {warnings:?}");
    }
}

#[test]
fn a_txt_is_a_table_only_if_it_has_cells_between_tabs() {
    for (text, numbers) in [
        ("Zeit 1\tWert\r\n0\t1,5\r\n1\t2,25\r\n", "0 1.5 1 2.25"),
        ("0\t1,5\n", "0 1.5"),
        ("desk 2\t\"1,250.50\"\n", "1250.5"),
        ("1\t2\t3\n4\t5\t6\n7\n", "1 2 3 4 5 6 7"),
        ("\t1\n\t2\t3\n", "1 2 3"),
        ("1\t2\n3 4\n5\t6\n", "1 2 3 4 5 6"),
        ("1\t\t2\n10\t20\n", "1 2 10 20"),
        ("item\t\tn\nnuts\t\t1\nlong bolts\t2\n", "1 2"),
        ("1 250\t2\n3 500\t4\n", "1250 2 3500 4"),
        ("x=1\ty=2\n", "1 2"),
        ("1,5\n", "1 5"),
    ] {
        assert_eq!(read_file("t.txt", text), (Ok(numbers.to_owned()), vec![]), "{text}");
    }
}

#[test]
fn a_binary_file_is_named_for_what_it_is() {
    for name in ["t.csv", "t.dat"] {
        let (read, _) = read_file(name, b"PK\x03\x04 1 2 [Content_Types].xml");
        assert!(read.is_err_and(|error| error.contains("a spreadsheet's")));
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
        ("n,item\n1,nuts\n2,\"big\n3,pins\n", "line 3: a quote in this row is never closed"),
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

#[test]
fn a_program_is_told_once_of_each_doubt() {
    const TABLE: &[u8] = b"item,2023,2024\r\r\nnuts,1,2\r\r\n";
    let run = |mut session: Session, program: &str| {
        session.set_console(Console::Answers);
        session.load("program", program).unwrap();
        session.start();
        session.finish().unwrap();
        let warnings = session.take_warnings();
        (session.take_paper(), Vec::from_iter(warnings.iter().map(|it| it.to_string())))
    };

    let (mut cal, mut files) = (Language::Cal.session(), MemoryFiles::default());
    files.replace("t.csv", TABLE).unwrap();
    cal.set_files(files);
    let steps = "1.1 OPEN \"t.csv\" FOR INPUT AS FILE 1\n1.2 READ FROM 1: X\n1.3 TYPE X\n";
    let (paper, warnings) = run(cal, &format!("{steps}DO PART 1 FOR I = 1, 2\n"));
    assert_eq!(paper, "X = 1\nX = 1\n");
    assert!(matches!(&warnings[..], [only] if only.contains("t.csv, line 1")), "{warnings:?}");

    let (mut focal, mut readings) =
        (Language::Focal.session(), Readings::new("t.csv", TABLE).unwrap());
    focal.define("FADC", move |call| readings.sample(call));
    let (paper, warnings) = run(focal, "1.1 F I=1,4; T %1,FADC(0)\n");
    assert_eq!(paper, "= 1= 2= 0= 0");
    assert!(matches!(&warnings[..], [_, last] if last.contains("run out")), "{warnings:?}");
}

/// One way to write a table down.
#[derive(Clone, Debug)]
struct Spelling {
    separator: &'static str,
    /// The decimal mark, and what divides thousands.
    marks: (&'static str, &'static str),
    /// What is before and after each number.
    dress: (&'static str, &'static str),
    has_brackets: bool,
    is_all_quoted: bool,
    /// The lines above and below the data. `~` is the separator, and `*` any number of headings.
    top: &'static str,
    bottom: &'static str,
    label: Option<&'static str>,
    line_end: &'static str,
    encoding: &'static encoding_rs::Encoding,
}

fn spellings() -> impl Strategy<Value = Spelling> {
    let marks = [(".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", "\u{A0}")];
    let dresses =
        [("", ""), ("", ""), ("$", ""), ("", " €"), ("CHF ", ""), ("", " руб."), ("", " kg")];
    let tops =
        ["", "*\n", "*\n", "Sales 2024\n\n*\n", "Year~2024\n*\n", "# by hand\n*\n", "*\n~\n"];
    let bottoms = ["", "\n", "\n\nSource: table 7\n", "\n~~\n", "\n\x1A1~2~3"];
    let labels =
        [None, Some("nuts"), Some("A4, \"plain\""), Some("2024-01-02"), Some("# of units")];
    let encodings = [
        encoding_rs::UTF_8,
        encoding_rs::UTF_16LE,
        encoding_rs::WINDOWS_1252,
        encoding_rs::WINDOWS_1251,
    ];
    let cells = (
        select(&[",", ", ", ";", "; ", "\t"]),
        select(marks.to_vec()),
        select(dresses.to_vec()),
        any::<[bool; 2]>(),
    );
    let lines = (select(tops.to_vec()), select(bottoms.to_vec()), select(labels.to_vec()));
    let bytes =
        (select(&["\n", "\r\n", "\r", "\r\r\n", "\n\r", "\r\0\n"]), select(encodings.to_vec()));
    (cells, lines, bytes).prop_map(
        |(
            (separator, marks, dress, [has_brackets, is_all_quoted]),
            (top, bottom, label),
            (line_end, encoding),
        )| Spelling {
            separator,
            marks,
            dress,
            has_brackets,
            is_all_quoted,
            top,
            bottom,
            label,
            line_end,
            encoding,
        },
    )
}

impl Spelling {
    fn number(&self, hundredths: i64) -> String {
        let (point, thousands) = self.marks;
        let (whole, fraction) = (hundredths.abs() / 100, hundredths.abs() % 100);
        let whole = match whole / 1000 {
            0 => whole.to_string(),
            high => format!("{high}{thousands}{:03}", whole % 1000),
        };
        let fraction = if fraction == 0 { String::new() } else { format!("{point}{fraction:02}") };
        let number = format!("{}{whole}{fraction}{}", self.dress.0, self.dress.1);
        match hundredths {
            0.. => number,
            _ if self.has_brackets => format!("({number})"),
            _ => format!("-{number}"),
        }
    }

    fn row(&self, cells: impl Iterator<Item = String>) -> String {
        let quote = |cell: String| {
            let needs_quotes = cell.contains(&self.separator[..1]) || cell.contains('"');
            if self.is_all_quoted || needs_quotes {
                format!("\"{}\"", cell.replace('"', "\"\""))
            } else {
                cell
            }
        };
        cells.map(quote).collect::<Vec<_>>().join(self.separator)
    }

    /// Whether it is also the plainest spelling of other numbers, which no reader could tell.
    fn is_misleading(&self, table: &[Vec<i64>]) -> bool {
        let is_whole = table.concat().iter().all(|hundredths| hundredths % 100 == 0);
        let is_bare_column = table[0].len() == 1 && self.label.is_none() && !self.top.contains('*');
        // `1.000` is 1, and `1,50` is two cells.
        self.marks.1 == "." && is_whole
            || is_bare_column && [self.marks.0, self.marks.1].contains(&",")
    }

    fn write(&self, table: &[Vec<i64>]) -> Vec<u8> {
        let width = table[0].len() + usize::from(self.label.is_some());
        let heading = self.row((0..width).map(|column| format!("Q{column}")));
        let rows = table.iter().map(|row| {
            let numbers = row.iter().map(|&number| self.number(number));
            self.row(self.label.map(str::to_owned).into_iter().chain(numbers))
        });
        let [top, bottom] = [self.top, self.bottom].map(|it| it.replace('~', self.separator));
        let text = top.replace('*', &heading) + &rows.collect::<Vec<_>>().join("\n") + &bottom;
        let text = text.replace('\n', self.line_end);
        if self.encoding == encoding_rs::UTF_16LE {
            return format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        }
        let (bytes, _, is_lossy) = self.encoding.encode(&text);
        if is_lossy { text.clone().into_bytes() } else { bytes.into_owned() }
    }
}

/// Rows of one width, of numbers in hundredths.
fn tables() -> impl Strategy<Value = Vec<Vec<i64>>> {
    let number = prop_oneof![
        -99_999_999..99_999_999_i64,
        -999..999_i64,
        (0..3000_i64).prop_map(|it| it * 100)
    ];
    (1..4_usize).prop_flat_map(move |width| {
        prop::collection::vec(prop::collection::vec(number.clone(), width), 1..6)
    })
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(1969), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_spelling_gives_exactly_the_numbers_or_a_message(table in tables(), spelling in spellings()) {
        prop_assume!(!spelling.is_misleading(&table));
        let bytes = spelling.write(&table);
        let numbers = table.concat().into_iter().map(|it| (it as f64 / 100.0).to_string());
        let numbers = numbers.collect::<Vec<_>>().join(" ");
        if let (Ok(read), warnings) = read_file("t.csv", bytes.clone()) && warnings.is_empty() {
            prop_assert_eq!(read, numbers, "{:?}", rubout::decode(&bytes));
        }
    }
}
