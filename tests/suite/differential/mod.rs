//! Generated programs, compiled, and held to what the session's evaluator does with them.
//!
//! The evaluator works on unoptimised Core, and is the *model* of what a program means.

mod growth;
mod reduce;
mod trial;

use std::collections::BTreeMap;
use std::ops::Range;
use std::{env, fs};

use self::trial::{Fault, Subject, Verdict, try_all};
use crate::support::batch::{Build, Route};
use crate::support::{assert_no_faults, build_folder};

/// Programs to a run of rustc.
const BATCH: u64 = 200;
/// One program in so many is built without the optimiser as well.
const UNOPTIMISED_SHARE: u64 = 10;
/// Of each kind of fault, so many are reduced. The rest are likely to be the same again.
const REDUCTIONS: usize = 2;

/// At most one program in so many may be too slow for the model. Those are compared with nothing.
const SKIPPED_SHARE: u64 = 30;

const METERED: Build =
    Build { is_metered: true, feature: Some("system-allocator"), ..Build::QUICK };
/// With no clippy and no unwinding, which makes it the quickest to build.
const METERED_AS_RUN: Build = Build { route: Route::Run, ..METERED };

#[test]
fn a_hundred_programs_agree() {
    compare(0..100, METERED);
}

#[test]
#[ignore = "takes half a minute, or with SEEDS much longer"]
fn slow_more_programs_agree() {
    let seeds = env::var("SEEDS").unwrap_or("100..500".into());
    let (first, end) = seeds.split_once("..").expect("SEEDS is a range, such as 0..20000");
    compare(first.parse().unwrap()..end.parse().unwrap(), METERED_AS_RUN);
}

fn compare(seeds: Range<u64>, build: Build) {
    let most_reductions = env::var("REDUCE").map_or(REDUCTIONS, |most| most.parse().unwrap());
    let (mut faults, mut kinds, mut skipped) = (Vec::new(), BTreeMap::new(), 0);
    for start in seeds.clone().step_by(BATCH as usize) {
        let batch = start..seeds.end.min(start + BATCH);
        let unoptimised = batch.clone().filter(|seed| seed % UNOPTIMISED_SHARE == 0);
        let subjects: Vec<Subject> = (batch.clone().map(|seed| Subject::new(seed, true, &[])))
            .chain(unoptimised.map(|seed| Subject::new(seed, false, &[])))
            .collect();
        for (verdict, subject) in try_all(&subjects, build).into_iter().zip(subjects) {
            match verdict {
                Verdict::Agrees => {}
                Verdict::TooSlow => skipped += 1,
                Verdict::Differs(fault) => {
                    let count: &mut usize = kinds.entry(fault.kind).or_default();
                    *count += 1;
                    let report = if *count <= most_reductions {
                        keep(reduce::reduce(subject, fault, build))
                    } else {
                        keep((subject, fault))
                    };
                    eprintln!("{report}");
                    faults.push(report.lines().next().unwrap().to_owned());
                }
            }
        }
        let (done, time) = (seeds.start..batch.end, cpu_seconds().unwrap_or(f64::NAN));
        eprintln!(
            "SEEDS={done:?}: {} programs, {skipped} too slow for the model, \
             faults {kinds:?}, {time:.1} CPU-seconds",
            done.end - done.start,
        );
    }
    assert_no_faults(faults);
    let count = seeds.end.saturating_sub(seeds.start);
    assert!(count > 0, "{seeds:?} holds no seed");
    assert!(skipped * SKIPPED_SHARE <= count, "{skipped} of {count} were too slow for the model");
}

fn keep((subject, fault): (Subject, Fault)) -> String {
    let (folder, level) = (
        build_folder().join("disagreements"),
        if subject.is_optimised { "" } else { "_unoptimised" },
    );
    let file = folder.join(format!("p{}{level}.hop", subject.seed));
    fs::create_dir_all(&folder).unwrap();
    fs::write(&file, subject.program.text).unwrap();
    format!("{}: {:?}: {:.2000}", file.display(), fault.kind, fault.details)
}

/// Of this process and its finished children, where Linux says.
fn cpu_seconds() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/stat").ok()?;
    let times = status.rsplit_once(") ")?.1.split(' ').skip(11).take(4);
    times.map(|hundredths| Some(hundredths.parse::<f64>().ok()? / 100.0)).sum()
}
