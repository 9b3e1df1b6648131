- function: energy(bodies)
  do:
    - set:
      - total: 0.0
    - for: i in range(len(bodies))
      do:
        - set:
          - a: bodies[i]
          - total: total + (0.5 * a.mass * ((a.vx * a.vx) + (a.vy * a.vy) + (a.vz * a.vz)))
        - for: j in range(i + 1, len(bodies))
          do:
            - set:
              - b: bodies[j]
              - dx: a.x - b.x
              - dy: a.y - b.y
              - dz: a.z - b.z
              - total: total - (a.mass * b.mass / sqrt((dx * dx) + (dy * dy) + (dz * dz)))
    - return: total

- function: advance(bodies, dt)
  do:
    - for: i in range(len(bodies))
      do:
        - for: j in range(i + 1, len(bodies))
          do:
            - set:
              - dx: bodies[i].x - bodies[j].x
              - dy: bodies[i].y - bodies[j].y
              - dz: bodies[i].z - bodies[j].z
              - squared: (dx * dx) + (dy * dy) + (dz * dz)
              - scale: dt / (squared * sqrt(squared))
              - pull: bodies[j].mass * scale
              - push: bodies[i].mass * scale
              - bodies[i].vx: bodies[i].vx - (dx * pull)
              - bodies[i].vy: bodies[i].vy - (dy * pull)
              - bodies[i].vz: bodies[i].vz - (dz * pull)
              - bodies[j].vx: bodies[j].vx + (dx * push)
              - bodies[j].vy: bodies[j].vy + (dy * push)
              - bodies[j].vz: bodies[j].vz + (dz * push)
    - for: i in range(len(bodies))
      do:
        - set:
          - bodies[i].x: bodies[i].x + (dt * bodies[i].vx)
          - bodies[i].y: bodies[i].y + (dt * bodies[i].vy)
          - bodies[i].z: bodies[i].z + (dt * bodies[i].vz)
    - return: bodies

- set:
  - bodies: [{"x": 0.0, "y": 0.0, "z": 0.0, "vx": 0.0, "vy": 0.0, "vz": 0.0, "mass": 40.0}]
- for: k in range(1, 5)
  do:
    - set:
      - r: 6.0 * k
    - call: push(bodies, {"x": r, "y": 0.0, "z": 0.1 * k, "vx": 0.0, "vy": sqrt(40 / r), "vz": 0.0, "mass": 0.01})
- for: _step in range(int(input()))
  do:
    - set:
      - bodies: advance(bodies, 0.01)
- print: $"{energy(bodies):.9}"
