-- Finds the primes up to n with a pairing heap of their multiples.
import System.Environment (getArgs)

data Heap a = Empty | Heap Double a [Heap a]

meld :: Heap a -> Heap a -> Heap a
meld Empty h = h
meld h Empty = h
meld (Heap a x hs) (Heap b y ks) =
  if a <= b then Heap a x (Heap b y ks : hs) else Heap b y (Heap a x hs : ks)

pairs :: [Heap a] -> Heap a
pairs [] = Empty
pairs [h] = h
pairs (h : k : rest) = meld (meld h k) (pairs rest)

add :: [Double] -> Heap [Double] -> Heap [Double]
add (x : xs) h = meld (Heap x xs []) h

sieve :: Double -> Heap [Double] -> [Double]
sieve n (Heap m later hs) =
  if n < m then n : sieve (n + 1) (add (iterate (+ n) (n * n)) (Heap m later hs))
  else sieve (if n == m then n + 1 else n) (add later (pairs hs))

bench :: Double -> Double
bench n = foldl (+) 2 (takeWhile (<= n) (sieve 3 (add (iterate (+ 2) 4) Empty)))

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)
