-- Solves n knapsack problems, each through a lazy tree of all its subproblems.
import System.Environment (getArgs)

data Table a = Node (Table a) a (Table a)

tabulate :: (Double -> a) -> Table a
tabulate f = grow 0 1
  where grow k step = Node (grow (k + step) (2 * step)) (f k) (grow (k + 2 * step) (2 * step))

look :: Table a -> Double -> a
look (Node odd x even) 0 = x
look (Node odd x even) j = if k `fmod` 2 == 0 then look odd (k `fdiv` 2) else look even (k `fdiv` 2)
  where k = j - 1

best :: [(Double, Double)] -> Double -> Double
best items room = look known room
  where known = tabulate (\left -> foldl max 0
          (map (\(size, worth) -> worth + look known (left - size))
            (filter (\(size, worth) -> size <= left) items)))

bench :: Double -> Double
bench n = sum (map (\k ->
  best (map (\i -> (5 + (i * k) `fmod` 37, 3 + (i * i + k) `fmod` 53)) [1 .. 20]) 2000) [1 .. n])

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
