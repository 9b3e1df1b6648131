use std::collections::BTreeMap;

struct Sale {
    region: String,
    product: String,
    cents: i64,
}

fn main() {
    let n: i64 = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap();
    let (mut sales, mut seed) = (Vec::new(), 1_i64);
    for _ in 0..n {
        seed = seed * 48271 % 2147483647;
        let (region, product) = (format!("region {}", seed % 50), format!("product {}", seed % 997));
        sales.push(Sale { region, product, cents: seed % 10000 });
    }
    let mut groups: BTreeMap<&str, Vec<&Sale>> = BTreeMap::new();
    for sale in &sales {
        groups.entry(&sale.region).or_default().push(sale);
    }
    for (region, sold) in groups {
        let best = sold.iter().min_by_key(|sale| -sale.cents).unwrap();
        let total: i64 = sold.iter().map(|sale| sale.cents).sum();
        println!("{region} {} {total} {}", sold.len(), best.product);
    }
}
