// An array grows as a field, and as a value in a table.
let log = {events: []};
let byKind = {};
for (let i = 0; i < 300000; i++) {
    log.events.push(i);
    let k = "kind" + i % 3;
    if (byKind[k] == null) byKind[k] = [];
    byKind[k].push(i);
}
console.log(log.events.length + byKind["kind1"].length);
