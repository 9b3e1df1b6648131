use jiff::civil::Date;
use rust_decimal::Decimal;
use serde::Deserialize;

#[derive(Deserialize)]
struct Line {
    product: String,
    quantity: i64,
    price: Decimal,
}

#[derive(Deserialize)]
struct Order {
    id: i64,
    placed: Date,
    customer: String,
    weight: f64,
    note: Option<String>,
    lines: Vec<Line>,
}

fn length(text: &str) -> i64 {
    text.chars().count() as i64
}

fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    let orders: Vec<Order> = serde_json::from_str(&text).unwrap();
    let (mut total, mut weight, mut letters) = (Decimal::ZERO, 0.0, 0);
    for order in &orders {
        weight += order.weight;
        letters += length(&order.customer) + length(order.note.as_deref().unwrap_or(""));
        letters += i64::from(order.placed.day()) + order.id;
        for line in &order.lines {
            total += line.price * Decimal::from(line.quantity);
            letters += length(&line.product);
        }
    }
    println!("{} {} {weight:.1} {letters}", orders.len(), total.normalize());
}
