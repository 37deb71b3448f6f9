//! The slips that are likely with integers, named fields and `all & pattern`.

use super::{diagnostics, everything};

diagnostics! { everything();
    int_with_num: "uses int;\nto_int 1 + 0.5;\nto_int 1 / 2;\nnum2str(to_int 1);\n1 + 'a';",
    int_without_its_module: "dec f : int -> int;\ndec g : number -> bool;\nto_num 1;",
    number_used_as_a_num: "uses int;\ndec half : number -> number;\n--- half n <= n * 0.5;",
    numeral_beyond_its_type: "uses int;\nto_int 1 + 9223372036854775808;\nlambda 18446744073709551616 => 0 | n => to_num n;",
    rounded_numeral: "9007199254740992, 9007199254740993, 1e23;",
    misspelt_field: "data person == person(name : list char, age : num);\nlambda p => p.nmae;\n(person(\"A\", 1)).height;\nperson(name == \"A\", aeg == 1);\npersn(age == 1);",
    missing_or_repeated_field: "data point == point(x : num, y : num);\npoint(x == 1);\nlambda p => p.(x == 1, x == 2);\ndata line == line(a : num, a : num);",
    field_that_types_share: "data cat == cat(name : char);\ndata dog == dog(name : char);\nlambda pet => pet.name;",
    field_of_some_constructors: "data t == a(x : num, y : num) ++ b(x : char);\n(a(1, 2)).y;\n(a(1, 2)).x;",
    field_of_a_call: "data point == point(x : num);\ndec at : num -> point;\nat(1).x;\nat(1).(x == 'c');",
    field_given_another_type: "data point == point(x : num);\n(point 1).(x == 'c');",
    fields_half_named: "data t == t(x : num, num);\ndata u == u(x : num, y : num);\nu(x == 1, 2);\nabs(x == 1);",
    private_field: "uses a;\nkey.code;\n=== a\ndata tag == tag(code : num);\nabstype t;\ndec key : t;\nprivate;\ndata t == c(code : num);\n--- key <= c 1;",
    field_of_a_refused_type: "data point == point(x : nmu, y : num);\npoint(x == 1, y == 2).y;",
    as_pattern_of_haskell: "lambda all@(x :: _) => all;\nuses list;\nlambda all@[x] => all;",
}
