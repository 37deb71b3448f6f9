-- Knuth-Bendix completion, which completes n theories and decides equations in each.
import Data.Char (isAsciiLower, isAsciiUpper, ord)
import Data.List (partition)
import Data.Maybe (fromMaybe)
import Prelude hiding (lookup)
import System.Environment (getArgs)

type Symbol = String
data Term = Var Double | Fn Symbol [Term] deriving Eq
type Equation = (Term, Term)
data Rule = Rule Term Term

isAlpha :: Char -> Bool
isAlpha c = isAsciiLower c || isAsciiUpper c

len :: [a] -> Double
len xs = fromIntegral (length xs)

flatMap :: (a -> [b]) -> [a] -> [b]
flatMap f [] = []
flatMap f (x : xs) = f x ++ flatMap f xs

rotate :: Double -> [a] -> [a]
rotate k xs = drop (truncate n) xs ++ take (truncate n) xs where n = k `fmod` len xs

position :: Eq a => a -> [a] -> Double
position x ys = len (takeWhile (/= x) ys)

size :: Term -> Double
size (Var _) = 1
size (Fn _ args) = 1 + sum (map size args)

variables :: Term -> [Double]
variables (Var v) = [v]
variables (Fn _ args) = flatMap variables args

occurs :: Double -> Term -> Bool
occurs v (Var w) = v == w
occurs v (Fn _ args) = or (map (occurs v) args)

replace :: (Double -> Term) -> Term -> Term
replace f (Var v) = f v
replace f (Fn g args) = Fn g (map (replace f) args)

canonical :: Term -> Term -> Equation
canonical s t =
  let seen = variables s ++ variables t
      renumber = replace (\v -> Var (position v seen))
  in (renumber s, renumber t)

type Subst = [(Double, Term)]

lookup :: Double -> Subst -> Maybe Term
lookup v [] = Nothing
lookup v ((w, t) : rest) = if v == w then Just t else lookup v rest

apply :: Subst -> Term -> Term
apply s = replace (\v -> fromMaybe (Var v) (lookup v s))

match :: Term -> Term -> Subst -> Maybe Subst
match (Var v) t s = case lookup v s of { Nothing -> Just ((v, t) : s); Just u -> if u == t then Just s else Nothing }
match (Fn f ps) (Fn g ts) s = if f == g then matchAll ps ts s else Nothing
match (Fn _ _) (Var _) s = Nothing

matchAll :: [Term] -> [Term] -> Subst -> Maybe Subst
matchAll (p : ps) (t : ts) s = match p t s >>= \s' -> matchAll ps ts s'
matchAll _ _ s = Just s

unify :: [Equation] -> Subst -> Maybe Subst
unify [] s = Just s
unify ((Var v, t) : rest) s = if t == Var v then unify rest s else eliminate v t rest s
unify ((Fn f xs, Var v) : rest) s = eliminate v (Fn f xs) rest s
unify ((Fn f xs, Fn g ys) : rest) s = if f == g then unify (zip xs ys ++ rest) s else Nothing

eliminate :: Double -> Term -> [Equation] -> Subst -> Maybe Subst
eliminate v t rest s =
  let put = apply [(v, t)] in
  if not (occurs v t) then unify (map (\ ~(a, b) -> (put a, put b)) rest) ((v, t) : map (\ ~(w, u) -> (w, put u)) s)
  else Nothing

type Precedence = [Symbol]

greater :: Precedence -> Term -> Term -> Bool
greater order (Var _) t = False
greater order (Fn f xs) (Var v) = or (map (occurs v) xs)
greater order (Fn f xs) (Fn g ys) =
  let (s, t) = (Fn f xs, Fn g ys) in
  or (map (\x -> x == t || greater order x t) xs)
  || (if f == g then greaterLex order xs ys else position f order > position g order)
     && and (map (\y -> greater order s y) ys)

greaterLex :: Precedence -> [Term] -> [Term] -> Bool
greaterLex order (x : xs) (y : ys) = if x == y then greaterLex order xs ys else greater order x y
greaterLex order _ _ = False

orient :: Precedence -> Equation -> Maybe Rule
orient order (s, t)
  | greater order s t = Just (uncurry Rule (canonical s t))
  | greater order t s = Just (uncurry Rule (canonical t s))
  | otherwise = Nothing

firstMatch :: [Rule] -> Term -> Maybe (Term, Subst)
firstMatch [] t = Nothing
firstMatch (Rule l r : rest) t = case match l t [] of { Nothing -> firstMatch rest t; Just s -> Just (r, s) }

instance' :: [Rule] -> Subst -> Term -> Term
instance' rules s (Var v) = fromMaybe (Var v) (lookup v s)
instance' rules s (Fn f args) =
  let t = Fn f (map (instance' rules s) args) in
  case firstMatch rules t of { Nothing -> t; Just (r, s') -> instance' rules s' r }

normalise :: [Rule] -> Term -> Term
normalise rules = instance' rules []

reducible :: Term -> Term -> Bool
reducible l (Var _) = False
reducible l (Fn f args) = match l (Fn f args) [] /= Nothing || or (map (reducible l) args)

contexts :: Term -> [(Term, Term -> Term)]
contexts (Var _) = []
contexts (Fn f args) = (Fn f args, id) : map (\ ~(u, plug) -> (u, \t -> Fn f (plug t))) (contextsAll args)

contextsAll :: [Term] -> [(Term, Term -> [Term])]
contextsAll [] = []
contextsAll (x : xs) =
  map (\ ~(u, plug) -> (u, \t -> plug t : xs)) (contexts x)
  ++ map (\ ~(u, plug) -> (u, \t -> x : plug t)) (contextsAll xs)

overlaps :: Rule -> Rule -> [Equation]
overlaps (Rule l r) (Rule p q) =
  let shift = replace (\v -> Var (v + size l))
      (p', q') = (shift p, shift q)
  in flatMap (\(u, plug) -> case unify [(u, p')] [] of { Nothing -> []; Just s -> [(apply s r, apply s (plug q'))] })
             (contexts l)

criticalPairs :: Rule -> [Rule] -> [Equation]
criticalPairs new rules = overlaps new new ++ flatMap (\old -> overlaps new old ++ overlaps old new) rules

data Heap = Empty | Heap Double Equation Heap Heap

merge :: Heap -> Heap -> Heap
merge Empty h = h
merge h Empty = h
merge (Heap m e a b) (Heap n f c d) =
  if m <= n then Heap m e (merge b (Heap n f c d)) a else Heap n f (merge d (Heap m e a b)) c

enqueue :: [Rule] -> Heap -> Equation -> Heap
enqueue rules h (s, t) =
  let (a, b) = (normalise rules s, normalise rules t) in
  if a == b then h else merge h (Heap (size a + size b) (a, b) Empty Empty)

data Outcome = Complete [Rule] | Stuck [Rule]

complete :: Precedence -> [Rule] -> Heap -> [Equation] -> Outcome
complete order rules Empty aside = if aside == [] then Complete rules else Stuck rules
complete order rules (Heap _ (s, t) l r) aside =
  let (a, b) = (normalise rules s, normalise rules t) in
  if a == b then complete order rules (merge l r) aside
  else case orient order (a, b) of
    Nothing -> complete order rules (merge l r) ((a, b) : aside)
    Just new -> adopt order new rules (merge l r) aside

adopt :: Precedence -> Rule -> [Rule] -> Heap -> [Equation] -> Outcome
adopt order (Rule l r) rules waiting aside =
  let (lost, kept) = partition (\(Rule p _) -> reducible l p) rules
      others = map (\(Rule p q) -> Rule p (normalise (Rule l r : kept) q)) kept
      current = others ++ [Rule l r]
      found = map (\(Rule p q) -> (p, q)) lost ++ aside ++ criticalPairs (Rule l r) others
  in complete order current (foldl (enqueue current) waiting found) []

arity :: Symbol -> Double
arity f = if f `elem` ["mul", "under", "over"] then 2 else if f `elem` ["inv", "hom"] then 1 else 0

readTerm :: [Symbol] -> (Term, [Symbol])
readTerm [] = error "expected a term"
readTerm (w : ws)
  | w `elem` ["x", "y", "z"] = (Var (fromIntegral (ord (head w)) - fromIntegral (ord 'x')), ws)
  | otherwise = let (args, rest) = readTerms (arity w) ws in (Fn w args, rest)

readTerms :: Double -> [Symbol] -> ([Term], [Symbol])
readTerms n ws =
  if n == 0 then ([], ws)
  else let { (t, rest) = readTerm ws; (ts, left) = readTerms (n - 1) rest } in (t : ts, left)

symbols :: String -> [Symbol]
symbols [] = []
symbols (c : cs) = if isAlpha c then let (more, rest) = span isAlpha cs in (c : more) : symbols rest else symbols cs

readEquation :: String -> Equation
readEquation text = let { (s, rest) = readTerm (symbols text); (t, _) = readTerm rest } in (s, t)

theory :: Double -> (Precedence, [String])
theory k =
  let associative = "mul(mul(x, y), z) = mul(x, mul(y, z))"
      group = [associative, "mul(one, x) = x", "mul(inv(x), x) = one"]
      monoid = [associative, "mul(one, x) = x", "mul(x, one) = x"]
  in [(["one", "a", "mul", "inv"], group),
      (["one", "a", "mul", "inv"], [associative, "mul(x, one) = x", "mul(x, inv(x)) = one"]),
      (["one", "a", "mul", "under", "over"],
       ["mul(x, under(x, y)) = y", "mul(over(x, y), y) = x", "under(x, mul(x, y)) = y",
        "over(mul(x, y), y) = x", "mul(one, x) = x", "mul(x, one) = x"]),
      (["one", "a", "mul", "inv"], [associative, "mul(one, x) = x", "mul(x, inv(x)) = one"]),
      (["one", "a", "b", "mul"],
       monoid ++ ["mul(a, mul(a, a)) = one", "mul(b, b) = one", "mul(b, a) = mul(a, mul(a, b))"]),
      (["one", "a", "mul", "inv", "hom"], group ++ ["hom(mul(x, y)) = mul(hom(x), hom(y))"])]
     !! truncate (k `fmod` 6)

randomTerm :: [Symbol] -> Double -> Double -> (Term, Double)
randomTerm signature depth seed =
  let next = (seed * 1103 + 12345) `fmod` 65521
      choices = filter (\f -> (arity f == 0) == (depth == 0)) signature
      f = choices !! truncate (next `fdiv` 7 `fmod` len choices)
  in if depth == 0 && next `fmod` 3 == 0 then (Var (next `fmod` 2), next)
     else let (args, left) = randomTerms signature (arity f) (depth - 1) next in (Fn f args, left)

randomTerms :: [Symbol] -> Double -> Double -> Double -> ([Term], Double)
randomTerms signature count depth seed =
  if count == 0 then ([], seed)
  else let (t, next) = randomTerm signature depth seed
           (ts, left) = randomTerms signature (count - 1) depth next
       in (t : ts, left)

digest :: Double -> Term -> Double
digest h (Var v) = (h * 31 + v) `fmod` 1000003
digest h (Fn f args) = foldl digest (foldl (\g c -> (g * 31 + fromIntegral (ord c)) `fmod` 1000003) h f) args

verdict :: [Term] -> Outcome -> Double
verdict samples (Stuck rules) = error "completion failed"
verdict samples (Complete rules) =
  let forms = map (normalise rules) samples in
  foldl digest 0 (flatMap (\(Rule l r) -> [l, r]) rules ++ forms)
  + len (filter (uncurry (==)) (zip forms (tail forms)))

trial :: Double -> Double
trial k =
  let (order, axioms) = theory k
      waiting = foldl (enqueue []) Empty (map readEquation (rotate (k `fdiv` 6) axioms))
      (samples, _) = randomTerms order 6 4 k
  in verdict samples (complete order [] waiting [])

bench :: Double -> Double
bench n = foldl (+) 0 (map trial [1 .. n])

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod and div, for whole operands that are not negative.
infixl 7 `fmod`, `fdiv`
fmod, fdiv :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
fdiv x y = fromIntegral (truncate x `quot` truncate y :: Int)
