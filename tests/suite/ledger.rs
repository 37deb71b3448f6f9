//! `examples/ledger`: its own tests, and the compiled tool on files as people save them.

use crate::support::batch::{Batch, Build};
use crate::support::{RunExt, Scratch, root};

const TOTALS: &str = "month,total\n2024-01,1200.50\n2024-02,-4.20\n";

const SAME_LEDGER: [&str; 5] = [
    "date,account,amount\n2024-01-02,a,1200\n2024-01-13,b,0.50\n2024-02-01,a,-4.20\n",
    "\u{feff}Date;Account;Amount\r\n02.01.2024;a;1.200\r\n13.01.2024;b;0,50\r\n01.02.2024;a;-4,20",
    "Costs, 2024\n\nAmount ,Date,\n\"$1,200\",1/2/24,\n,,\n$0.50,1/13/24,\n\n($4.20),2/1/24,\n",
    "date\tamount\n02/01/2024\t1 200\n13/01/2024\t0,5\n01/02/2024\t4,20-\n",
    "note,date,amount\n\"a,\n\"\"b\"\"\",2 Jan 2024,1.2E+3\n,13-Jan-24,.5\n,\"Feb 1, 2024\",-4.2\n",
];

/// Each ledger that gives no totals, with a part of the message.
const REFUSED: [(&str, &str); 5] = [
    ("", "in.csv:1: there is no header"),
    ("day,amount\n2024-01-02,1\n", "in.csv:1: there is no column \"date\""),
    ("date,amount\n01/02/2024,1\n", "in.csv:2: the date \"01/02/2024\" can be read in two ways"),
    ("date;amount\n2024-01-02;1.234\n", "in.csv:2: the amount \"1.234\" can be read in two ways"),
    ("date,amount\n2024-01-02,\"1\n2024-01-03,2\n", "in.csv:2: a quote is never closed"),
];

#[test]
fn its_own_tests_pass() {
    let run = Scratch::copy_of(&root().join("examples/ledger")).hope2rs("test .");
    assert_eq!(run.status, Some(0), "{}{}", run.stdout, run.stderr);
}

#[test]
fn an_untidy_file_gives_the_clean_files_totals_or_the_cause() {
    let scratch = Scratch::copy_of(&root().join("examples/ledger"));
    let batch = Batch::new(&[scratch.hope2rs("ledger.hop").succeeds()], Build::QUICK);
    let total = |ledger: &str, more: &[&str]| {
        scratch.write("in.csv", ledger);
        let mut command = batch.command(0);
        command.args(["--by", "month", "in.csv"]).args(more).current_dir(scratch.path()).run()
    };
    for ledger in SAME_LEDGER {
        assert_eq!(total(ledger, &[]).succeeds_quietly(), TOTALS, "{ledger}");
    }
    for (ledger, cause) in REFUSED {
        let message = total(ledger, &["-o", "out.csv"]).fails(2);
        assert!(message.contains(cause) && !scratch.join("out.csv").exists(), "{message}");
    }

    let with_bad_rows = format!("{}2024-02-30,a,1\n2024-02-01,a,1,50\n,,1196.30\n", SAME_LEDGER[0]);
    insta::assert_snapshot!(total(&with_bad_rows, &["-o", "out.csv"]).fails(3));
    assert_eq!(scratch.read("out.csv"), TOTALS);

    assert!(total(SAME_LEDGER[0], &["-o", "./in.csv"]).fails(2).contains("is a ledger"));
    assert_eq!(scratch.read("in.csv"), SAME_LEDGER[0]);
}
