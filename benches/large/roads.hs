-- Surveys n road maps: shortest routes, a cheapest spanning forest, strongly connected districts,
-- and the longest chain of districts.
import Data.List (sort)
import Data.Map (Map)
import qualified Data.Map as Map
import System.Environment (getArgs)

default (Double)

type Town = Double

-- A road from one town to another, and its length.
data Road = Road Town Town Double

-- The roads out of each town.
type Atlas = Map Town [Road]

mix :: Double -> Double -> Double
mix hash n = (hash * 31 + n) `fmod` 1000000007

next :: Double -> Double
next seed = seed * 48271 `fmod` 2147483647

-- The maps: a grid of towns, with a few roads from each to others nearby.

side :: Double
side = 18

towns :: [Town]
towns = [0 .. side * side - 1]

neighbour :: Town -> Double -> Town
neighbour t seed = row * side + column
  where row = (t `fdiv` side + side + seed `fmod` 3 - 1) `fmod` side
        column = (t `fmod` side + side + seed `fdiv` 3 `fmod` 5 - 2) `fmod` side

roadsFrom :: Double -> Town -> [Road]
roadsFrom k t = map (\s -> Road t (neighbour t s) (1 + s `fdiv` 15 `fmod` 40))
                    (front (1 + seed `fmod` 4) (iterate next (next seed)))
  where seed = next (next (k * 7919 + t * 104729 + 1))

atlasOf :: [Road] -> Atlas
atlasOf roads = Map.fromListWith (++) (map (\road@(Road a _ _) -> (a, [road])) roads)

exits :: Atlas -> Town -> [Road]
exits graph t = Map.findWithDefault [] t graph

reversed :: Road -> Road
reversed (Road a b n) = Road b a n

destination :: Road -> Town
destination (Road _ b _) = b

-- A leftist heap of towns, the nearest first. Each node holds its rank.

data Heap = Empty | Heap Double Double Town Heap Heap

rank :: Heap -> Double
rank Empty = 0
rank (Heap r _ _ _ _) = r

heapNode :: Double -> Town -> Heap -> Heap -> Heap
heapNode d t a b
  | rank a >= rank b = Heap (rank b + 1) d t a b
  | otherwise = Heap (rank a + 1) d t b a

meld :: Heap -> Heap -> Heap
meld Empty y = y
meld x Empty = x
meld x@(Heap _ d t a b) y@(Heap _ e u p q)
  | d <= e = heapNode d t a (meld b y)
  | otherwise = heapNode e u p (meld x q)

single :: Double -> Town -> Heap
single d t = Heap 1 d t Empty Empty

-- Dijkstra's algorithm.

settle :: Atlas -> Heap -> Map Town Double -> Map Town Double
settle _ Empty known = known
settle graph (Heap _ d t a b) known
  | Map.member t known = settle graph (meld a b) known
  | otherwise = settle graph (foldl offer (meld a b) (exits graph t)) (Map.insert t d known)
  where offer queue (Road _ u n) = meld queue (single (d + n) u)

distances :: Atlas -> Town -> Map Town Double
distances graph start = settle graph (single 0 start) Map.empty

remoteness :: Atlas -> Town -> Double
remoteness graph start = maximum (Map.elems known) + fromIntegral (Map.size known)
  where known = distances graph start

-- Kruskal's algorithm. Each town that is no root of its tree has a parent, and each root a size.

data Link = Parent Town | Size Double

root :: Map Town Link -> Town -> (Town, Double)
root links t = case Map.findWithDefault (Size 1) t links of
  Parent p -> root links p
  Size n -> (t, n)

spanning :: Map Town Link -> [(Double, Town, Town)] -> [Double]
spanning _ [] = []
spanning links ((n, a, b) : rest)
  | p == q = spanning links rest
  | i < j = n : spanning (Map.insert p (Parent q) (Map.insert q (Size (i + j)) links)) rest
  | otherwise = n : spanning (Map.insert q (Parent p) (Map.insert p (Size (i + j)) links)) rest
  where (p, i) = root links a
        (q, j) = root links b

forestLength :: [Road] -> Double
forestLength roads = sum (spanning Map.empty (sort (map (\(Road a b n) -> (n, a, b)) roads)))

-- Kosaraju's algorithm. A search holds the towns seen, and those finished, the latest first.

data Search = Search (Map Town Bool) [Town]

visit :: Atlas -> Search -> Town -> Search
visit graph search@(Search seen finished) t
  | Map.member t seen = search
  | otherwise =
      case foldl (visit graph) (Search (Map.insert t True seen) finished) (map destination (exits graph t)) of
        Search more below -> Search more (t : below)

gather :: Atlas -> Map Town Bool -> [Town] -> [[Town]]
gather _ _ [] = []
gather graph seen (t : rest) = case visit graph (Search seen []) t of
  Search more [] -> gather graph more rest
  Search more members -> members : gather graph more rest

-- The districts, each before those that it leads to.
districts :: Atlas -> [Road] -> [[Town]]
districts graph roads = case foldl (visit graph) (Search Map.empty []) towns of
  Search _ order -> gather (atlasOf (map reversed roads)) Map.empty order

-- The most towns on any way from district to district. Those that a district leads to are known first.
longestChain :: Atlas -> [[Town]] -> Double
longestChain graph groups = maximum (Map.elems (foldl add Map.empty (reverse groups)))
  where add best members =
          let onward = concatMap (map destination . exits graph) members
              most = count members + maximum (0 : map (\u -> Map.findWithDefault 0 u best) onward)
          in foldl (\table t -> Map.insert t most table) best members

-- Breadth first: how many towns are first reached at each step.

fresh :: Map Town Bool -> [Town] -> [Town] -> Search
fresh seen found [] = Search seen found
fresh seen found (t : rest)
  | Map.member t seen = fresh seen found rest
  | otherwise = fresh (Map.insert t True seen) (t : found) rest

rings :: Atlas -> Search -> [Double]
rings _ (Search _ []) = []
rings graph (Search seen ring) =
  count ring : rings graph (fresh seen [] (concatMap (map destination . exits graph) ring))

survey :: Double -> Double
survey k = foldl mix 0 ([forestLength roads, count groups, longestChain graph groups]
                        ++ map (remoteness graph) [0, 100, 200, 300]
                        ++ rings graph (fresh Map.empty [] [k `fmod` 324]))
  where roads = concatMap (roadsFrom k) towns
        graph = atlasOf roads
        groups = districts graph roads

bench :: Double -> Double
bench n = foldl mix 0 (map survey [1 .. n])

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

count :: [a] -> Double
count = foldl (\n _ -> n + 1) 0

front :: Double -> [a] -> [a]
front 0 _ = []
front _ [] = []
front n (x : xs) = x : front (n - 1) xs

-- Hope's mod and div, for whole operands that are not negative.
infixl 7 `fmod`, `fdiv`
fmod, fdiv :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
fdiv x y = fromIntegral (truncate x `quot` truncate y :: Int)
