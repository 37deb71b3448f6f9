-- A tableau prover for first-order logic, with continuations and iterative deepening, on 3n conjectures.
import Data.Char (chr, isAsciiLower, isAsciiUpper, isDigit)
import Data.Maybe (fromMaybe)
import Prelude hiding (fail, return, (>>=))
import System.Environment (getArgs)

type Name = String
data Term = Bound Name | Free Double | Fn Name [Term] deriving Eq
data Formula = Atom Name [Term] | Not Formula | And Formula Formula | Or Formula Formula
             | Implies Formula Formula | Iff Formula Formula | Forall Name Formula | Exists Name Formula

type Reader a = [Name] -> (a -> [Name] -> Formula) -> Formula

isAlnum :: Char -> Bool
isAlnum c = isAsciiLower c || isAsciiUpper c || isDigit c

scanWords :: String -> [Name]
scanWords [] = []
scanWords (c : cs)
  | c == ' ' = scanWords cs
  | isAlnum c = (c : takeWhile isAlnum cs) : scanWords (dropWhile isAlnum cs)
  | otherwise = [c] : scanWords cs

terms :: Reader [Term]
terms ws k = application ws (\(f, args) rest ->
  let t = if args == [] && f >= "u" then Bound f else Fn f args in
  if head rest == "," then terms (tail rest) (\ts -> k (t : ts)) else k [t] (tail rest))

application :: Reader (Name, [Term])
application (f : "(" : ws) k = terms ws (\args -> k (f, args))
application (f : ws) k = k (f, []) ws

connectives :: [(Name, Formula -> Formula -> Formula)]
connectives = [("=", Iff), (">", Implies), ("|", Or), ("&", And)]

binary :: [(Name, Formula -> Formula -> Formula)] -> Reader Formula
binary [] ws k = unary ws k
binary ((sign, make) : tighter) ws k = binary tighter ws (\p rest ->
  if take 1 rest == [sign] then binary ((sign, make) : tighter) (tail rest) (\q -> k (make p q))
  else k p rest)

unary :: Reader Formula
unary ("~" : ws) k = unary ws (k . Not)
unary ("all" : x : ws) k = unary ws (\p -> k (Forall x p))
unary ("some" : x : ws) k = unary ws (\p -> k (Exists x p))
unary ("(" : ws) k = binary connectives ws (\p -> k p . tail)
unary ws k = application ws (k . uncurry Atom)

parse :: String -> Formula
parse text =
  binary connectives (scanWords text) (\p rest -> if rest == [] then p else error ("unexpected " ++ head rest))

normal :: Bool -> Formula -> Formula
normal sign (Atom p args) = if sign then Atom p args else Not (Atom p args)
normal sign (Not p) = normal (not sign) p
normal sign (And p q) = (if sign then And else Or) (normal sign p) (normal sign q)
normal sign (Or p q) = (if sign then Or else And) (normal sign p) (normal sign q)
normal sign (Implies p q) = normal sign (Or (Not p) q)
normal sign (Iff p q) = Or (And (normal True p) (normal sign q)) (And (normal False p) (normal (not sign) q))
normal sign (Forall x p) = (if sign then Forall else Exists) x (normal sign p)
normal sign (Exists x p) = (if sign then Exists else Forall) x (normal sign p)

union :: Eq a => [a] -> [a] -> [a]
union xs ys = xs ++ filter (\y -> not (elem y xs)) ys

namesIn :: Term -> [Name]
namesIn (Bound x) = [x]
namesIn (Free _) = []
namesIn (Fn _ args) = foldr union [] (map namesIn args)

unbound :: Formula -> [Name]
unbound (Atom p args) = namesIn (Fn p args)
unbound (Not p) = unbound p
unbound (And p q) = union (unbound p) (unbound q)
unbound (Or p q) = union (unbound p) (unbound q)
unbound (Forall x p) = filter (/= x) (unbound p)
unbound (Exists x p) = filter (/= x) (unbound p)

replace :: (Name, Term) -> Term -> Term
replace ~(x, t) (Bound y) = if x == y then t else Bound y
replace ~(x, t) (Free n) = Free n
replace ~(x, t) (Fn f args) = Fn f (map (replace (x, t)) args)

instanceOf :: (Name, Term) -> Formula -> Formula
instanceOf s (Atom p args) = Atom p (map (replace s) args)
instanceOf s (Not p) = Not (instanceOf s p)
instanceOf s (And p q) = And (instanceOf s p) (instanceOf s q)
instanceOf s (Or p q) = Or (instanceOf s p) (instanceOf s q)
instanceOf s (Forall x p) = Forall x (if x == fst s then p else instanceOf s p)
instanceOf s (Exists x p) = Exists x (if x == fst s then p else instanceOf s p)

data Counting a = Counting (Double -> (a, Double))

infixl 1 >>=
count :: Counting a -> Double -> (a, Double)
count (Counting f) = f
return :: a -> Counting a
return x = Counting (\n -> (x, n))
(>>=) :: Counting a -> (a -> Counting b) -> Counting b
m >>= f = Counting (\n -> let (x, n') = count m n in count (f x) n')

numeral :: Double -> Name
numeral n = (if n < 10 then [] else numeral (n `fdiv` 10)) ++ [chr (truncate (48 + n `fmod` 10))]

newName :: Counting Name
newName = Counting (\n -> ("sk" ++ numeral n, n + 1))

combine :: (a -> b -> c) -> Counting a -> Counting b -> Counting c
combine f a b = a >>= \x -> b >>= \y -> return (f x y)

skolemise :: Formula -> Counting Formula
skolemise (And p q) = combine And (skolemise p) (skolemise q)
skolemise (Or p q) = combine Or (skolemise p) (skolemise q)
skolemise (Forall x p) = skolemise p >>= \q -> return (Forall x q)
skolemise (Exists x p) = newName >>= \f -> skolemise (instanceOf (x, Fn f (map Bound (unbound (Exists x p)))) p)
skolemise literal = return literal

type Bindings = [(Double, Term)]

assoc :: Eq a => a -> [(a, b)] -> Maybe b
assoc key [] = Nothing
assoc key ((k, v) : rest) = if key == k then Just v else assoc key rest

chase :: Bindings -> Term -> Term
chase env (Free n) = fromMaybe (Free n) (fmap (chase env) (assoc n env))
chase env t = t

occurs :: Bindings -> Double -> Term -> Bool
occurs env n t = case chase env t of { Free m -> m == n; Fn _ args -> or (map (occurs env n) args) }

unify :: Bindings -> [(Term, Term)] -> Maybe Bindings
unify env [] = Just env
unify env ((a, b) : rest) = case (chase env a, chase env b) of
  (Fn f xs, Fn g ys) -> if f == g then unify env (zip xs ys ++ rest) else Nothing
  (Fn f xs, Free n) -> unify env ((Free n, Fn f xs) : rest)
  (Free n, t)
    | t == Free n -> unify env rest
    | not (occurs env n t) -> unify ((n, t) : env) rest
    | otherwise -> Nothing

clash :: Bindings -> Formula -> Formula -> Maybe Bindings
clash env (Atom p xs) (Not (Atom q ys)) = if p == q then unify env (zip xs ys) else Nothing
clash env (Not (Atom p xs)) (Atom q ys) = if p == q then unify env (zip xs ys) else Nothing
clash env _ _ = Nothing

data Verdict = Proved Double Bindings | GaveUp Double
type Retry = Double -> Verdict
type Onward = Bindings -> Double -> Double -> Retry -> Verdict

refute :: [Formula] -> [Formula] -> Double -> Onward -> Onward
refute [] literals limit closed env fresh steps fail = fail steps
refute (And p q : todo) literals limit closed env fresh steps fail =
  refute (p : q : todo) literals limit closed env fresh steps fail
refute (Or p q : todo) literals limit closed env fresh steps fail =
  refute (p : todo) literals limit (refute (q : todo) literals limit closed) env fresh steps fail
refute (Forall x p : todo) literals limit closed env fresh steps fail
  | limit == 0 = fail steps
  | otherwise = refute (instanceOf (x, Free fresh) p : todo ++ [Forall x p]) literals (limit - 1)
                       closed env (fresh + 1) (steps + 1) fail
refute (literal : todo) literals limit closed env fresh steps fail = try literals steps
  where try [] = \n -> refute todo (literal : literals) limit closed env fresh n fail
        try (other : others) = \n ->
          if n > 3000 then GaveUp n
          else case clash env literal other of
            Nothing -> try others (n + 1)
            Just better -> closed better fresh (n + 1) (try others)

deepen :: Formula -> Double -> Retry
deepen p limit steps
  | limit > 8 = GaveUp steps
  | otherwise = refute [p] [] limit (\env _ n _ -> Proved n env) [] 0 steps (deepen p (limit + 1))

prove :: Formula -> Verdict
prove p = deepen (fst (count (skolemise (normal False p)) 0)) 0 0

classics :: [String]
classics = [
  "((p = q) = r) = (p = (q = r))",
  "(p | q & r) = (p | q) & (p | r)",
  "(p & (q > r) > s) = (~p | q | s) & (~p | ~r | s)",
  "some y all x (f(y) > f(x))",
  "some x all y all z ((p(y) > q(z)) > p(x) > q(x))",
  "all x all y some z all w (p(x) & q(y) > r(z) & s(w)) > some x some y (p(x) & q(y)) > some z r(z)",
  "some x (p > f(x)) & some x (f(x) > p) > some x (p = f(x))",
  "all x (p | f(x)) = (p | all x f(x))",
  "all x (f(x) | g(x) > ~h(x)) & all x ((g(x) > ~i(x)) > f(x) & h(x)) > all x i(x)",
  "~some x (f(x) & (g(x) | h(x))) & some x (i(x) & f(x)) & all x (~h(x) > j(x)) > some x (i(x) & j(x))",
  "~some x all y (f(y, x) = ~f(y, y))",
  "all z some y all x (f(x, y) = f(x, z) & ~f(x, x)) > ~some z all x f(x, z)",
  "all x some y r(x, y) > some y all x r(x, y)"]

chain :: Double -> String
chain k =
  let links = 2 + k `fmod` 4
      p i = "p" ++ numeral (k + i)
      link i = " & all x (" ++ p (i - 1) ++ "(x) > " ++ p i ++ "(next(x)))"
  in p 0 ++ "(a)" ++ concat (map link [1 .. links]) ++ " > some y " ++ p links ++ "(y)"

conjectures :: Double -> [String]
conjectures k =
  let classic i = "(" ++ classics !! truncate (i `fmod` fromIntegral (length classics)) ++ ")" in
  [classic k, classic (k `fdiv` 3) ++ " & " ++ classic (k * 5 + 1), chain k]

weight :: Bindings -> Term -> Double
weight env t = case chase env t of { Fn _ args -> 1 + sum (map (weight env) args); _ -> 1 }

score :: Verdict -> Double
score (Proved steps env) = 10000 + steps + sum (map (weight env . snd) env)
score (GaveUp steps) = steps

bench :: Double -> Double
bench n = foldl (+) 0 (map (score . prove . parse) (concat (map conjectures [1 .. n])))

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod and div, for whole operands that are not negative.
infixl 7 `fmod`, `fdiv`
fmod, fdiv :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
fdiv x y = fromIntegral (truncate x `quot` truncate y :: Int)
