local sqrt = math.sqrt

local function energy(bodies)
  local total = 0
  for i, a in ipairs(bodies) do
    total = total + 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz)
    for j = i + 1, #bodies do
      local b = bodies[j]
      local dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
      total = total - a.mass * b.mass / sqrt(dx * dx + dy * dy + dz * dz)
    end
  end
  return total
end

local function advance(bodies, dt)
  local count = #bodies
  for i = 1, count do
    local a = bodies[i]
    for j = i + 1, count do
      local b = bodies[j]
      local dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
      local squared = dx * dx + dy * dy + dz * dz
      local scale = dt / (squared * sqrt(squared))
      local pull, push = b.mass * scale, a.mass * scale
      a.vx, a.vy, a.vz = a.vx - dx * pull, a.vy - dy * pull, a.vz - dz * pull
      b.vx, b.vy, b.vz = b.vx + dx * push, b.vy + dy * push, b.vz + dz * push
    end
  end
  for i = 1, count do
    local b = bodies[i]
    b.x, b.y, b.z = b.x + dt * b.vx, b.y + dt * b.vy, b.z + dt * b.vz
  end
end

local bodies = {{x = 0, y = 0, z = 0, vx = 0, vy = 0, vz = 0, mass = 40}}
for k = 1, 4 do
  local r = 6 * k
  bodies[k + 1] = {x = r, y = 0, z = 0.1 * k, vx = 0, vy = sqrt(40 / r), vz = 0, mass = 0.01}
end
for _ = 1, io.read("*n") do advance(bodies, 0.01) end
print(string.format("%.9f", energy(bodies)))
