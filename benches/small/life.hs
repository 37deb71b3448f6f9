-- Runs Conway's Life for n generations on a torus of lists.
import System.Environment (getArgs)

around :: ((a, a, a) -> b) -> [a] -> [b]
around f xs = zipWith3 (\x y z -> f (x, y, z)) (last xs : xs) xs (tail xs ++ [head xs])

type Triple = (Double, Double, Double)

fate :: Triple -> Triple -> Triple -> Double
fate (a, b, c) (d, e, f) (g, h, i) = if n == 3 || n == 2 && e == 1 then 1 else 0
  where n = a + b + c + d + f + g + h + i

step :: [[Double]] -> [[Double]]
step board = around (\(xs, ys, zs) -> zipWith3 fate xs ys zs) (map (around id) board)

start :: [[Double]]
start = map (\y -> map (\x -> (x * x + 3 * y * y + x * y) `fmod` 5 `fmod` 2) [1 .. 40]) [1 .. 40]

bench :: Double -> Double
bench n = foldl (+) 0 (map (sum . map sum) (take (truncate n) (iterate step start)))

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod, for whole operands.
infixl 7 `fmod`
fmod :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
