// Helpers are methods, since Rhai passes `this` by reference and copies any other argument.

fn line_cents() {
    let cents = this.product.cents * this.count;
    let sale = this.product.sale_percent;
    if sale != () {
        cents - cents * sale / 100
    } else if this.count >= 10 {
        cents - cents / 10
    } else {
        cents
    }
}

fn percent_off() {
    if "staff" in this.tags {
        return 30;
    }
    switch this.tier.name {
        "Basic" => 0,
        "Silver" => min(2 + this.past_orders, 7),
        "Gold" => this.tier.percent,
    }
}

fn tax_percent(category, country) {
    let reduced = category in ["books", "food"];
    switch country {
        "NL" => if reduced { 9 } else { 21 },
        "BE" => if reduced { 6 } else { 21 },
        "DE" => if reduced { 7 } else { 19 },
        _ => 0,
    }
}

fn shipping_cents(goods) {
    let country = this.address.country;
    let grams = 0;
    for line in this.lines {
        grams += line.product.grams * line.count;
    }
    let fee = 1995;
    if country == "NL" {
        fee = if goods >= 5000 { 0 } else { 395 };
    } else if country == "BE" || country == "DE" {
        fee = 695;
    }
    fee += max(0, grams - 2000) / 500 * 40;
    if this.coupon == "SHIPFREE" {
        fee = 0;
    }
    if this.address.remote {
        fee += 750;
    }
    if this.express { fee * 2 } else { fee }
}

fn price() {
    let percent = this.customer.percent_off();
    let country = this.address.country;
    let goods = 0;
    let discount = 0;
    let tax = 0;
    for line in this.lines {
        let cents = line.line_cents();
        let category = line.product.category;
        let off = if category == "books" { 0 } else { cents * percent / 100 };
        goods += cents;
        discount += off;
        tax += (cents - off) * tax_percent(category, country) / 100;
    }
    if this.coupon == "WELCOME" && this.customer.past_orders == 0 {
        discount += min(500, goods - discount);
    }
    let shipping = this.shipping_cents(goods - discount);
    new_price(goods, discount, shipping, tax, goods - discount + shipping + tax)
}
