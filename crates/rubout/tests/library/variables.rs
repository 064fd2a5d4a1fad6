//! Values, in and out.

use rubout::{Decimal, rust_decimal};

use crate::scripts::Script;

pub(crate) fn arrays_go_in_and_out(script: &Script) {
    let mut session = script.loaded();
    session.set_array("a", 1, &[10_u8, 20, 30, 40, 50]).unwrap();
    session.set("N", &[], -7.0).unwrap();
    assert_eq!(session.eval::<i32>(script.third_element), Ok(30));
    assert_eq!(session.array::<f64>("A", 2..=4), Ok(vec![20.0, 30.0, 40.0]));
    assert!(session.array::<f64>("Q", 2..=4).is_err());

    let listed: Vec<_> = session.variables().map(|variable| variable.to_string()).collect();
    let array = ["A(1) = 10", "A(2) = 20", "A(3) = 30", "A(4) = 40", "A(5) = 50"];
    assert!(listed.windows(5).any(|run| run == array), "{listed:?}");
    assert!(listed.contains(&"N = -7".to_owned()), "{listed:?}");
}

pub(crate) fn conversions_are_exact_or_fail(script: &Script) {
    let mut session = script.loaded();
    session.set("N", &[], rust_decimal::Decimal::from(300)).unwrap();
    assert_eq!(session.eval::<Decimal>("N"), Ok(300.into()));
    assert_eq!(session.eval::<rust_decimal::Decimal>("N"), Ok(300.into()));
    assert_eq!((session.eval::<bool>("N"), session.eval::<bool>("N-N")), (Ok(true), Ok(false)));
    assert!(session.eval::<u8>("N").is_err() && session.eval::<u64>("0-N").is_err());
    assert!(session.set("N", &[], f64::INFINITY).is_err());
    assert!(session.set_array("A", i64::MAX, &[1, 2]).is_err());
    assert_eq!(session.eval::<u16>("N"), Ok(300));
}

pub(crate) fn a_value_set_after_load_is_kept(script: &Script) {
    let mut session = script.with(&[script.erase, script.text].concat());
    session.set("N", &[], 5).unwrap();
    session.set_array("A", 2, &[6, 7]).unwrap();
    session.start();
    session.type_keys("14\n");
    session.finish().unwrap();
    assert_eq!(session.get("N", &[]), Some(5.into()));
    assert_eq!(session.array::<i32>("A", 2..4), Ok(vec![6, 7]));
}
