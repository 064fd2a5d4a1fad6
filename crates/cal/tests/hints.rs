//! A step that is written as another language would have it gets advice that fits.

use rubout_cal::{Options, Stop};

#[test]
fn each_wrong_step_gets_its_own_advice() {
    let steps = [
        ("TYPE I FOR I = 1 TO 9 BY 2", "before TO"),
        ("TYPE SUM(I = 1 TO 9 BY 2: I)", "before TO"),
        ("1.1 GO TO 1.1", "use TO"),
        ("GO SUB 2", "use DO"),
        ("GO 1.1", "from a stop"),
        ("LINE 3", "takes no value"),
        ("DELETE A(1)", "one element"),
        ("DRUM A(10)", "name alone"),
        ("DELETE STEP 1.1 TO 1.5", "no ranges"),
        ("TYPE ALL PARTS", "may be followed"),
        ("TYPE IN FORM 1: \"X\"", "in the form itself"),
        ("WRITE ON 1 IN FORM 1: 2, \"X\"", "in the form itself"),
        ("DEMAND \"AGE\", A", "DEMAND IN FORM"),
        ("X = \"YES\"", "every value is a number"),
        ("TYPE 1 IF X ELSE 2", "UNLESS"),
        ("X = 1, Y = 2", "one variable"),
        ("SET X = 1 & Y = 2", "one variable"),
        ("X = 1 TYPE X", "line of its own"),
        ("1.1 Do part 2 for k=1(1)4.", "JOSS"),
        ("2.1 Type \"row\".", "JOSS"),
        ("2.2 Stop.", "JOSS"),
        ("2.3 To step 1.1.", "JOSS"),
        ("2.4 PRINT 5.", "use TYPE"),
        ("TYPE 2 PI", "missing operator"),
        ("TYPE \"X\" X", "missing operator or comma"),
        ("TYPE \"X", "close the quotes"),
        ("TYPE F[1]", "DEFINE"),
        ("TYPE 1<>2", "`#`"),
        ("TYPE X IF X != 2", "`#`"),
        ("TYPE 1 IF X == 2", "one `=`"),
        ("TYPE 2**3", "`^`"),
        ("TYPE 7 % 2", "MOD"),
        ("X += 1", "X = X + 1"),
        ("TYPE 'A'", "double quotes"),
        ("TYPE I FOR I = 1 TO 9 STEP 2", "BY"),
        ("TYPE ln(2)", "LOG"),
        ("X = LN 2", "LOG"),
        ("1.1 PRINT X", "TYPE"),
        ("INPUT X", "DEMAND"),
        ("DEFINE F[X] = X\nTYPE F(3)", "`F[3]`"),
        ("DEFINE F[X] = X\nY = F(3) + 1", "`F[3]`"),
        ("DEFINE F(X) = X", "[ ]"),
        ("2+2", "`TYPE 2+2`"),
        ("2 * PI", "`TYPE 2 * PI`"),
        ("X", "`TYPE X`"),
        ("A(1)/2", "`TYPE A(1)/2`"),
        ("sqrt(2)", "`TYPE SQRT(2)`"),
        ("quit", "EXIT"),
        ("BYE", "EXIT"),
    ];
    for (step, wanted) in steps {
        let mut session = rubout_cal::session(Options::default());
        session.type_keys(&format!("{step}\n"));
        let Stop::Failed(error) = session.run(u64::MAX) else { panic!("{step} has not failed") };
        assert!(error.advice().is_some_and(|advice| advice.contains(wanted)), "{step}: {error:?}");
    }
}

#[test]
fn a_function_that_was_never_defined_is_called_that() {
    let error = rubout_cal::run("TYPE F[1]", "").unwrap_err().error;
    assert_eq!(error.explanation(), "there is no function named F");
}
