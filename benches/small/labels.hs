-- Numbers the leaves of n trees in a state monad, and splits the numbers with lazy pairs.
import Data.List (partition)
import System.Environment (getArgs)

type Action a = Double -> (a, Double)
data Tree a = Tip a | Fork (Tree a) (Tree a)

give :: a -> Action a
give x s = (x, s)

infixr 3 `bind`
bind :: Action a -> (a -> Action b) -> Action b
bind m f s = f x t where (x, t) = m s

fresh :: Action Double
fresh s = (s, s + 1)

label :: Tree a -> Action (Tree Double)
label (Tip x) = fresh `bind` (\n -> give (Tip n))
label (Fork l r) = label l `bind` (\a -> label r `bind` (\b -> give (Fork a b)))

grow :: Double -> Tree Double
grow n = if n < 2 then Tip n else Fork (grow (n - 1)) (grow (n - 2))

tips :: Tree a -> [a] -> [a]
tips (Tip x) rest = x : rest
tips (Fork l r) rest = tips l (tips r rest)

balance :: Double -> Double
balance k = sum small - fromIntegral (length large) + total
  where (small, large) = partition (\x -> x `fmod` 3 == 0) (tips t [])
        (t, total) = label (grow (12 + k `fmod` 4)) k

bench :: Double -> Double
bench n = sum (map balance [1 .. n])

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod, for whole operands.
infixl 7 `fmod`
fmod :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
