function counter(step) {
  let count = 0;
  function next(by) {
    count += by * step;
    return count;
  }
  return next;
}
function compose(f, g) {
  function both(x) { return g(f(x)); }
  return both;
}
let total = 0;
for (let i = 0; i < 2000000; i++) {
  let chain = compose(counter(i), counter(2));
  for (let j = 0; j < 5; j++) total += chain(j);
}
console.log(total);
