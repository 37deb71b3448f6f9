//! A pricing service. Its types are ordinary serde types, and its rules are in Hope.

mod rules;

use std::thread;

use model::{Answer, Catalogue, Order};

/// What the service reads and writes. The module is also a Hope module.
#[hope_macros::types]
pub mod model {
    use std::collections::BTreeMap;

    use serde::{Deserialize, Serialize};

    pub type Cents = u64;

    #[derive(Debug, Deserialize)]
    pub struct Catalogue {
        pub prices: BTreeMap<String, Cents>,
        /// The percentage that each coupon takes off.
        pub coupons: BTreeMap<String, u8>,
    }

    #[derive(Clone, Debug, Deserialize, PartialEq)]
    pub struct Order {
        pub id: u64,
        pub tier: Tier,
        pub lines: Vec<Line>,
        pub coupon: Option<String>,
    }

    #[derive(Clone, Debug, Deserialize, PartialEq)]
    #[serde(rename_all = "snake_case")]
    pub enum Tier {
        Basic,
        Gold { years: u8 },
    }

    #[derive(Clone, Debug, Deserialize, PartialEq)]
    pub struct Line {
        pub product: String,
        pub count: u32,
    }

    #[derive(Debug, Serialize)]
    #[serde(rename_all = "snake_case")]
    pub enum Answer {
        Quote { order: u64, gross: Cents, discount: Cents, total: Cents },
        Unknown { order: u64, products: Vec<String> },
        Failed(String),
    }
}

/// Prices an order. A Hope error, such as an overflow, fails that order alone.
pub fn price(catalogue: &Catalogue, order: &Order) -> Answer {
    hope_rt::eval(|| rules::answer(catalogue, order))
        .unwrap_or_else(|error| Answer::Failed(error.message().to_owned()))
}

/// Answers each request, which is an order in JSON, on so many threads. Only Rust's values pass
/// between them.
pub fn serve(catalogue: &Catalogue, requests: &[&str], threads: usize) -> Vec<Answer> {
    let answer = |request: &&str| match serde_json::from_str(request) {
        Ok(order) => price(catalogue, &order),
        Err(error) => Answer::Failed(error.to_string()),
    };
    thread::scope(|scope| {
        let shares = requests.chunks(requests.len().div_ceil(threads).max(1));
        let start =
            |share| scope.spawn(move || <[&str]>::iter(share).map(answer).collect::<Vec<_>>());
        let workers: Vec<_> = shares.map(start).collect();
        workers.into_iter().flat_map(|worker| worker.join().expect("no worker panics")).collect()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_thread_answers_its_orders_and_survives_the_bad_ones() {
        let catalogue = serde_json::from_str(include_str!("../catalogue.json")).unwrap();
        let (requests, expected) =
            (include_str!("../orders.jsonl"), include_str!("../answers.jsonl"));
        let requests = requests.repeat(50);
        let answers = serve(&catalogue, &Vec::from_iter(requests.lines()), 4);
        let written = answers.iter().map(|answer| serde_json::to_string(answer).unwrap());
        assert_eq!(Vec::from_iter(written), Vec::from_iter(expected.repeat(50).lines()));
    }
}
