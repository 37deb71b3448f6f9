//! `#[derive]`, and `Debug`, on data that is deep, long or endless.
#![forbid(unsafe_code)]
#![deny(warnings)]

use std::collections::{BTreeSet, HashSet};
use std::fmt::{self, Write};
use std::hash::{BuildHasher, RandomState};

use hope_rt::List;
use serde_json::{Deserializer, from_str, to_string};

hope_macros::hope! {
    uses hope_rt::maybe, range;

    #[derive(Ord, Hash, Serialize, Deserialize)]
    data colour == red ++ green;

    data note == note(list char);
    type chain == num # maybe chain;

    #[derive(Clone, Eq, Hash)]
    #[derive(serde::Serialize, serde::Deserialize)]
    data record alpha beta == blank ++ record(list (alpha # bool # char)) (maybe note) chain relation;

    #[derive(Eq, Ord, Hash, Serialize, Deserialize)]
    data nat == zero ++ next nat;

    dec deep : num -> nat;
    --- deep 0 <= zero;
    --- deep(n + 1) <= next(deep n);

    dec endless, failing : nat;
    --- endless <= mu n => next n;
    --- failing <= next(error "no more");

    dec ones, naturals : list num;
    --- ones <= mu l => 1 :: l;
    --- naturals <= from 1;
}

/// Takes so many bytes, and then fails.
struct Limited(usize);

impl Write for Limited {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 = self.0.checked_sub(text.len()).ok_or(fmt::Error)?;
        Ok(())
    }
}

fn read_unbounded(depth: usize) -> Result<Nat, serde_json::Error> {
    let text = format!("{}\"Zero\"{}", "{\"Next\":".repeat(depth), "}".repeat(depth));
    let mut input = Deserializer::from_str(&text);
    input.disable_recursion_limit();
    serde::Deserialize::deserialize(&mut input)
}

fn on_a_small_stack() {
    let hasher = RandomState::new();
    assert_eq!(hasher.hash_one(deep(200_000)), hasher.hash_one(endless()));
    assert!(deep(100_000).cmp(&deep(100_001)).is_lt());
    assert_eq!(to_string(&deep(50_000)).unwrap().len(), 9 * 50_000 + 6);
    assert!(to_string(&endless()).unwrap_err().to_string().contains("endless"));
    assert!(to_string(&ones()).unwrap_err().to_string().contains("endless"));
    assert!(to_string(&failing()).unwrap_err().to_string().starts_with("no more"));
    assert_eq!(read_unbounded(10_000).unwrap(), deep(10_000));
    assert!(read_unbounded(10_001).unwrap_err().to_string().contains("nested over 10000 deep"));
}

fn main() {
    let text = r#"{"Record":[[["Red",true,"x"]],{"Note":""},[1.0,[-0.0,null]],"Less"]}"#;
    let record: Record<Colour, f64> = from_str(text).unwrap();
    assert_eq!(to_string(&record).unwrap(), text);
    let twin = from_str(&text.replace("-0.0", "0")).unwrap();
    assert_eq!(HashSet::from([record, twin, Record::Blank]).len(), 2);
    assert_eq!(BTreeSet::from([Colour::Green, Colour::Red]).first(), Some(&Colour::Red));
    assert_eq!(from_str::<List<List<char>>>(r#"["a", ""]"#).unwrap(), ["a", ""].into());

    let refusal = |text| from_str::<Record<bool, f64>>(text).unwrap_err().to_string();
    assert!(refusal(r#""Blanc""#).starts_with("unknown variant `Blanc`"));
    assert!(refusal(r#"{"Record":[[]]}"#).contains("expected the 4 fields of Record::Record"));
    assert!(refusal(r#"{"Record":[[[true]]]}"#).contains("expected a tuple of 3 values"));

    std::thread::Builder::new().stack_size(128 << 10).spawn(on_a_small_stack).unwrap().join().unwrap();

    assert!(write!(Limited(100), "{:?}", naturals()).is_err());
    assert_eq!(format!("{:.8?} {:.9?}", naturals(), deep(1)), "[1, 2, 3... next zero");
}
