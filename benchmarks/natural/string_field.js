const line = {words: ""};
function put(n) {
    if (line.words == "") line.words = "numbers:";
    line.words = line.words + " " + n;
}
for (let n = 0; n < 300000; n++) put(n);
console.log(Number(line.words != ""));
