-- Groebner bases of n systems of polynomials, by Buchberger's algorithm, over two kinds of field.
import Data.List (find)
import Prelude hiding (lcm, negate)
import System.Environment (getArgs)

data Field a = Field
  { whole :: Double -> a, plus :: a -> a -> a, negate :: a -> a, times :: a -> a -> a, invert :: a -> a }

power :: (a -> a -> a) -> a -> a -> Double -> a
power mul one x n
  | n == 0 = one
  | otherwise = let half = power mul one (mul x x) (n `fdiv` 2) in if n `fmod` 2 == 0 then half else mul x half

modulo :: Double -> Field Double
modulo p = Field (`fmod` p) (\a b -> (a + b) `fmod` p) (\a -> (p - a) `fmod` p) mul (\a -> power mul 1 a (p - 2))
  where mul a b = a * b `fmod` p

complex :: Field a -> Field (a, a)
complex k =
  let (add, mul, neg) = (plus k, times k, negate k) in
  Field (\n -> (whole k n, whole k (n `fdiv` 7)))
        (\ ~(a, b) ~(c, d) -> (add a c, add b d))
        (\ ~(a, b) -> (neg a, neg b))
        (\ ~(a, b) ~(c, d) -> (add (mul a c) (neg (mul b d)), add (mul a d) (mul b c)))
        (\ ~(a, b) -> let r = invert k (add (mul a a) (mul b b)) in (mul a r, neg (mul b r)))

data Monomial = Mono Double [Double] deriving Eq

mono :: [Double] -> Monomial
mono es = Mono (sum es) es

degree :: Monomial -> Double
degree (Mono d _) = d

join, over, lcm :: Monomial -> Monomial -> Monomial
join (Mono d es) (Mono e fs) = Mono (d + e) (zipWith (+) es fs)
over (Mono d es) (Mono e fs) = Mono (d - e) (zipWith (-) es fs)
lcm (Mono _ es) (Mono _ fs) = mono (zipWith (\a b -> if a > b then a else b) es fs)

divides :: Monomial -> Monomial -> Bool
divides (Mono d es) (Mono e fs) = d <= e && and (zipWith (<=) es fs)

order :: Monomial -> Monomial -> Ordering
order (Mono d es) (Mono e fs) = if d == e then compare fs es else compare d e

type Poly a = [(a, Monomial)]

add :: Eq a => Field a -> Poly a -> Poly a -> Poly a
add k [] q = q
add k p [] = p
add k ((a, m) : p) ((b, n) : q) = case order m n of
  GT -> (a, m) : add k p ((b, n) : q)
  LT -> (b, n) : add k ((a, m) : p) q
  EQ -> let c = plus k a b in if c == whole k 0 then add k p q else (c, m) : add k p q

scale :: Field a -> (a, Monomial) -> Poly a -> Poly a
scale k ~(a, m) p = map (\ ~(b, n) -> (times k a b, join m n)) p

multiply :: Eq a => Field a -> Poly a -> Poly a -> Poly a
multiply k p q = foldr (add k) [] (map (\t -> scale k t q) p)

leading :: Poly a -> Monomial
leading ((_, m) : _) = m

monic :: Field a -> Poly a -> Poly a
monic k [] = []
monic k (~(a, m) : p) = map (\ ~(b, n) -> (times k r b, n)) ((a, m) : p) where r = invert k a

reduce :: Eq a => Field a -> [Poly a] -> Poly a -> Poly a
reduce k basis [] = []
reduce k basis (~(a, m) : p) = case find (\g -> divides (leading g) m) basis of
  Nothing -> (a, m) : reduce k basis p
  Just g -> reduce k basis (add k p (scale k (negate k a, over m (leading g)) (tail g)))

sPolynomial :: Eq a => Field a -> (Poly a, Poly a) -> Poly a
sPolynomial k (~(a, m) : p, ~(b, n) : q) = add k (scale k (b, over l m) p) (scale k (negate k a, over l n) q)
  where l = lcm m n

data Heap a = Empty | Heap Double Double a (Heap a) (Heap a)

rank :: Heap a -> Double
rank Empty = 0
rank (Heap r _ _ _ _) = r

heapOf :: Double -> a -> Heap a -> Heap a -> Heap a
heapOf key x a b = if rank a >= rank b then Heap (rank b + 1) key x a b else Heap (rank a + 1) key x b a

meld :: Heap a -> Heap a -> Heap a
meld Empty h = h
meld h Empty = h
meld (Heap r i x a b) (Heap s j y c d)
  | i <= j = heapOf i x a (meld b (Heap s j y c d))
  | otherwise = heapOf j y c (meld (Heap r i x a b) d)

type Agenda a = Heap (Poly a, Poly a)

schedule :: Poly a -> Agenda a -> Poly a -> Agenda a
schedule f waiting g =
  let l = lcm (leading f) (leading g) in
  if l == join (leading f) (leading g) then waiting else meld waiting (Heap 1 (degree l) (f, g) Empty Empty)

admit :: Eq a => Field a -> ([Poly a], Agenda a) -> Poly a -> ([Poly a], Agenda a)
admit k ~(basis, waiting) p =
  let f = monic k (reduce k basis p) in
  if f == [] then (basis, waiting) else (basis ++ [f], foldl (schedule f) waiting basis)

complete :: Eq a => Field a -> ([Poly a], Agenda a) -> [Poly a]
complete k (basis, Empty) = basis
complete k (basis, Heap _ _ pair a b) = complete k (admit k (basis, meld a b) (sPolynomial k pair))

tidy :: Eq a => Field a -> [Poly a] -> [Poly a] -> [Poly a]
tidy k kept [] = kept
tidy k kept (f : rest) =
  let others = kept ++ rest in
  if or (map (\g -> divides (leading g) (leading f)) others) then tidy k kept rest
  else tidy k (reduce k others f : kept) rest

groebner :: Eq a => Field a -> [Poly a] -> [Poly a]
groebner k ps = tidy k [] (complete k (foldl (admit k) ([], Empty) ps))

infixl 5 :+, :-
infixl 6 :*
infixl 7 :^
data Expr = Number Double | Unknown Double | Expr :+ Expr | Expr :- Expr | Expr :* Expr | Expr :^ Double

expand :: Eq a => Field a -> Double -> Expr -> Poly a
expand k width e = go e
  where go (Number n) = if whole k n == whole k 0 then [] else [(whole k n, mono (replicate (truncate width) 0))]
        go (Unknown i) = [(whole k 1, mono (map (\j -> if i == j then 1 else 0) [0 .. width - 1]))]
        go (a :+ b) = add k (go a) (go b)
        go (a :- b) = add k (go a) (map (\ ~(c, m) -> (negate k c, m)) (go b))
        go (a :* b) = multiply k (go a) (go b)
        go (a :^ n) = power (multiply k) (go (Number 1)) (go a) n

total :: [Expr] -> Expr
total es = foldl (:+) (Number 0) es

cyclic, katsura :: Double -> Double -> [Expr]
cyclic width c =
  let run start len = foldl (:*) (Number 1) (map (\i -> Unknown (i `fmod` width)) [start .. start + len - 1]) in
  map (\len -> total (map (\start -> run start len) [1 .. width])) [1 .. width - 1] ++ [run 0 width :- Number c]
katsura width c =
  let u i = if abs i < width then Unknown (abs i) else Number 0
      indices = [1 - width .. width - 1]
  in (total (map u indices) :- Number c)
     : map (\m -> total (map (\i -> u i :* u (m - i)) indices) :- u m) [0 .. width - 2]

surfaces :: Double -> [Expr]
surfaces c =
  let (x, y, z) = (Unknown 0, Unknown 1, Unknown 2) in
  [(x :- Number c) :^ 2 :+ y :^ 2 :+ z :^ 2 :- Number 25,
   (x :+ y :+ Number 1) :^ 3 :- z :* Number (c + 9),
   x :* y :- z :^ 2 :+ Number c]

solve :: Eq a => (Field a, a -> Double) -> Double -> [Expr] -> Double
solve ~(k, measure) width system =
  let ps = map (expand k width) system
      basis = groebner k ps
  in if and (map (\p -> reduce k basis p == []) ps)
     then foldl (\h (c, m) -> (h * 31 + measure c + degree m) `fmod` 1000003) 0 (concat basis)
     else error "an equation is not in the ideal"

trial :: Double -> Double
trial c =
  let plain = (modulo 32003, id)
      gaussian = (complex (modulo 10007), uncurry (+))
  in case c `fmod` 4 of
    0 -> solve plain 4 (katsura 4 c)
    1 -> solve gaussian 4 (cyclic 4 c)
    2 -> solve plain 3 (surfaces c)
    _ -> solve gaussian 3 (katsura 3 c)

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
