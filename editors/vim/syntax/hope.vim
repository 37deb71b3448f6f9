" Hope, in both dialects.
if exists('b:current_syntax')
  finish
endif

" A name may end in primes, so they must not start a character.
syntax iskeyword @,48-57,_,192-255,'

syntax keyword hopeConditional if then else
syntax keyword hopeKeyword let letrec in where whererec lambda mu end nonop to
syntax keyword hopeStatement abstype data dec display edit exit infix infixr infixrl module
syntax keyword hopeStatement private pubconst pubfun pubtype save type typevar use uses write
syntax keyword hopeType num int number char bool truval list alpha beta gamma
syntax keyword hopeConstant true false nil
syntax keyword hopeOperator and or div mod

" Of two matches at one place, the later wins.
syntax match hopeName /\%(\a\|[_[:lower:][:upper:]]\)\k*/ transparent contains=NONE
syntax match hopeOperator /[-#$%&*+./:<=>?@\\^`|~]\+/
syntax match hopeKeyword /\%(---\|<=\|==\|=>\|++\|[:|\\]\)[-#$%&*+./:<=>?@\\^`|~]\@!/
syntax match hopeStatement /^\s*\zs\%(prefix\|postfix\)\ze\s[^;]*\s:\s*\d/
" It starts at the dot, or a field that is named by a keyword would be taken for one.
syntax match hopeField /[-#$%&*+./:<=>?@\\^`|~[:space:]]\@1<!\.\%(\a\|_\)\k*/
syntax match hopeNumber /\d\+\%(\.\d\+\)\?\%([eE][-+]\?\d\+\)\?/
syntax match hopeEscape /\\\%(\o\{1,3}\|x\x\{1,2}\|X\x\{1,4}\|.\)/ contained
syntax match hopeCharacter /'\%(\\\%(\o\{1,3}\|x\x\{1,2}\|X\x\{1,4}\|.\)\|[^\\]\)'/
syntax region hopeString start=/"/ skip=/\\./ end=/"\|$/ contains=hopeEscape
syntax match hopeComment /!.*\|\%^#!.*/ contains=@Spell
syntax match hopeAttribute /^\s*#!\?\[\%([^][]\|\[[^]]*\]\)*\]/

highlight default link hopeAttribute PreProc
highlight default link hopeCharacter Character
highlight default link hopeComment Comment
highlight default link hopeConditional Conditional
highlight default link hopeConstant Constant
highlight default link hopeEscape SpecialChar
highlight default link hopeField Identifier
highlight default link hopeKeyword Keyword
highlight default link hopeNumber Number
highlight default link hopeOperator Operator
highlight default link hopeStatement Statement
highlight default link hopeString String
highlight default link hopeType Type

let b:current_syntax = 'hope'
