-- Puts n propositions into clausal form.
import System.Environment (getArgs)

data Prop = Sym Double | Not Prop | And Prop Prop | Or Prop Prop | Iff Prop Prop
type Clause = ([Double], [Double])

inward, outward :: Prop -> Prop
inward (Not (Not p)) = inward p
inward (Not (And p q)) = Or (inward (Not p)) (inward (Not q))
inward (Not (Or p q)) = And (inward (Not p)) (inward (Not q))
inward (Not (Iff p q)) = inward (Iff p (Not q))
inward (And p q) = And (inward p) (inward q)
inward (Or p q) = Or (inward p) (inward q)
inward (Iff p q) = And (inward (Or (Not p) q)) (inward (Or p (Not q)))
inward p = p

outward (And p q) = And (outward p) (outward q)
outward (Or p q) = spread (outward p) (outward q)
outward p = p

spread :: Prop -> Prop -> Prop
spread (And p q) r = And (spread p r) (spread q r)
spread p (And q r) = And (spread p q) (spread p r)
spread p q = Or p q

conjuncts :: Prop -> [Prop] -> [Prop]
conjuncts (And p q) rest = conjuncts p (conjuncts q rest)
conjuncts p rest = p : rest

insert :: Ord a => a -> [a] -> [a]
insert x [] = [x]
insert x (y : ys) = if x < y then x : y : ys else if y < x then y : insert x ys else y : ys

gather :: Prop -> Clause -> Clause
gather (Or p q) c = gather p (gather q c)
gather (Sym s) ~(yes, no) = (insert s yes, no)
gather (Not (Sym s)) ~(yes, no) = (yes, insert s no)

trivial :: Clause -> Bool
trivial (yes, no) = any (`elem` no) yes

clauses :: Prop -> [Clause]
clauses p = foldr insert [] (filter (not . trivial)
  (map (\q -> gather q ([], [])) (conjuncts (outward (inward p)) [])))

formula :: Double -> Double -> Prop
formula 0 k = Sym (k `fmod` 7)
formula e k = Iff (formula d k) (Or (Sym ((k + d) `fmod` 5)) (formula d (3 * k + 1)))
  where d = e - 1

bench :: Double -> Double
bench n = sum (map (\k -> fromIntegral (length (clauses (Iff (formula 2 k) (Sym (k `fmod` 3)))))) [1 .. n])

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod, for whole operands.
infixl 7 `fmod`
fmod :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
