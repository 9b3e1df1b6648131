// Schedules jobs with dependencies on a few workers, using a binary heap of events.
- options:
  - precedence: usual

- record: Job
  fields:
    - name: string
    - minutes: int
    - needs: [string]
    - started: int?

- function: heap_push(inout heap, item)
  do:
    - call: push(heap, item)
    - set:
      - at: len(heap) - 1
    - while: at > 0 and heap[at] < heap[(at - 1) / 2]
      do:
        - set:
          - parent: (at - 1) / 2
          - (heap[at], heap[parent]): (heap[parent], heap[at])
          - at: parent

- function: heap_pop(inout heap)
  do:
    - set:
      - end: len(heap) - 1
      - (heap[0], heap[end]): (heap[end], heap[0])
      - least: pop(heap)
      - at: 0
    - while: 2 * at + 1 < len(heap)
      do:
        - set:
          - child: min([c for c in [2 * at + 1, 2 * at + 2] if c < len(heap)], c -> heap[c])
        - if: heap[at] <= heap[child]
          then:
            - break:
        - set:
          - (heap[at], heap[child]): (heap[child], heap[at])
          - at: child
    - return: least

- function: schedule(inout jobs: [Job], workers: int) -> int
  do:
    - set:
      - (now, idle): (0, workers)
      - events: []
      - done: {}
    - while: True
      do:
        - for: inout job in jobs
          do:
            - if: idle > 0 and job.started == None and all([contains(done, need) for need in job.needs])
              then:
                - set:
                  - job.started: now
                  - idle -= 1
                - call: heap_push(events, (now + job.minutes, job.name))
        - if: events == []
          then:
            - return: now
        - set:
          - (now, name): heap_pop(events)
          - done[name]: True
          - idle += 1

- set:
  - jobs: [Job("dig", 30, []), Job("order", 5, []), Job("pour", 20, ["dig", "order"]), Job("frame", 45, ["pour"]), Job("paint", 10, ["roof"]), Job("fence", 25, ["order"])]
- print: $"finished after {schedule(jobs, 2)} minutes"
- for: job in sorted(jobs, job -> job.started ?? 9999)
  do:
    - if: job.started != None
      then:
        - set:
          - bar: repeat_text(" ", job.started / 5) + repeat_text("#", job.minutes / 5)
        - print: $"{job.name:<6}{job.started:03} {bar}"
      else:
        - print: $"{job.name:<6}never"
- set:
  - starts: [job.started for job in jobs if job.started != None]
- print: [b - a for (a, b) in zip(starts, slice(starts, 1, len(starts)))]
