// A string grows as a parameter, and as a field.
function withCell(row, n) { return row + "|" + n % 10; }
let page = {body: ""};
let row = "";
for (let i = 0; i < 300000; i++) {
    row = withCell(row, i);
    page.body += withCell("", i);
}
console.log(row.length + page.body.length);
