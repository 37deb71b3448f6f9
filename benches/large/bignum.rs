// The Rust twin of bignum.hop: the same base and methods, each operation giving a new Vec.
use std::cmp::Ordering;

type Big = Vec<i64>;
const BASE: i64 = 10_000_000;

fn big_of(n: i64) -> Big {
    let mut out = Vec::new();
    push_carry(&mut out, n);
    out
}
fn push_carry(out: &mut Big, mut n: i64) {
    while n > 0 {
        out.push(n % BASE);
        n /= BASE;
    }
}
fn below(x: i64, mut xs: Big) -> Big {
    if x != 0 || !xs.is_empty() {
        xs.insert(0, x);
    }
    xs
}
fn trim(xs: &[i64]) -> &[i64] {
    &xs[..xs.iter().rposition(|&x| x != 0).map_or(0, |i| i + 1)]
}
fn trimmed(mut xs: Big) -> Big {
    xs.truncate(trim(&xs).len());
    xs
}
fn shift(n: usize, xs: &[i64]) -> Big {
    if xs.is_empty() { Vec::new() } else { [&vec![0; n], xs].concat() }
}
fn cut(xs: &[i64], n: usize) -> (&[i64], &[i64]) {
    xs.split_at(n.min(xs.len()))
}
fn order(xs: &[i64], ys: &[i64]) -> Ordering {
    xs.len().cmp(&ys.len()).then_with(|| xs.iter().rev().cmp(ys.iter().rev()))
}
fn plus(xs: &[i64], ys: &[i64]) -> Big {
    let (long, short) = if xs.len() < ys.len() { (ys, xs) } else { (xs, ys) };
    let (mut out, mut carry) = (Vec::with_capacity(long.len() + 1), 0);
    for (i, x) in long.iter().enumerate() {
        let s = x + short.get(i).unwrap_or(&0) + carry;
        carry = i64::from(s >= BASE);
        out.push(s - carry * BASE);
    }
    push_carry(&mut out, carry);
    out
}
fn minus(xs: &[i64], ys: &[i64]) -> Big {
    let mut borrow = 0;
    let out = xs
        .iter()
        .enumerate()
        .map(|(i, x)| {
            let d = x - ys.get(i).unwrap_or(&0) - borrow;
            borrow = i64::from(d < 0);
            d + borrow * BASE
        })
        .collect();
    assert!(borrow == 0 && ys.len() <= xs.len(), "a negative difference");
    trimmed(out)
}
fn scale(k: i64, xs: &[i64]) -> Big {
    if k == 0 {
        return Vec::new();
    }
    let (mut out, mut carry) = (Vec::with_capacity(xs.len() + 1), 0);
    for x in xs {
        let p = k * x + carry;
        out.push(p % BASE);
        carry = p / BASE;
    }
    push_carry(&mut out, carry);
    out
}
fn long_times(xs: &[i64], ys: &[i64]) -> Big {
    xs.iter().rfold(Vec::new(), |acc, &x| plus(&scale(x, ys), &below(0, acc)))
}
fn times(xs: &[i64], ys: &[i64]) -> Big {
    if xs.len().min(ys.len()) < 24 {
        return long_times(xs, ys);
    }
    let half = xs.len().max(ys.len()) / 2;
    let ((a, b), (c, d)) = (cut(xs, half), cut(ys, half));
    let (a, c) = (trim(a), trim(c));
    let (low, high) = (times(a, c), times(b, d));
    let middle = minus(&times(&plus(a, b), &plus(c, d)), &plus(&low, &high));
    plus(&low, &shift(half, &plus(&middle, &shift(half, &high))))
}
fn power(x: &[i64], n: i64) -> Big {
    if n == 0 {
        return vec![1];
    }
    let root = power(x, n / 2);
    if n % 2 == 0 { times(&root, &root) } else { times(x, &times(&root, &root)) }
}
fn short_divide(xs: &[i64], k: i64) -> (Big, i64) {
    let (mut q, mut r) = (xs.to_vec(), 0);
    for x in q.iter_mut().rev() {
        let v = r * BASE + *x;
        (*x, r) = (v / k, v % k);
    }
    (trimmed(q), r)
}
fn over(xs: &[i64], k: i64) -> Big {
    short_divide(xs, k).0
}
fn divide(xs: &[i64], divisor: &[i64]) -> (Big, Big) {
    let k = BASE / (divisor[divisor.len() - 1] + 1);
    let ys = scale(k, divisor);
    let top = ys[ys.len() - 1];
    let (mut q, mut r) = (scale(k, xs), Vec::new());
    for x in q.iter_mut().rev() {
        let part = below(*x, r);
        let leading = cut(&part, ys.len() - 1).1.iter().rfold(0, |above, limb| above * BASE + limb);
        let mut guess = (BASE - 1).min(leading / top);
        let mut multiple = scale(guess, &ys);
        while order(&multiple, &part).is_gt() {
            guess -= 1;
            multiple = minus(&multiple, &ys);
        }
        (*x, r) = (guess, minus(&part, &multiple));
    }
    (trimmed(q), over(&r, k))
}
fn decimal(xs: &[i64]) -> Vec<i64> {
    xs.iter()
        .rev()
        .flat_map(|x| [1000000, 100000, 10000, 1000, 100, 10, 1].map(|unit| x / unit % 10))
        .skip_while(|&d| d == 0)
        .collect()
}
fn arc_cotangent(x: i64, one: &[i64]) -> Big {
    let (mut total, mut p, mut k) = (Vec::new(), over(one, x), 0);
    while !p.is_empty() {
        let term = over(&p, 2 * k + 1);
        total = if k % 2 == 0 { plus(&total, &term) } else { minus(&total, &term) };
        (p, k) = (over(&p, x * x), k + 1);
    }
    total
}
fn pi_digits(n: i64) -> Vec<i64> {
    let one = power(&[10], n + 10);
    let mut digits =
        decimal(&minus(&scale(16, &arc_cotangent(5, &one)), &scale(4, &arc_cotangent(239, &one))));
    digits.truncate(n as usize);
    digits
}
fn product_of(low: i64, high: i64) -> Big {
    if low == high {
        return big_of(low);
    }
    let middle = (low + high) / 2;
    times(&product_of(low, middle), &product_of(middle + 1, high))
}
fn descend(xs: &[i64], mut guess: Big) -> Big {
    loop {
        let better = over(&plus(&guess, &divide(xs, &guess).0), 2);
        if order(&better, &guess).is_ge() {
            return guess;
        }
        guess = better;
    }
}
fn square_root(xs: &[i64]) -> Big {
    match xs.len() / 4 {
        _ if xs.is_empty() => Vec::new(),
        0 => descend(xs, shift(2, &[1])),
        quarter => descend(xs, shift(quarter, &plus(&square_root(&xs[2 * quarter..]), &[1]))),
    }
}
fn power_modulo(x: &[i64], e: &[i64], m: &[i64]) -> Big {
    if e.is_empty() {
        return vec![1];
    }
    let (half, bit) = short_divide(e, 2);
    let rest = power_modulo(&divide(&times(x, x), m).1, &half, m);
    if bit == 0 { rest } else { divide(&times(x, &rest), m).1 }
}
fn seems_prime(m: &[i64]) -> bool {
    [2, 3, 5, 7, 11, 13].iter().all(|&p| short_divide(m, p).1 != 0)
        && [2, 3].iter().all(|&a| power_modulo(&[a], &minus(m, &[1]), m) == [1])
}
fn main() {
    let n: i64 = std::env::args().nth(1).unwrap().parse().unwrap();
    let (factorial, start) = (product_of(1, n), power(&[10], 50));
    let primes = (1..=n / 10).filter(|&k| seems_prime(&plus(&start, &big_of(k)))).collect();
    let all = [pi_digits(n), decimal(&factorial), square_root(&factorial), primes].concat();
    println!("{}", all.iter().fold(0, |hash, n| (hash * 31 + n) % 1_000_000_007));
}
