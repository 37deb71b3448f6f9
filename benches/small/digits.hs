-- Sums the first n digits of e, by carrying through a stream in a mixed radix.
import System.Environment (getArgs)

carry :: Double -> [Double] -> [Double]
carry base (d : ds) =
  if guess == (d + 9) `fdiv` base then guess : (d `fmod` base + next) : fraction
  else ((d + next) `fdiv` base) : ((d + next) `fmod` base) : fraction
  where guess = d `fdiv` base
        next = head rest
        fraction = tail rest
        rest = carry (base + 1) ds

digits :: [Double] -> [Double]
digits (d : ds) = d : digits (carry 2 (map (10 *) ds))

bench :: Double -> Double
bench n = sum (take (truncate n) (digits (2 : take (truncate (2 * n)) (repeat 1))))

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod, for whole operands.
infixl 7 `fmod`
fmod :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)

-- Hope's div, for whole operands that are not negative.
infixl 7 `fdiv`
fdiv :: Double -> Double -> Double
fdiv x y = fromIntegral (truncate x `quot` truncate y :: Int)
