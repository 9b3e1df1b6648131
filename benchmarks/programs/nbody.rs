#[derive(Clone, Copy, Default)]
struct Body {
    x: f64,
    y: f64,
    z: f64,
    vx: f64,
    vy: f64,
    vz: f64,
    mass: f64,
}

fn energy(bodies: &[Body]) -> f64 {
    let mut total = 0.0;
    for (i, a) in bodies.iter().enumerate() {
        total += 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz);
        for b in &bodies[i + 1..] {
            let (dx, dy, dz) = (a.x - b.x, a.y - b.y, a.z - b.z);
            total -= a.mass * b.mass / (dx * dx + dy * dy + dz * dz).sqrt();
        }
    }
    total
}

fn advance(bodies: &mut [Body], dt: f64) {
    let mut rest = &mut *bodies;
    while let [a, others @ ..] = rest {
        for b in others.iter_mut() {
            let (dx, dy, dz) = (a.x - b.x, a.y - b.y, a.z - b.z);
            let squared = dx * dx + dy * dy + dz * dz;
            let scale = dt / (squared * squared.sqrt());
            let (pull, push) = (b.mass * scale, a.mass * scale);
            a.vx -= dx * pull;
            a.vy -= dy * pull;
            a.vz -= dz * pull;
            b.vx += dx * push;
            b.vy += dy * push;
            b.vz += dz * push;
        }
        rest = others;
    }
    for body in bodies {
        body.x += dt * body.vx;
        body.y += dt * body.vy;
        body.z += dt * body.vz;
    }
}

fn main() {
    let n: usize = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap();
    let mut bodies = vec![Body { mass: 40.0, ..Body::default() }];
    for k in 1..5 {
        let r = 6.0 * f64::from(k);
        bodies.push(Body { x: r, z: 0.1 * f64::from(k), vy: (40.0 / r).sqrt(), mass: 0.01, ..Body::default() });
    }
    for _ in 0..n {
        advance(&mut bodies, 0.01);
    }
    println!("{:.9}", energy(&bodies));
}
