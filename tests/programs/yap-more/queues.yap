// Lists that lose their first element, wherever they are kept.
- record: Desk
  fields:
    - waiting: [string]

- function: rotate(inout items)
  do:
    - call: push(items, remove(items, 0))

- function: shifted(items)
  do:
    - set:
      - first: remove(items, 0)
    - return: (first, items)

- function: ends(items)
  do:
    - return: [items[0], last(items), len(items)]

- set:
  - queue: [n * n for n in range(5)]
- call: rotate(queue)
- call: insert(queue, 0, 7)
- call: insert(queue, 2, 8)
- set:
  - queue += [9]
  - queue += [10, 11]
  - queue[1]: remove(queue, 3) + pop(queue)
  - copy: queue
  - (first, queue): shifted(queue)
- print: (first, queue, copy, ends(queue), ends([1, 2]), contains(queue, 8), sorted(queue), sum(queue))
- for: inout n in queue
  do:
    - set:
      - n += 1
- while: queue != []
  do:
    - call: write($"{remove(queue, 0)}/{len([n for n in queue if n > 9])} ")

- set:
  - desk: Desk(split("a b c"))
  - lanes: {"fast": [1, 2], "slow": []}
  - rows: [[1.5], [2.5, 3.5]]
- print: (remove(desk.waiting, 0), contains(desk.waiting, "c"), desk, desk == Desk(["b", "c"]))
- call: push(lanes.slow, remove(lanes["fa" + "st"], 0))
- print: (lanes, remove(rows[1], 0), rows, join(desk.waiting, "+"))

// A queue that is cut with `slice`, and one that is exchanged with a plain list.
- set:
  - jobs: [1]
  - pair: {"front": [1, 2, 3], "back": [4]}
- while: jobs[0] < 4
  do:
    - set:
      - jobs += [jobs[0] * 2, (jobs[0] * 2) + 1]
      - jobs: slice(jobs, 1, len(jobs))
      - pair.back: slice(pair.back, 0, 1)
    - call: remove(pair.front, 0)
- set:
  - (pair.front, pair.back): (pair.back, pair.front)
- print: (jobs, pair)

// The ends of a map.
- set:
  - events: {5: "e", 1: "a", 3: "c"}
- while: len(events) > 1
  do:
    - print: (keys(events)[0], max(keys(events)), last(keys(events)), remove(events, min(keys(events))))
- print: remove(queue, 0)
