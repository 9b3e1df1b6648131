// Reads a string by position.
function vowels(text) {
    let count = 0;
    for (let i = 0; i < text.length; i++) if (text[i] == "a" || text[i] == "é") count++;
    return count;
}
let text = "";
for (let i = 0; i < 300000; i++) text += "a café ";
console.log(vowels(text));
