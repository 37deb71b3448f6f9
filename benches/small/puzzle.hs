-- Solves an addition puzzle n times, by trying digits in the list monad.
import System.Environment (getArgs)

picks :: [a] -> [(a, [a])]
picks [] = []
picks (x : xs) = (x, xs) : map (\(y, ys) -> (y, x : ys)) (picks xs)

arrangements :: Double -> [a] -> [[a]]
arrangements 0 xs = [[]]
arrangements n xs = picks xs >>= (\(x, rest) -> map (x :) (arrangements (n - 1) rest))

number :: [Double] -> Double
number ds = foldl (\a d -> 10 * a + d) 0 ds

solves :: Double -> [Double] -> Bool
solves k [s, e, n, d, m, a, r] =
  number [s, e, n, d] + number [m, a, r, e] == 3 * number [r, a, n, d] + k

bench :: Double -> Double
bench n = sum ([1 .. n] >>= (\k -> map number (filter (solves k) (arrangements 7 [k `fmod` 2 .. 9]))))

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod, for whole operands.
infixl 7 `fmod`
fmod :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
