//! `#![export]`: blocks use blocks.
#![forbid(unsafe_code)]
#![deny(warnings)]

use hope_macros::hope;

mod money {
    fn rounded(amount: f64) -> f64 {
        amount.round()
    }

    hope_macros::hope! {
        #![export]
        uses maybe;

        infix <+> : 5;
        abstype money, purse;
        type stream alpha == alpha # stream alpha;
        data ring == ring(mu rest => char # rest);

        dec pence : num -> money;
        dec <+> : money # money -> money;
        dec amount : money -> num;
        dec fill : money -> purse;
        dec spend : purse -> maybe money;
        dec ones : stream num;
        --- ones <= (1, ones);

        private;
        type money == num;
        data coin == coin money;
        data purse == empty ++ holding coin;

        #[rust(rounded)]
        dec whole : num -> num;

        --- pence n <= whole n;
        --- a <+> b <= a + b;
        --- amount m <= m;
        --- fill m <= if m = 0 then empty else holding(coin m);
        --- spend empty <= No;
        --- spend(holding(coin m)) <= Yes m;
    }
}

mod shapes {
    hope_macros::include_hope!(#![export] "shapes.hop");
}

mod left {
    hope_macros::hope!(
        r"#![export] uses maybe, super::money;
        dec doubled : money -> maybe money;
        --- doubled m <= spend(fill(m <+> m));"
    );
}

mod right {
    hope_macros::hope! {
        #![export]
        uses crate::money, crate::shapes;

        data sale == sale(shape # money);

        dec price : sale -> money;
        --- price(sale(s, m)) <= pence(area s) <+> m;

        dec second : stream alpha -> alpha;
        --- second(_, x, _) <= x;

        dec letter : ring -> char;
        --- letter(ring(_, c, _)) <= c;
    }
}

// Both bring `money`, which is one module. The hidden names are free.
hope! {
    uses self::left, self::right;

    dec whole : num;
    --- whole <= 7;

    dec total : sale -> maybe money;
    --- total s <= doubled(price s);

    dec ofRing : char;
    --- ofRing <= letter(ring(mu r => ('a', 'b', r)));
}

// Both modules have an `OR`. The later wins here, whatever order a user of this block names them in.
mod ranked {
    hope_macros::hope! {
        #![export]
        uses hope_rt::sums, hope_rt::maybe;
        dec fallback : num;
        --- fallback <= No OR 8;
    }
}

macro_rules! through_a_macro {
    ($module:path) => {
        hope! { uses $module, $crate::shapes; amount(pence(area(rect(2, 3)))) }
    };
}

fn main() {
    let square = shapes::Shape::Rect(1.5.into(), 1.5.into());
    let sale = right::Sale::Sale(square.into(), money::pence(1).into());
    let money::Maybe::Yes(paid) = total(&sale) else { panic!("the purse is empty") };
    assert_eq!(money::amount(paid), 6.0);
    assert_eq!(left::doubled(money::pence(0)), money::Maybe::No);
    assert_eq!((right::second(money::ones()), whole(), of_ring()), (1.0, 7.0, 'b'));
    assert_eq!(hope! { uses hope_rt::maybe, hope_rt::sums, crate::ranked; fallback }, 8.0);
    assert_eq!(through_a_macro!(crate::money), 6.0);
}
