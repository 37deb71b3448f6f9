// The Rust twin of textstats.hop.
use std::collections::BTreeMap;

fn mix(hash: i64, n: i64) -> i64 {
    (hash * 31 + n) % 1_000_000_007
}
fn hash_text(text: &str) -> i64 {
    text.chars().fold(7, |h, c| mix(h, c as i64))
}
fn next(seed: usize) -> usize {
    seed * 48271 % 2147483647
}
fn seeds(seed: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(next(seed * 7 + 11)), |&s| Some(next(s)))
}
const SYLLABLES: [&str; 20] = [
    "a", "the", "in", "or", "es", "ta", "ri", "on", "mel", "ka", "sho", "un", "ver", "li", "pra",
    "do", "ing", "ste", "by", "qua",
];

fn some_word(seed: usize) -> String {
    let mut k = seed / 8 % [4, 12, 20, 60, 200, 400, 2000, 12000][seed % 8];
    let mut word = String::new();
    loop {
        word.push_str(SYLLABLES[k % 20]);
        if k < 20 {
            return word;
        }
        k /= 20;
    }
}
fn sentence(seed: usize) -> Vec<String> {
    let n = 4 + seed % 12;
    let mut words: Vec<String> = seeds(seed)
        .take(n)
        .enumerate()
        .map(|(i, s)| {
            let mut word = some_word(s);
            if i + 1 == n {
                word.push(if s % 9 == 0 { '?' } else { '.' })
            } else if s % 11 == 0 {
                word.push(',')
            }
            word
        })
        .collect();
    words[0][..1].make_ascii_uppercase();
    words
}
fn chapter(k: usize) -> String {
    let mut out = String::new();
    for mut seed in seeds(k).take(12) {
        let words: Vec<String> = seeds(seed).take(3 + seed % 5).flat_map(sentence).collect();
        let mut rest = &words[..];
        while !rest.is_empty() {
            let (line, more) = rest.split_at(rest.len().min(6 + seed % 7));
            out.push_str(&line.join(" "));
            out.push('\n');
            (rest, seed) = (more, next(seed));
        }
        out.push('\n');
    }
    out
}
fn report(book: &str) -> String {
    let mut tally: BTreeMap<String, usize> = BTreeMap::new();
    for word in book.lines().flat_map(str::split_ascii_whitespace) {
        let bare = word
            .chars()
            .filter(char::is_ascii_alphabetic)
            .map(|c| c.to_ascii_lowercase())
            .collect();
        *tally.entry(bare).or_insert(0) += 1;
    }
    let mut counts: Vec<_> = tally.iter().collect();
    counts.sort_by_key(|&(_, &n)| std::cmp::Reverse(n));
    let mut out: String = counts.iter().take(50).map(|(w, n)| format!("{w}: {n}\n")).collect();
    out += &format!(
        "{} words\n{} used once\n",
        counts.len(),
        counts.iter().filter(|(_, n)| **n == 1).count()
    );
    out
}
fn justify(width: usize, mut words: &[&str], out: &mut String) {
    while let Some(first) = words.first() {
        let (mut used, mut n) = (first.len(), 1);
        while n < words.len() && used + words[n].len() + 1 <= width {
            used += words[n].len() + 1;
            n += 1;
        }
        let (line, rest) = words.split_at(n);
        if rest.is_empty() {
            out.push_str(&line.join(" "));
            out.push('\n');
        } else {
            let mut spaces = width - line.iter().map(|w| w.len()).sum::<usize>();
            for (word, gaps) in line.iter().zip((0..n).rev()) {
                out.push_str(word);
                if gaps > 0 {
                    let here = spaces.div_ceil(gaps);
                    out.extend(std::iter::repeat_n(' ', here));
                    spaces -= here;
                }
            }
        }
        out.push('\n');
        words = rest;
    }
}
fn typeset(width: usize, source: &str) -> String {
    let lines: Vec<&str> = source.lines().collect();
    let mut out = String::new();
    for block in lines.split(|l| l.is_empty()) {
        let words: Vec<&str> = block.iter().flat_map(|l| l.split_ascii_whitespace()).collect();
        justify(width, &words, &mut out);
    }
    out
}
enum Change<'a> {
    Keep(&'a str),
    Add(&'a str),
    Cut(&'a str),
}

fn revise(seed: usize, olds: &[&str]) -> Vec<String> {
    let mut news = Vec::new();
    for (seed, &l) in seeds(seed).zip(olds) {
        match seed % 14 {
            0 => {}
            1 => news.extend([sentence(seed).join(" "), l.to_string()]),
            2 => news.push(l.split_ascii_whitespace().rev().collect::<Vec<_>>().join(" ")),
            _ => news.push(l.to_string()),
        }
    }
    news
}
fn diff<'a>(olds: &[&'a str], news: &'a [String]) -> Vec<Change<'a>> {
    let mut kept = vec![vec![0usize; news.len() + 1]; olds.len() + 1];
    for (i, old) in olds.iter().enumerate() {
        for (j, new) in news.iter().enumerate() {
            kept[i + 1][j + 1] =
                if old == new { kept[i][j] + 1 } else { kept[i][j + 1].max(kept[i + 1][j]) };
        }
    }
    let (mut i, mut j, mut changes) = (olds.len(), news.len(), Vec::new());
    while i > 0 || j > 0 {
        if i > 0 && j > 0 && olds[i - 1] == news[j - 1] {
            i -= 1;
            j -= 1;
            changes.push(Change::Keep(olds[i]));
        } else if j == 0 || i > 0 && kept[i - 1][j] >= kept[i][j - 1] {
            i -= 1;
            changes.push(Change::Cut(olds[i]));
        } else {
            j -= 1;
            changes.push(Change::Add(&news[j]));
        }
    }
    changes.reverse();
    changes
}
fn patch(seed: usize, source: &str) -> String {
    let olds: Vec<&str> = source.lines().collect();
    let news = revise(seed, &olds);
    let mut out = String::new();
    for change in diff(&olds, &news) {
        out.extend(match change {
            Change::Keep(l) => ["  ", &l[..l.len().min(8)], "\n"],
            Change::Add(l) => ["+ ", l, "\n"],
            Change::Cut(l) => ["- ", l, "\n"],
        });
    }
    out
}
fn main() {
    let n: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let chapters: Vec<String> = (1..=n).map(chapter).collect();
    let edited = (1..)
        .zip(&chapters)
        .map(|(k, s)| mix(hash_text(&typeset(50 + k % 30, s)), hash_text(&patch(k + 1000, s))));
    println!("{}", edited.fold(hash_text(&report(&chapters.concat())), mix));
}
