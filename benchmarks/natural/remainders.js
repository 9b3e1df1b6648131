// Sums the digits of whole numbers.
let total = 0;
for (let i = 0; i < 500000; i++) {
    for (let n = i; n > 0; n = (n - n % 10) / 10) total += n % 10;
}
console.log(total);
