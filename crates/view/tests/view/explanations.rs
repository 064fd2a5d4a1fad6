//! Errors and warnings in plain words.

use rubout_core::ErrorKind;
use rubout_core::error::Report;
use rubout_view::{Ink, explain};

#[test]
fn an_error_in_a_file_has_its_line_a_caret_and_advice() {
    let session = rubout_cal::session(Default::default());
    let error = session.check("sum.cal", "\n1.1 TYPE 2 +").unwrap_err();
    let text = explain(&error, Some("finish the sum"), Ink::Plain);
    for part in ["error: ", "--> sum.cal:2:13", "2 | 1.1 TYPE 2 +", "^", "help: finish the sum"] {
        assert!(text.contains(part), "{text}");
    }
    assert!(!text.contains('\x1b') && explain(&error, None, Ink::Coloured).contains('\x1b'));
}

#[test]
fn an_error_in_a_typed_step_names_the_step() {
    let error = rubout_cal::session(Default::default()).check_line("1.1 TYPE 2 +").unwrap_err();
    let mut report = Report::new(ErrorKind::Syntax, "no sum");
    (report.location, report.place) = (error.location().cloned(), Some("step 1.1".into()));
    let text = explain(&report.error(), None, Ink::Plain);
    assert!(text.contains("--> step 1.1\n") && !text.contains("1 |"), "{text}");
    assert!(!text.contains(":::"), "{text}");
}

#[test]
fn an_error_in_a_direct_command_names_no_file() {
    let error = rubout_cal::session(Default::default()).check_line("TYPE 2 +").unwrap_err();
    let text = explain(&error, None, Ink::Plain);
    assert!(text.contains("| TYPE 2 +") && !text.contains("<input>"), "{text}");
}

#[test]
fn a_warning_is_called_one() {
    let warning = Report::new(ErrorKind::Warning, "take care").error();
    assert_eq!(explain(&warning, None, Ink::Plain), "warning: take care");
}
