// A histogram whose keys are numbers.
let bins = {};
let seed = 1;
for (let i = 0; i < 1000000; i++) {
    seed = seed * 16807 % 2147483647;
    let bin = seed % 500 * 10;
    if (bins[bin] == null) bins[bin] = 1; else bins[bin] += 1;
}
console.log(bins[70]);
