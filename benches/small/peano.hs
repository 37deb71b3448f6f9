-- Raises three to small powers in unary arithmetic, n times.
import System.Environment (getArgs)

data Nat = Z | S Nat

plus, times, power :: Nat -> Nat -> Nat
plus Z y = y
plus (S x) y = S (plus x y)
times x Z = Z
times x (S y) = plus (times x y) x
power x Z = S Z
power x (S y) = times x (power x y)

unary :: Double -> Nat
unary n = if n < 1 then Z else S (unary (n - 1))

count :: Nat -> Double
count Z = 0
count (S x) = 1 + count x

bench :: Double -> Double
bench n = sum (map (\k -> count (power (unary 3) (unary (6 + k `fmod` 3)))) [1 .. n])

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod, for whole operands.
infixl 7 `fmod`
fmod :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
