-- A compiler for a small functional language, by way of CPS, which optimises and runs n programs.
import Data.Char (chr, isAsciiLower, isAsciiUpper, isDigit, ord)
import Data.List ((\\))
import Data.Maybe (fromJust, fromMaybe)
import Prelude hiding (Word, lex, return, (>>=))
import System.Environment (getArgs)

type Name = String

isAlpha, isAlnum, isSpace :: Char -> Bool
isAlpha c = isAsciiLower c || isAsciiUpper c
isAlnum c = isAlpha c || isDigit c
isSpace c = c == ' ' || c == '\t' || c == '\n'

numeral :: Double -> String
numeral n = (if n < 10 then [] else numeral (n `fdiv` 10)) ++ [chr (truncate (48 + n `fmod` 10))]

data Table a = Tip | Node (Table a) Name a (Table a)

get :: Name -> Table a -> Maybe a
get x Tip = Nothing
get x (Node l y v r) = case compare x y of { LT -> get x l; EQ -> Just v; GT -> get x r }

put :: (Name, a) -> Table a -> Table a
put ~(x, v) Tip = Node Tip x v Tip
put (x, v) (Node l y w r) = case compare x y of
  LT -> Node (put (x, v) l) y w r
  EQ -> Node l x v r
  GT -> Node l y w (put (x, v) r)

assoc :: Name -> [(Name, a)] -> a
assoc x [] = error ("unbound " ++ x)
assoc x ((y, v) : rest) = if x == y then v else assoc x rest

data Token = Number Double | Word Name | Mark Name deriving Eq
data Expr = Num Double | Id Name | Op Name [Expr] | App Expr [Expr] | If Expr Expr Expr
          | Let Name Expr Expr | Def Name [Name] Expr Expr

lex :: String -> [Token]
lex [] = []
lex (c : cs)
  | isSpace c = lex cs
  | isDigit c = let (ds, rest) = span isDigit cs in
                Number (foldl (\n d -> 10 * n + fromIntegral (ord d) - 48) 0 (c : ds)) : lex rest
  | isAlpha c = let (more, rest) = span isAlnum cs in Word (c : more) : lex rest
  | otherwise = Mark [c] : lex cs

type Parser a = [Token] -> (a, [Token])

skip :: Token -> [Token] -> [Token]
skip wanted ts = if take 1 ts == [wanted] then tail ts else error "syntax error"

identifier :: Parser Name
identifier (Word x : ts) = (x, ts)
identifier _ = error "expected a name"

bracketed :: Parser a -> Parser [a]
bracketed item ts =
  let (x, rest) = item (tail ts) in
  if head rest == Mark "," then let (xs, left) = bracketed item rest in (x : xs, left)
  else ([x], skip (Mark ")") rest)

expression, primary :: Parser Expr
expression (Word "let" : Word x : ts) =
  let (e, rest) = expression (skip (Mark "=") ts)
      (body, left) = expression (skip (Mark ";") rest)
  in (Let x e body, left)
expression (Word "def" : Word f : ts) =
  let (xs, next) = bracketed identifier ts
      (e, rest) = expression (skip (Mark "=") next)
      (body, left) = expression (skip (Mark ";") rest)
  in (Def f xs e body, left)
expression (Word "fun" : ts) =
  let (xs, rest) = bracketed identifier ts
      (e, left) = expression rest
  in (Def "fun" xs e (Id "fun"), left)
expression (Word "if" : ts) =
  let (c, next) = expression ts
      (a, rest) = expression (skip (Word "then") next)
      (b, left) = expression (skip (Word "else") rest)
  in (If c a b, left)
expression ts = binary [["<", "="], ["+", "-"], ["*", "%"]] ts

primary (Number n : ts) = (Num n, ts)
primary (Word x : ts)
  | x `elem` ["cons", "head", "tail", "null"] = let (args, rest) = bracketed expression ts in (Op x args, rest)
  | otherwise = (Id x, ts)
primary ts = (e, skip (Mark ")") rest) where (e, rest) = expression (skip (Mark "(") ts)

binary :: [[Name]] -> Parser Expr
binary [] ts = calls (primary ts)
binary (ops : tighter) ts = more (binary tighter ts)
  where more (a, Mark op : rest) =
          if op `elem` ops then let (b, left) = binary tighter rest in more (Op op [a, b], left)
          else (a, Mark op : rest)
        more done = done

calls :: (Expr, [Token]) -> (Expr, [Token])
calls (f, Mark "(" : ts) = calls (App f args, rest) where (args, rest) = bracketed expression (Mark "(" : ts)
calls done = done

type Supply a = Double -> (a, Double)

return :: a -> Supply a
return x n = (x, n)

infixl 1 >>=
(>>=) :: Supply a -> (a -> Supply b) -> Supply b
(m >>= f) n = f x n' where (x, n') = m n

lift :: (a -> b) -> Supply a -> Supply b
lift f m = m >>= (return . f)

each :: (a -> Supply b) -> [a] -> Supply [b]
each f [] = return []
each f (x : xs) = f x >>= \y -> lift (y :) (each f xs)

gensym :: Name -> Supply Name
gensym x n = (reverse (numeral n) ++ dropWhile isDigit x, n + 1)

rename :: [(Name, Name)] -> Expr -> Supply Expr
rename env (Num n) = return (Num n)
rename env (Id x) = return (Id (assoc x env))
rename env (Op op es) = lift (Op op) (each (rename env) es)
rename env (App f es) = rename env f >>= \f' -> lift (App f') (each (rename env) es)
rename env (If c a b) = rename env c >>= \c' -> rename env a >>= \a' -> lift (If c' a') (rename env b)
rename env (Let x e body) =
  gensym x >>= \x' -> rename env e >>= \e' -> lift (Let x' e') (rename ((x, x') : env) body)
rename env (Def f xs e body) =
  gensym f >>= \f' -> each gensym xs >>= \xs' ->
  rename (zip xs xs' ++ (f, f') : env) e >>= \e' ->
  lift (Def f' xs' e') (rename ((f, f') : env) body)

data Atom = Lit Double | Var Name
data Cps = Prim Name Name [Atom] Cps | Fun Name [Name] Cps Cps | Call Atom [Atom] | Branch Atom Cps Cps | Halt Atom

reify :: (Atom -> Supply Cps) -> (Atom -> Supply Cps) -> Supply Cps
reify k user = gensym "k" >>= \j -> gensym "r" >>= \r -> k (Var r) >>= \body ->
  lift (Fun j [r] body) (user (Var j))

jump :: Atom -> Atom -> Supply Cps
jump j v = return (Call j [v])

convertAll :: [Expr] -> ([Atom] -> Supply Cps) -> Supply Cps
convertAll [] k = k []
convertAll (e : es) k = convert e (\v -> convertAll es (\vs -> k (v : vs)))

convert :: Expr -> (Atom -> Supply Cps) -> Supply Cps
convert (Num n) k = k (Lit n)
convert (Id x) k = k (Var x)
convert (Op op es) k = convertAll es (\vs -> gensym "t" >>= \t -> lift (Prim t op vs) (k (Var t)))
convert (App f es) k = convert f (\g -> convertAll es (\vs -> reify k (\j -> return (Call g (j : vs)))))
convert (If c a b) k = convert c (\v -> reify k (\j ->
  convert a (jump j) >>= \a' -> lift (Branch v a') (convert b (jump j))))
convert (Let x e body) k = convert e (\v -> lift (Prim x "id" [v]) (convert body k))
convert (Def f xs e body) k = gensym "k" >>= \j -> convert e (jump (Var j)) >>= \e' ->
  lift (Fun f (j : xs) e') (convert body k)

names :: [Atom] -> [Name]
names vs = foldr (\v xs -> case v of { Var x -> x : xs; Lit _ -> xs }) [] vs

union :: [Name] -> [Name] -> [Name]
union xs ys = foldr (\x zs -> if x `elem` zs then zs else x : zs) ys xs

free :: Cps -> [Name]
free (Prim x _ vs rest) = union (names vs) (free rest \\ [x])
free (Fun f xs body rest) = union (free body \\ xs) (free rest) \\ [f]
free (Call f vs) = union (names (f : vs)) []
free (Branch v a b) = union (names [v]) (union (free a) (free b))
free (Halt v) = names [v]

size :: Cps -> Double
size (Prim _ _ _ rest) = 1 + size rest
size (Fun _ _ body rest) = 1 + size body + size rest
size (Branch _ a b) = 1 + size a + size b
size _ = 1

tally :: Double -> [Atom] -> Table Double -> Table Double
tally weight vs t = foldr (\x u -> put (x, weight + fromMaybe 0 (get x u)) u) t (names vs)

census :: Cps -> Table Double -> Table Double
census (Prim _ _ vs rest) t = census rest (tally 2 vs t)
census (Fun _ _ body rest) t = census rest (census body t)
census (Call f vs) t = tally 1 [f] (tally 2 vs t)
census (Branch v a b) t = census b (census a (tally 2 [v] t))
census (Halt v) t = tally 2 [v] t

arithmetic :: Name -> Double -> Double -> Double
arithmetic "+" a b = a + b
arithmetic "-" a b = a - b
arithmetic "*" a b = a * b
arithmetic "%" a b = a `fmod` b
arithmetic "<" a b = if a < b then 1 else 0
arithmetic "=" a b = if a == b then 1 else 0
arithmetic op _ _ = error ("unknown operator " ++ op)

data Known = Plain Atom | Cell Atom Known Known | Inline Atom [Name] Cps (Table Known)

residue :: Known -> Atom
residue (Plain v) = v
residue (Cell v _ _) = v
residue (Inline v _ _ _) = v

meaning :: Table Known -> Atom -> Known
meaning env (Lit n) = Plain (Lit n)
meaning env (Var x) = fromJust (get x env)

fold :: Name -> [Known] -> Maybe Known
fold "id" [a] = Just a
fold "head" [Cell _ a _] = Just a
fold "tail" [Cell _ _ b] = Just b
fold "null" [Cell _ _ _] = Just (Plain (Lit 0))
fold op [Plain (Lit a), Plain (Lit b)] = if op /= "cons" then Just (Plain (Lit (arithmetic op a b))) else Nothing
fold op [a, Plain (Lit b)] = if op == "+" && b == 0 || op == "*" && b == 1 then Just a else Nothing
fold _ _ = Nothing

simplify :: Table Double -> Table Known -> Cps -> Supply Cps
simplify counts env (Prim x op vs rest) =
  let args = map (meaning env) vs in
  if get x counts == Nothing then simplify counts env rest
  else case fold op args of
    Just a -> simplify counts (put (x, a) env) rest
    Nothing -> gensym x >>= \y ->
      let a = if op == "cons" then Cell (Var y) (args !! 0) (args !! 1) else Plain (Var y) in
      lift (Prim y op (map residue args)) (simplify counts (put (x, a) env) rest)
simplify counts env (Fun f xs body rest) =
  if fromMaybe 0 (get f counts) < 2 then simplify counts (put (f, Inline (Var f) xs body env) env) rest
  else gensym f >>= \g -> each gensym xs >>= \ys ->
    simplify counts (foldr put env (zip (f : xs) (map (Plain . Var) (g : ys)))) body >>= \body' ->
    let a = if size body < 6 && not (f `elem` free body) then Inline (Var g) xs body env else Plain (Var g) in
    lift (Fun g ys body') (simplify counts (put (f, a) env) rest)
simplify counts env (Call f vs) = case meaning env f of
  Inline _ xs body outer -> simplify counts (foldr put outer (zip xs (map (meaning env) vs))) body
  g -> return (Call (residue g) (map (residue . meaning env) vs))
simplify counts env (Branch v a b) = case residue (meaning env v) of
  Lit n -> simplify counts env (if n == 0 then b else a)
  c -> simplify counts env a >>= \a' -> lift (Branch c a') (simplify counts env b)
simplify counts env (Halt v) = return (Halt (residue (meaning env v)))

optimise :: Double -> Cps -> Supply Cps
optimise passes e = if passes == 0 then return e else simplify (census e Tip) Tip e >>= optimise (passes - 1)

data Operand = Const Double | Local Name | Slot Double
data Code = Compute Name Name [Operand] Code | Close Name [Operand] Code
          | Enter Operand [Operand] | Test Operand Code Code | Stop Operand
type Procedure = ([Name], Code)

locate :: [Name] -> Atom -> Operand
locate slots (Lit n) = Const n
locate slots (Var x) = if x `elem` slots then Slot (fromIntegral (length (takeWhile (/= x) slots))) else Local x

close :: [Name] -> Cps -> (Code, [(Name, Procedure)])
close slots (Prim x op vs rest) = (Compute x op (map (locate slots) vs) c, ps) where (c, ps) = close slots rest
close slots (Fun f xs body rest) =
  let captured = free body \\ (f : xs)
      (b, inner) = close captured body
      (c, ps) = close slots rest
  in (Close f (map (locate slots . Var) captured) c, (f, (f : xs, b)) : inner ++ ps)
close slots (Call f vs) = (Enter (locate slots f) (map (locate slots) vs), [])
close slots (Branch v a b) =
  let { (c, ps) = close slots a; (d, qs) = close slots b } in (Test (locate slots v) c d, ps ++ qs)
close slots (Halt v) = (Stop (locate slots v), [])

data Value = Int Double | Cons Value Value | Closure Name [Value] deriving Eq

primitive :: Name -> [Value] -> Value
primitive "id" [a] = a
primitive "cons" [a, b] = Cons a b
primitive "head" [Cons a _] = a
primitive "tail" [Cons _ b] = b
primitive "null" [a] = case a of { Int _ -> Int 1; _ -> Int 0 }
primitive op args = case args of { [Int a, Int b] -> Int (arithmetic op a b); _ -> error ("misuse of " ++ op) }

execute :: Table Procedure -> Double -> [Value] -> [(Name, Value)] -> Code -> Double
execute procs count slots locals c =
  let load v = case v of { Const n -> Int n; Local x -> assoc x locals; Slot i -> slots !! truncate i }
      define binding = execute procs count slots (binding : locals)
  in case c of
    Compute x op vs rest -> define (x, primitive op (map load vs)) rest
    Close f vs rest -> define (f, Closure f (map load vs)) rest
    Enter f vs -> case load f of
      Closure label held ->
        let (xs, body) = fromJust (get label procs) in
        execute procs (count + 1) held (zip xs (map load (f : vs))) body
      _ -> error "not a function"
    Test v a b -> execute procs count slots locals (if load v == Int 0 then b else a)
    Stop v -> case load v of { Int n -> n + count; _ -> error "not a number" }

source :: Double -> String
source k = concat [
  "let seed = ", numeral k, "; let debug = ", numeral (k `fmod` 2), "; let limit = 2 * 3 + seed % 5; ",
  "def square(x) = x * x; def compose(f, g) = fun(x) f(g(x)); def twice(f) = compose(f, f); ",
  "def max(a, b) = if a < b then b else a; def next(s) = (s * 37 + 11) % 101; ",
  "def map(f, l) = if null(l) then 0 else cons(f(head(l)), map(f, tail(l))); ",
  "def fold(f, z, l) = if null(l) then z else fold(f, f(z, head(l)), tail(l)); ",
  "def noise(n, s) = if n = 0 then 0 else cons(s, noise(n - 1, next(s))); ",
  "def insert(l, x) = if null(l) then cons(x, 0) else if x < head(l) then cons(x, l) ",
  "  else cons(head(l), insert(tail(l), x)); ",
  "def gcd(a, b) = if b = 0 then a else gcd(b, a % b); def fib(n) = if n < 2 then n else fib(n - 1) + fib(n - 2); ",
  "let point = cons(seed % 7, square(limit)); let data = noise(limit, next(seed)); ",
  "def hash(h, x) = (h * 31 + x * (1 + debug) + head(point)) % 9973; ",
  ["fold(hash, tail(point), fold(insert, 0, data))",
   "fold(hash, 0, map(twice(fun(x) square(x) % 89 + debug), data))",
   "if debug then fib(limit - 2) else fold(max, 0, map(fun(x) gcd(x, tail(point)), data))"] !! truncate (k `fmod` 3)]

trial :: Double -> Double
trial k =
  let (tree, _) = expression (lex (source k))
      (best, _) = (rename [] tree >>= \e -> convert e (return . Halt) >>= optimise 4) 1
      (start, procs) = close [] best
  in size best + execute (foldr put Tip procs) 0 [] [] start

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
