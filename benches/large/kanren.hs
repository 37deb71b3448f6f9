-- A relational language whose goals are functions of two continuations, which solves n puzzles.
import Data.Char (ord)
import Prelude hiding (fail)
import System.Environment (getArgs)

type Name = String
data Term = Var Double | Int Double | Atom Name | Nil | Pair Term Term deriving Eq
data Subst = Empty | Fork Subst (Maybe Term) Subst

fetch :: Double -> Subst -> Maybe Term
fetch v Empty = Nothing
fetch v (Fork l x r) = if v == 1 then x else fetch (v `fdiv` 2) (if v `fmod` 2 == 0 then l else r)

extend :: Double -> Term -> Subst -> Subst
extend v t Empty = extend v t (Fork Empty Nothing Empty)
extend v t (Fork l x r)
  | v == 1 = Fork l (Just t) r
  | v `fmod` 2 == 0 = Fork (extend (v `fdiv` 2) t l) x r
  | otherwise = Fork l x (extend (v `fdiv` 2) t r)

walk, resolve :: Subst -> Term -> Term
walk s (Var v) = case fetch v s of { Nothing -> Var v; Just t -> walk s t }
walk s t = t
resolve s t = case walk s t of { Pair a b -> Pair (resolve s a) (resolve s b); u -> u }

occurs :: Double -> Term -> Subst -> Bool
occurs v t s = case walk s t of { Var w -> v == w; Pair a b -> occurs v a s || occurs v b s; _ -> False }

unify, unifyWalked :: Term -> Term -> Subst -> Maybe Subst
unify a b s = unifyWalked (walk s a) (walk s b) s
unifyWalked (Var v) (Var w) s = Just (if v == w then s else extend v (Var w) s)
unifyWalked (Var v) t s = if occurs v t s then Nothing else Just (extend v t s)
unifyWalked t (Var v) s = unifyWalked (Var v) t s
unifyWalked (Pair a b) (Pair c d) s = unify a c s >>= \s' -> unify b d s'
unifyWalked a b s = if a == b then Just s else Nothing

data State = State Double Subst [(Term, Term)]
type Failure = () -> [Term]
type Success = State -> Failure -> [Term]
type Goal = State -> Success -> Failure -> [Term]

succeed, fail :: Goal
succeed st yes no = yes st no
fail st yes no = no ()

consistent :: Goal
consistent (State next s apart) yes no =
  if or (map (\(a, b) -> resolve s a == resolve s b) apart) then no () else yes (State next s apart) no

infix 4 ===, =/=
(===), (=/=) :: Term -> Term -> Goal
(a === b) (State next s apart) yes no =
  case unify a b s of { Nothing -> no (); Just s' -> consistent (State next s' apart) yes no }
(a =/= b) (State next s apart) yes no = consistent (State next s ((a, b) : apart)) yes no

infixr 3 &&&
infixr 2 |||
(&&&), (|||) :: Goal -> Goal -> Goal
(g &&& h) st yes no = g st (\st' -> h st' yes) no
(g ||| h) st yes no = g st yes (\_ -> h st yes no)

every, some :: [Goal] -> Goal
every goals = foldr (&&&) succeed goals
some goals = foldr (|||) fail goals

once, never :: Goal -> Goal
once g st yes no = g st (\st' _ -> yes st' no) no
never g st yes no = g st (\_ _ -> no ()) (\_ -> yes st no)

provided :: Bool -> Goal
provided holds = if holds then succeed else fail

fresh :: (Term -> Goal) -> Goal
fresh f (State next s apart) = f (Var next) (State (next + 1) s apart)

fresh2 :: (Term -> Term -> Goal) -> Goal
fresh2 f = fresh (\a -> fresh (\b -> f a b))

fresh3 :: (Term -> Term -> Term -> Goal) -> Goal
fresh3 f = fresh (\a -> fresh2 (\b c -> f a b c))

freshList :: Double -> ([Term] -> Goal) -> Goal
freshList n f = if n == 0 then f [] else fresh (\v -> freshList (n - 1) (\vs -> f (v : vs)))

project :: Term -> (Double -> Goal) -> Goal
project t f (State next s apart) = (case walk s t of { Int n -> f n; _ -> fail }) (State next s apart)

run :: Double -> (Term -> Goal) -> [Term]
run count query =
  take (truncate count)
       (fresh query (State 1 Empty []) (\(State _ s _) more -> resolve s (Var 1) : more ()) (\_ -> []))

items :: [Term] -> Term
items ts = foldr Pair Nil ts

membero :: Term -> Term -> Goal
membero x l = fresh2 (\h t -> l === Pair h t &&& (h === x ||| membero x t))

appendo, selecto, beforeo :: Term -> Term -> Term -> Goal
appendo l r out = l === Nil &&& r === out
  ||| fresh3 (\h t rest -> l === Pair h t &&& out === Pair h rest &&& appendo t r rest)
selecto x l out = l === Pair x out
  ||| fresh3 (\h t rest -> l === Pair h t &&& out === Pair h rest &&& selecto x t rest)
beforeo x y l = fresh2 (\h t ->
  l === Pair h t &&& (h === x &&& fresh (\rest -> t === Pair y rest) ||| beforeo x y t))

rotate :: Double -> [a] -> [a]
rotate k xs = drop (truncate n) xs ++ take (truncate n) xs where n = k `fmod` fromIntegral (length xs)

house :: [(Double, Name)] -> (Term -> Goal) -> Goal
house facts f =
  freshList 5 (\fields -> every (map (\ ~(i, x) -> fields !! truncate i === Atom x) facts) &&& f (items fields))

zebra :: Double -> Term -> Goal
zebra k street = freshList 5 (\hs ->
  let has facts = house facts (\h -> membero h street)
      beside p q = house [p] (\a -> house [q] (\b -> beforeo a b street ||| beforeo b a street))
  in every [
    street === items hs,
    house [(0, "norway")] (=== hs !! 0), house [(3, "milk")] (=== hs !! 2),
    beside (0, "norway") (1, "blue"),
    house [(1, "ivory")] (\a -> house [(1, "green"), (3, "coffee")] (\b -> beforeo a b street)),
    has [(0, "england"), (1, "red")], has [(1, "yellow"), (4, "polo")],
    beside (4, "polo") (2, "horse"),
    every (map has (rotate k [
      [(0, "spain"), (2, "dog")], [(0, "ukraine"), (3, "tea")], [(4, "golf"), (2, "snails")],
      [(4, "judo"), (3, "juice")], [(0, "japan"), (4, "chess")]])),
    beside (4, "darts") (2, "fox"), has [(2, "zebra")], has [(3, "water")]])

bits :: Double -> Double -> [Term]
bits width n = if width == 0 then [] else Int (n `fmod` 2) : bits (width - 1) (n `fdiv` 2)

fullAdder :: [Term] -> Goal
fullAdder wires = some (map (\row ->
  let inputs = bits 3 row in
  items wires === items (inputs ++ bits 2 (row `fmod` 2 + row `fdiv` 2 `fmod` 2 + row `fdiv` 4))) [0 .. 7])

addo :: Term -> [Term] -> [Term] -> [Term] -> Goal
addo carry (x : xs) (y : ys) (z : zs) = fresh (\next -> fullAdder [carry, x, y, z, next] &&& addo next xs ys zs)
addo carry _ _ _ = carry === Int 0

summands :: Double -> Term -> Goal
summands total q = freshList 7 (\xs -> freshList 7 (\ys ->
  addo (Int 0) xs ys (bits 7 total) &&& q === Pair (items xs) (items ys)))

attacks :: Double -> Term -> Goal
attacks row placed = fromGap 1 placed
  where fromGap gap l = fresh2 (\h t ->
          l === Pair h t &&& (project h (\r -> provided (abs (r - row) == gap)) ||| fromGap (gap + 1) t))

queens :: Term -> Term -> Term -> Goal
queens rows placed q = rows === Nil &&& q === placed
  ||| fresh2 (\row rest ->
        selecto row rows rest &&& project row (\r -> never (attacks r placed))
        &&& queens rest (Pair row placed) q)

colouring :: Double -> Double -> Term -> Goal
colouring size chord q = freshList size (\vs ->
  let palette = items (map Atom ["red", "green", "blue", "white"]) in
  every (map (uncurry (=/=)) (zip vs (rotate 1 vs) ++ zip vs (rotate chord vs)))
  &&& every (map (\v -> membero v palette) vs) &&& q === items vs)

arrow :: Term -> Term -> Term
arrow a b = items [Atom "to", a, b]

lookupo :: Term -> Term -> Term -> Goal
lookupo index context t = fresh2 (\h rest -> context === Pair h rest &&&
  (index === Nil &&& h === t ||| fresh (\i -> index === Pair (Atom "s") i &&& lookupo i rest t)))

typeo :: Double -> Term -> Term -> Term -> Goal
typeo depth context e t = if depth == 0 then fail else some [
  fresh (\i -> e === items [Atom "var", i] &&& lookupo i context t),
  fresh3 (\body a b ->
    e === items [Atom "lam", body] &&& t === arrow a b &&& typeo (depth - 1) (Pair a context) body b),
  fresh3 (\f x a ->
    e === items [Atom "app", f, x] &&& typeo (depth - 1) context f (arrow a t)
    &&& typeo (depth - 1) context x a)]

inhabitant :: Double -> Term -> Goal
inhabitant k e =
  let (a, b) = (Int k, Int (k + 1)) in
  typeo 4 (items (rotate k [arrow a b, arrow b a, arrow a (arrow b b)])) e (arrow a b)

rotations :: Double -> Term -> Goal
rotations k q = fresh2 (\l r ->
  let word = items (bits 12 (k * 37 + 5)) in
  appendo l r word &&& once (appendo r l q) &&& q =/= word)

puzzle :: Double -> [Term]
puzzle k = let j = k `fdiv` 6 in [
  run 1 (zebra j),
  run 20 (summands (40 + j `fmod` 80)),
  run 2 (queens (items (map Int (rotate j [1 .. 6]))) Nil),
  run 6 (colouring (7 + j `fmod` 3) (2 + j `fmod` 2)),
  run 12 (inhabitant j),
  run 12 (rotations j)] !! truncate (k `fmod` 6)

digest :: Double -> Term -> Double
digest h (Var _) = (h * 31 + 1) `fmod` 1000003
digest h (Int n) = (h * 31 + n + 3) `fmod` 1000003
digest h (Atom x) = foldl (\g c -> (g * 31 + fromIntegral (ord c)) `fmod` 1000003) h x
digest h Nil = (h * 31 + 2) `fmod` 1000003
digest h (Pair a b) = digest (digest (h + 1) a) b

bench :: Double -> Double
bench n = foldl (+) 0 (map (\k -> foldl digest k (puzzle k)) [1 .. n])

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod and div, for whole operands that are not negative.
infixl 7 `fmod`, `fdiv`
fmod, fdiv :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
fdiv x y = fromIntegral (truncate x `quot` truncate y :: Int)
