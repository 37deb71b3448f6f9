-- Compiles n programs in a small imperative language to a stack machine, and runs them.
import Data.Char (chr, isAsciiLower, isAsciiUpper, isDigit, ord)
import Prelude hiding ((>>), (>>=))
import System.Environment (getArgs)

type Name = String
data Token = Word Name | Number Double | Symbol Char deriving Eq
data Expr = Const Double | Local Name | Binary Char Expr Expr | Apply Name [Expr]
data Stmt = Assign Name Expr | Return Expr | While Expr [Stmt] | If Expr [Stmt] [Stmt]
data Function = Function Name [Name] [Stmt]

isSpace, isAlpha, isAlnum :: Char -> Bool
isSpace c = c == ' ' || c == '\t' || c == '\n'
isAlpha c = isAsciiLower c || isAsciiUpper c
isAlnum c = isAlpha c || isDigit c

size :: [a] -> Double
size xs = fromIntegral (length xs)

digits :: String -> Double
digits ds = foldl (\n d -> 10 * n + fromIntegral (ord d) - 48) 0 ds

tokens :: String -> [Token]
tokens [] = []
tokens (c : cs)
  | isSpace c = tokens cs
  | isDigit c = let (ds, rest) = span isDigit cs in Number (digits (c : ds)) : tokens rest
  | isAlpha c = let (ls, rest) = span isAlnum cs in Word (c : ls) : tokens rest
  | otherwise = Symbol c : tokens cs

data Parser a = Parser ([Token] -> Maybe (a, [Token]))

infixr 1 <|>
infixr 2 >>=, >>
infix 2 -->
(-->) :: Bool -> a -> Maybe a
condition --> x = if condition then Just x else Nothing
bindMaybe :: Maybe a -> (a -> Maybe b) -> Maybe b
bindMaybe Nothing f = Nothing
bindMaybe (Just x) f = f x
parse :: Parser a -> [Token] -> Maybe (a, [Token])
parse (Parser p) ts = p ts
yield :: a -> Parser a
yield x = Parser (\ts -> Just (x, ts))
(>>=) :: Parser a -> (a -> Parser b) -> Parser b
p >>= f = Parser (\ts -> bindMaybe (parse p ts) (\(x, rest) -> parse (f x) rest))
(>>) :: Parser a -> Parser b -> Parser b
p >> q = p >>= \_ -> q
(<|>) :: Parser a -> Parser a -> Parser a
p <|> q = Parser (\ts -> case parse p ts of { Nothing -> parse q ts; Just r -> Just r })
accept :: (Token -> Maybe a) -> Parser a
accept f = Parser (\ts -> case ts of { [] -> Nothing; t : rest -> bindMaybe (f t) (\x -> Just (x, rest)) })
symbol :: Char -> Parser Char
symbol c = accept (\t -> t == Symbol c --> c)
keyword :: Name -> Parser Name
keyword w = accept (\t -> t == Word w --> w)
identifier :: Parser Name
identifier = accept (\t -> case t of { Word w -> Just w; _ -> Nothing })
several :: Parser a -> Parser [a]
several p = p >>= (\x -> several p >>= (\xs -> yield (x : xs))) <|> yield []
between :: Char -> Parser a -> Char -> Parser a
between open p close = symbol open >> p >>= (\x -> symbol close >> yield x)
arguments :: Parser a -> Parser [a]
arguments p =
  between '(' (p >>= (\x -> several (symbol ',' >> p) >>= (\xs -> yield (x : xs))) <|> yield []) ')'

chain :: String -> Parser Expr -> Parser Expr
chain operators operand = operand >>= more
  where more left =
          accept (\t -> case t of { Symbol c -> elem c operators --> c; _ -> Nothing }) >>= (\op ->
          operand >>= (\right -> more (Binary op left right)))
          <|> yield left

expression, atom :: Parser Expr
expression = chain "<>=" (chain "+-" (chain "*/%" atom))
atom =
  accept (\t -> case t of { Number n -> Just (Const n); _ -> Nothing })
  <|> identifier >>= (\x -> arguments expression >>= (\args -> yield (Apply x args)) <|> yield (Local x))
  <|> between '(' expression ')'

block :: Parser [Stmt]
block = between '{' (several statement) '}'
statement :: Parser Stmt
statement =
  keyword "return" >> expression >>= (\e -> symbol ';' >> yield (Return e))
  <|> keyword "while" >> expression >>= (\c -> block >>= (\b -> yield (While c b)))
  <|> keyword "if" >> expression >>= (\c -> block >>= (\yes ->
        (keyword "else" >> block <|> yield []) >>= (\no -> yield (If c yes no))))
  <|> identifier >>= (\x -> between '=' expression ';' >>= (\e -> yield (Assign x e)))

definition :: Parser Function
definition =
  keyword "fun" >> identifier >>= \f -> arguments identifier >>= \params ->
  block >>= \body -> yield (Function f params body)

data Instr = Push Double | Load Double | Store Double | Operate Char | Label Double | Jump Double
           | JumpZero Double | Call Double Double | Reserve Double | Leave | Halt

position :: Name -> [Name] -> Double
position x [] = error ("unknown name " ++ x)
position x (y : ys) = if x == y then 0 else 1 + position x ys

assigned :: [Name] -> Stmt -> [Name]
assigned known (Assign x _) = if elem x known then known else known ++ [x]
assigned known (Return _) = known
assigned known (While _ body) = foldl assigned known body
assigned known (If _ yes no) = foldl assigned known (yes ++ no)

type Scope = ([Name], [Name])

value :: Scope -> Expr -> [Instr]
value s (Const n) = [Push n]
value (_, locals) (Local x) = [Load (position x locals)]
value s (Binary op a b) = value s a ++ value s b ++ [Operate op]
value (globals, locals) (Apply f args) =
  concat (map (value (globals, locals)) args) ++ [Call (position f globals) (size args)]

thread :: (a -> Double -> ([Instr], Double)) -> [a] -> Double -> ([Instr], Double)
thread f [] n = ([], n)
thread f (x : xs) n =
  let (first, n1) = f x n
      (rest, n2) = thread f xs n1
  in (first ++ rest, n2)

action :: Scope -> Stmt -> Double -> ([Instr], Double)
action (globals, locals) (Assign x e) n = (value (globals, locals) e ++ [Store (position x locals)], n)
action s (Return e) n = (value s e ++ [Leave], n)
action s (While c body) n =
  let (code, n1) = thread (action s) body (n + 2)
  in (Label n : value s c ++ JumpZero (n + 1) : code ++ [Jump n, Label (n + 1)], n1)
action s (If c yes no) n =
  let (first, n1) = thread (action s) yes (n + 2)
      (second, n2) = thread (action s) no n1
  in (value s c ++ JumpZero n : first ++ Jump (n + 1) : Label n : second ++ [Label (n + 1)], n2)

routine :: [Name] -> Function -> Double -> ([Instr], Double)
routine globals (Function f params body) n =
  let locals = foldl assigned params body
      (code, n1) = thread (action (globals, locals)) body n
  in (Label (position f globals) : Reserve (size locals - size params) : code ++ [Push 0, Leave], n1)

generate :: [Function] -> [Instr]
generate fs =
  let globals = map (\(Function f _ _) -> f) fs
      (code, _) = thread (routine globals) fs (size fs)
  in Call (position "main" globals) 0 : Halt : code

operate :: Char -> Double -> Double -> Double
operate '+' a b = a + b
operate '-' a b = a - b
operate '*' a b = a * b
operate '/' a b = a `fdiv` b
operate '%' a b = a `fmod` b
operate '<' a b = if a < b then 1 else 0
operate '>' a b = if a > b then 1 else 0
operate '=' a b = if a == b then 1 else 0

peephole :: Instr -> [Instr] -> [Instr]
peephole (Push a) (Push b : Operate op : rest) = peephole (Push (operate op a b)) rest
peephole (Reserve 0) rest = rest
peephole Leave (Jump _ : rest) = Leave : rest
peephole Leave (Push _ : Leave : rest) = Leave : rest
peephole i rest = i : rest

address :: Double -> [(Double, Double)] -> Double
address l ((k, a) : rest) = if l == k then a else address l rest

patch :: [(Double, Double)] -> Instr -> Instr
patch table (Jump l) = Jump (address l table)
patch table (JumpZero l) = JumpZero (address l table)
patch table (Call l count) = Call (address l table) count
patch table i = i

place :: [(Double, Double)] -> Double -> [Instr] -> ([Instr], [(Double, Double)])
place table here [] = ([], [])
place table here (Label l : rest) = (code, (l, here) : labels)
  where (code, labels) = place table here rest
place table here (i : rest) = (patch table i : code, labels)
  where (code, labels) = place table (here + 1) rest

data Memory = Blank | Cell Memory Double Instr Memory

burn :: Double -> Double -> [Instr] -> (Memory, [Instr])
burn low high code
  | low >= high = (Blank, code)
  | otherwise =
      let middle = (low + high) `fdiv` 2
          (left, rest) = burn low middle code
          (right, unused) = burn (middle + 1) high (tail rest)
      in (Cell left middle (head rest) right, unused)

assemble :: [Instr] -> Memory
assemble symbolic =
  let (code, table) = place table 0 symbolic
      (rom, _) = burn 0 (size code) code
  in rom

fetch :: Double -> Memory -> Instr
fetch pc (Cell left at i right) = if pc < at then fetch pc left else if pc == at then i else fetch pc right

update :: Double -> Double -> [Double] -> [Double]
update 0 v (_ : xs) = v : xs
update k v (x : xs) = x : update (k - 1) v xs

data Frame = Frame Double [Double] [Double]

run :: Memory -> Double -> [Double] -> [Double] -> [Frame] -> Double
run rom pc stack vars frames = step rom (fetch pc rom) (pc + 1) stack vars frames

step :: Memory -> Instr -> Double -> [Double] -> [Double] -> [Frame] -> Double
step rom (Push n) pc stack vars frames = run rom pc (n : stack) vars frames
step rom (Load k) pc stack vars frames = run rom pc (vars !! truncate k : stack) vars frames
step rom (Store k) pc (v : stack) vars frames = run rom pc stack (update k v vars) frames
step rom (Operate op) pc (b : a : stack) vars frames = run rom pc (operate op a b : stack) vars frames
step rom (Jump target) pc stack vars frames = run rom target stack vars frames
step rom (JumpZero target) pc (v : stack) vars frames =
  run rom (if v == 0 then target else pc) stack vars frames
step rom (Call target count) pc stack vars frames =
  run rom target [] (reverse (take (truncate count) stack)) (Frame pc (drop (truncate count) stack) vars : frames)
step rom (Reserve count) pc stack vars frames = run rom pc stack (vars ++ replicate (truncate count) 0) frames
step rom Leave pc (v : _) _ (Frame back stack vars : frames) = run rom back (v : stack) vars frames
step rom Halt pc (v : _) vars frames = v

numeral :: Double -> String
numeral n = (if n < 10 then [] else numeral (n `fdiv` 10)) ++ [chr (truncate (48 + n `fmod` 10))]

source :: Double -> String
source k = concat [
  "fun gcd(a, b) { while b > 0 { t = a % b; a = b; b = t; } return a; } ",
  "fun fib(n) { if n < 2 { return n; } else { return fib(n - 1) + fib(n - 2); } } ",
  "fun collatz(n) { steps = 0; while n > 1 { ",
  "  if n % 2 = 0 { n = n / 2; } else { n = 3 * n + 1; } steps = steps + 1; } return steps; } ",
  "fun prime(n) { d = 2; while d * d < n + 1 { if n % d = 0 { return 0; } d = d + 1; } return 1; } ",
  "fun power(b, e, m) { if e = 0 { return 1; } h = power(b * b % m, e / 2, m); ",
  "  if e % 2 = 1 { return h * b % m; } return h; } ",
  "fun main() { seed = ", numeral k, "; total = fib(4 + seed % 4) + collatz(seed % 25 + 1); i = 0; ",
  "  while i < 2 * 2 { n = seed % 500 + i * (3 + 4) + 2; ",
  "    if prime(n) { total = total + power(n, 10 * 10 + i, 1009); } ",
  "    else { total = total + gcd(n * 91, 2 * 3 * 5 * 7 * 11); } i = i + 1; } ",
  "  return total; }"]

execute :: String -> Double
execute text = case parse (several definition) (tokens text) of
  Just (fs, []) -> run (assemble (foldr peephole [] (generate fs))) 0 [] [] []
  _ -> error "syntax error"

bench :: Double -> Double
bench n = foldl (+) 0 (map (execute . source) [1 .. n])

main :: IO ()
main = do
  args <- getArgs
  print (truncate (bench (read (head args))) :: Int)

-- Hope's mod and div, for whole operands that are not negative.
infixl 7 `fmod`, `fdiv`
fmod, fdiv :: Double -> Double -> Double
fmod x y = fromIntegral (truncate x `rem` truncate y :: Int)
fdiv x y = fromIntegral (truncate x `quot` truncate y :: Int)
