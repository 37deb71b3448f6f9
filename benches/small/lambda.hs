-- Normalises powers of Church numerals by substitution.
import System.Environment (getArgs)

data Term = Var Double | Lam Term | App Term Term

shift :: Double -> Double -> Term -> Term
shift by free (Var v) = if v < free then Var v else Var (v + by)
shift by free (Lam b) = Lam (shift by (free + 1) b)
shift by free (App f a) = App (shift by free f) (shift by free a)

subst :: Double -> Term -> Term -> Term
subst n s (Var v) = if v == n then shift n 0 s else if v > n then Var (v - 1) else Var v
subst n s (Lam b) = Lam (subst (n + 1) s b)
subst n s (App f a) = App (subst n s f) (subst n s a)

weak, normal :: Term -> Term
weak (App f a) = case weak f of Lam b -> weak (subst 0 a b); g -> App g a
weak t = t
normal t = case weak t of Lam b -> Lam (normal b); App f a -> App (normal f) (normal a); v -> v

church :: Double -> Term
church n = Lam (Lam (iterate (App (Var 1)) (Var 0) !! truncate n))

size :: Term -> Double
size (Var v) = 1
size (Lam b) = 1 + size b
size (App f a) = size f + size a

bench :: Double -> Double
bench n = sum (map (\k -> size (normal (App (church (3 + k `fmod` 3)) (church 4)))) [1 .. n])

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod, for whole operands.
infixl 7 `fmod`
fmod :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
