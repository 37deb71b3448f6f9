-- Counts the strings of n that a regular expression refuses, matching with continuations.
import System.Environment (getArgs)

data Regex = One Char | Then Regex Regex | Either Regex Regex | Star Regex

match :: Regex -> (String -> Bool) -> String -> Bool
match (One c) k [] = False
match (One c) k (d : rest) = c == d && k rest
match (Then r s) k text = match r (match s k) text
match (Either r s) k text = match r k text || match s k text
match (Star r) k text = k text || match r (match (Star r) k) text

literal :: String -> Regex
literal [c] = One c
literal (c : cs) = Then (One c) (literal cs)

regex :: Regex
regex = Then (Star letter) (Then (literal "aab") (Then (Star (Either letter (literal "ba"))) (literal "aab")))
  where letter = Either (One 'a') (One 'b')

spell :: Double -> String
spell k = if k < 1 then [] else (if k `fmod` 2 == 0 then 'a' else 'b') : spell (k `fdiv` 2)

bench :: Double -> Double
bench n = fromIntegral (length (filter (not . match regex (== [])) (map (\k -> spell (k * 7919 + 1000000000)) [1 .. n])))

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
