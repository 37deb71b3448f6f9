-- Searches the permutations of 1 .. n for those whose neighbours all differ by more than one.
import System.Environment (getArgs)

insertions :: a -> [a] -> [[a]]
insertions x [] = [[x]]
insertions x (y : ys) = (x : y : ys) : map (y :) (insertions x ys)

orders :: [a] -> [[a]]
orders [] = [[]]
orders (x : xs) = concat (map (insertions x) (orders xs))

apart :: [Double] -> Bool
apart xs = and (map (\(a, b) -> abs (a - b) > 1) (zip xs (tail xs)))

value :: [Double] -> Double
value xs = foldl (\a d -> (10 * a + d) `fmod` 9973) 0 xs

bench :: Double -> Double
bench n = sum (map value (filter apart (orders [1 .. n])))

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod, for whole operands.
infixl 7 `fmod`
fmod :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
