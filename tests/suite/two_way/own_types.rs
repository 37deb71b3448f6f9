//! A crate's own types in Hope, across crates and through the command line.

use std::fs;

use crate::support::project::Project;
use crate::support::{Scratch, root};

const DESCRIBED: &str = "uses int;
    #[rust(crate::Money)] data money == money(cents : int, note : list char);
    #[rust(std::ops::Bound)] data limit alpha == included alpha ++ excluded alpha ++ unbounded;
    dec ceiling : money -> limit int;
    --- ceiling m <= included(m.cents + 1);";

#[test]
fn a_program_that_describes_rust_types_needs_no_crate_to_run() {
    let program = format!("{DESCRIBED}\nceiling(money(1, \"\"));");
    let scratch = Scratch::with(&[("program.hop", &program)]);
    assert_eq!(scratch.hope2rs("run program.hop").succeeds(), ">> included 2 : limit int\n");
}

#[test]
#[ignore = "builds the macros with cargo"]
fn slow_a_translation_and_a_block_use_the_types_of_another_crate() {
    let library = Project::new("modelled", "2021", "hope-rt", "");
    let model = "//! A library.
        #![forbid(missing_docs, warnings)]
        /// Its types.
        #[hope_macros::types]
        pub mod model {
            /// A sum.
            #[derive(Debug, Default)]
            #[non_exhaustive]
            pub struct Account { balance: u64 }
        }";
    library.write("src/lib.rs", model);

    let user =
        Project::new("describing", "2024", "hope-rt", "modelled = { path = \"../modelled\" }");
    let rust = Scratch::with(&[("limits.hop", DESCRIBED)]).hope2rs("limits.hop").succeeds();
    user.write("src/limits.rs", rust);
    let main = r#"mod limits;
        struct Money { cents: u32, note: String }
        hope_macros::hope! {
            uses modelled::model;
            dec deposit : Account # int -> Account;
            --- deposit(account, sum) <= account.(balance == account.balance + sum);
        }
        fn main() -> Result<(), hope_rt::Error> {
            use modelled::model::Account;
            let account: Account = hope_rt::eval(|| deposit(Account::default(), 5))?;
            let limit: std::ops::Bound<u8> = hope_rt::eval(|| limits::ceiling(Money { cents: 6, note: String::new() }))?;
            print!("{account:?} {limit:?}");
            Ok(())
        }"#;
    user.write("src/main.rs", main);
    user.cargo("clippy");
    assert_eq!(user.cargo("run"), "Account { balance: 5 } Included(7)");
}

#[test]
#[ignore = "builds the macros with cargo"]
fn slow_the_conversions_pass_clippys_pedantic_group() {
    let project =
        Project::new("pedantic", "2024", "hope-rt", "[lints.clippy]\npedantic = \"deny\"");
    project.write("src/main.rs", fs::read(root().join("tests/embed/own_types.rs")).unwrap());
    project.cargo("clippy");
    assert_eq!(project.cargo("run"), "ok\n");
}
