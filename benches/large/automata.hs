-- Turns n regular expressions into minimal automata, and checks each against a backtracking matcher.
import Data.Char (ord)
import Data.List (sort)
import Data.Maybe (fromMaybe)
import Prelude hiding (lookup)
import System.Environment (getArgs)

data Table k v = Leaf | Node Double (Table k v) k v (Table k v)

height :: Table k v -> Double
height Leaf = 0
height (Node h _ _ _ _) = h

node, balance, turnLeft, turnRight :: Table k v -> k -> v -> Table k v -> Table k v
node l k v r = Node (1 + max (height l) (height r)) l k v r
turnRight (Node _ a j u b) k v r
  | height a >= height b = node a j u (node b k v r)
  | otherwise = case b of Node _ c i w d -> node (node a j u c) i w (node d k v r)
turnLeft l k v (Node _ a j u b)
  | height b >= height a = node (node l k v a) j u b
  | otherwise = case a of Node _ c i w d -> node (node l k v c) i w (node d j u b)
balance l k v r
  | height l > height r + 1 = turnRight l k v r
  | height r > height l + 1 = turnLeft l k v r
  | otherwise = node l k v r

insert :: Ord k => k -> v -> Table k v -> Table k v
insert k v Leaf = Node 1 Leaf k v Leaf
insert k v (Node h l j u r)
  | k < j = balance (insert k v l) j u r
  | k > j = balance l j u (insert k v r)
  | otherwise = Node h l k v r

lookup :: Ord k => k -> Table k v -> Maybe v
lookup k Leaf = Nothing
lookup k (Node _ l j u r) = if k == j then Just u else if k < j then lookup k l else lookup k r

at :: Ord k => Table k v -> k -> v
at t k = fromMaybe (error "no such key") (lookup k t)

tabulate :: Ord k => [(k, v)] -> Table k v
tabulate pairs = foldl (\t (k, v) -> insert k v t) Leaf pairs

data Regex = Epsilon | OneOf String | Then Regex Regex | Either Regex Regex | Star Regex deriving Eq

alphabet :: String
alphabet = "abcd"

suffixes :: (Regex, String) -> (Regex, String)
suffixes (r, '*' : cs) = suffixes (Star r, cs)
suffixes (r, '+' : cs) = suffixes (Then r (Star r), cs)
suffixes (r, '?' : cs) = suffixes (Either r Epsilon, cs)
suffixes (r, cs) = (r, cs)

alternatives, factors, primary :: String -> (Regex, String)
alternatives cs = case factors cs of
  (r, '|' : rest) -> let (s, left) = alternatives rest in (Either r s, left)
  (r, rest) -> (r, rest)
factors cs
  | cs == [] || elem (head cs) "|)" = (Epsilon, cs)
  | otherwise =
      let (r, rest) = suffixes (primary cs)
          (s, left) = factors rest
      in (if s == Epsilon then r else Then r s, left)
primary ('(' : cs) = (r, tail rest) where (r, rest) = alternatives cs
primary ('[' : cs) = (OneOf cls, tail rest) where (cls, rest) = span (/= ']') cs
primary ('.' : cs) = (OneOf alphabet, cs)
primary (c : cs) = (OneOf [c], cs)

matches :: Regex -> (String -> Bool) -> String -> Bool
matches Epsilon k text = k text
matches (OneOf cls) k [] = False
matches (OneOf cls) k (c : cs) = elem c cls && k cs
matches (Then r s) k text = matches r (matches s k) text
matches (Either r s) k text = matches r k text || matches s k text
matches (Star r) k text =
  k text || matches r (\rest -> length rest < length text && matches (Star r) k rest) text

data State = Accept | Consume String Double | Split Double Double
type Nfa = Table Double State
type Supply = (Double, [(Double, State)])

add :: State -> Supply -> (Double, Supply)
add s ~(n, states) = (n, (n + 1, (n, s) : states))

thompson :: Regex -> Double -> Supply -> (Double, Supply)
thompson Epsilon next s = (next, s)
thompson (OneOf cls) next s = add (Consume cls next) s
thompson (Then a b) next s = let (middle, s1) = thompson b next s in thompson a middle s1
thompson (Either a b) next s =
  let (left, s1) = thompson a next s
      (right, s2) = thompson b next s1
  in add (Split left right) s2
thompson (Star a) next s =
  let (loop, s1) = add (Split body next) s
      (body, s2) = thompson a loop s1
  in (loop, s2)

include :: Double -> [Double] -> [Double]
include x [] = [x]
include x (y : ys) = if x < y then x : y : ys else y : include x ys

closure :: Nfa -> [Double] -> [Double] -> [Double]
closure m seen [] = seen
closure m seen (q : qs)
  | elem q seen = closure m seen qs
  | otherwise = closure m (include q seen) (case at m q of { Split a b -> a : b : qs; _ -> qs })

move :: Nfa -> [Double] -> Char -> [Double]
move m qs c = closure m [] (foldr follow [] (map (at m) qs))
  where follow (Consume cls next) rest = if elem c cls then next : rest else rest
        follow _ rest = rest

data Row = Row Bool [Double] deriving (Eq, Ord)
type Dfa = [(Double, Row)]
type Numbering k = (Double, Table k Double, [k])

number :: Ord k => [k] -> Numbering k -> ([Double], Numbering k)
number [] known = ([], known)
number (k : ks) (count, numbers, new) = case lookup k numbers of
  Just n -> let (ns, known) = number ks (count, numbers, new) in (n : ns, known)
  Nothing -> let (ns, known) = number ks (count + 1, insert k count numbers, k : new) in (count : ns, known)

explore :: Nfa -> Double -> Table [Double] Double -> [[Double]] -> Dfa
explore m count numbers [] = []
explore m count numbers (qs : waiting) =
  let (targets, ~(count', numbers', new)) = number (map (move m qs) alphabet) (count, numbers, []) in
  (at numbers qs, Row (elem 0 qs) targets) : explore m count' numbers' (waiting ++ reverse new)

determinise :: Regex -> Dfa
determinise r =
  let (entry, ~(_, states)) = thompson r 0 (1, [(0, Accept)])
      m = tabulate states
      start = closure m [] [entry]
  in explore m 1 (tabulate [(start, 0)]) [start]

refine :: Dfa -> Double -> Table Double Double -> Table Double Double
refine rows count classes =
  let signature (q, Row final targets) = (final, map (at classes) (q : targets))
      (numbers, ~(count', _, _)) = number (map signature rows) (0, Leaf, [])
  in if count' == count then classes else refine rows count' (tabulate (zip (map fst rows) numbers))

minimise :: Dfa -> Dfa
minimise rows =
  let cls = at (refine rows 1 (tabulate (map (\ ~(q, _) -> (q, 0)) rows))) in
  uniq (sort (map (\(q, Row final targets) -> (cls q, Row final (map cls targets))) rows))

uniq :: Eq a => [a] -> [a]
uniq [] = []
uniq (x : xs) = x : after x xs
  where after previous [] = []
        after previous (y : ys) = if previous == y then after previous ys else y : after y ys

accepts :: Table Double Row -> Double -> String -> Bool
accepts rows q [] = case at rows q of Row final _ -> final
accepts rows q (c : cs) = case at rows q of Row _ targets -> accepts rows (targets !! (ord c - ord 'a')) cs

next :: Double -> Double -> Double
next seed salt = (seed * 1103 + salt * 7919 + 12345) `fmod` 1000003

pattern :: Double -> Double -> String
pattern 0 seed = ["a", "b", "c", "d", "[ab]", "[bcd]", ".", "a?"] !! truncate (seed `fmod` 8)
pattern depth seed
  | choice < 3 = left ++ right
  | choice < 5 = "(" ++ left ++ "|" ++ right ++ ")"
  | choice == 5 = "(" ++ left ++ ")*" ++ right
  | otherwise = left ++ "(" ++ right ++ ")+"
  where left = pattern (depth - 1) (next seed 1)
        right = pattern (depth - 1) (next seed 2)
        choice = seed `fmod` 7

sample :: Double -> String
sample seed =
  map (\s -> alphabet !! truncate (s `fdiv` 7 `fmod` 4))
      (take (truncate (3 + seed `fmod` 8)) (iterate (\s -> next s 3) seed))

size :: [a] -> Double
size xs = fromIntegral (length xs)

trial :: Double -> Double
trial k =
  let r = fst (alternatives (pattern 4 (next k 0) ++ ".*"))
      large = determinise r
      small = minimise large
      texts = map (\i -> sample (next k i)) [1 .. 20]
      verdicts = map (accepts (tabulate small) 0) texts
  in if verdicts == map (matches r (== [])) texts
     then size large + 100 * size small + 10000 * size (filter id verdicts)
     else error "the automaton and the matcher disagree"

bench :: Double -> Double
bench n = foldl (+) 0 (map trial [1 .. n])

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod and div, for whole operands that are not negative.
infixl 7 `fmod`, `fdiv`
fmod, fdiv :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
fdiv x y = fromIntegral (truncate x `quot` truncate y :: Int)
