//! The examples in the README and the documents. `tests/README.md` has the conventions.

use crate::support::batch::{Batch, Build};
use crate::support::markdown::{Block, pages};
use crate::support::{RunExt, Scratch, assert_no_faults, hope2rs, root};

/// A program on a page, and the blocks after it that say what comes of it.
struct Example<'a> {
    place: &'a str,
    text: String,
    flags: &'static str,
    name: &'static str,
    /// The files that the page has given so far.
    files: Vec<(&'a str, &'a str)>,
    /// What the part before a `continued` block prints.
    earlier_output: String,
    results: &'a [Block],
}

#[test]
fn programs_do_what_their_pages_say() {
    let pages = pages();
    let (mut faults, mut to_run, mut programs) = (Vec::new(), Vec::new(), Vec::new());
    for example in pages.iter().flat_map(|page| examples(page)) {
        let scratch = Scratch::with(&example.files);
        scratch.write(example.name, &example.text);
        let hope2rs =
            |words: &str| scratch.hope2rs(&format!("{words} {} {}", example.flags, example.name));
        let checked = hope2rs("check");
        let is_shown = example.results.iter().any(|block| block.is("error"));
        if checked.status != Some(0) && !is_shown {
            faults.push(format!("{}:\n{}", example.place, checked.stderr));
            continue;
        }
        let mut output = None;
        for block in example.results {
            if block.is("error") {
                faults.extend(difference(block, &block.text, &checked.stderr));
            } else if block.is("output") {
                programs.push(hope2rs("").succeeds());
                output = Some(block);
            } else {
                let flag = if block.has("no-optimise") { "--no-optimise" } else { "" };
                let form = if block.is("core") { "--emit core" } else { "" };
                faults.extend(missing_line(block, &hope2rs(&format!("{flag} {form}")).succeeds()));
            }
        }
        to_run.extend(output.map(|block| (block, example.earlier_output + &block.text, scratch)));
    }
    let batch = Batch::new(&programs, Build::QUICK);
    for (index, (block, expected, scratch)) in to_run.into_iter().enumerate() {
        let run = batch.command(index).current_dir(scratch.path()).run();
        faults.extend(difference(block, &expected, &run.stdout));
    }
    assert_no_faults(faults);
}

#[test]
fn commands_print_what_their_pages_say() {
    let mut faults = Vec::new();
    let pages = pages();
    let blocks = pages.iter().flat_map(|page| page.iter().map(move |block| (page, block)));
    for (page, block) in blocks.filter(|(_, block)| block.is("console")) {
        let scratch = with_files(page);
        let folder = if block.has("files") { scratch.path() } else { root() };
        for command in format!("\n{}", block.text.trim_end()).split("\n$ ").skip(1) {
            let (line, expected) = command.split_once('\n').unwrap_or((command, ""));
            let words = shlex::split(line).expect("the quotes are balanced");
            assert_eq!(
                words[0], "hope2rs",
                "{}: use an `sh` block for other commands",
                block.place
            );
            let run = hope2rs(folder).args(&words[1..]).run();
            faults.extend(difference(block, expected, &(run.stdout + &run.stderr)));
        }
    }
    assert_no_faults(faults);
}

#[test]
fn sessions_answer_as_their_pages_say() {
    let mut faults = Vec::new();
    for page in pages() {
        for block in page.iter().filter(|block| block.is("session")) {
            let (mut typed, mut expected) = (String::new(), String::new());
            for line in block.text.split_inclusive('\n') {
                match line.strip_prefix(">: ").or_else(|| line.strip_prefix(".. ")) {
                    Some(statement) => typed += statement,
                    None => expected += line,
                }
            }
            let scratch = with_files(&page);
            let mut repl =
                scratch.command(if block.has("1980") { "repl --dialect 1980" } else { "repl" });
            // Both streams go to one file, which keeps answers and errors in order.
            let screen = std::fs::File::create(scratch.join("screen")).unwrap();
            scratch.write("typed", typed);
            repl.stdin(std::fs::File::open(scratch.join("typed")).unwrap());
            repl.stdout(screen.try_clone().unwrap()).stderr(screen).start().finish();
            faults.extend(difference(block, &expected, &scratch.read("screen")));
        }
    }
    assert_no_faults(faults);
}

/// A folder with the files that a page gives.
fn with_files(page: &[Block]) -> Scratch {
    let files = page.iter().filter_map(|block| Some((block.file()?, block.text.as_str())));
    Scratch::with(&Vec::from_iter(files))
}

fn examples(page: &[Block]) -> Vec<Example<'_>> {
    let (mut examples, mut files) = (Vec::<Example>::new(), Vec::new());
    for (index, block) in page.iter().enumerate() {
        if let Some(name) = block.file() {
            files.push((name, block.text.as_str()));
            continue;
        }
        if !(block.is("hope") || block.is("hll")) || block.has("fragment") {
            continue;
        }
        let is_result =
            |next: &&Block| next.is("output") || next.is("error") || next.has("generated");
        let after = &page[index + 1..];
        let mut example = Example {
            place: &block.place,
            text: block.text.clone(),
            flags: if block.has("1980") { "--dialect 1980" } else { "" },
            name: if block.is("hll") { "example.hll" } else { "example.hop" },
            files: files.clone(),
            earlier_output: String::new(),
            results: &after[..after.iter().take_while(is_result).count()],
        };
        if let Some(previous) = examples.last().filter(|_| block.has("continued")) {
            let output = previous.results.iter().find(|block| block.is("output"));
            example.earlier_output =
                previous.earlier_output.clone() + output.map_or("", |b| &b.text);
            example.text.insert_str(0, &previous.text);
            example.flags = previous.flags;
        }
        examples.push(example);
    }
    examples
}

fn difference(block: &Block, expected: &str, found: &str) -> Option<String> {
    let lines = |text| str::trim_end(text).lines().map(str::trim_end);
    let is_same = lines(expected).eq(lines(found));
    (!is_same).then(|| format!("{}: expected\n{expected}\nbut got\n{found}", block.place))
}

fn missing_line(block: &Block, rust: &str) -> Option<String> {
    let mut generated = rust.lines().map(str::trim);
    let mut shown =
        block.text.lines().map(str::trim).filter(|line| !matches!(*line, "" | "// ..."));
    let missing = shown.find(|line| !generated.any(|other| other == *line))?;
    Some(format!("{}: the Rust lacks `{missing}`:\n{rust}", block.place))
}
