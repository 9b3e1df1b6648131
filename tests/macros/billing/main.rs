//! A host whose own types hold decimals and dates. `library.rs` builds and runs it.

use jiff::civil::{Date, date};
use rust_decimal::Decimal;

#[derive(Debug, Clone, PartialEq)]
pub struct Invoice {
    issued: Date,
    paid: Option<Date>,
    amounts: Vec<Decimal>,
    days: u8,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Payment {
    day: Date,
    amount: Decimal,
    attempt: u8,
}

fn rate_on(day: Date) -> Decimal {
    Decimal::new(if day.year() < 2026 { 16 } else { 19 }, 2)
}

pub mod rules {
    yap_macro::include_yap!("billing.yap");
}

fn main() -> Result<(), rules::Error> {
    let (day, amount) = (date(2026, 1, 31), Decimal::new(7485, 2));
    let mut invoice = Invoice { issued: day, paid: None, amounts: vec![amount], days: 30 };
    let due = rules::Due { day: date(2026, 3, 2), amount: Decimal::new(9157, 2) };
    assert_eq!(rules::due(&invoice)?, Some(due));
    assert_eq!((rules::FEE, rules::OPENING), (Decimal::new(25, 1), date(2026, 1, 1)));

    rules::settle(&mut invoice, day, amount)?;
    let json = r#"{"issued":"2026-01-31","paid":"2026-01-31","amounts":[74.85,-74.85],"days":30}"#;
    assert_eq!(rules::written(&invoice)?, json);
    assert_eq!(rules::read(json)?, invoice);
    let error = rules::read(&json.replace("30}", "300}")).unwrap_err();
    assert!(error.message().contains("days") && error.message().contains("u8"), "{error}");

    let payments = rules::payments("Day;Amount;Attempt\n31.01.2026;74,85;1")?;
    assert_eq!(payments, [Payment { day, amount, attempt: 1 }]);
    assert_eq!(rules::statement(&payments)?, "day,amount,attempt\n2026-01-31,74.85,1\n");

    let (prices, borrowed) = ([amount, amount], &day);
    let result: (Decimal, Date) = yap_macro::yap! {
        - use:
          - amount: decimal
          - prices: [decimal]
          - borrowed: date
        - return: (sum(prices) + amount, borrowed + 1)
    };
    assert_eq!(result, (Decimal::new(22455, 2), date(2026, 2, 1)));
    Ok(())
}
