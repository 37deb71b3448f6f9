//! The modules `array`, `io`, `strict` and `text`, in a block.
#![forbid(unsafe_code)]
#![deny(warnings)]

use hope_macros::hope;
use hope_rt::{Array, eval};

mod shared {
    hope_macros::hope! {
        #![export]
        uses array, io;

        #[derive(Eq, Hash, Serialize, Deserialize)]
        data row == row(array num);

        dec greeting : list action;
        --- greeting <= [say "o"];
    }
}

hope! {
    uses crate::shared, array, strict, text;

    dec squares : num -> array num;
    --- squares n <= tabulate(n, lambda i => i * i);

    dec pick : array alpha # num -> alpha;
    --- pick(a, i) <= at(a, i);

    dec widened : row -> row;
    --- widened(row a) <= row(array_of(0 :: elements a));

    dec mean : list num -> list char;
    --- mean xs <= fixed(2, total / count)
        where (count, total) == accumulate ((0, 0), lambda ((n, sum), x) => (n + 1, sum + x)) xs;

    dec shown : alpha -> list char;
    --- shown x <= show(deep x);

    dec package : list char;
    --- package <= env "NO_SUCH_HOPE_VARIABLE" OR "unset";
}

mod program {
    hope_macros::hope! {
        uses crate::shared;

        write greeting <> [say "k\n", quit 0];
        error "not reached";
    }
}

fn main() {
    assert_eq!(eval(|| squares(4)), Ok(vec![0, 1, 4, 9]));
    let letters: Array<char> = "abc".chars().collect();
    assert_eq!(pick(&letters, 2), 'c');
    let refusal = eval::<char>(|| pick(letters, 3)).unwrap_err();
    assert_eq!(refusal.message(), "index 3 is out of range for an array of size 3");

    let row = widened(Row::Row(squares(2).into()));
    let stored = serde_json::to_string(&row).unwrap();
    assert_eq!(serde_json::from_str::<Row>(&stored).unwrap(), row);
    assert_eq!(shown(row).to_string(), "row (array_of ([0, 0, 1]))");

    assert_eq!([mean(1..5).to_string(), package().to_string()], ["2.50", "unset"]);
    program::main();
}
