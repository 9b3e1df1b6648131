let sum = 0;
let sign = 1;
for (let i = 0; i < 200000000; i++) {
  sum += sign / (2 * i + 1);
  sign = -sign;
}
console.log(4 * sum);
