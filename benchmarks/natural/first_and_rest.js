const numbers = [];
for (let n = 30000; n > 0; n--) numbers.push(n);
console.log(numbers.map((n) => n * 3).reduce((a, b) => a + b));
