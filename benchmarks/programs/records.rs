#[derive(Default)]
struct Till {
    sold: i64,
    cash: i64,
}

struct Shop {
    name: String,
    stock: i64,
    price: i64,
    till: Till,
}

fn main() {
    let n: usize = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap();
    let open = |i: i64| Shop { name: format!("shop {i}"), stock: 20, price: 5 + i % 9, till: Till::default() };
    let mut shops: Vec<Shop> = (0..1000).map(open).collect();
    let mut seed = 1;
    for _ in 0..n {
        for shop in &mut shops {
            seed = seed * 48271 % 2147483647;
            let sold = shop.stock.min(seed % 6);
            shop.stock -= sold;
            shop.till.sold += sold;
            shop.till.cash += sold * shop.price;
            if shop.stock < 3 {
                shop.stock += 20;
                shop.till.cash -= 60;
            }
        }
    }
    let best = shops.iter().rev().max_by_key(|shop| shop.till.cash).unwrap();
    println!("{} {} {}", best.name, best.till.sold, best.till.cash);
}
