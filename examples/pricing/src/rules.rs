//! The rules of pricing.

/// Coupons are typed by people.
fn normalise(code: &str) -> String {
    code.trim().to_uppercase()
}

hope_macros::hope! {
    #![exhaustive]
    uses crate::model, lists;

    /// A quote, unless the catalogue lacks some of the products.
    dec answer : Catalogue # Order -> Answer;

    private;

    #[rust(normalise)]
    dec couponCode : list char -> list char;

    /// Every tenth item is free.
    dec cost : Catalogue -> Line -> int;
    --- cost catalogue line <=
        (line.count - line.count div 10) * (lookup(line.product, catalogue.prices) OR 0);

    /// The percentage that a customer's tier takes off.
    dec loyalty : Tier -> int;
    --- loyalty Basic <= 0;
    --- loyalty(Gold(years == years)) <= if years > 5 then 10 else 5 + years;

    /// The percentage that a coupon takes off.
    dec offer : Catalogue # maybe (list char) -> int;
    --- offer(_, No) <= 0;
    --- offer(catalogue, Yes code) <= lookup(couponCode code, catalogue.coupons) OR 0;

    /// Only the better of the two discounts applies.
    dec quote : Catalogue # Order -> Answer;
    --- quote(catalogue, order) <=
        Quote(order == order.id, gross == gross, discount == discount, total == gross - discount)
        where discount == gross * (if earned > offered then earned else offered) div 100
        where (earned, offered) == (loyalty order.tier, offer(catalogue, order.coupon))
        where gross == sum(map (cost catalogue) order.lines);

    --- answer(catalogue, order) <=
        if missing = [] then quote(catalogue, order)
        else Unknown(order == order.id, products == missing)
        where missing ==
            filter (lambda product => not(has_key(product, catalogue.prices)))
                (map (.product) order.lines);
}
