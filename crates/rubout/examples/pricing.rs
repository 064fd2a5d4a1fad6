//! A shop keeps its pricing rule as a CAL function, which can change without a new build.

use rubout::Language;
use rubout::rust_decimal::Decimal;

const RULE: &str = "
DEFINE D[Q] = IF Q >= 100 THEN .15 ELSE IF Q >= 10 THEN .05 ELSE 0
DEFINE P[U, Q] = U*Q*(1 - D[Q]) + POSTAGE[Q]
";

fn main() -> Result<(), rubout::Error> {
    let mut cal = Language::Cal.session();
    cal.function("POSTAGE", |quantity: u32| quantity.div_ceil(20) * 4)?;
    cal.load("price.cal", RULE)?;

    // The arithmetic is decimal, so the cents are exact.
    let price: Decimal = cal.call("P", (Decimal::new(1230, 2), 40))?;
    assert_eq!(price, Decimal::new(47_540, 2));
    println!("40 at 12.30 come to {price:.2}");
    Ok(())
}
