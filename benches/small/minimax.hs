-- Values n openings of noughts and crosses, by building and folding the game tree.
import System.Environment (getArgs)

data Mark = Empty | Nought | Cross deriving Eq
data Game a = Game a [Game a]
type Position = (Mark, [Mark])

other :: Mark -> Mark
other Nought = Cross
other Cross = Nought

placements :: Mark -> [Mark] -> [[Mark]]
placements m [] = []
placements m (Empty : rest) = (m : rest) : map (Empty :) (placements m rest)
placements m (taken : rest) = map (taken :) (placements m rest)

hasWon :: Mark -> [Mark] -> Bool
hasWon m [a, b, c, d, e, f, g, h, i] =
  or (map (\line -> and (map (== m) line))
    [[a, b, c], [d, e, f], [g, h, i], [a, d, g], [b, e, h], [c, f, i], [a, e, i], [c, e, g]])

moves :: Position -> [Position]
moves (m, board) =
  if hasWon (other m) board then [] else map (\b -> (other m, b)) (placements m board)

unfold :: (a -> [a]) -> a -> Game a
unfold f x = Game x (map (unfold f) (f x))

relabel :: (a -> b) -> Game a -> Game b
relabel f (Game x games) = Game (f x) (map (relabel f) games)

score :: Position -> Double
score (m, board) =
  if hasWon (other m) board then -1 - fromIntegral (length (filter (== Empty) board)) else 0

best :: Game Double -> Double
best (Game x []) = x
best (Game x games) = foldl (\a b -> if a < b then b else a) (-99) (map (\g -> 0 - best g) games)

opening :: Double -> Position
opening k = moves (moves (Cross, replicate 9 Empty) !! truncate (k `fmod` 9)) !! truncate (k `fmod` 8)

bench :: Double -> Double
bench n = sum (map (\k -> best (relabel score (unfold moves (opening k)))) [1 .. n])

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod, for whole operands.
infixl 7 `fmod`
fmod :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
