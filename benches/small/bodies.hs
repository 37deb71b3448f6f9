-- Moves five bodies under gravity for n steps.
import System.Environment (getArgs)

type Vector = (Double, Double, Double)
data Body = Body Double Vector Vector

add :: Vector -> Vector -> Vector
add (a, b, c) (x, y, z) = (a + x, b + y, c + z)

scale :: Double -> Vector -> Vector
scale k (x, y, z) = (k * x, k * y, k * z)

square :: Vector -> Double
square (x, y, z) = x * x + y * y + z * z

pull :: Vector -> Body -> Vector
pull here (Body mass there speed) = scale (mass / (d * sqrt d)) gap
  where d = square gap + 0.5
        gap = add there (scale (0 - 1) here)

move :: [Body] -> Body -> Body
move others (Body mass here speed) = Body mass (add here (scale 0.001 faster)) faster
  where faster = add speed (scale 0.001 (foldl add (0, 0, 0) (map (pull here) others)))

energy :: [Body] -> Double
energy bodies = sum (map (\(Body mass here speed) -> mass * square speed + square here) bodies)

bench :: Double -> Double
bench n = foldl (+) 0 (map energy (take (truncate n) (iterate (\bs -> map (move bs) bs) start)))
  where start = map (\k -> Body k (k, k * k `fmod` 3, 0) (0, 0, k `fmod` 2)) [1 .. 5]

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod, for whole operands.
infixl 7 `fmod`
fmod :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
