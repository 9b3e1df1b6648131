use jiff::civil::Date;
use rust_decimal::Decimal;
use serde::Deserialize;

#[derive(Deserialize)]
struct Sale {
    day: Date,
    product: String,
    quantity: i64,
    #[serde(with = "rust_decimal::serde::str")]
    price: Decimal,
    weight: f64,
    paid: bool,
    note: Option<String>,
}

fn length(text: &str) -> i64 {
    text.chars().count() as i64
}

fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let sales: Vec<Sale> = reader.deserialize().collect::<Result<_, _>>().unwrap();
    let (mut total, mut weight, mut letters) = (Decimal::ZERO, 0.0, 0);
    for sale in &sales {
        weight += sale.weight;
        letters += length(&sale.product) + length(sale.note.as_deref().unwrap_or(""));
        letters += i64::from(sale.day.day());
        if sale.paid {
            total += sale.price * Decimal::from(sale.quantity);
        }
    }
    println!("{} {} {weight:.1} {letters}", sales.len(), total.normalize());
}
