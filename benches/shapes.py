"""Programs that can be made as large as one likes, each in its own way."""

from collections.abc import Callable
from dataclasses import dataclass

Files = dict[str, str]
Maker = Callable[[int], str | Files]

# `zero` keeps the optimiser from working a program out: it is 0, but only at run time.
PRELUDE = "uses lists, range;\ndec zero : num;\n--- zero <= length argv;\n"


@dataclass
class Shape:
    name: str
    size: int
    make: Maker
    dialect: str

    @property
    def flags(self) -> list[str]:
        return ["--dialect", self.dialect]

    def files(self, size: int) -> Files:
        """The first is the program, and the rest are its modules."""
        made = self.make(size)
        if isinstance(made, dict):
            return made
        return {"main.hop": PRELUDE + made if self.dialect == "hope" else made}


SHAPES: list[Shape] = []


def shape(size: int, dialect: str = "hope") -> Callable[[Maker], None]:
    return lambda make: SHAPES.append(Shape(make.__name__, size, make, dialect))


def each(count: int, piece: str, between: str = "\n") -> str:
    """Copies of a piece, in which @ is its number and $ is the next."""
    return between.join(piece.replace("@", str(n)).replace("$", str(n + 1)) for n in range(count))


# Many definitions


@shape(400)
def functions(n: int) -> str:
    link = "dec f$ : num -> num; f$ x <= if x < 0 then f@(x * x) else 1 + f@ x;"
    return f"dec f0 : num -> num; f0 x <= x; {each(n, link)} f{n} zero;"


@shape(400)
def wrappers(n: int) -> str:
    return f"dec f0 : num -> num; f0 x <= x; {each(n, 'dec f$ : num -> num; f$ x <= f@(x + 1);')} f{n} zero;"


@shape(200)
def list_functions(n: int) -> str:
    link = "dec f$ : list num -> list num; f$ [] <= []; f$(x :: xs) <= (x + @) :: f$(f@ xs);"
    return f"dec f0 : list num -> list num; f0 xs <= xs; {each(n, link)} f{n} [zero];"


@shape(200)
def higher_order(n: int) -> str:
    link = "dec f$ : (num -> num) -> list num -> list num; f$ g xs <= map (g o (+ @)) (f@ g xs);"
    return f"dec f0 : (num -> num) -> list num -> list num; f0 <= map; {each(n, link)} f{n} (+ 1) [zero];"


@shape(200)
def polymorphic(n: int) -> str:
    link = "dec f$ : alpha # alpha -> bool; f$(x, y) <= x = y or f@(y, x);"
    return f"dec f0 : alpha # alpha -> bool; f0(x, y) <= x < y; {each(n, link)} f{n}(zero, 1);"


@shape(200)
def tail_call_ring(n: int) -> str:
    link = "f@ x <= if x > 5 then x + @ else f$(x + 1);"
    return f"dec {each(n + 1, 'f@', ', ')} : num -> num; {each(n, link)} f{n} x <= f0 x; f0 zero;"


@shape(200)
def recursive_ring(n: int) -> str:
    link = "f@(x, y, []) <= x; f@(x, y, z :: zs) <= z + f$(y, x, zs);"
    return (f"dec {each(n + 1, 'f@', ', ')} : num # num # list num -> num; {each(n, link)}"
            f" f{n}(x, y, zs) <= y + f0(x, 1, zs); f0(1, 2, [zero]);")


@shape(400)
def constants(n: int) -> str:
    return f"dec c0 : num; c0 <= zero; {each(n, 'dec c$ : num; c$ <= c@ + 1;')} c{n};"


@shape(300)
def expressions(n: int) -> str:
    return each(n, "map (+ @) [zero];")


@shape(200)
def operators_declared(n: int) -> str:
    return each(n, "infix o@ : 5; dec o@ : num # num -> num; x o@ y <= x + y; zero o@ @;")


@shape(50)
def modules(n: int) -> Files:
    module = "uses m@; dec f$ : num -> num; f$ x <= f@ x + 1;"
    return {"main.hop": f"uses m{n}; f{n} 0;", "m0.hop": "dec f0 : num -> num; f0 x <= x;",
            **{f"m{k + 1}.hop": module.replace("@", str(k)).replace("$", str(k + 1)) for k in range(n)}}


# Many types


@shape(400)
def synonyms(n: int) -> str:
    return f"type t0 == num; {each(n, 'type t$ == t@;')} dec x : t{n}; x <= 1; x;"


@shape(200)
def synonyms_used(n: int) -> str:
    link = "type t$ a == t@ a; dec f$ : t$ num -> t@ num; f$ [] <= []; f$(x :: xs) <= xs;"
    return f"type t0 a == list a; {each(n, link)} f{n} [zero];"


@shape(200)
def data_types(n: int) -> str:
    link = "data t$ a == A$ (t@ a) ++ B$ a;"
    return f"data t0 a == B0 a; {each(n, link)} B{n} zero = B{n} 1, B{n} zero;"


@shape(100)
def announced_types(n: int) -> str:
    link = "data t@ == A@ t$ ++ B@ t0;"
    return f"{each(n + 1, 'abstype t@;')} {each(n, link)} data t{n} == End; End;"


@shape(100)
def announced_backwards(n: int) -> str:
    return f"{each(n + 1, 'abstype t@;')} data t0 == End; {each(n, 'data t$ == A$ t@ ++ B$;')} B{n};"


@shape(100)
def cyclic_types(n: int) -> str:
    link = "data d@ == D@; dec s@ : mu s => d@ # s; s@ <= (D@, s@);"
    return f"{each(n, link)} let (x, _) == s0 in x;"


@shape(300)
def constructors(n: int) -> str:
    return (f"data t == {each(n, 'C@ num ++')} End; dec f : t -> num;"
            f" {each(n, 'f(C@ x) <= x + @;')} f End <= 0; map f [C0 zero];")


# Many equations


@shape(400)
def numerals(n: int) -> str:
    return f"dec f : num -> num; {each(n, 'f @ <= $;')} f _ <= 0; f zero;"


@shape(400)
def strings(n: int) -> str:
    equation = 'f "w@" <= @;'
    return f"dec f : list char -> num; {each(n, equation)} f _ <= 0; f(num2str zero);"


@shape(400)
def numerals_inside(n: int) -> str:
    return f"dec f : list num -> num; {each(n, 'f(@ :: _) <= $;')} f _ <= 0; f [zero];"


@shape(300)
def constructors_inside(n: int) -> str:
    return (f"data t == {each(n, 'C@ ++')} End; dec f : list t -> num;"
            f" {each(n, 'f [C@] <= @;')} f _ <= 0; map f [[C0]];")


@shape(300)
def diagonal(n: int) -> str:
    return (f"data t == {each(n, 'C@ ++')} End; dec f : t # t -> num;"
            f" {each(n, 'f(C@, C@) <= @;')} f _ <= 0; map f [(C0, End)];")


@shape(300)
def transitions(n: int) -> str:
    equations = each(n, "f 'a' @ <= $; f 'b' @ <= @;")
    return f"dec f : char -> num -> num; {equations} f _ _ <= 0; f 'a' zero;"


@shape(300)
def ranges(n: int) -> str:
    return f"dec f : num -> num; f 0 <= 0; {each(n, 'f(x + $) <= x * @;')} f zero;"


@shape(300)
def idle_equations(n: int) -> str:
    return f"dec f : bool -> num; f false <= 0; {each(n, 'f true <= @;')} f(zero = 0);"


@shape(300)
def missing_cases(n: int) -> str:
    return each(n, "dec f@ : list num -> num; f@ [] <= @;") + "f0 [];"


@shape(300)
def branches(n: int) -> str:
    return f"(lambda {each(n, '@ => $ |')} _ => 0) zero;"


@shape(190)
def long_pattern(n: int) -> str:
    return (f"dec f : list num -> num; f [{each(n, 'x@', ', ')}] <= {each(n, 'x@', ' + ')};"
            " f _ <= 0; f [zero];")


# Large expressions


@shape(300)
def else_ifs(n: int) -> str:
    return f"dec f : num -> num; f x <= {each(n, 'if x = @ then $ else')} 0; f zero;"


@shape(300)
def lets(n: int) -> str:
    return f"let x == zero in {each(n, 'let x == (x + x + 2) / 2 in')} x;"


@shape(300)
def lets_all_live(n: int) -> str:
    return f"{each(n, 'let x@ == zero + @ in')} [{each(n, 'x@ * x@', ', ')}];"


@shape(300)
def pair_lets(n: int) -> str:
    return ("dec g : num # num -> num # num; g(a, b) <= if a < 0 then g(b, b) else (b, a + 1);"
            f" let (a, b) == (zero, 1) in {each(n, 'let (a, b) == g(a, b) in')} a;")


@shape(200)
def local_functions(n: int) -> str:
    link = "letrec f$ == lambda x => if x < 1 then f@ x else f$(x - 1) in"
    return f"let f0 == (+ zero) in {each(n, link)} f{n} 3;"


@shape(300)
def sums(n: int) -> str:
    return f"let x == zero in {each(n, 'x * @ +')} 0;"


@shape(300)
def conjunctions(n: int) -> str:
    return f"let x == zero in {each(n, 'x < $ and')} true;"


@shape(300)
def appends(n: int) -> str:
    return each(n, "num2str(zero + @) <>") + '"";'


@shape(300)
def conses(n: int) -> str:
    return each(n, "(zero + @) ::") + "[];"


@shape(100)
def compositions(n: int) -> str:
    return f"({each(n, 'map (+ @) o')} id) (zero .. 3);"


@shape(100)
def binds(n: int) -> str:
    return ("type m a == num -> a # num; dec bind : m alpha -> (alpha -> m beta) -> m beta;"
            " bind m k s <= let (x, t) == m s in k x t; dec tick : num -> m num; tick x s <= (s, s + x);"
            f" dec run : num -> m num; run x <= {each(n, 'bind (tick x) (lambda x =>')} tick x{')' * n};"
            " run 1 zero;")


@shape(2000)
def list_items(n: int) -> str:
    return f"length [{each(n, '@,')} zero];"


@shape(500)
def records(n: int) -> str:
    item = '("n@", @, [zero + @]),'
    return f'length [{each(n, item)} ("", 0, [])];'


@shape(300)
def lambdas(n: int) -> str:
    return f"map (lambda f => f zero) [{each(n, '(lambda x => x + @),')} id];"


@shape(50_000)
def string(n: int) -> str:
    return f'length "{"ab" * n}";'


# The other languages


@shape(200, "1980")
def modules_of_1980(n: int) -> str:
    link = "module m$ uses m@ pubconst f$ dec f$ : num -> num --- f$(x) <= f@(x) + 1 end"
    return f"module m0 pubconst f0 dec f0 : num -> num --- f0(x) <= x end\n{each(n, link)}\nf{n}(0)\n"


@shape(100, "1980")
def overloads_of_1980(n: int) -> str:
    return each(n, "data t@ == c@\ndec f : t@ -> num\n--- f(c@) <= @\nf(c@)") + "\n"


@shape(300, "hll")
def functions_of_hll(n: int) -> str:
    link = r"f$ = \x -> case x of { Z -> f@ x; S y -> S (f$ y); };"
    return f"data Nat = Z | S Nat;\nf{n} (S Z)\nwhere\nf0 = \\x -> x;\n{each(n, link)}"


@shape(300, "hll")
def constructors_of_hll(n: int) -> str:
    return (f"data T = {each(n, 'C@ |')} End;\nf C0\nwhere\n"
            f"f = \\x -> case x of {{ {each(n, 'C@ -> C@;')} End -> C0; }};")
