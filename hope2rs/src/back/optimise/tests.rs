//! Pins what each optimisation makes of a small program. The end-to-end tests check the results.

use super::Plan;
use crate::base::{Level, Options, on_large_stack};
use crate::core::print;
use crate::front::hope::tests::compiled;
use crate::pipeline::optimised;

fn hope_beside_core(hope: &str) -> String {
    let options = Options::default();
    let core = on_large_stack(|| {
        let program = compiled(hope, &options).program.expect("it is accepted");
        print(&optimised(program, &Plan::at(Level::Full), &mut |_, _| {}))
    });
    format!("{}\n\n{core}", hope.trim())
}

macro_rules! optimisations {
    ($($name:ident: $hope:expr,)*) => {$(
        #[test]
        fn $name() {
            insta::with_settings!({ omit_expression => true }, {
                insta::assert_snapshot!(hope_beside_core($hope));
            });
        }
    )*};
}

optimisations! {
    a_pipeline_builds_no_list: "
uses list, range;
foldl(0, (+)) (map (* 3) (filter (< 50) (1 .. 100)));",

    a_shared_list_is_still_built_once: "
uses list, lists, range;
sum xs + length xs where xs == map (* 3) (1 .. 100);",

    an_argument_that_one_branch_ignores_stays_lazy: "
dec pick : num # num # num -> num;
--- pick(n, a, b) <= if n = 0 then a else if n = 1 then b else pick(n - 2, a + 1, b);
pick(4, 0, error \"unused\");",

    a_pair_in_a_loop_is_its_fields: "
type point == num # num;
dec walk : num -> point -> num;
dec turn : point -> point;
--- turn(x, y) <= (y, x + y);
--- walk n p <= if n = 0 then (x - y where (x, y) == p) else walk (n - 1) (turn p);
walk 9 (0, 1);",

    a_call_that_both_halves_wait_for_comes_first: "
dec totals : list num -> num # num;
--- totals [] <= (0, 0);
--- totals(x :: xs) <= (sum + x, count + 1) where (sum, count) == totals xs;
totals(list ord input);",

    a_cycle_through_a_loop_needs_no_second_breaker: "
data tree == Leaf num ++ Node(list tree);
dec weigh : tree -> num;
dec weigh_all : list tree -> num;
--- weigh(Leaf n) <= n;
--- weigh(Node ts) <= weigh_all ts;
--- weigh_all [] <= 0;
--- weigh_all(t :: ts) <= weigh t + weigh_all ts;
weigh(Node(list (Leaf o ord) input));",

    a_literal_that_inlining_brings_to_a_comparison_is_tested_whole: r#"
dec is : list char -> list char -> bool;
--- is word text <= word = text;
is "yes" input;"#,

    a_half_that_is_only_passed_on_stays_a_tail_call: "
dec totals : list num -> num # num;
--- totals [] <= (0, 0);
--- totals(x :: xs) <= (sum + x, rest) where (sum, rest) == totals xs;
totals(list ord input);",

    a_pair_that_is_built_again_is_not_split: "
dec gaps : list(num # list char) -> list(list char);
--- gaps((m, s) :: (n, t) :: rest) <= (if m < n then s else t) :: gaps((n, t) :: rest);
--- gaps _ <= [];
gaps(list (lambda s => (str2num s, s)) argv);",

    an_accumulator_that_may_be_returned_is_evaluated: "
data tree == Bare ++ Split(tree # num # tree);
data limits == Limits(num # num);
data found == None ++ Found num;
dec least : limits # tree # found -> found;
--- least(_, Bare, best) <= best;
--- least(Limits(low, high), Split(l, v, r), best) <=
    let narrower == Limits(low + 1, high) in
    if v > high then best
    else least(narrower, r, least(narrower, l, (lambda None => Found v | _ => best) best));
list (lambda span => least(span, t, None)) spans
    whererec (t, spans) == (Split(t, 1, t), Limits(0, 0) :: spans);",

    a_test_lets_go_of_nothing_that_its_branches_use: "
data tree == Leaf ++ Node(num # tree # tree);
dec rank : tree -> num;
--- rank Leaf <= 0;
--- rank(Node(r, _, _)) <= r;
dec node, meld : tree # tree -> tree;
--- node(a, b) <= if rank a < rank b then Node(rank a + 1, b, a) else Node(rank b + 1, a, b);
--- meld(Leaf, t) <= t;
--- meld(Node(_, a, b), t) <= node(a, meld(b, t));
node(meld(t, t), t) whererec t == Node(1, t, Leaf);",

    a_monadic_function_takes_its_state: "
dec after : (num -> num) # (num -> num) -> num -> num;
--- after(f, g) s <= g(f s);
dec ticks : num -> num -> num;
--- ticks n <= if n = 0 then id else after(ticks(n - 1), (+ n));
ticks 5 0;",

    written_data_is_kept_and_a_stream_is_not: "
uses list, range;
dec naturals : list num;
--- naturals <= from 0;
dec lists : num -> list (list num);
--- lists n <= [2, 3, 5, 7, 11] :: naturals :: lists n;
lists 0;",

    a_guarded_argument_stays_lazy: "
dec times : num # num -> num;
--- times(n, x) <= if n < 1 then error \"few\" else if n = 1 then x else x + times(n - 1, x);
times(str2num \"2\", str2num \"3\");",

    a_wrapper_of_a_function_is_erased: "
data action == Action(num -> num);
dec run : action -> num -> num;
--- run(Action f) <= f;
dec ticks : num -> action;
--- ticks n <= if n = 0 then Action(lambda s => s) else Action(lambda s => run (ticks(n - 1)) (s + n));
run (ticks 5) 0;",

    named_parts_of_written_data_are_kept_with_it: "
dec rows : num -> list (list num);
--- rows n <= if n > 9 then (let row == [1, 2] in [row, row]) else [n] :: rows(n + 1);
rows 0;",

    a_descent_chooses_before_it_calls: "
data trie == Split(trie # num # trie);
dec seek : num # trie -> num;
--- seek(k, Split(l, v, r)) <= if k < v then v else seek(k - v, if k mod 2 = 0 then l else r);
seek(9, t) whererec t == Split(t, 2, t);",

    a_merge_keeps_the_waiting_head: "
dec merge : list num # list num -> list num;
--- merge([], ys) <= ys;
--- merge(xs, []) <= xs;
--- merge(x :: xs, y :: ys) <= if x < y then x :: merge(xs, y :: ys) else y :: merge(x :: xs, ys);
let ns == list str2num argv in merge(ns, ns);",

    a_merge_of_records_stays_one_function: "
type row == list(num # char);
dec merge : row # row -> row;
--- merge([], ys) <= ys;
--- merge(xs, []) <= xs;
--- merge((i, a) :: xs, (j, b) :: ys) <=
    if i < j then (i, a) :: merge(xs, (j, b) :: ys) else (j, b) :: merge((i, a) :: xs, ys);
let ns == list (lambda s => (str2num s, 'a')) argv in merge(ns, ns);",

    a_repetition_tests_before_it_calls: "
data reply == Bad ++ Good(num # list char);
dec stars : list char -> reply;
--- stars [] <= Bad;
--- stars(c :: s) <= if c = '*' then (lambda Bad => Good(1, s) | Good(n, t) => Good(n + 1, t)) (stars s)
    else Bad;
list stars argv;",

    a_function_is_not_fused_with_itself_for_ever: "
dec numeral : num -> list char;
--- numeral n <= if n < 0 then '-' :: numeral(0 - n) else if n < 10 then [chr(48 + n)]
    else numeral(n div 10) <> [chr(48 + n mod 10)];
numeral(str2num \"12\");",

    a_growing_continuation_is_not_copied_for_ever: "
dec count : num -> (num -> num) -> num;
--- count n k <= if n = 0 then k 0 else count (n - 1) (lambda m => k(m + n));
count 9 id;",
}
