-- Follows a disc of stars for n steps. Gravity comes from a quadtree (Barnes and Hut), stars bounce
-- off the walls, and those that come close merge.
import Data.List (partition, sortOn)
import System.Environment (getArgs)

default (Double)

mix :: Double -> Double -> Double
mix hash n = (hash * 31 + n) `fmod` 1000000007

next :: Double -> Double
next seed = seed * 48271 `fmod` 2147483647

-- Vectors.

data Vector = Vec Double Double

infixl 6 |+|, |-|
infixr 7 *|

(|+|), (|-|) :: Vector -> Vector -> Vector
Vec a b |+| Vec x y = Vec (a + x) (b + y)
Vec a b |-| Vec x y = Vec (a - x) (b - y)

(*|) :: Double -> Vector -> Vector
k *| Vec x y = Vec (k * x) (k * y)

square :: Vector -> Double
square (Vec x y) = x * x + y * y

zero :: Vector
zero = Vec 0 0

-- The point between two that their masses balance on.
between :: Double -> Vector -> Double -> Vector -> Vector
between m p n q = (1 / (m + n)) *| (m *| p |+| n *| q)

-- Stars: a mass, a place and a velocity.

data Star = Star Double Vector Vector

wall, tick, softening, opening, touching :: Double
wall = 64
tick = 0.05
softening = 0.25
opening = 0.5
touching = 0.002

coordinate :: Double -> Double
coordinate seed = (seed `fmod` 6000) / 100 - 30

starOf :: Double -> Star
starOf k = Star (1 + seed `fmod` 3) (Vec x y) ((speed / 2) *| Vec (0 - y) x)
  where seed = next (next (k * 7919 + 3))
        (x, y) = (coordinate seed, coordinate (next seed))
        speed = 2 / sqrt (1 + sqrt (x * x + y * y))

-- The quadtree. A cell has a mass, a centre of mass, a width and four quarters.

data Tree = Void | Lone Double Vector | Cell Double Vector Double [Tree]

massOf :: Tree -> Double
massOf Void = 0
massOf (Lone m _) = m
massOf (Cell m _ _ _) = m

moment :: Tree -> Vector
moment Void = zero
moment (Lone m p) = m *| p
moment (Cell m p _ _) = m *| p

isWest, isSouth :: Vector -> Star -> Bool
isWest (Vec a _) (Star _ (Vec x _) _) = x < a
isSouth (Vec _ b) (Star _ (Vec _ y) _) = y < b

plant :: Vector -> Double -> [Star] -> Tree
plant _ _ [] = Void
plant _ _ [Star m p _] = Lone m p
plant centre width stars = Cell mass ((1 / mass) *| foldl (|+|) zero (map moment quarters)) width quarters
  where (west, east) = partition (isWest centre) stars
        (southWest, northWest) = partition (isSouth centre) west
        (southEast, northEast) = partition (isSouth centre) east
        quarter x y = plant (centre |+| (width / 4) *| Vec x y) (width / 2)
        quarters = [quarter (-1) (-1) southWest, quarter (-1) 1 northWest,
                    quarter 1 (-1) southEast, quarter 1 1 northEast]
        mass = sum (map massOf quarters)

-- Forces.

attraction :: Vector -> Double -> Vector -> Vector
attraction place m p = (m / (r * sqrt r)) *| offset
  where offset = p |-| place
        r = square offset + softening

pull :: Vector -> Vector -> Tree -> Vector
pull _ total Void = total
pull place total (Lone m p) = total |+| attraction place m p
pull place total (Cell m p width quarters)
  | width * width < opening * square (p |-| place) = total |+| attraction place m p
  | otherwise = foldl (pull place) total quarters

-- Motion.

-- A coordinate and its speed, once any wall has turned them back.
rebound :: Double -> Double -> (Double, Double)
rebound x v
  | x > wall = (2 * wall - x, 0 - v / 2)
  | x < 0 - wall = (0 - 2 * wall - x, 0 - v / 2)
  | otherwise = (x, v)

confined :: Double -> Vector -> Vector -> Star
confined m (Vec x y) (Vec u v) = Star m (Vec a b) (Vec p q)
  where (a, p) = rebound x u
        (b, q) = rebound y v

move :: Tree -> Star -> Star
move field (Star m p v) = confined m (p |+| tick *| faster) faster
  where faster = v |+| tick *| pull p zero field

-- Merging, by a sweep from west to east.

easting :: Star -> Double
easting (Star _ (Vec x _) _) = x

touches :: Star -> Star -> Bool
touches (Star m p _) (Star n q _) = square (p |-| q) < touching * (m + n)

fuse :: Star -> Star -> Star
fuse (Star m p u) (Star n q v) = Star (m + n) (between m p n q) (between m u n v)

sweep :: [Star] -> [Star]
sweep [] = []
sweep (s : rest) = foldl fuse s hit : sweep (missed ++ far)
  where (near, far) = span (\t -> easting t < easting s + 0.5) rest
        (hit, missed) = partition (touches s) near

step :: [Star] -> [Star]
step stars = sweep (sortOn easting (map (move (plant zero (4 * wall) stars)) stars))

-- What is observed at each step.

energy, spin :: Star -> Double
energy (Star m _ v) = m * square v / 2
spin (Star m (Vec x y) (Vec u v)) = m * (x * v - y * u)

observe :: [Star] -> Double
observe stars = count stars + whole (sum (map energy stars)) + whole (abs (sum (map spin stars)))
  where whole x = fromIntegral (truncate x :: Int)

bench :: Double -> Double
bench n = foldl mix 0 (map observe (front n (iterate step (map starOf [1 .. 300]))))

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
