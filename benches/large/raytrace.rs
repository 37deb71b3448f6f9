// The Rust twin of raytrace.hop.
use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy)]
struct V(f64, f64, f64);
impl Add for V {
    type Output = V;
    fn add(self, o: V) -> V {
        V(self.0 + o.0, self.1 + o.1, self.2 + o.2)
    }
}
impl Sub for V {
    type Output = V;
    fn sub(self, o: V) -> V {
        V(self.0 - o.0, self.1 - o.1, self.2 - o.2)
    }
}
impl Mul<V> for f64 {
    type Output = V;
    fn mul(self, v: V) -> V {
        V(self * v.0, self * v.1, self * v.2)
    }
}
fn cross(V(a, b, c): V, V(x, y, z): V) -> V {
    V(b * z - c * y, c * x - a * z, a * y - b * x)
}
fn tint(a: V, b: V) -> V {
    V(a.0 * b.0, a.1 * b.1, a.2 * b.2)
}
fn dot(a: V, b: V) -> f64 {
    a.0 * b.0 + a.1 * b.1 + a.2 * b.2
}
fn unit(v: V) -> V {
    (1.0 / dot(v, v).sqrt()) * v
}
fn grey(k: f64) -> V {
    V(k, k, k)
}
fn max(x: f64, y: f64) -> f64 {
    if y > x { y } else { x }
}
fn min(x: f64, y: f64) -> f64 {
    if y < x { y } else { x }
}

#[derive(Clone, Copy)]
struct Ray(V, V);
enum Shape {
    Sphere(V, f64),
    Triangle(V, V, V),
    Plane(V, f64),
}
enum Finish {
    Matt,
    Mirror(f64),
    Glass(f64),
}
struct Object(Shape, Box<dyn Fn(V) -> V>, Finish);
#[derive(Clone, Copy)]
struct Hull(V, V);
enum Scene {
    Single(Object),
    Both(Box<Scene>, Box<Scene>),
    Within(Hull, Box<Scene>),
}
const EPSILON: f64 = 0.00001;
const FAR: f64 = 1e6;

fn ahead(t: f64) -> Option<f64> {
    (t > EPSILON).then_some(t)
}
fn meet(&Ray(start, dir): &Ray, shape: &Shape) -> Option<f64> {
    match *shape {
        Shape::Sphere(centre, radius) => {
            let offset = centre - start;
            let b = dot(offset, dir);
            let square = b * b - dot(offset, offset) + radius * radius;
            if square < 0.0 {
                return None;
            }
            let root = square.sqrt();
            ahead(b - root).or(ahead(b + root))
        }
        Shape::Plane(normal, level) => {
            let slope = dot(normal, dir);
            if slope.abs() < EPSILON { None } else { ahead((level - dot(normal, start)) / slope) }
        }
        Shape::Triangle(a, b, c) => {
            let (ab, ac, offset) = (b - a, c - a, start - a);
            let (p, q) = (cross(dir, ac), cross(offset, ab));
            let det = dot(ab, p);
            let (u, v) = (dot(offset, p) / det, dot(dir, q) / det);
            if det.abs() < EPSILON || u < 0.0 || v < 0.0 || u + v > 1.0 {
                None
            } else {
                ahead(dot(ac, q) / det)
            }
        }
    }
}
fn normal_at(shape: &Shape, point: V) -> V {
    match *shape {
        Shape::Sphere(centre, radius) => (1.0 / radius) * (point - centre),
        Shape::Plane(normal, _) => normal,
        Shape::Triangle(a, b, c) => unit(cross(b - a, c - a)),
    }
}
fn enclose(Hull(a, b): Hull, Hull(c, d): Hull) -> Hull {
    Hull(
        V(min(a.0, c.0), min(a.1, c.1), min(a.2, c.2)),
        V(max(b.0, d.0), max(b.1, d.1), max(b.2, d.2)),
    )
}
fn bounds(thing: &Object) -> Hull {
    match thing.0 {
        Shape::Sphere(centre, r) => Hull(centre - grey(r), centre + grey(r)),
        Shape::Triangle(a, b, c) => enclose(Hull(a, a), enclose(Hull(b, b), Hull(c, c))),
        Shape::Plane(..) => Hull(grey(-FAR), grey(FAR)),
    }
}
fn arrange(axis: usize, mut things: Vec<Object>) -> Scene {
    if things.len() == 1 {
        return Scene::Single(things.remove(0));
    }
    let hull = things.iter().map(bounds).reduce(enclose).unwrap();
    let key = |thing: &Object| {
        let Hull(low, high) = bounds(thing);
        let V(x, y, z) = low + high;
        [x, y, z][axis]
    };
    things.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap());
    let later = things.split_off(things.len() / 2);
    Scene::Within(
        hull,
        Box::new(Scene::Both(
            Box::new(arrange(2 - axis, things)),
            Box::new(arrange(2 - axis, later)),
        )),
    )
}
fn clip(start: f64, dir: f64, low: f64, high: f64, (enter, leave): (f64, f64)) -> (f64, f64) {
    if dir == 0.0 {
        return if start < low || start > high { (FAR, 0.0) } else { (enter, leave) };
    }
    let (s, t) = ((low - start) / dir, (high - start) / dir);
    (max(enter, min(s, t)), min(leave, max(s, t)))
}
fn pierces(Ray(s, d): &Ray, limit: f64, Hull(a, b): &Hull) -> bool {
    let (enter, leave) =
        clip(s.0, d.0, a.0, b.0, clip(s.1, d.1, a.1, b.1, clip(s.2, d.2, a.2, b.2, (0.0, limit))));
    enter <= leave
}
type Hit<'a> = Option<(f64, &'a Object)>;
fn nearest<'a>(r: &Ray, scene: &'a Scene, best: Hit<'a>) -> Hit<'a> {
    let reach = best.map_or(FAR, |(t, _)| t);
    match scene {
        Scene::Single(thing) => match meet(r, &thing.0) {
            Some(t) if t < reach => Some((t, thing)),
            _ => best,
        },
        Scene::Both(a, b) => nearest(r, b, nearest(r, a, best)),
        Scene::Within(hull, inner) => {
            if pierces(r, reach, hull) {
                nearest(r, inner, best)
            } else {
                best
            }
        }
    }
}
fn blocked(r: &Ray, limit: f64, scene: &Scene) -> bool {
    match scene {
        Scene::Single(thing) => meet(r, &thing.0).unwrap_or(FAR) < limit,
        Scene::Both(a, b) => blocked(r, limit, a) || blocked(r, limit, b),
        Scene::Within(hull, inner) => pierces(r, limit, hull) && blocked(r, limit, inner),
    }
}
fn power(x: f64, n: u32) -> f64 {
    if n == 0 {
        1.0
    } else if n % 2 == 0 {
        power(x * x, n / 2)
    } else {
        x * power(x, n - 1)
    }
}
fn reflect(dir: V, normal: V) -> V {
    dir - (2.0 * dot(dir, normal)) * normal
}
fn refract(dir: V, normal: V, ratio: f64) -> V {
    let c = 0.0 - dot(dir, normal);
    let k = 1.0 - ratio * ratio * (1.0 - c * c);
    if k < 0.0 { reflect(dir, normal) } else { ratio * dir + (ratio * c - k.sqrt()) * normal }
}
fn trace(world: &Scene, lights: &[(V, V)], depth: u32, ray: Ray) -> V {
    let Ray(start, dir) = ray;
    let Some((t, Object(form, paint, coat))) = nearest(&ray, world, None) else {
        return V(0.3, 0.5, 0.8) + grey(0.3 * dir.1);
    };
    let point = start + t * dir;
    let outward = normal_at(form, point);
    let outside = dot(outward, dir) < 0.0;
    let normal = if outside { outward } else { grey(0.0) - outward };
    let (bounce, colour) = (reflect(dir, normal), paint(point));
    let shine = |&(place, glow): &(V, V)| {
        let offset = place - point;
        let distance = dot(offset, offset).sqrt();
        let towards = (1.0 / distance) * offset;
        let facing = dot(normal, towards);
        if facing <= 0.0 || blocked(&Ray(point, towards), distance, world) {
            grey(0.0)
        } else {
            tint(glow, facing * colour + grey(power(max(0.0, dot(bounce, towards)), 20)))
        }
    };
    let direct = lights.iter().map(shine).fold(0.1 * colour, V::add);
    let onward = |way| trace(world, lights, depth - 1, Ray(point, way));
    match *coat {
        _ if depth == 0 => direct,
        Finish::Matt => direct,
        Finish::Mirror(k) => (1.0 - k) * direct + k * onward(bounce),
        Finish::Glass(index) => {
            0.1 * direct
                + 0.1 * onward(bounce)
                + 0.8 * onward(refract(dir, normal, if outside { 1.0 / index } else { index }))
        }
    }
}
fn even(x: f64) -> bool {
    x as i64 % 2 == 0
}
fn chequer(p: V) -> V {
    if even(p.0.floor() + p.2.floor()) { grey(0.9) } else { V(0.2, 0.3, 0.2) }
}
fn stripes(colour: V) -> Box<dyn Fn(V) -> V> {
    Box::new(move |p| if even((8.0 * p.1).floor()) { colour } else { 0.5 * colour })
}
fn exhibit(k: i32) -> Vec<Object> {
    let f = f64::from;
    let base = V(f(2 * (k % 7) - 6), 0.0, f(2 * (k / 7)));
    let colour = V(f(1 + k % 3) / 3.0, f(1 + k % 4) / 4.0, f(1 + k % 5) / 5.0);
    let radius = 0.5 + f(k % 4) / 10.0;
    let ball = Shape::Sphere(base + V(0.0, radius, 0.0), radius);
    let feet = [V(0.8, 0.0, 0.0), V(0.0, 0.0, 0.8), V(-0.8, 0.0, 0.0), V(0.0, 0.0, -0.8)]
        .map(|v| base + v);
    let side = |i: usize| {
        Object(
            Shape::Triangle(feet[i], feet[(i + 1) % 4], base + V(0.0, 1.5, 0.0)),
            stripes(colour),
            Finish::Matt,
        )
    };
    match k * 3 % 5 {
        0 => (0..4).map(side).collect(),
        1 => vec![Object(ball, Box::new(move |_| colour), Finish::Mirror(0.6))],
        2 => vec![Object(ball, Box::new(|_| grey(1.0)), Finish::Glass(1.5))],
        _ => vec![Object(ball, stripes(colour), Finish::Matt)],
    }
}
fn level(x: f64) -> i64 {
    (255.0 * max(0.0, min(1.0, x)).sqrt()) as i64
}
fn main() {
    let n: u32 = std::env::args().nth(1).unwrap().parse().unwrap();
    let ground =
        Object(Shape::Plane(V(0.0, 1.0, 0.0), 0.0), Box::new(chequer), Finish::Mirror(0.2));
    let world = Scene::Both(
        Box::new(Scene::Single(ground)),
        Box::new(arrange(0, (0..=48).flat_map(exhibit).collect())),
    );
    let lights = [(V(-8.0, 10.0, -6.0), grey(0.7)), (V(9.0, 7.0, 2.0), V(0.5, 0.4, 0.3))];
    let eye = V(1.3, 5.0, -7.0);
    let forward = unit(V(0.0, 0.0, 4.0) - eye);
    let right = unit(cross(V(0.0, 1.0, 0.0), forward));
    let up = cross(forward, right);
    let mut hash = 0;
    for i in 1..=n {
        for j in 1..=n {
            let dir = unit(
                forward + (j as f64 / n as f64 - 0.5) * right + (0.5 - i as f64 / n as f64) * up,
            );
            let V(r, g, b) = trace(&world, &lights, 4, Ray(eye, dir));
            hash = (hash * 31 + 65536 * level(r) + 256 * level(g) + level(b)) % 1_000_000_007;
        }
    }
    println!("{hash}");
}
