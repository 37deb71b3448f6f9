-- Solves n warehouse puzzles, in which a keeper pushes crates onto their goals. The search is A*,
-- over pushes. Each puzzle is made by pulling the crates off their goals.
import Data.List (nub, sort)
import Data.Map (Map)
import qualified Data.Map as Map
import System.Environment (getArgs)

default (Double)

mix :: Double -> Double -> Double
mix hash n = (hash * 31 + n) `fmod` 1000000007

next :: Double -> Double
next seed = seed * 48271 `fmod` 2147483647

nth :: [a] -> Double -> a
nth xs n = if n == 0 then head xs else nth (tail xs) (n - 1)

-- The floor.

type Square = (Double, Double)
type Squares = Map Square Bool

data Direction = North | East | South | West

directions :: [Direction]
directions = [North, East, South, West]

ahead, behind :: Square -> Direction -> Square
ahead (r, c) North = (r - 1, c)
ahead (r, c) East = (r, c + 1)
ahead (r, c) South = (r + 1, c)
ahead (r, c) West = (r, c - 1)
behind (r, c) North = (r + 1, c)
behind (r, c) East = (r, c - 1)
behind (r, c) South = (r - 1, c)
behind (r, c) West = (r, c + 1)

plans :: [[String]]
plans =
  [["########", "#   #  #", "# .    #", "#  #.  #", "#      #", "## . # #", "#      #", "########"],
   ["########", "#      #", "# #. # #", "#   .  #", "#  #   #", "#  .   #", "##    ##", "########"],
   ["########", "##     #", "#  . # #", "#      #", "# #. . #", "#    # #", "#      #", "########"]]

marked :: (Char -> Bool) -> [String] -> [Square]
marked test rows = [(r, c) | (r, row) <- zip [0 ..] rows, (c, mark) <- zip [0 ..] row, test mark]

-- The open squares, the goals, and the fewest pushes from each square to a goal.
data Warehouse = Warehouse Squares [Square] (Map Square Double)

-- Spreads out from the goals by pulling. A crate on a square that this never reaches is stuck.
spread :: Squares -> Double -> [Square] -> Map Square Double -> Map Square Double
spread _ _ [] known = known
spread open pushes ring known = spread open (pushes + 1) (nub pulls) more
  where more = foldl (\table t -> Map.insert t pushes table) known ring
        pulls = [ahead t d | t <- ring, d <- directions, Map.member (ahead t d) open,
                             Map.member (ahead (ahead t d) d) open, Map.notMember (ahead t d) more]

warehouseOf :: [String] -> Warehouse
warehouseOf rows = Warehouse open goals (spread open 0 goals Map.empty)
  where open = Map.fromList [(s, True) | s <- marked (/= '#') rows]
        goals = marked (== '.') rows

-- Positions: where the keeper stands, and the crates in order.

data Position = Position Square [Square]

isFree :: Squares -> [Square] -> Square -> Bool
isFree open crates s = Map.member s open && notElem s crates

flood :: Squares -> [Square] -> [Square] -> Squares -> Squares
flood _ _ [] reached = reached
flood open crates (s : rest) reached
  | Map.member s reached || not (isFree open crates s) = flood open crates rest reached
  | otherwise = flood open crates (map (ahead s) directions ++ rest) (Map.insert s True reached)

shifted :: [Square] -> Square -> Square -> [Square]
shifted crates old new = sort (new : filter (/= old) crates)

pushesFrom :: Squares -> Squares -> [Square] -> [Position]
pushesFrom open reached crates =
  [Position s (shifted crates s (ahead s d))
    | s <- crates, d <- directions, Map.member (behind s d) reached, isFree open crates (ahead s d)]

pullsFrom :: Squares -> Position -> [Position]
pullsFrom open (Position keeper crates) =
  [Position (ahead (ahead s d) d) (shifted crates s (ahead s d))
    | s <- crates, d <- directions, Map.member (ahead s d) reached, isFree open crates (ahead (ahead s d) d)]
  where reached = flood open crates [keeper] Map.empty

scramble :: Squares -> Double -> Double -> Position -> Position
scramble open turns seed here
  | turns == 0 || null choices = here
  | otherwise = scramble open (turns - 1) (next seed) (nth choices (seed `fdiv` 7 `fmod` count choices))
  where choices = pullsFrom open here

-- A lower bound on the pushes that are left, unless some crate is stuck.
estimate :: Map Square Double -> [Square] -> Maybe Double
estimate _ [] = Just 0
estimate least (s : crates) = (+) <$> Map.lookup s least <*> estimate least crates

-- The frontier is a pairing heap, ordered by the pushes made and estimated together.

data Frontier = Done | Best Double Double Position [Frontier]

meld :: Frontier -> Frontier -> Frontier
meld Done y = y
meld x Done = x
meld x@(Best f g p below) y@(Best e h q under)
  | f < e = Best f g p (y : below)
  | otherwise = Best e h q (x : under)

meldAll :: [Frontier] -> Frontier
meldAll [] = Done
meldAll [a] = a
meldAll (a : b : rest) = meld (meld a b) (meldAll rest)

offer :: Map Square Double -> Double -> Frontier -> Position -> Frontier
offer least made queue position@(Position _ crates) = case estimate least crates of
  Nothing -> queue
  Just left -> meld queue (Best (made + left) made position [])

-- The fewest pushes, and how many positions were opened. Two positions count as one if the keeper
-- can walk from one to the other.
search :: Warehouse -> Frontier -> Map (Square, [Square]) Bool -> (Double, Double)
search _ Done seen = (0, fromIntegral (Map.size seen))
search house@(Warehouse open goals least) (Best _ made (Position keeper crates) below) seen
  | crates == goals = (made, fromIntegral (Map.size seen))
  | Map.member key seen = search house (meldAll below) seen
  | otherwise = search house (foldl (offer least (made + 1)) (meldAll below) (pushesFrom open reached crates))
                       (Map.insert key True seen)
  where reached = flood open crates [keeper] Map.empty
        key = (head (Map.keys reached), crates)

solve :: [Warehouse] -> Double -> Double
solve houses k = 1000 * opened + made
  where house@(Warehouse open goals least) = nth houses (k `fmod` 3)
        start = scramble open 30 (next (next (k * 7919))) (Position (6, 3) goals)
        (made, opened) = search house (offer least 0 Done start) Map.empty

bench :: Double -> Double
bench n = foldl mix 0 (map (solve (map warehouseOf plans)) [1 .. n])

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

count :: [a] -> Double
count = foldl (\n _ -> n + 1) 0

-- Hope's mod and div, for whole operands that are not negative.
infixl 7 `fmod`, `fdiv`
fmod, fdiv :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
fdiv x y = fromIntegral (truncate x `quot` truncate y :: Int)
