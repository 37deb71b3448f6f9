-- A Prolog with lazy streams of answers, which reads a database and answers n rounds of queries.
import Data.Char (chr, isAsciiLower, isAsciiUpper, isDigit, ord)
import Prelude hiding (show)
import System.Environment (getArgs)

type Name = String
data Term = Var Name Double | Int Double | Struct Name [Term] deriving Eq
data Clause = Clause Term [Term]

isAlnum :: Char -> Bool
isAlnum c = isAsciiLower c || isAsciiUpper c || isDigit c

lexemes :: String -> [Name]
lexemes [] = []
lexemes (' ' : cs) = lexemes cs
lexemes (':' : '-' : cs) = ":-" : lexemes cs
lexemes (c : cs)
  | isAlnum c = let (more, rest) = span isAlnum cs in (c : more) : lexemes rest
  | otherwise = [c] : lexemes cs

expect :: Name -> [Name] -> [Name]
expect wanted (w : ws) = if w == wanted then ws else error ("expected " ++ wanted)

empty :: Term
empty = Struct "[]" []
cons :: Term -> Term -> Term
cons x xs = Struct "." [x, xs]

readTerm, readEnd :: [Name] -> (Term, [Name])
readTerm ("[" : "]" : ws) = (empty, ws)
readTerm ("[" : ws) =
  let (items, rest) = readTerms ws
      (ending, left) = readEnd rest
  in (foldr cons ending items, left)
readTerm (w : ws)
  | isDigit (head w) = (Int (foldl (\n d -> 10 * n + fromIntegral (ord d) - 48) 0 w), ws)
  | isAsciiUpper (head w) = (Var w 0, ws)
  | head ws == "(" = let (args, rest) = readTerms (tail ws) in (Struct w args, expect ")" rest)
  | otherwise = (Struct w [], ws)
readEnd ("|" : ws) = (t, expect "]" rest) where (t, rest) = readTerm ws
readEnd ws = (empty, expect "]" ws)

readTerms :: [Name] -> ([Term], [Name])
readTerms ws =
  let (t, rest) = readTerm ws in
  if head rest == "," then let (ts, left) = readTerms (tail rest) in (t : ts, left) else ([t], rest)

readClauses :: [Name] -> [Clause]
readClauses [] = []
readClauses ws =
  let (conclusion, rest) = readTerm ws
      (body, left) = if head rest == ":-" then readTerms (tail rest) else ([], rest)
  in Clause conclusion body : readClauses (expect "." left)

type Database = [(Name, [Clause])]

record :: Clause -> Database -> Database
record (Clause (Struct p args) body) [] = [(p, [Clause (Struct p args) body])]
record (Clause (Struct p args) body) ((q, cs) : rest) =
  let c = Clause (Struct p args) body in
  if p == q then (q, c : cs) : rest else (q, cs) : record c rest

clausesFor :: Name -> Database -> [Clause]
clausesFor p [] = error ("unknown predicate " ++ p)
clausesFor p ((q, cs) : rest) = if p == q then cs else clausesFor p rest

data Colour = Red | Black
type Key = (Double, Name)
data Bindings = Tip | Bin Colour Bindings (Key, Term) Bindings

find :: Key -> Bindings -> Maybe Term
find k Tip = Nothing
find k (Bin _ l (j, t) r) = case compare k j of { LT -> find k l; EQ -> Just t; GT -> find k r }

leanLeft, leanRight :: Colour -> Bindings -> (Key, Term) -> Bindings -> Bindings
leanLeft Black (Bin Red (Bin Red a x b) y c) z d = Bin Red (Bin Black a x b) y (Bin Black c z d)
leanLeft Black (Bin Red a x (Bin Red b y c)) z d = Bin Red (Bin Black a x b) y (Bin Black c z d)
leanLeft shade l x r = Bin shade l x r
leanRight Black a x (Bin Red (Bin Red b y c) z d) = Bin Red (Bin Black a x b) y (Bin Black c z d)
leanRight Black a x (Bin Red b y (Bin Red c z d)) = Bin Red (Bin Black a x b) y (Bin Black c z d)
leanRight shade l x r = Bin shade l x r

bind :: Key -> Term -> Bindings -> Bindings
bind k t env = case into env of Bin _ l x r -> Bin Black l x r
  where into Tip = Bin Red Tip (k, t) Tip
        into (Bin shade l (j, u) r) =
          if k < j then leanLeft shade (into l) (j, u) r else leanRight shade l (j, u) (into r)

walk :: Bindings -> Term -> Term
walk env (Var x d) = case find (d, x) env of { Nothing -> Var x d; Just t -> walk env t }
walk env t = t

unify, unifyWalked :: Term -> Term -> Bindings -> Maybe Bindings
unify a b env = unifyWalked (walk env a) (walk env b) env
unifyWalked (Var x d) t env = if t == Var x d then Just env else Just (bind (d, x) t env)
unifyWalked (Int m) (Var x d) env = Just (bind (d, x) (Int m) env)
unifyWalked (Struct f xs) (Var x d) env = Just (bind (d, x) (Struct f xs) env)
unifyWalked (Int m) (Int n) env = if m == n then Just env else Nothing
unifyWalked (Struct f xs) (Struct g ys) env = if f == g then unifyAll xs ys env else Nothing
unifyWalked _ _ env = Nothing

unifyAll :: [Term] -> [Term] -> Bindings -> Maybe Bindings
unifyAll [] [] env = Just env
unifyAll (x : xs) (y : ys) env = unify x y env >>= \e -> unifyAll xs ys e
unifyAll _ _ env = Nothing

rename :: Double -> Term -> Term
rename d (Var x _) = Var x d
rename d (Int n) = Int n
rename d (Struct f args) = Struct f (map (rename d) args)

resolve :: Bindings -> Term -> Term
resolve env t = case walk env t of { Struct f args -> Struct f (map (resolve env) args); u -> u }

evaluate :: Bindings -> Term -> Double
evaluate env t = case walk env t of
  Int n -> n
  Struct "add" [a, b] -> evaluate env a + evaluate env b
  Struct "sub" [a, b] -> evaluate env a - evaluate env b
  Struct "mul" [a, b] -> evaluate env a * evaluate env b
  Struct "mod" [a, b] -> evaluate env a `fmod` evaluate env b
  _ -> error "not a number"

type Answer = (Double, Bindings)

flatMap :: (a -> [b]) -> [a] -> [b]
flatMap f [] = []
flatMap f (x : xs) = f x ++ flatMap f xs

provided :: Bool -> Answer -> [Answer]
provided holds a = if holds then [a] else []

unified :: Double -> Maybe Bindings -> [Answer]
unified d Nothing = []
unified d (Just env) = [(d, env)]

solveAll :: Database -> [Term] -> Answer -> [Answer]
solveAll db [] a = [a]
solveAll db (goal : goals) a = flatMap (solveAll db goals) (solve db goal a)

solve :: Database -> Term -> Answer -> [Answer]
solve db (Struct "eq" [a, b]) (d, env) = unified d (unify a b env)
solve db (Struct "is" [a, b]) (d, env) = unified d (unify a (Int (evaluate env b)) env)
solve db (Struct "lt" [a, b]) (d, env) = provided (evaluate env a < evaluate env b) (d, env)
solve db (Struct "ne" [a, b]) (d, env) = provided (evaluate env a /= evaluate env b) (d, env)
solve db (Struct "not" [goal]) a = case solve db goal a of { [] -> [a]; _ : _ -> [] }
solve db (Struct "once" [goal]) a = take 1 (solve db goal a)
solve db (Struct p args) (d, env) = flatMap try (clausesFor p db)
  where try (Clause conclusion body) =
          flatMap (solveAll db (map (rename d) body))
                  (unified (d + 1) (unify (rename d conclusion) (Struct p args) env))

numeral :: Double -> String
numeral n = (if n < 10 then [] else numeral (n `fdiv` 10)) ++ [chr (truncate (48 + n `fmod` 10))]

show :: Term -> String
show (Var x d) = '_' : x
show (Int n) = numeral n
show (Struct f []) = f
show (Struct f (x : xs)) = f ++ "(" ++ show x ++ flatMap (\t -> ',' : show t) xs ++ ")"

ask :: Database -> (Double, String) -> String
ask db (count, query) =
  let (goals, _) = readTerms (lexemes query) in
  flatMap (\(_, env) -> show (resolve env (Var "A" 0))) (take (truncate count) (solveAll db goals (1, Tip)))

program :: String
program = concat [
  "append([], L, L). append([H|T], L, [H|R]) :- append(T, L, R). ",
  "member(E, [E|T]). member(E, [H|T]) :- member(E, T). ",
  "select(E, [E|T], T). select(E, [H|T], [H|R]) :- select(E, T, R). ",
  "reverse([], []). reverse([H|T], R) :- reverse(T, S), append(S, [H], R). ",
  "range(N, N, [N]). range(M, N, [M|T]) :- lt(M, N), is(K, add(M, 1)), range(K, N, T). ",
  "nat(z). nat(s(N)) :- nat(N). plus(z, N, N). plus(s(M), N, s(K)) :- plus(M, N, K). ",
  "safe(Q, D, []). ",
  "safe(Q, D, [P|Ps]) :- ne(Q, add(P, D)), ne(Q, sub(P, D)), is(E, add(D, 1)), safe(Q, E, Ps). ",
  "place([], Qs, Qs). place(Free, Done, Qs) :- select(Q, Free, Rest), safe(Q, 1, Done), ",
  "  place(Rest, [Q|Done], Qs). ",
  "queens(N, Qs) :- range(1, N, Rows), place(Rows, [], Qs). ",
  "noise(0, S, []). ",
  "noise(N, S, [S|T]) :- lt(0, N), is(M, sub(N, 1)), is(R, mod(add(mul(S, 37), 11), 101)), noise(M, R, T). ",
  "split(P, [], [], []). split(P, [H|T], [H|L], G) :- lt(H, P), split(P, T, L, G). ",
  "split(P, [H|T], L, [H|G]) :- not(lt(H, P)), split(P, T, L, G). ",
  "sort([], []). sort([H|T], S) :- split(H, T, L, G), sort(L, Ls), sort(G, Gs), append(Ls, [H|Gs], S). ",
  "road(ayr, bath). road(ayr, cork). road(bath, derby). road(cork, derby). road(cork, ely). ",
  "road(derby, frome). road(ely, frome). road(bath, ely). ",
  "joined(P, Q) :- road(P, Q). joined(P, Q) :- road(Q, P). ",
  "route(P, P, Seen, Seen). ",
  "route(P, Q, Seen, R) :- joined(P, N), not(member(N, Seen)), route(N, Q, [N|Seen], R). "]

queries :: Double -> [(Double, String)]
queries k =
  let town = ["bath", "cork", "derby", "ely", "frome"] !! truncate (k `fmod` 5) in
  [(2, "queens(" ++ numeral (4 + k `fmod` 2) ++ ", A)."),
   (1, "range(1, " ++ numeral (8 + k `fmod` 7) ++ ", L), reverse(L, A)."),
   (1, "noise(12, " ++ numeral k ++ ", L), once(sort(L, A))."),
   (4, "route(ayr, " ++ town ++ ", [ayr], A)."),
   (10 + k `fmod` 9, "nat(N), plus(P, Q, N), eq(A, pair(P, Q)).")]

digest :: String -> Double
digest text = foldl (\h c -> (h * 31 + fromIntegral (ord c)) `fmod` 1000003) 0 text

bench :: Double -> Double
bench n =
  let db = foldr record [] (readClauses (lexemes program)) in
  foldl (+) 0 (map (\k -> digest (flatMap (ask db) (queries k))) [1 .. n])

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod and div, for whole operands that are not negative.
infixl 7 `fmod`, `fdiv`
fmod, fdiv :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
fdiv x y = fromIntegral (truncate x `quot` truncate y :: Int)
