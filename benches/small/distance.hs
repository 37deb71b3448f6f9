-- Finds n edit distances, each by a table whose rows are defined in terms of themselves.
import System.Environment (getArgs)

least :: Double -> Double -> Double
least a b = if a < b then a else b

cells :: Char -> String -> [Double] -> [Double] -> [Double]
cells c [] above left = []
cells c (d : ds) (corner : above) (left : rest) =
  (if c == d then corner else 1 + least corner (least (head above) left)) : cells c ds above rest

nextRow :: String -> [Double] -> Char -> [Double]
nextRow word above c = row where row = head above + 1 : cells c word above row

distance :: String -> String -> Double
distance a b = last (foldl (nextRow a) [0 .. fromIntegral (length a)] b)

word :: Double -> String
word seed =
  map (\x -> toEnum (truncate (97 + x `fmod` 4))) (take 200 (iterate (\x -> x * 75 `fmod` 65537) seed))

bench :: Double -> Double
bench n = sum (map (\k -> distance (word k) (word (k + 1000))) [1 .. n])

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod, for whole operands.
infixl 7 `fmod`
fmod :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
