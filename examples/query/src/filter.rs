//! What a query does.

hope_macros::hope! {
    #![exhaustive]
    uses lists, crate::json, crate::pattern, crate::syntax;

    /// It gives its results one at a time, as they are asked for.
    type search == json -> list json;

    /// Compiles each pattern of a query once, and fails if one is faulty.
    dec compile : list step -> list char OR search;

    private;

    dec descendants : json -> list json;
    --- descendants value <= value :: concat(map descendants (children value));

    dec lookUp : list char -> search;
    --- lookUp name (object fields) <= map (lambda (_, value) => value) (filter (lambda (key, _) => key = name) fields);
    --- lookUp _ _ <= [];

    dec keep : (json -> bool) -> search;
    --- keep test value <= if test value then [value] else [];

    dec ifNumber : (num -> bool) -> search;
    --- ifNumber test <= keep(lambda number n => test n | _ => false);

    dec ifText : (list char -> bool) -> search;
    --- ifText test <= keep(lambda text t => test t | _ => false);

    dec stage : step -> list char OR search;
    --- stage(field name) <= Right(lookUp name);
    --- stage each <= Right children;
    --- stage everywhere <= Right descendants;
    --- stage count <= Right(lambda value => [number(length(children value))]);
    --- stage(select steps) <= (id OR (lambda test => keep((/= []) o test))) (compile steps);
    --- stage(matching source) <= (id OR (ifText o matches)) (regex source);
    --- stage(above limit) <= Right(ifNumber (> limit));
    --- stage(below limit) <= Right(ifNumber (< limit));

    dec joined : (list char OR search) # (list char OR search) -> list char OR search;
    --- joined(Left fault, _) <= Left fault;
    --- joined(Right first, rest) <= (id OR (lambda next => concat o map next o first)) rest;

    --- compile steps <= foldr (Right(lambda value => [value]), joined) (map stage steps);
}
