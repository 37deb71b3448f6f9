-- Sorts n lists of words with quicksort, and counts the runs of equal ones.
import Data.List (partition)
import System.Environment (getArgs)

quick :: Ord a => [a] -> [a]
quick [] = []
quick (x : xs) = quick small ++ x : quick large where (small, large) = partition (< x) xs

runs :: Eq a => [a] -> [(a, Double)]
runs [] = []
runs (x : xs) = (x, 1 + fromIntegral (length same)) : runs rest where (same, rest) = span (== x) xs

word :: Double -> String
word k = if k < 1 then [] else toEnum (truncate (97 + k `fmod` 6)) : word (k `fdiv` 6)

sample :: Double -> [String]
sample seed = map (word . (`fmod` 4001)) (take 5000 (iterate (\s -> (s * 16807) `fmod` 2147483647) seed))

score :: Double -> (String, Double) -> Double
score h (w, count) = (h * 7 + count * fromIntegral (length w)) `fmod` 1000003

bench :: Double -> Double
bench n = sum (map (foldl score 0 . runs . quick . sample) [1 .. n])

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod, for whole operands.
infixl 7 `fmod`
fmod :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)

-- Hope's div, for whole operands.
infixl 7 `fdiv`
fdiv :: Double -> Double -> Double
fdiv x y = fromIntegral (truncate x `quot` truncate y :: Int)
