//! Generated programs, run by the evaluator on plain Core and as optimised Rust. The two must agree.

use std::ops::Range;
use std::{env, fs, panic};

use crate::generate::{TOOLKIT, program};
use crate::support::batch::{Batch, Build};
use crate::support::{Run, RunExt, Scratch, assert_no_faults, build_folder};

/// Programs to a run of rustc.
const BATCH: u64 = 50;

#[test]
fn a_fixed_batch_agrees() {
    assert_no_faults(compare(0..BATCH));
}

/// `SEEDS=1000..6000` chooses the programs. Each one that fails is kept, with the module it uses.
#[test]
#[ignore = "takes a long time"]
fn thousands_agree() {
    let seeds = env::var("SEEDS").unwrap_or("0..5000".into());
    let (first, end) = seeds.split_once("..").expect("SEEDS is a range, such as 0..5000");
    let (first, end): (u64, u64) = (first.parse().unwrap(), end.parse().unwrap());
    let mut faults = Vec::new();
    for start in (first..end).step_by(BATCH as usize) {
        let seeds = start..end.min(start + BATCH);
        let refused = |_| vec![format!("rustc refused the batch {seeds:?}")];
        let found = panic::catch_unwind(|| compare(seeds.clone())).unwrap_or_else(refused);
        found.iter().for_each(|fault| eprintln!("{fault}"));
        faults.extend(found);
        eprintln!("up to {}: {} faults", seeds.end, faults.len());
    }
    assert!(faults.is_empty(), "{} faults", faults.len());
}

fn compare(seeds: Range<u64>) -> Vec<String> {
    let scratch = Scratch::with(&[("toolkit.hop", TOOLKIT)]);
    let (mut faults, mut translations, mut expected) = (Vec::new(), Vec::new(), Vec::new());
    for seed in seeds.clone() {
        let file = format!("p{seed}.hop");
        scratch.write(&file, program(seed));
        let (rust, evaluated) =
            (scratch.hope2rs(&file), scratch.hope2rs(&format!("repl -t 5 -f {file}")));
        if rust.status != Some(0) {
            faults.push(keep(seed, &format!("it was refused:\n{}", rust.stderr)));
        } else if evaluated.stderr.contains("time limit exceeded") {
            // It does end, but two recursive calls at each element of a long list take too long.
            eprintln!("{file} is too slow to compare");
        } else {
            translations.push(rust.stdout);
            expected.push((seed, evaluated));
        }
    }
    let batch =
        panic::catch_unwind(|| Batch::new(&translations, Build::QUICK)).unwrap_or_else(|_| {
            faults.push(format!("the batch {seeds:?} does not build quietly"));
            Batch::new(&translations, Build { warnings: "-Awarnings", ..Build::QUICK })
        });
    for (index, (seed, evaluated)) in expected.into_iter().enumerate() {
        let compiled = batch.command(index).run();
        if outcome(&compiled) != outcome(&evaluated) {
            faults.push(keep(seed, &format!("evaluated: {evaluated:?}\ncompiled: {compiled:?}")));
        }
    }
    faults
}

/// An expression that could fail in two ways may report either, so errors are only counted.
fn outcome(run: &Run) -> (Option<i32>, &str, usize) {
    (run.status, &run.stdout, run.stderr.lines().filter(|line| line.starts_with("error")).count())
}

fn keep(seed: u64, fault: &str) -> String {
    let folder = build_folder().join("disagreements");
    let file = folder.join(format!("p{seed}.hop"));
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("toolkit.hop"), TOOLKIT).unwrap();
    fs::write(&file, program(seed)).unwrap();
    format!("{}: {fault:.2000}", file.display())
}
