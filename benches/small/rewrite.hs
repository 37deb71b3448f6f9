-- Normalises n arithmetic terms by matching them against a list of rewrite rules.
import System.Environment (getArgs)

data Term = Var Double | Fun String [Term]
type Bindings = [(Double, Term)]

match :: Term -> Term -> Bindings -> Maybe Bindings
match (Var v) t found = Just ((v, t) : found)
match (Fun f ps) (Var v) found = Nothing
match (Fun f ps) (Fun g ts) found = if f == g then matchAll ps ts found else Nothing

matchAll :: [Term] -> [Term] -> Bindings -> Maybe Bindings
matchAll [] [] found = Just found
matchAll (p : ps) (t : ts) found =
  case match p t found of Nothing -> Nothing; Just more -> matchAll ps ts more

find :: Double -> Bindings -> Term
find v ((w, t) : rest) = if v == w then t else find v rest

zero :: Term
zero = Fun "zero" []

next :: Term -> Term
next a = Fun "next" [a]

plus, times :: Term -> Term -> Term
plus a b = Fun "plus" [a, b]
times a b = Fun "times" [a, b]

rules :: [(Term, Term)]
rules = [
  (plus zero (Var 1), Var 1),
  (plus (next (Var 1)) (Var 2), next (plus (Var 1) (Var 2))),
  (times zero (Var 1), zero),
  (times (next (Var 1)) (Var 2), plus (Var 2) (times (Var 1) (Var 2)))]

build :: Bindings -> Term -> Term
build found (Var v) = find v found
build found (Fun f ts) = reduce rules (Fun f (map (build found) ts))

reduce :: [(Term, Term)] -> Term -> Term
reduce [] t = t
reduce ((left, right) : rest) t =
  case match left t [] of Nothing -> reduce rest t; Just found -> build found right

numeral :: Double -> Term
numeral n = if n == 0 then zero else next (numeral (n - 1))

size :: Term -> Double
size (Var v) = 1
size (Fun f ts) = 1 + sum (map size ts)

bench :: Double -> Double
bench n = sum (map (\k ->
  size (build [] (times (numeral (k `fmod` 17)) (times (numeral 9) (numeral (k `fmod` 13)))))) [1 .. n])

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod, for whole operands.
infixl 7 `fmod`
fmod :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
