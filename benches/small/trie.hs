-- Counts n generated words in a trie, and then looks each one up.
import System.Environment (getArgs)

data Trie = Trie Double [(Char, Trie)]

add :: String -> Trie -> Trie
add [] (Trie n edges) = Trie (n + 1) edges
add (c : cs) (Trie n edges) = Trie n (addUnder c cs edges)

addUnder :: Char -> String -> [(Char, Trie)] -> [(Char, Trie)]
addUnder c cs [] = [(c, add cs (Trie 0 []))]
addUnder c cs ((d, t) : edges) =
  if c == d then (d, add cs t) : edges else (d, t) : addUnder c cs edges

count :: String -> Trie -> Double
count [] (Trie n edges) = n
count (c : cs) (Trie n edges) = countUnder c cs edges

countUnder :: Char -> String -> [(Char, Trie)] -> Double
countUnder c cs [] = 0
countUnder c cs ((d, t) : edges) = if c == d then count cs t else countUnder c cs edges

spell :: Double -> String
spell n = if n == 0 then "" else toEnum (truncate (97 + n `fmod` 7)) : spell (n `fdiv` 7)

someWords :: Double -> [String]
someWords n = map (\k -> spell (k * k `fmod` 100003)) [1 .. n]

bench :: Double -> Double
bench n =
  let table = foldl (\t w -> add w t) (Trie 0 []) (someWords n) in
  sum (map (\w -> count w table) (someWords (n + 1)))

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
