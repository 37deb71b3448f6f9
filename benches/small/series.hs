-- Sums n terms of power series that are defined in terms of themselves.
import System.Environment (getArgs)

plus, times :: [Double] -> [Double] -> [Double]
plus (x : xs) (y : ys) = (x + y) `fmod` 10007 : plus xs ys
times (x : xs) (y : ys) = x * y `fmod` 10007 : plus (map (* x) ys) (times xs (y : ys))

catalan, motzkin :: [Double]
catalan = c where c = 1 : times c c
motzkin = m where m = 1 : plus m (0 : times m m)

bench :: Double -> Double
bench n = sum (take (truncate n) (plus catalan motzkin))

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod, for whole operands.
infixl 7 `fmod`
fmod :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
