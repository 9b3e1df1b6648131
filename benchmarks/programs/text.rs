use std::fmt::Write;

fn main() {
    let n: i64 = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap();
    let mut table = String::new();
    for i in 0..n {
        writeln!(table, "item{i},{},  shelf {}", i * 7 % 1000, i % 13).unwrap();
    }
    let (mut total, mut report) = (0, String::new());
    for line in table.lines() {
        let cells: Vec<&str> = line.split(',').collect();
        total += cells[1].parse::<i64>().unwrap();
        if cells[0].ends_with('7') {
            report += &cells[2].trim().to_uppercase();
            report.push(';');
        }
    }
    println!("{total} {} {}", report.chars().count(), report.chars().filter(|&c| c == '1').count());
}
